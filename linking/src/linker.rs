//! Gathers candidates from the sources, weighs them, and decides.

use std::sync::{Arc, LazyLock};

use parsrec_learn::trees::Trees;
use parsrec_reference::{Field, Reference};

use crate::agreement::{Agreement, WIDTH};
use crate::{Candidate, Link, Query, Status, Work};

/// A wrong link is worse than none.
const LINKED: f32 = 0.75;
/// Below this, even all the candidates together are unlikely to hold the work.
const POSSIBLE: f32 = 0.3;
/// In log-odds: a source stops searching at a candidate this sure, and a second stage is asked only within it.
const SURE: f32 = 4.0;

/// Somewhere to look for works.
pub trait Source: Send + Sync {
    fn name(&self) -> &str;

    /// Whether asking it sends the reference to another machine.
    fn is_remote(&self) -> bool;

    /// Offers candidates, from ever looser searches, until `offer` says that they are enough. An error says why the
    /// search was cut short.
    fn search(
        &self,
        query: &Query<'_>,
        offer: &mut dyn FnMut(Vec<Work>) -> bool,
    ) -> Result<(), String>;
}

/// Scores a reference against each of some records, all as text.
pub type SecondStage = Arc<dyn Fn(&str, &[String]) -> Result<Vec<f32>, String> + Send + Sync>;

/// The learned models. The file is the three weights as floats, then the trees.
#[derive(Clone, Debug)]
pub struct Reranker {
    pub trees: Trees,
    /// The weights of the trees' log-odds, of the second stage's score, and of one.
    pub blend: [f32; 3],
}

impl Reranker {
    pub fn shipped() -> &'static Reranker {
        static SHIPPED: LazyLock<Reranker> = LazyLock::new(|| {
            let (blend, trees) = include_bytes!("../models/reranker.bin").split_at(12);
            let blend = std::array::from_fn(|at| f32::from_le_bytes(blend.as_chunks().0[at]));
            Reranker {
                trees: Trees::from_bytes(trees, WIDTH).expect("the shipped reranker is valid"),
                blend,
            }
        });
        &SHIPPED
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        [
            self.blend.map(f32::to_le_bytes).as_flattened(),
            &self.trees.to_bytes(),
        ]
        .concat()
    }

    pub fn is_in_doubt(log_odds: f32) -> bool {
        log_odds.abs() < SURE
    }
}

/// One source's record of a work, weighed.
struct Weighed {
    work: Work,
    source: usize,
    agreement: Agreement,
    log_odds: f32,
}

#[derive(Clone, Default)]
pub struct Linker {
    pub sources: Vec<Arc<dyn Source>>,
    pub second_stage: Option<SecondStage>,
}

impl Linker {
    /// `other_readings` gives other parsers' readings, which are tried if this one finds nothing.
    pub fn link(
        &self,
        reference: &Reference,
        other_readings: impl FnOnce() -> Vec<Reference>,
    ) -> Link {
        if let Some(error) = reference.error() {
            return Link::new(Status::Unchecked, None, Vec::new(), Some(error.to_string()));
        }
        let first = self.link_reading(reference);
        if matches!(first.status, Status::Linked | Status::Unchecked) {
            return first;
        }
        let mut tried = vec![reference.clone()];
        for other in other_readings() {
            if tried.iter().all(|tried| {
                Field::MAIN
                    .iter()
                    .any(|&field| tried.text(field) != other.text(field))
            }) {
                // Of many readings one may fit by luck, so it has to fit better.
                let link = self.link_reading(&other);
                if link.work().is_some_and(|work| work.probability > 0.95)
                    && first.status != Status::Mismatch
                {
                    return link;
                }
                tried.push(other);
            }
        }
        first
    }

    fn link_reading(&self, reference: &Reference) -> Link {
        let (query, mut weighed, mut failures) =
            (Query::new(reference), Vec::<Weighed>::new(), Vec::new());
        for (number, source) in self.sources.iter().enumerate() {
            if source.is_remote() && reference.academic() < 0.5 && !query.has_identifier() {
                failures.push("it does not look academic, so no service was asked".to_owned());
                continue;
            }
            let searched = source.search(&query, &mut |works| {
                for work in works {
                    let agreement = Agreement::of(&query, &work);
                    let log_odds = Reranker::shipped().trees.log_odds(&agreement.features);
                    weighed.push(Weighed {
                        work,
                        source: number,
                        agreement,
                        log_odds,
                    });
                }
                weighed
                    .iter()
                    .any(|weighed| weighed.source == number && weighed.log_odds > SURE / 2.0)
            });
            failures.extend(
                searched
                    .err()
                    .map(|cause| format!("{}: {cause}", source.name())),
            );
        }
        failures.extend(self.reconsider(&query, &mut weighed).err());
        failures.dedup();
        decide(self.vote(&query, weighed), failures)
    }

    fn reconsider(&self, query: &Query<'_>, weighed: &mut [Weighed]) -> Result<(), String> {
        let Some(second_stage) = &self.second_stage else {
            return Ok(());
        };
        let doubtful: Vec<_> = weighed
            .iter_mut()
            .filter(|weighed| Reranker::is_in_doubt(weighed.log_odds))
            .collect();
        let scores = second_stage(
            &query.text,
            &doubtful
                .iter()
                .map(|weighed| weighed.work.citation())
                .collect::<Vec<_>>(),
        )?;
        let [own, second, constant] = Reranker::shipped().blend;
        for (weighed, score) in doubtful.into_iter().zip(scores) {
            weighed.log_odds = own * weighed.log_odds + second * score + constant;
        }
        Ok(())
    }

    /// One candidate for each work, the likeliest first. Its odds are its best record's, times its votes.
    fn vote(&self, query: &Query<'_>, mut weighed: Vec<Weighed>) -> Vec<(Candidate, Agreement)> {
        weighed.sort_by(|left, right| right.log_odds.total_cmp(&left.log_odds));
        let (mut works, mut has_voted) = (
            Vec::<(Weighed, Vec<String>)>::new(),
            vec![false; self.sources.len()],
        );
        for record in weighed {
            let vote = (!std::mem::replace(&mut has_voted[record.source], true))
                .then(|| self.sources[record.source].name().to_owned());
            let is_same = |known: &Work| match known.doi.is_empty() || record.work.doi.is_empty() {
                true => known.description() == record.work.description(),
                false => known.doi == record.work.doi,
            };
            match works.iter_mut().find(|(known, _)| is_same(&known.work)) {
                Some((Weighed { work, .. }, votes)) => {
                    votes.extend(vote);
                    work.is_retracted |= record.work.is_retracted;
                    work.doi = if work.doi.is_empty() {
                        record.work.doi
                    } else {
                        std::mem::take(&mut work.doi)
                    };
                    work.ids = record
                        .work
                        .ids
                        .into_iter()
                        .chain(std::mem::take(&mut work.ids))
                        .collect();
                }
                None => works.push((record, Vec::from_iter(vote))),
            }
        }
        // Sources copy from each other, so agreement only decides between works, and never makes a poor match good.
        let most_votes = works
            .iter()
            .map(|(_, votes)| votes.len())
            .max()
            .unwrap_or(0);
        let odds = |(weighed, votes): &(Weighed, Vec<String>)| {
            let backing = if most_votes > 1 {
                ((votes.len() as f32 + 0.2) / (most_votes as f32 + 0.2)).powi(3)
            } else {
                1.0
            };
            weighed.log_odds.min(12.0).exp() * backing
        };
        let total = 1.0 + works.iter().map(odds).sum::<f32>();
        let candidate = |entry: (Weighed, Vec<String>)| {
            let (
                probability,
                (
                    Weighed {
                        work, agreement, ..
                    },
                    sources,
                ),
            ) = (odds(&entry) / total, entry);
            let mut candidate = Candidate::new(work.citation(), probability, work.values());
            candidate.doi = Some(work.doi.clone()).filter(|doi| !doi.is_empty());
            candidate.sources = sources;
            candidate.is_retracted = work.is_retracted;
            candidate.differences = agreement.differences(query, &work);
            candidate.ids = work.ids;
            (candidate, agreement)
        };
        let mut candidates: Vec<_> = works.into_iter().map(candidate).collect();
        candidates.sort_by(|left, right| right.0.probability.total_cmp(&left.0.probability));
        candidates
    }
}

fn decide(candidates: Vec<(Candidate, Agreement)>, failures: Vec<String>) -> Link {
    let position = |is: &dyn Fn(&Candidate, &Agreement) -> bool| {
        candidates
            .iter()
            .position(|(candidate, agreement)| is(candidate, agreement))
    };
    let contradicts = |candidate: &Candidate, agreement: &Agreement| {
        let is_grave = |field| {
            matches!(
                field,
                Field::Author | Field::Title | Field::Container | Field::Date
            )
        };
        agreement.names_the_work()
            && !agreement.is_other_version()
            && candidate
                .differences
                .iter()
                .any(|difference| is_grave(difference.field))
    };
    let (status, best) = if let Some(at) = position(&|candidate, _| candidate.probability >= LINKED)
    {
        // A reader who follows the DOI would come to another work.
        let misleading = position(&|candidate, agreement| {
            agreement.is_same_doi && contradicts(candidate, agreement)
        });
        misleading
            .filter(|&other| other != at)
            .map_or((Status::Linked, Some(at)), |other| {
                (Status::Mismatch, Some(other))
            })
    } else if !failures.is_empty() {
        (Status::Unchecked, None)
    } else if let Some(at) =
        position(&contradicts).filter(|&at| at == 0 || candidates[0].0.probability < POSSIBLE)
    {
        (Status::Mismatch, Some(at))
    } else if candidates
        .iter()
        .map(|(candidate, _)| candidate.probability)
        .sum::<f32>()
        >= POSSIBLE
    {
        (Status::Ambiguous, Some(0))
    } else if let Some(at) =
        position(&|_, agreement| agreement.names_the_work() || agreement.is_other_version())
    {
        (Status::Ambiguous, Some(at))
    } else {
        (Status::NotFound, None)
    };
    let mut runners_up: Vec<Candidate> = candidates
        .into_iter()
        .map(|(candidate, _)| candidate)
        .collect();
    let reason = (status == Status::Unchecked).then(|| failures.join("; "));
    let best = best.map(|at| runners_up.remove(at));
    Link::new(status, best, runners_up, reason)
}

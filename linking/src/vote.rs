//! Merges the sources' records of each work, and turns their odds and votes into probabilities.

use std::sync::Arc;

use parsrec_reference::link::Candidate;

use crate::agreement::Agreement;
use crate::query::Query;
use crate::source::Source;
use crate::work::Work;

/// Higher log-odds count as this, so that votes can still decide between two sure matches.
const MAX_LOG_ODDS: f32 = 12.0;
/// Added to each count of votes, so that a work without any keeps some odds.
const SPARE_VOTES: f32 = 0.2;
/// A work's odds are scaled by its share of the leader's votes, to this power.
const VOTE_POWER: i32 = 3;

/// One source's record of a work, weighed by the reranker.
pub struct WeighedRecord {
    pub work: Work,
    /// The position of the source among the linker's.
    pub source_index: usize,
    pub agreement: Agreement,
    pub log_odds: f32,
}

/// A candidate, and how the reference agrees with its best record.
pub struct RankedCandidate {
    pub candidate: Candidate,
    pub agreement: Agreement,
}

/// All the records of one work.
struct Tally {
    /// The likeliest record, with the identifiers of the others added.
    best: WeighedRecord,
    /// The names of the sources whose likeliest record is of this work.
    voters: Vec<String>,
}

/// One candidate for each work, the likeliest first.
pub fn rank(
    query: &Query<'_>,
    records: Vec<WeighedRecord>,
    sources: &[Arc<dyn Source>],
) -> Vec<RankedCandidate> {
    let tallies = count_votes(records, sources);
    let most_votes = tallies
        .iter()
        .map(|tally| tally.voters.len())
        .max()
        .unwrap_or(0);
    // The one stands for the odds that none of these is the cited work.
    let total_odds = 1.0
        + tallies
            .iter()
            .map(|tally| tally.odds(most_votes))
            .sum::<f32>();

    let mut ranked = Vec::new();
    for tally in tallies {
        let probability = tally.odds(most_votes) / total_odds;
        ranked.push(tally.into_candidate(query, probability));
    }
    ranked.sort_by(|left, right| {
        right
            .candidate
            .probability
            .total_cmp(&left.candidate.probability)
    });
    ranked
}

/// Groups the records by work. Each source votes once, for its likeliest record.
fn count_votes(mut records: Vec<WeighedRecord>, sources: &[Arc<dyn Source>]) -> Vec<Tally> {
    records.sort_by(|left, right| right.log_odds.total_cmp(&left.log_odds));
    let mut tallies: Vec<Tally> = Vec::new();
    let mut has_voted = vec![false; sources.len()];
    for record in records {
        let source_index = record.source_index;
        let known = tallies
            .iter()
            .position(|tally| tally.best.work.is_same_as(&record.work));
        let position = known.unwrap_or(tallies.len());
        match tallies.get_mut(position) {
            Some(tally) => tally.merge(record.work),
            None => tallies.push(Tally {
                best: record,
                voters: Vec::new(),
            }),
        }
        if !has_voted[source_index] {
            has_voted[source_index] = true;
            tallies[position]
                .voters
                .push(sources[source_index].name().to_owned());
        }
    }
    tallies
}

impl Tally {
    /// Takes from a less likely record what the best one lacks.
    fn merge(&mut self, other: Work) {
        let work = &mut self.best.work;
        work.is_retracted |= other.is_retracted;
        if work.doi.is_empty() {
            work.doi = other.doi;
        }
        for (scheme, id) in other.ids {
            work.ids.entry(scheme).or_insert(id);
        }
    }

    /// The odds of the best record, lowered if another work has more votes.
    ///
    /// Sources copy from each other, so their agreement only decides between works, and never makes
    /// a poor match good.
    fn odds(&self, most_votes: usize) -> f32 {
        let odds = self.best.log_odds.min(MAX_LOG_ODDS).exp();
        if most_votes <= 1 {
            return odds;
        }
        let share = (self.voters.len() as f32 + SPARE_VOTES) / (most_votes as f32 + SPARE_VOTES);
        odds * share.powi(VOTE_POWER)
    }

    fn into_candidate(self, query: &Query<'_>, probability: f32) -> RankedCandidate {
        let WeighedRecord {
            work, agreement, ..
        } = self.best;
        let mut candidate = Candidate::new(work.citation(), probability, work.values());
        candidate.differences = agreement.differences(query, &work);
        candidate.sources = self.voters;
        candidate.is_retracted = work.is_retracted;
        candidate.ids = work.ids;
        if !work.doi.is_empty() {
            candidate.doi = Some(work.doi);
        }
        RankedCandidate {
            candidate,
            agreement,
        }
    }
}

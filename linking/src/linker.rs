//! Gathers candidates from the sources, and has them weighed, ranked and judged.

use std::fmt;
use std::ops::ControlFlow;
use std::sync::Arc;

use parsrec_reference::link::{Link, Status};
use parsrec_reference::{Field, Reference};

use crate::agreement::Agreement;
use crate::query::{Query, looks_academic};
use crate::reranker::Reranker;
use crate::source::{SearchError, Source};
use crate::verdict::decide;
use crate::vote::{WeighedRecord, rank};

/// A source stops searching once it has a candidate with higher log-odds.
const ENOUGH_LOG_ODDS: f32 = 2.0;
/// Of many readings one may fit by luck, so any but the first needs a higher probability.
const OTHER_READING_PROBABILITY: f32 = 0.95;

/// Scores a reference against each of some records, all as text. Its error is the reason that the
/// link then gives.
type SecondStage = Arc<dyn Fn(&str, &[String]) -> Result<Vec<f32>, String> + Send + Sync>;

/// Links references to works in its sources. The default has no source.
#[derive(Clone, Default)]
pub struct Linker {
    sources: Vec<Arc<dyn Source>>,
    second_stage: Option<SecondStage>,
}

impl Linker {
    /// Adds a place to look in. A second source of the same name is ignored: it would vote twice.
    pub fn add_source(&mut self, source: impl Source + 'static) {
        if self.source_names().all(|name| name != source.name()) {
            self.sources.push(Arc::new(source));
        }
    }

    /// Has doubtful candidates reconsidered by a cross-encoder. `scores` takes a reference and some
    /// records, all as text, and gives a score for each record.
    pub fn set_second_stage<Cause: fmt::Display>(
        &mut self,
        scores: impl Fn(&str, &[String]) -> Result<Vec<f32>, Cause> + Send + Sync + 'static,
    ) {
        self.second_stage = Some(Arc::new(move |text, records| {
            scores(text, records).map_err(|cause| cause.to_string())
        }));
    }

    /// The names of the sources, in the order that they are asked.
    pub fn source_names(&self) -> impl Iterator<Item = &str> {
        self.sources.iter().map(|source| source.name())
    }

    /// Whether linking sends references to another machine.
    pub fn is_online(&self) -> bool {
        self.sources.iter().any(|source| source.is_remote())
    }

    /// Looks for the work that a reference cites. `other_readings` gives other parsers' readings,
    /// which are tried if this one finds nothing.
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
        for reading in other_readings() {
            if tried
                .iter()
                .any(|earlier| have_same_main_fields(earlier, &reading))
            {
                continue;
            }
            let link = self.link_reading(&reading);
            let is_sure = link
                .work()
                .is_some_and(|work| work.probability > OTHER_READING_PROBABILITY);
            if is_sure && first.status != Status::Mismatch {
                return link;
            }
            tried.push(reading);
        }
        first
    }

    fn link_reading(&self, reference: &Reference) -> Link {
        let query = Query::new(reference);
        let mut records = Vec::new();
        let mut failures = Vec::new();
        for (source_index, source) in self.sources.iter().enumerate() {
            if source.is_remote() && !looks_academic(reference) && !query.has_identifier() {
                failures.push("it does not look academic, so no service was asked".to_owned());
            } else if let Err(cause) = self.search(source_index, &query, &mut records) {
                failures.push(format!("{}: {cause}", source.name()));
            }
        }

        if let Some(second_stage) = &self.second_stage {
            let mut doubtful: Vec<&mut WeighedRecord> = records
                .iter_mut()
                .filter(|record| Reranker::is_in_doubt(record.log_odds))
                .collect();
            let texts: Vec<String> = doubtful
                .iter()
                .map(|record| record.work.citation())
                .collect();
            match second_stage(&query.text, &texts) {
                Ok(scores) => blend_in(&scores, &mut doubtful),
                Err(reason) => failures.push(reason),
            }
        }

        failures.dedup();
        decide(rank(&query, records, &self.sources), &failures)
    }

    /// Adds the records that one source offers. Those from before a failure are kept.
    fn search(
        &self,
        source_index: usize,
        query: &Query<'_>,
        records: &mut Vec<WeighedRecord>,
    ) -> Result<(), SearchError> {
        let mut has_enough = false;
        self.sources[source_index].search(query, &mut |works| {
            for work in works {
                let agreement = Agreement::of(query, &work);
                let log_odds = Reranker::shipped().log_odds(&agreement);
                has_enough |= log_odds > ENOUGH_LOG_ODDS;
                records.push(WeighedRecord {
                    work,
                    source_index,
                    agreement,
                    log_odds,
                });
            }
            if has_enough {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        })
    }
}

impl fmt::Debug for Linker {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_list().entries(self.source_names()).finish()
    }
}

fn have_same_main_fields(left: &Reference, right: &Reference) -> bool {
    Field::MAIN
        .iter()
        .all(|&field| left.text(field) == right.text(field))
}

/// Changes the log-odds of each record by the second stage's score for it.
fn blend_in(scores: &[f32], records: &mut [&mut WeighedRecord]) {
    let blend = Reranker::shipped().blend;
    for (record, &score) in records.iter_mut().zip(scores) {
        record.log_odds = blend.log_odds(record.log_odds, score);
    }
}

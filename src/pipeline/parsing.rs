//! Parses the jobs of a batch, on the calling thread.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use parsrec_reference::Reference;

use super::batching::Batch;
use super::lists::{Job, Place};
use super::ordered::Batches;
use crate::error::Error;
use crate::recommender::Deliberated;

/// A job with its reference.
pub(super) struct Parsed {
    pub job: Job,
    pub result: Deliberated,
    /// Its position in the whole input, from 1.
    pub position: usize,
}

pub(super) fn parse_batch(batch: Batch) -> impl Iterator<Item = Parsed> {
    let mut results = Vec::with_capacity(batch.jobs.len());
    let share_recommender =
        |left: &Job, right: &Job| Arc::ptr_eq(&left.recommender, &right.recommender);
    for jobs in batch.jobs.chunk_by(share_recommender) {
        parse(jobs, &mut results);
    }

    let numbered = batch
        .jobs
        .into_iter()
        .zip(results)
        .zip(batch.first_position..);
    numbered.map(|((job, result), position)| Parsed {
        job,
        result,
        position,
    })
}

/// Parses jobs that share a recommender, and gives those with a ditto mark their authors.
fn parse(jobs: &[Job], results: &mut Vec<Deliberated>) {
    let mut texts: Vec<&str> = Vec::with_capacity(jobs.len());
    let mut windows: Vec<Range<usize>> = Vec::new();
    // For each ditto mark, the index of its text and its antecedent, with the index of that if it is
    // in the same window.
    let mut dittos = Vec::new();
    for window in jobs.chunk_by(|_, next| next.place == Place::ContinuesWindow) {
        let start = texts.len();
        for Job { entry, .. } in window.iter().filter(|job| job.entry.read.problem.is_none()) {
            if let Some(antecedent) = entry.read.antecedent.as_deref() {
                let above = texts[start..].iter().rposition(|&text| text == antecedent);
                dittos.push((texts.len(), antecedent, above.map(|offset| start + offset)));
            }
            texts.push(entry.text());
        }
        if window.len() > 1 {
            windows.push(start..texts.len());
        }
    }

    // Any other antecedent is parsed again, since it may be in another batch.
    let mut repeats = Vec::with_capacity(dittos.len());
    for (ditto, antecedent, index) in dittos {
        repeats.push((ditto, index.unwrap_or(texts.len())));
        if index.is_none() {
            texts.push(antecedent);
        }
    }
    let mut parsed = jobs[0].recommender.deliberate(&texts, &windows);
    for (ditto, antecedent) in repeats {
        let pair = parsed.get_disjoint_mut([ditto, antecedent]);
        let [ditto, antecedent] = pair.expect("no reference is its own antecedent");
        ditto.reference.repeat_names(&antecedent.reference);
    }

    let mut parsed = parsed.into_iter();
    for Job { entry, .. } in jobs {
        results.push(match &entry.read.problem {
            Some(problem) => Deliberated::given(Reference::failed(entry.text(), problem.clone())),
            None => parsed.next().expect("there is a result for each text"),
        });
    }
}

/// Parses each batch where it is taken, and hands its references on one at a time.
pub(super) struct OneByOne<Supply> {
    batches: Supply,
    parsed: std::vec::IntoIter<Parsed>,
}

impl<Supply> OneByOne<Supply> {
    pub fn new(batches: Supply) -> OneByOne<Supply> {
        OneByOne {
            batches,
            parsed: Vec::new().into_iter(),
        }
    }
}

impl<Supply: Batches<Batch = Batch>> Batches for OneByOne<Supply> {
    type Batch = Parsed;

    fn next_batch(&mut self, is_stopped: &AtomicBool) -> Option<Result<Parsed, Error>> {
        if self.parsed.len() == 0 {
            match self.batches.next_batch(is_stopped)? {
                Ok(batch) => self.parsed = Vec::from_iter(parse_batch(batch)).into_iter(),
                Err(failure) => return Some(Err(failure)),
            }
        }
        self.parsed.next().map(Ok)
    }
}

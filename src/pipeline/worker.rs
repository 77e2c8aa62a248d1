//! Parses and links one batch, on the calling thread.

use std::sync::Arc;

use parsrec_reference::Reference;

use super::batching::Batch;
use super::corrections::Corrections;
use super::explanation::Explanation;
use super::item::Item;
#[cfg(feature = "link")]
use super::item::Linked;
use super::lists::Job;
#[cfg(feature = "link")]
use crate::linking::linker::Linker;
use crate::recommender::Deliberated;

/// What is done to each reference besides parsing it.
#[derive(Clone, Default)]
pub(super) struct Worker {
    pub corrections: Option<Arc<Corrections>>,
    pub explains: bool,
    #[cfg(feature = "link")]
    pub linker: Option<Linker>,
    pub enriches: bool,
    pub max_runners_up: usize,
}

impl Worker {
    pub fn process(&self, batch: Batch<Job>) -> Vec<Item> {
        let mut results = Vec::with_capacity(batch.jobs.len());
        let share_recommender =
            |left: &Job, right: &Job| Arc::ptr_eq(&left.recommender, &right.recommender);
        for jobs in batch.jobs.chunk_by(share_recommender) {
            parse(jobs, &mut results);
        }

        let parsed = batch.jobs.into_iter().zip(results);
        let numbered = parsed.zip(batch.first_position..);
        numbered
            .map(|((job, result), position)| self.finish(job, result, position))
            .collect()
    }

    fn finish(&self, job: Job, result: Deliberated, position: usize) -> Item {
        let mut item = Item {
            entry: job.entry,
            position,
            reference: result.reference,
            linked: None,
            explanation: self.explains.then(|| Explanation {
                panel: job.recommender.panel.clone(),
                deliberation: Arc::new(result.deliberation),
            }),
        };
        if let Some(corrections) = &self.corrections
            && let Some(corrected) = corrections.apply(&item.entry, &job.recommender)
        {
            item.reference = corrected;
        }
        #[cfg(feature = "link")]
        self.link(&mut item);
        item
    }

    #[cfg(feature = "link")]
    fn link(&self, item: &mut Item) {
        let Some(linker) = &self.linker else { return };
        let link = linker.link(&item.reference);
        let enriched = if self.enriches {
            link.enrich(&mut item.reference)
        } else {
            Vec::new()
        };
        item.linked = Some(Box::new(Linked {
            link,
            enriched,
            max_runners_up: self.max_runners_up,
        }));
    }

    pub fn links(&self) -> bool {
        cfg_select! {
            feature = "link" => self.linker.is_some(),
            _ => false,
        }
    }

    /// Whether a reference may wait for an online service.
    pub fn is_online(&self) -> bool {
        cfg_select! {
            feature = "link" => self.linker.as_ref().is_some_and(Linker::is_online),
            _ => false,
        }
    }
}

/// Parses jobs that share a recommender, and gives those with a ditto mark their authors.
fn parse(jobs: &[Job], results: &mut Vec<Deliberated>) {
    // An antecedent is parsed again beside its reference, since it may be in another batch.
    let mut texts: Vec<&str> = Vec::with_capacity(jobs.len());
    for Job { entry, .. } in jobs {
        if entry.read.problem.is_none() {
            texts.push(entry.text());
            if let Some(antecedent) = &entry.read.antecedent {
                texts.push(antecedent);
            }
        }
    }
    let mut parsed = jobs[0].recommender.deliberate(&texts).into_iter();
    let mut next_parsed = || parsed.next().expect("there is a result for each text");

    for Job { entry, .. } in jobs {
        if let Some(problem) = &entry.read.problem {
            results.push(Deliberated::given(Reference::failed(
                entry.text(),
                problem.clone(),
            )));
            continue;
        }
        let mut result = next_parsed();
        if entry.read.antecedent.is_some() {
            result.reference.repeat_names(&next_parsed().reference);
        }
        results.push(result);
    }
}

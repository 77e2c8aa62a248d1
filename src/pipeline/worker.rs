//! Finishes parsed references on the calling thread: their corrections and their links.

use std::sync::Arc;

use super::corrections::Corrections;
use super::explanation::Explanation;
use super::item::Item;
#[cfg(feature = "link")]
use super::item::Linked;
use super::parsing::Parsed;
#[cfg(feature = "link")]
use crate::linking::linker::Linker;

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
    pub fn finish(&self, parsed: Parsed) -> Item {
        let Parsed {
            job,
            result,
            position,
        } = parsed;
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

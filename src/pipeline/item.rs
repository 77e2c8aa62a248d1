//! One result of the pipeline.

use std::fmt;

use parsrec_formats::csl::{Extras, FieldCandidate, LinkOutput};
use parsrec_formats::write;
use parsrec_reference::link::Link;
use parsrec_reference::{Field, Reference};

use super::explanation::Explanation;
use crate::reading::entries::Entry;

/// A parsed reference, with its entry and its link.
#[derive(Clone)]
pub struct Item {
    pub(crate) entry: Entry,
    pub(crate) position: usize,
    pub(crate) reference: Reference,
    pub(crate) linked: Option<Box<Linked>>,
    pub(super) explanation: Option<Explanation>,
}

#[derive(Clone)]
pub(crate) struct Linked {
    pub link: Link,
    /// The fields that were filled from the linked record.
    pub enriched: Vec<Field>,
    pub max_runners_up: usize,
}

impl Item {
    /// The fields.
    pub fn reference(&self) -> &Reference {
        &self.reference
    }

    /// The reference as it was read, and where it stands.
    pub fn entry(&self) -> &Entry {
        &self.entry
    }

    /// Its place in the whole input, from 1. Its id in the output is `ref-` and this number.
    pub fn position(&self) -> usize {
        self.position
    }

    /// The work that it cites, if the pipeline has a linker.
    #[cfg(feature = "link")]
    pub fn link(&self) -> Option<&Link> {
        Some(&self.linked.as_ref()?.link)
    }

    /// The item as the writers take it.
    pub(crate) fn writable<'a>(
        &'a self,
        candidates: Option<&'a [FieldCandidate]>,
    ) -> write::Item<'a> {
        let read = &self.entry.read;
        let link = self.linked.as_ref().map(|linked| LinkOutput {
            link: &linked.link,
            max_runners_up: linked.max_runners_up,
            enriched: &linked.enriched,
        });
        write::Item {
            reference: &self.reference,
            position: self.position,
            document: read.document.as_deref().unwrap_or_default(),
            extras: Extras {
                columns: &read.columns,
                origin: read.origin.as_ref(),
                link,
                candidates,
            },
        }
    }
}

impl fmt::Debug for Item {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Item")
            .field("position", &self.position)
            .field("reference", &self.reference)
            .finish_non_exhaustive()
    }
}

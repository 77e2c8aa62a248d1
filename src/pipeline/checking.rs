//! Checks a list of references for an editor.

use parsrec_linking::CheckReport;
use parsrec_linking::check::{self, CheckedReference};

use super::item::Item;
use super::run::{Pipeline, Summary};
use crate::error::Error;
use crate::reading::entries::Entries;
use crate::task::Task;

impl Pipeline {
    /// Links the references, and reports those that are retracted, mismatch, are listed twice or
    /// are not found.
    ///
    /// ```
    /// use parsrec::{Concern, Indexer, Linker, Pipeline, Reader, Source};
    ///
    /// # let folder = tempfile::tempdir()?;
    /// # let index = folder.path().join("catalogue.index");
    /// Indexer::new(&index).add([Source::file("examples/catalogue.bib")])?;
    /// let pipeline = Pipeline::default().linker(Linker::open(&index)?);
    /// let entries = Reader::new().read([Source::file("examples/paper.pdf")])?;
    /// let (report, _summary) = pipeline.check(entries)?;
    /// let gravest = &report.findings()[0];
    /// assert_eq!((gravest.concern(), gravest.number()), (Concern::Retracted, 3));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// As [`Pipeline::parse`], or if the pipeline has no linker.
    pub fn check(&self, mut entries: Entries) -> Result<(CheckReport, Summary), Error> {
        let linker = self.worker.linker.as_ref().ok_or(Error::NothingToLinkTo)?;
        let mut in_full = entries.by_ref().collect::<Result<Vec<_>, Error>>()?;
        // "Ibid." is checked where the work is cited in full.
        in_full.retain(|entry| !entry.is_short_form());
        let task = Task::with_steps(&self.observer, "checking", in_full.len());
        // As a stream, so that references wait for a service on several threads.
        let entries = entries.continued_with(in_full);

        let mut checked = Vec::new();
        let summary = self.for_each_batch(
            entries,
            |items| items,
            |items: Vec<Item>| {
                task.advance(items.len());
                checked.extend(items.into_iter().filter_map(checked_reference));
                Ok::<(), Error>(())
            },
        )?;
        Ok((check::report(&checked, linker.source_names()), summary))
    }
}

fn checked_reference(item: Item) -> Option<CheckedReference> {
    let origin = item.entry.read.origin.as_ref();
    Some(CheckedReference {
        page: item.entry.page(),
        is_in_note: origin.is_some_and(|origin| origin.is_in_note),
        file: item.entry.source,
        reference: item.reference,
        link: item.linked?.link,
    })
}

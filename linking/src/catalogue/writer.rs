//! Adds works to an index.

use std::path::Path;

use tantivy::indexer::IndexWriterOptions;
use tantivy::{Index, IndexWriter, TantivyDocument, Term};

use super::draft::Draft;
use super::error::{CatalogueError, Cause};
use super::format::{IDENTITY, KEYS, WORK, stamp};
use super::keys;
use crate::work::Work;

const MEMORY_BYTES: usize = 200 << 20;
const WORKS_PER_COMMIT: usize = 60_000;
const MAX_IDENTITY_BYTES: usize = 2000;

/// Adds works to an index. Until [`Writer::commit`] the index stays as it was, even if the program
/// is killed.
pub struct Writer {
    // The fields are dropped in this order, so tantivy stops before the draft's folder is removed.
    /// Open from a first work until the next commit to the draft.
    batch: Option<IndexWriter>,
    index: Index,
    draft: Draft,
    added: usize,
}

impl Writer {
    /// Opens the index in a folder, or makes one if the folder is missing or empty.
    pub fn open(folder: &Path) -> Result<Writer, CatalogueError> {
        let (draft, index) = Draft::open(folder).map_err(|cause| cause.in_index(folder))?;
        Ok(Writer {
            batch: None,
            index,
            draft,
            added: 0,
        })
    }

    /// Adds a work. It replaces any with the same DOI or, if it has none, with the same title,
    /// first author, year and volume.
    pub fn add(&mut self, work: &Work) -> Result<(), CatalogueError> {
        self.add_to_draft(work)
            .map_err(|cause| cause.in_index(self.draft.index_folder()))
    }

    /// Makes the added works part of the index.
    pub fn commit(mut self) -> Result<(), CatalogueError> {
        let published = self
            .commit_to_draft()
            .and_then(|()| self.draft.publish(&self.index));
        published.map_err(|cause| cause.in_index(self.draft.index_folder()))
    }

    fn add_to_draft(&mut self, work: &Work) -> Result<(), Cause> {
        let mut identity = work.identity().into_bytes();
        identity.truncate(MAX_IDENTITY_BYTES);
        let mut document = TantivyDocument::new();
        for key in keys::of_work(work) {
            document.add_u64(KEYS, key);
        }
        document.add_bytes(IDENTITY, &identity);
        document.add_bytes(WORK, &serde_json::to_vec(work)?);

        let batch = match &mut self.batch {
            Some(batch) => batch,
            None => self.batch.insert(start_batch(&self.index)?),
        };
        batch.delete_term(Term::from_field_bytes(IDENTITY, &identity));
        batch.add_document(document)?;

        self.added += 1;
        if self.added.is_multiple_of(WORKS_PER_COMMIT) {
            self.commit_to_draft()?;
        }
        Ok(())
    }

    fn commit_to_draft(&mut self) -> Result<(), Cause> {
        let Some(mut batch) = self.batch.take() else {
            return Ok(());
        };
        let mut commit = batch.prepare_commit()?;
        commit.set_payload(&stamp()?);
        commit.commit()?;
        // A merge in the background would hold every later replacement until it ends.
        batch.wait_merging_threads()?;
        Ok(())
    }
}

fn start_batch(index: &Index) -> tantivy::Result<IndexWriter> {
    let options = IndexWriterOptions::builder()
        .memory_budget_per_thread(MEMORY_BYTES)
        .num_worker_threads(1)
        .num_merge_threads(1)
        .build();
    index.writer_with_options(options)
}

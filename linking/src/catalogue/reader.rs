//! Finds the candidates for a reference in an index.

use std::cmp::Ordering;
use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;

use rustc_hash::FxHashMap;
use tantivy::postings::BlockSegmentPostings;
use tantivy::schema::{IndexRecordOption, Value};
use tantivy::store::StoreReader;
use tantivy::{DocAddress, SegmentReader, TantivyDocument, Term};

use super::error::{CatalogueError, Cause};
use super::format::{KEYS, WORK, open_index};
use super::keys::{self, WeightedKey};
use crate::query::Query;
use crate::source::{INDEX_NAME, SearchError, Source};
use crate::work::Work;

/// A key that more works have says too little to be worth reading.
const MAX_WORKS_PER_KEY: u32 = 400;
const MAX_CANDIDATES: usize = 8;
/// A candidate needs this share of the best one's score, or else [`SUFFICIENT_SCORE`].
const MIN_SHARE_OF_BEST: f32 = 0.25;
const SUFFICIENT_SCORE: f32 = 25.0;
/// How many unpacked blocks of works tantivy keeps.
const CACHED_BLOCKS: usize = 0;

/// The score of each work that shares a key with a query.
type Scores = FxHashMap<DocAddress, f32>;

/// An index as it was when it was opened.
pub struct Catalogue {
    segments: Vec<SegmentReader>,
    /// The works of each segment.
    stores: Vec<StoreReader>,
}

impl Catalogue {
    /// Opens the index in a folder.
    pub fn open(folder: &Path) -> Result<Catalogue, CatalogueError> {
        Catalogue::open_segments(folder).map_err(|cause| cause.in_index(folder))
    }

    /// Not through tantivy's reader, whose lock needs a folder that can be written.
    fn open_segments(folder: &Path) -> Result<Catalogue, Cause> {
        let mut segments = Vec::new();
        let mut stores = Vec::new();
        for segment in open_index(folder)?.searchable_segments()? {
            let reader = SegmentReader::open(&segment)?;
            stores.push(reader.get_store_reader(CACHED_BLOCKS)?);
            segments.push(reader);
        }
        Ok(Catalogue { segments, stores })
    }

    /// How many works it holds.
    pub fn works(&self) -> u64 {
        self.segments
            .iter()
            .map(|segment| u64::from(segment.num_docs()))
            .sum()
    }

    /// The works that share the most and the rarest keys with the query, the best first.
    pub fn candidates(&self, query: &Query<'_>) -> Result<Vec<Work>, SearchError> {
        // tantivy trusts its files, and panics on some that were altered.
        match catch_unwind(AssertUnwindSafe(|| self.best_works(query))) {
            Ok(Ok(works)) => Ok(works),
            Ok(Err(cause)) => Err(SearchError::IndexUnreadable(cause.to_string())),
            Err(_) => Err(SearchError::IndexDamaged),
        }
    }

    fn best_works(&self, query: &Query<'_>) -> Result<Vec<Work>, Cause> {
        let scores = self.scores(&keys::of_query(query))?;
        best_addresses(scores)
            .into_iter()
            .map(|address| self.work_at(address))
            .collect()
    }

    fn scores(&self, keys: &[WeightedKey]) -> Result<Scores, Cause> {
        let mut indexes = Vec::new();
        for segment in &self.segments {
            indexes.push(segment.inverted_index(KEYS)?);
        }

        let mut scores = Scores::default();
        // For each segment that has the key, where its list of works is.
        let mut lists = Vec::new();
        for &WeightedKey { key, weight } in keys {
            let term = Term::from_field_u64(KEYS, key);
            lists.clear();
            for (segment, index) in indexes.iter().enumerate() {
                if let Some(list) = index.get_term_info(&term)? {
                    lists.push((segment, list));
                }
            }

            let work_count: u32 = lists.iter().map(|(_, list)| list.doc_freq).sum();
            if work_count > MAX_WORKS_PER_KEY {
                continue;
            }
            let rarity = (2.0 * MAX_WORKS_PER_KEY as f32 / work_count as f32).ln();
            for (segment, list) in &lists {
                let works = indexes[*segment]
                    .read_block_postings_from_terminfo(list, IndexRecordOption::Basic)?;
                self.add_score(weight * rarity, *segment, works, &mut scores);
            }
        }
        Ok(scores)
    }

    /// Adds to the score of each of some works of a segment, unless it was replaced.
    fn add_score(
        &self,
        score: f32,
        segment: usize,
        mut works: BlockSegmentPostings,
        scores: &mut Scores,
    ) {
        let reader = &self.segments[segment];
        while !works.docs().is_empty() {
            for &work in works.docs() {
                if !reader.is_deleted(work) {
                    *scores
                        .entry(DocAddress::new(segment as u32, work))
                        .or_default() += score;
                }
            }
            works.advance();
        }
    }

    fn work_at(&self, address: DocAddress) -> Result<Work, Cause> {
        let store = &self.stores[address.segment_ord as usize];
        let document: TantivyDocument = store.get(address.doc_id)?;
        let json = document
            .get_first(WORK)
            .and_then(|value| value.as_bytes())
            .unwrap_or_default();
        Ok(serde_json::from_slice(json)?)
    }
}

struct Scored {
    address: DocAddress,
    score: f32,
}

/// The few works whose scores make them candidates, the best first.
fn best_addresses(scores: Scores) -> Vec<DocAddress> {
    let mut ranked: Vec<Scored> = scores
        .into_iter()
        .map(|(address, score)| Scored { address, score })
        .collect();
    if ranked.len() > MAX_CANDIDATES {
        ranked.select_nth_unstable_by(MAX_CANDIDATES, best_first);
        ranked.truncate(MAX_CANDIDATES);
    }
    ranked.sort_unstable_by(best_first);

    let best_score = ranked.first().map_or(0.0, |best| best.score);
    let min_score = (best_score * MIN_SHARE_OF_BEST).min(SUFFICIENT_SCORE);
    ranked
        .iter()
        .filter(|work| work.score >= min_score)
        .map(|work| work.address)
        .collect()
}

/// Ties go by address, so that the order of a hash map never shows.
fn best_first(left: &Scored, right: &Scored) -> Ordering {
    right
        .score
        .total_cmp(&left.score)
        .then(left.address.cmp(&right.address))
}

impl Source for Catalogue {
    fn name(&self) -> &str {
        INDEX_NAME
    }

    fn is_remote(&self) -> bool {
        false
    }

    fn search(
        &self,
        query: &Query<'_>,
        offer: &mut dyn FnMut(Vec<Work>) -> ControlFlow<()>,
    ) -> Result<(), SearchError> {
        // There is no looser search to go on to.
        let _ = offer(self.candidates(query)?);
        Ok(())
    }
}

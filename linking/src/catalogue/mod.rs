//! A local index of works, on tantivy.

mod keys;
mod writer;

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use tantivy::schema::{Field, INDEXED, IndexRecordOption, STORED, Schema, Value};
use tantivy::store::StoreReader;
use tantivy::{DocAddress, Index, SegmentReader, TantivyDocument, Term};

pub use self::writer::Writer;
use crate::{Query, Source, Work};

/// The format version that is written, and the newest that is read.
pub const VERSION: u32 = 1;
/// A key that more works have says too little to be worth reading.
const COMMONEST_KEY: u32 = 400;
const CANDIDATES: usize = 8;
/// The file that lists the segments.
const META: &str = "meta.json";

const KEYS: Field = Field::from_field_id(0);
const IDENTITY: Field = Field::from_field_id(1);
const WORK: Field = Field::from_field_id(2);

fn schema() -> Schema {
    let mut schema = Schema::builder();
    schema.add_u64_field(
        "keys",
        tantivy::schema::NumericOptions::default().set_indexed(),
    );
    schema.add_bytes_field("identity", INDEXED);
    schema.add_bytes_field("work", STORED);
    schema.build()
}

/// Stored with each commit, so that it changes with the data or not at all.
#[derive(Serialize, Deserialize)]
struct Stamp {
    version: u32,
}

/// Why an index could not be opened or written.
#[derive(Debug, thiserror::Error)]
#[error("the index {}: {cause}", path.display())]
pub struct CatalogueError {
    path: PathBuf,
    cause: String,
}

fn error_at<Cause: ToString>(path: &Path) -> impl Fn(Cause) -> CatalogueError {
    move |cause| CatalogueError {
        path: path.to_owned(),
        cause: cause.to_string(),
    }
}

fn open_index(path: &Path) -> Result<Index, CatalogueError> {
    if !path.join(META).is_file() {
        return Err(error_at(path)(
            "there is none in that place; make one with `parsrec index`",
        ));
    }
    let index = Index::open_in_dir(path).map_err(error_at(path))?;
    let payload = index.load_metas().map_err(error_at(path))?.payload;
    match payload.as_deref().map(serde_json::from_str) {
        Some(Ok(Stamp { version })) if version > VERSION => Err(error_at(path)(format!(
            "its format {version} is newer than this parsrec reads ({VERSION}); upgrade parsrec"
        ))),
        _ if index.schema() != schema() => Err(error_at(path)("it was not made by parsrec")),
        _ => Ok(index),
    }
}

/// An index as it was when it was opened.
pub struct Catalogue {
    segments: Vec<SegmentReader>,
    stores: Vec<StoreReader>,
}

impl Catalogue {
    pub fn open(path: &Path) -> Result<Catalogue, CatalogueError> {
        // Not through tantivy's reader, whose lock needs a folder that can be written.
        let segments = open_index(path)?
            .searchable_segments()
            .map_err(error_at(path))?;
        let segments: Vec<_> = segments
            .iter()
            .map(SegmentReader::open)
            .collect::<Result<_, _>>()
            .map_err(error_at(path))?;
        let stores = segments
            .iter()
            .map(|segment| segment.get_store_reader(0))
            .collect::<Result<_, _>>();
        Ok(Catalogue {
            stores: stores.map_err(error_at(path))?,
            segments,
        })
    }

    pub fn works(&self) -> u64 {
        self.segments
            .iter()
            .map(|segment| u64::from(segment.num_docs()))
            .sum()
    }

    /// The works that share the most and the rarest keys with the query.
    pub fn candidates(&self, query: &Query<'_>) -> Result<Vec<Work>, Box<dyn std::error::Error>> {
        let segments = &self.segments;
        let indexes = segments
            .iter()
            .map(|segment| segment.inverted_index(KEYS))
            .collect::<Result<Vec<_>, _>>()?;
        let (mut scores, mut lists) = (FxHashMap::<DocAddress, f32>::default(), Vec::new());
        for (key, weight) in keys::of_query(query) {
            let term = Term::from_field_u64(KEYS, key);
            for (segment, index) in indexes.iter().enumerate() {
                lists.extend(index.get_term_info(&term)?.map(|list| (segment, list)));
            }
            let count: u32 = lists.iter().map(|(_, list)| list.doc_freq).sum();
            let rarity = (2.0 * COMMONEST_KEY as f32 / count as f32).ln();
            for (segment, list) in lists.drain(..).filter(|_| count <= COMMONEST_KEY) {
                let mut blocks = indexes[segment]
                    .read_block_postings_from_terminfo(&list, IndexRecordOption::Basic)?;
                while !blocks.docs().is_empty() {
                    for &work in blocks
                        .docs()
                        .iter()
                        .filter(|&&work| !segments[segment].is_deleted(work))
                    {
                        *scores
                            .entry(DocAddress::new(segment as u32, work))
                            .or_default() += weight * rarity;
                    }
                    blocks.advance();
                }
            }
        }
        let mut ranked: Vec<(DocAddress, f32)> = scores.into_iter().collect();
        let order = |left: &(DocAddress, f32), right: &(DocAddress, f32)| {
            right.1.total_cmp(&left.1).then(left.0.cmp(&right.0))
        };
        if ranked.len() > CANDIDATES {
            ranked.select_nth_unstable_by(CANDIDATES, order);
            ranked.truncate(CANDIDATES);
        }
        ranked.sort_unstable_by(order);
        let least = ranked
            .first()
            .map_or(0.0, |(_, best)| (best / 4.0).min(25.0));
        let work = |(address, _): (DocAddress, f32)| {
            let stored: TantivyDocument =
                self.stores[address.segment_ord as usize].get(address.doc_id)?;
            Ok(serde_json::from_slice(
                stored
                    .get_first(WORK)
                    .and_then(|value| value.as_bytes())
                    .unwrap_or_default(),
            )?)
        };
        ranked
            .into_iter()
            .filter(|&(_, score)| score >= least)
            .map(work)
            .collect()
    }
}

impl Source for Catalogue {
    fn name(&self) -> &str {
        "index"
    }

    fn is_remote(&self) -> bool {
        false
    }

    fn search(
        &self,
        query: &Query<'_>,
        offer: &mut dyn FnMut(Vec<Work>) -> bool,
    ) -> Result<(), String> {
        let search = std::panic::AssertUnwindSafe(|| {
            self.candidates(query)
                .map_err(|cause| format!("it is damaged: {cause}"))
        });
        // tantivy trusts its files, and panics on some that were altered.
        offer(std::panic::catch_unwind(search).unwrap_or_else(|_| Err("it is damaged".into()))?);
        Ok(())
    }
}

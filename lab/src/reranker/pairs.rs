//! Pairs a reference with its own work and with wrong ones, as examples to learn from.

use anyhow::Result;
use parsrec_linking::agreement::{Agreement, FEATURE_COUNT, features};
use parsrec_linking::{Catalogue, Query, Work};
use parsrec_reference::text::fold;

use super::cases::Case;

/// So many of the wrong works that a search finds are paired with a reference.
const MAX_FOUND_WORKS: usize = 4;

/// A reference and a work.
pub struct Pair {
    /// What the trees read.
    pub features: [f32; FEATURE_COUNT],
    /// Whether the reference cites the work.
    pub is_cited: bool,
    /// The two texts that the second stage reads.
    pub reference: String,
    pub record: String,
}

/// A pair, and what the trees say of it.
pub struct ScoredPair<'a> {
    pub pair: &'a Pair,
    pub log_odds: f32,
}

/// The pairs of one case: its cited work, those that a search finds, and its decoys.
pub fn pairs_of(case: &Case, catalogue: &Catalogue) -> Result<Vec<Pair>> {
    let reference = parsrec::parse(&case.text);
    let query = Query::new(&reference);
    let mut found = catalogue.candidates(&query)?;
    found.retain(|work| is_wrong_work(work, case));
    found.truncate(MAX_FOUND_WORKS);

    let pair_with = |work: &Work| Pair {
        features: features(&Agreement::of(&query, work)),
        is_cited: false,
        reference: case.text.clone(),
        record: work.citation(),
    };
    let mut pairs = Vec::new();
    if let Some(cited) = &case.cited {
        pairs.push(Pair {
            is_cited: true,
            ..pair_with(cited)
        });
    }
    pairs.extend(found.iter().chain(&case.decoys).map(pair_with));
    Ok(pairs)
}

/// Whether a work of the catalogue is surely not the one that a case cites.
fn is_wrong_work(work: &Work, case: &Case) -> bool {
    if work.identity() == case.seed_identity {
        return false;
    }
    // A few works are in the catalogue twice, under two DOIs.
    let is_twin = |cited: &Work| fold(&cited.title) == fold(&work.title) && cited.year == work.year;
    !case.cited.as_ref().is_some_and(is_twin)
}

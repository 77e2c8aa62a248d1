//! The kinds of cue that a stored model knows.

use serde::{Deserialize, Serialize};

use super::error::KnownError;
use crate::tokens::cues::{CUE_KINDS, CueBits, Cues};

/// The kinds of every model file of format version 1. This list never changes.
const VERSION_1: [&str; 31] = [
    "in",
    "and",
    "et-al",
    "editor",
    "translator",
    "volume",
    "issue",
    "page",
    "edition",
    "month",
    "thesis",
    "report",
    "meeting",
    "journal",
    "publisher",
    "institution",
    "organisation",
    "accessed",
    "online",
    "doi",
    "arxiv",
    "pmid",
    "isbn",
    "series",
    "particle",
    "suffix",
    "function-word",
    "undated",
    "supplement",
    "repeat",
    "signal",
];

/// The kinds of cue that a model was trained with, in the model's order.
///
/// It is stored as a list of names.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "Vec<String>", into = "Vec<String>")]
pub struct KnownCues {
    /// For each of the model's kinds, its row in the cue table.
    rows: Vec<usize>,
    /// The same rows, as a set.
    mask: CueBits,
    /// For each row in `mask`, the model's index of it.
    index_of_row: [u16; CUE_KINDS.len()],
    /// Whether each kind's index is its row, so that masking is all there is to do.
    follows_table: bool,
}

impl KnownCues {
    /// Every kind of this build, for a model that is about to be trained.
    pub fn current() -> KnownCues {
        KnownCues::from_rows((0..CUE_KINDS.len()).collect())
    }

    /// The kinds of a model file that does not name them.
    pub fn version_1() -> KnownCues {
        KnownCues::from_names(&VERSION_1).expect("no kind of cue is ever renamed or removed")
    }

    /// The kinds with these names, in this order.
    ///
    /// # Errors
    /// If this build lacks one of the names, or one is repeated.
    pub fn from_names(names: &[impl AsRef<str>]) -> Result<KnownCues, KnownError> {
        let mut rows = Vec::new();
        for name in names {
            let name = name.as_ref();
            let Some(row) = CUE_KINDS.iter().position(|kind| kind.name == name) else {
                return Err(KnownError::UnknownCue(name.to_owned()));
            };
            if rows.contains(&row) {
                return Err(KnownError::Repeated(name.to_owned()));
            }
            rows.push(row);
        }
        Ok(KnownCues::from_rows(rows))
    }

    fn from_rows(rows: Vec<usize>) -> KnownCues {
        let mut mask = CueBits::EMPTY;
        let mut index_of_row = [0; CUE_KINDS.len()];
        for (index, &row) in rows.iter().enumerate() {
            mask = mask.with(row);
            index_of_row[row] = index as u16;
        }
        let follows_table = rows.iter().copied().eq(0..rows.len());
        KnownCues {
            rows,
            mask,
            index_of_row,
            follows_table,
        }
    }

    /// The names of the kinds, in order.
    pub fn names(&self) -> Vec<String> {
        self.rows
            .iter()
            .map(|&row| CUE_KINDS[row].name.to_owned())
            .collect()
    }

    /// How many kinds the model knows.
    #[inline]
    pub fn len(&self) -> usize {
        self.rows.len()
    }

    /// Whether the model knows no kind.
    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    /// `cues` as one number for a feature: zero if the model knows none of them.
    ///
    /// Bit `n` stands for the model's kind `n`. Kinds after the first 64 are hashed in.
    #[inline]
    pub fn key(&self, cues: Cues) -> u64 {
        self.in_model_order(cues).key()
    }

    /// The model's index of each kind in `cues` that it knows, from the lowest.
    #[inline]
    pub fn indices(&self, cues: Cues) -> impl Iterator<Item = usize> + Clone + use<> {
        self.in_model_order(cues).iter()
    }

    #[inline]
    fn in_model_order(&self, cues: Cues) -> CueBits {
        let known_rows = cues.0.intersection(self.mask);
        if self.follows_table {
            return known_rows;
        }
        let mut indices = CueBits::EMPTY;
        for row in known_rows.iter() {
            indices = indices.with(usize::from(self.index_of_row[row]));
        }
        indices
    }
}

impl TryFrom<Vec<String>> for KnownCues {
    type Error = KnownError;

    fn try_from(names: Vec<String>) -> Result<KnownCues, KnownError> {
        KnownCues::from_names(&names)
    }
}

impl From<KnownCues> for Vec<String> {
    fn from(cues: KnownCues) -> Vec<String> {
        cues.names()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn version_1_keeps_the_bits_that_its_models_were_trained_with() {
        let known = KnownCues::version_1();
        assert_eq!(known.len(), 31);
        assert_eq!(known.key(Cues::IN), 1);
        assert_eq!(known.key(Cues::EDITOR | Cues::EDITION), 1 << 3 | 1 << 8);
        assert_eq!(known.key(Cues::SIGNAL), 1 << 30);
    }

    #[test]
    fn a_model_sees_only_its_own_kinds_in_its_own_order() {
        let known = KnownCues::from_names(&["page", "doi", "in"]).unwrap();
        let cues = Cues::IN | Cues::VOLUME | Cues::PAGE;
        assert_eq!(known.key(cues), 0b101);
        assert_eq!(known.indices(cues).collect::<Vec<_>>(), [0, 2]);
        assert_eq!(known.key(Cues::VOLUME), 0);
    }

    #[test]
    fn a_kind_added_at_the_end_is_hidden_from_an_older_model() {
        let mut names = KnownCues::current().names();
        names.pop();
        let older = KnownCues::from_names(&names).unwrap();
        assert_eq!(older.key(Cues::from_row(names.len())), 0);
        assert_eq!(older.key(Cues::from_row(1)), 0b10);
    }

    #[test]
    fn the_names_of_the_table_are_distinct() {
        let current = KnownCues::current();
        assert_eq!(KnownCues::from_names(&current.names()), Ok(current));
    }

    #[test]
    fn unknown_and_repeated_names_are_refused() {
        let unknown = KnownCues::from_names(&["in", "weather"]);
        assert_eq!(unknown, Err(KnownError::UnknownCue("weather".into())));
        let repeated = KnownCues::from_names(&["in", "in"]);
        assert_eq!(repeated, Err(KnownError::Repeated("in".into())));
    }
}

//! The fitted weights, and their file format.

use std::sync::LazyLock;

use parsrec_reference::Field;
use serde::{Deserialize, Serialize};

use crate::candidates::{
    ABSENCE_CONFIDENCE, AGREEMENT, OWN_EVIDENCE, PEER_EVIDENCE, SPAN_CONFIDENCE,
};
use crate::string_features::{HEURISTICS, MOST_NGRAMS, StringFeatures};

/// The format version that is written, and the newest that is read.
const VERSION: u32 = 1;

/// What the string alone predicts of one parser: log-odds for each field, and then its F1.
pub type Row = [f32; Field::COUNT + 1];
pub const F1_COLUMN: usize = Field::COUNT;

/// Why bytes are not a usable meta-model.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum MetaModelError {
    #[error("meta-model format {0} is newer than this parsrec reads ({VERSION}); upgrade parsrec")]
    Newer(u32),
    #[error("the meta-model is damaged: {0}")]
    Damaged(String),
}

/// What has been learned about one parser.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ParserModel {
    pub name: String,
    /// Its measured time for one reference; `None` for a parser that has not been fitted.
    pub microseconds: Option<f32>,
    /// Whether it is left out of the panel unless every parser is wanted, or it is named.
    pub is_reserve: bool,
    /// Its F1 on held-out references: for each field, and then over the main fields.
    pub(crate) f1: Row,
    /// The intercepts, then a row for each feature of the string: a logistic regression in each field's column,
    /// and a linear one in the last.
    pub(crate) from_string: Vec<Row>,
    /// For each field, a logistic regression over the evidence for a candidate.
    pub(crate) judges: Vec<Vec<f32>>,
}

impl ParserModel {
    /// The parser's F1 over the main fields, on the references that the meta-model was fitted on.
    pub fn f1(&self) -> f32 {
        self.f1[F1_COLUMN]
    }

    pub(crate) fn predict(&self, features: &StringFeatures) -> Row {
        let mut sums = self.from_string[0];
        for (position, value) in features.values() {
            sums.iter_mut()
                .zip(&self.from_string[1 + position])
                .for_each(|(sum, weight)| *sum += weight * value);
        }
        sums
    }

    pub(crate) fn predict_f1(&self, features: &StringFeatures) -> f32 {
        features
            .values()
            .fold(self.from_string[0][F1_COLUMN], |sum, (position, value)| {
                sum + self.from_string[1 + position][F1_COLUMN] * value
            })
    }
}

/// The meta-models of a panel.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct MetaModel {
    version: u32,
    /// The cascade asks another parser while a main field is less probable than this.
    pub doubt: f32,
    /// The F1 that a millisecond is worth. The cascade asks a parser only where it expects to gain more.
    pub cost: f32,
    pub(crate) ngrams: Vec<String>,
    /// For each field, a judge fitted on all parsers at once. It stands in for a parser that is new.
    pub(crate) pooled_judges: Vec<Vec<f32>>,
    pub(crate) parsers: Vec<ParserModel>,
}

impl Default for MetaModel {
    /// Knows no parser, and believes each one's own confidence, with a little weight on agreement.
    fn default() -> MetaModel {
        let mut judge = vec![0.0; OWN_EVIDENCE];
        (
            judge[SPAN_CONFIDENCE],
            judge[ABSENCE_CONFIDENCE],
            judge[AGREEMENT],
        ) = (4.0, 4.0, 1.0);
        MetaModel {
            version: VERSION,
            doubt: 0.95,
            cost: 0.0,
            ngrams: Vec::new(),
            pooled_judges: vec![judge; Field::COUNT],
            parsers: Vec::new(),
        }
    }
}

impl MetaModel {
    /// The meta-models of the embedded parsers.
    pub fn shipped() -> &'static MetaModel {
        static SHIPPED: LazyLock<MetaModel> = LazyLock::new(|| {
            MetaModel::from_json(include_bytes!("../models/default.json"))
                .expect("the shipped meta-model is valid")
        });
        &SHIPPED
    }

    pub fn from_json(json: &[u8]) -> Result<MetaModel, MetaModelError> {
        #[derive(Deserialize)]
        struct Versioned {
            version: u32,
        }
        let damaged = |cause: serde_json::Error| MetaModelError::Damaged(cause.to_string());
        let model = serde_json::from_slice::<MetaModel>(json);
        let version = model
            .as_ref()
            .map(|model| model.version)
            .or_else(|_| serde_json::from_slice::<Versioned>(json).map(|found| found.version));
        match version.map_err(damaged)? {
            version if version > VERSION => Err(MetaModelError::Newer(version)),
            _ => Some(model.map_err(damaged)?)
                .filter(MetaModel::is_whole)
                .ok_or(MetaModelError::Damaged(
                    "its weights have wrong sizes".into(),
                )),
        }
    }

    pub fn to_json(&self) -> Vec<u8> {
        serde_json::to_vec(self).expect("a meta-model has string keys")
    }

    fn is_whole(&self) -> bool {
        let has_size = |judges: &[Vec<f32>], size| {
            judges.len() == Field::COUNT && judges.iter().all(|judge| judge.len() == size)
        };
        let is_whole = |parser: &ParserModel| {
            parser.from_string.len() == 1 + self.string_features()
                && has_size(&parser.judges, self.evidence_size())
        };
        self.ngrams.len() <= MOST_NGRAMS
            && has_size(&self.pooled_judges, OWN_EVIDENCE)
            && self.parsers.iter().all(is_whole)
    }

    pub fn parsers(&self) -> &[ParserModel] {
        &self.parsers
    }

    pub fn hold_in_reserve(&mut self, names: &[&str]) {
        self.parsers
            .iter_mut()
            .for_each(|parser| parser.is_reserve = names.contains(&parser.name.as_str()));
    }

    pub(crate) fn string_features(&self) -> usize {
        HEURISTICS + self.ngrams.len()
    }

    pub(crate) fn evidence_size(&self) -> usize {
        OWN_EVIDENCE + PEER_EVIDENCE * self.parsers.len()
    }

    /// This model for a panel of `names`, in that order. A parser that it does not know gets the pooled judges.
    pub fn arranged_for(&self, names: &[&str]) -> MetaModel {
        let places: Vec<Option<usize>> = names
            .iter()
            .map(|name| self.parsers.iter().position(|parser| parser.name == *name))
            .collect();
        let rearranged = |judge: &Vec<f32>| {
            let peer = |place: &Option<usize>| {
                place.and_then(|place| {
                    judge[OWN_EVIDENCE..]
                        .as_chunks::<PEER_EVIDENCE>()
                        .0
                        .get(place)
                        .copied()
                })
            };
            judge[..OWN_EVIDENCE]
                .iter()
                .copied()
                .chain(
                    places
                        .iter()
                        .flat_map(|place| peer(place).unwrap_or_default()),
                )
                .collect()
        };
        let parsers = names.iter().zip(&places).map(|(name, place)| {
            match place.map(|place| &self.parsers[place]) {
                Some(known) => ParserModel {
                    judges: known.judges.iter().map(rearranged).collect(),
                    ..known.clone()
                },
                None => ParserModel {
                    name: (*name).to_owned(),
                    microseconds: None,
                    is_reserve: false,
                    f1: Row::default(),
                    from_string: vec![Row::default(); 1 + self.string_features()],
                    judges: self.pooled_judges.iter().map(rearranged).collect(),
                },
            }
        });
        MetaModel {
            parsers: parsers.collect(),
            ngrams: self.ngrams.clone(),
            pooled_judges: self.pooled_judges.clone(),
            ..*self
        }
    }
}

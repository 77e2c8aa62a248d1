//! A CRF over hashed features, with 8-bit weights that are used where they lie.

#[cfg(feature = "train")]
mod train;

use std::cell::RefCell;

use multiversion::multiversion;
use parsrec_reference::{Input, Labelling, ParseError, Parser};
use serde::{Deserialize, Serialize};

use crate::embeddings::Subwords;
use crate::features::{FeatureSet, Features};
use crate::index::{Index, Slots};
use crate::lattice::{self, SCORES, Scores, Transitions};
use crate::lexicon::Lexicon;
use parsrec_learn::archive::{Archive, Bytes, ModelError};

/// The weight that one step of a stored byte stands for.
const WEIGHT_STEP: f32 = 1.0 / 40.0;

/// How a CRF is trained. A model keeps its settings, so that it can be trained again on part of its data.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CrfSettings {
    pub name: String,
    pub description: String,
    pub features: FeatureSet,
    /// Whether to fuse subword embeddings with the features.
    pub subwords: bool,
    pub epochs: usize,
    /// How many features keep their weights.
    pub most_features: usize,
    /// The share of features that each step hides, so that no single one is relied on.
    pub dropout: f32,
    pub learning_rate: f32,
    pub seed: u64,
}

impl CrfSettings {
    pub fn new(name: &str, features: FeatureSet) -> CrfSettings {
        let (name, description) = (name.to_owned(), String::new());
        CrfSettings {
            name,
            description,
            features,
            subwords: false,
            epochs: 4,
            most_features: 60_000,
            dropout: 0.3,
            learning_rate: 0.15,
            seed: 1,
        }
    }
}

/// A trained CRF.
#[derive(Clone, Debug)]
pub struct Crf {
    settings: CrfSettings,
    lexicon: Lexicon,
    subwords: Option<Subwords>,
    index: Index,
    /// For each slot of the index, a token's scores as signed bytes.
    rows: Bytes,
    transitions: Transitions,
}

thread_local! {
    static SCRATCH: RefCell<(Features, Slots, Vec<Scores>)> = RefCell::default();
}

impl Crf {
    /// `lexicon` must be the one that the CRF was trained with.
    pub fn open(archive: &Archive, lexicon: &Lexicon) -> Result<Crf, ModelError> {
        let (index, rows) = (Index::open(archive.get("index")?)?, archive.get("rows")?);
        ModelError::unless(
            rows.len() == index.slots() * SCORES,
            "the weights do not match their index",
        )?;
        let transitions = Transitions::from_floats(&archive.get("transitions")?.floats())?;
        Ok(Crf {
            settings: archive.json("crf")?,
            lexicon: lexicon.clone(),
            subwords: Subwords::open(archive)?,
            index,
            rows,
            transitions,
        })
    }

    pub fn to_archive(&self) -> Archive {
        let mut archive = Archive::default();
        archive.add_json("crf", &self.settings);
        self.subwords
            .iter()
            .for_each(|subwords| subwords.store(&mut archive));
        archive.add("index", self.index.bytes());
        archive.add("rows", self.rows.clone());
        archive.add_floats("transitions", self.transitions.scores().as_flattened());
        archive
    }

    pub(crate) fn with_scores<Found>(
        &self,
        input: &Input<'_>,
        read: impl FnOnce(&[Scores], &Transitions) -> Found,
    ) -> Found {
        SCRATCH.with_borrow_mut(|(features, slots, scores)| {
            features.extract(
                input,
                &self.lexicon,
                self.settings.features,
                self.subwords.as_ref(),
            );
            slots.clear();
            features
                .by_token()
                .for_each(|keys| slots.push(&self.index, keys, || true));
            sum_rows(slots, self.rows.as_chunks().0, scores);
            read(scores, &self.transitions)
        })
    }

    pub fn settings(&self) -> &CrfSettings {
        &self.settings
    }
}

impl Parser for Crf {
    fn name(&self) -> &str {
        &self.settings.name
    }

    fn description(&self) -> &str {
        &self.settings.description
    }

    fn parse_batch(&self, inputs: &[&Input<'_>]) -> Vec<Result<Labelling, ParseError>> {
        inputs
            .iter()
            .map(|input| {
                Ok(self.with_scores(input, |scores, transitions| {
                    lattice::decode(input.tokens(), scores, transitions)
                }))
            })
            .collect()
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn sum_rows(slots: &Slots, rows: &[[u8; SCORES]], scores: &mut Vec<Scores>) {
    scores.resize(slots.groups(), [0.0; SCORES]);
    for (token, scores) in scores.iter_mut().enumerate() {
        let mut sums = [0_i16; SCORES];
        for &slot in slots.group(token) {
            let row = &rows[slot as usize];
            for score in 0..SCORES {
                sums[score] = sums[score].wrapping_add(i16::from(row[score] as i8));
            }
        }
        for score in 0..SCORES {
            scores[score] = f32::from(sums[score]) * WEIGHT_STEP;
        }
    }
}

//! A trained CRF: how it is stored, and how it scores a reference.

use std::cell::RefCell;
use std::sync::Arc;

use multiversion::multiversion;
use parsrec_learn::archive::{Archive, Bytes, ModelError};
use parsrec_learn::lattice::Transitions;
use parsrec_reference::{Input, Labelling, ParseError, Parser, Readings};

use super::settings::CrfSettings;
use crate::decode::{Grammar, Scored};
use crate::embeddings::Subwords;
use crate::features::{Extractor, Features};
use crate::index::{Index, Slots};
use crate::lexicon::Lexicon;
use crate::schema::Schema;

/// The weight that one step of a stored byte stands for.
pub(super) const WEIGHT_STEP: f32 = 1.0 / 40.0;

/// A feature's weights are summed in blocks of a fixed size, whose sums stay in registers. This
/// one divides the weights of every model: it holds the three scores of eight labels.
pub(super) const SMALL_BLOCK: usize = 24;
/// This one is faster, and is used where it divides them.
const LARGE_BLOCK: usize = 6 * SMALL_BLOCK;

/// More weights than this would be gone from the nearest cache again before they are summed.
const MAX_FETCHED_BYTES: usize = 64 * 1024;

/// A CRF's scores for one token lie close together, so any margin would keep most labels. Without
/// one it keeps the sixteen nearest, which changes about one record in a thousand.
const SHORTLIST_MARGIN: f32 = 0.0;

/// A trained CRF.
#[derive(Clone, Debug)]
pub struct Crf {
    pub(super) settings: CrfSettings,
    pub(super) schema: Schema,
    pub(super) lexicon: Lexicon,
    pub(super) subwords: Option<Subwords>,
    pub(super) index: Index,
    /// For each slot of the index, what its feature adds to a token's scores, as signed bytes.
    pub(super) weights: Bytes,
    pub(super) grammar: Arc<Grammar>,
}

/// Buffers that are reused from one reference to the next.
#[derive(Default)]
struct Scratch {
    features: Features,
    slots: Slots,
    scores: Vec<f32>,
}

thread_local! {
    static SCRATCH: RefCell<Scratch> = RefCell::default();
}

impl Crf {
    /// Opens a stored CRF. `lexicon` must be the one that it was trained with.
    pub fn open(archive: &Archive, lexicon: &Lexicon) -> Result<Crf, ModelError> {
        let schema = Schema::open(archive)?;
        let labels = schema.labels();
        let index = Index::open(archive.get("index")?)?;
        let weights = archive.get("rows")?;
        ModelError::unless(
            weights.len() == index.slots() * labels.scores_per_token(),
            "the weights do not match their index",
        )?;
        let transitions = Transitions::from_stored(labels, archive.get("transitions")?.floats())?;

        Ok(Crf {
            settings: archive.json("crf")?,
            grammar: grammar(&schema, transitions),
            schema,
            lexicon: lexicon.clone(),
            subwords: Subwords::open(archive)?,
            index,
            weights,
        })
    }

    /// The CRF as it is stored, without its lexicon.
    pub fn to_archive(&self) -> Archive {
        let mut archive = Archive::default();
        archive.add_json("crf", &self.settings);
        self.schema.store(&mut archive);
        if let Some(subwords) = &self.subwords {
            subwords.store(&mut archive);
        }
        archive.add("index", self.index.bytes());
        archive.add("rows", self.weights.clone());
        archive.add_floats("transitions", &self.grammar.transitions.scores());
        archive
    }

    /// How the CRF was trained.
    pub fn settings(&self) -> &CrfSettings {
        &self.settings
    }

    /// What `decode` makes of the scores of `input`.
    pub(crate) fn score_and_decode<Found>(
        &self,
        input: &Input<'_>,
        decode: impl FnOnce(Scored<'_>) -> Found,
    ) -> Found {
        SCRATCH.with_borrow_mut(|scratch| {
            self.score(input, scratch);
            decode(Scored {
                tokens: input.tokens(),
                scores: &scratch.scores,
                grammar: &self.grammar,
                novelty: Some(scratch.features.novelty(scratch.slots.all().len())),
            })
        })
    }

    /// Leaves the scores of `input` in `scratch`.
    fn score(&self, input: &Input<'_>, scratch: &mut Scratch) {
        let extractor = Extractor {
            set: self.settings.features,
            cues: &self.schema.cues,
            lexicon: &self.lexicon,
            subwords: self.subwords.as_ref(),
        };
        extractor.extract(input, &mut scratch.features);

        let slots = &mut scratch.slots;
        slots.clear();
        for keys in scratch.features.by_token() {
            slots.push(&self.index, keys, || true);
        }

        let per_token = self.grammar.transitions.labels().scores_per_token();
        let scores = &mut scratch.scores;
        scores.resize(slots.groups() * per_token, 0.0);
        if slots.all().len() * per_token <= MAX_FETCHED_BYTES {
            slots.fetch_rows(&self.weights, per_token);
        }
        if per_token.is_multiple_of(LARGE_BLOCK) {
            sum_weights::<LARGE_BLOCK>(slots, &self.weights, per_token, scores);
        } else {
            sum_weights::<SMALL_BLOCK>(slots, &self.weights, per_token, scores);
        }
    }
}

/// The grammar of a CRF with this schema.
pub(super) fn grammar(schema: &Schema, transitions: Transitions) -> Arc<Grammar> {
    Arc::new(Grammar {
        transitions,
        fields: schema.fields.clone(),
        shortlist_margin: SHORTLIST_MARGIN,
    })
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
            .map(|input| Ok(self.score_and_decode(input, |scored| scored.labelling())))
            .collect()
    }

    fn read_batch(&self, inputs: &[&Input<'_>]) -> Vec<Result<Readings, ParseError>> {
        inputs
            .iter()
            .map(|input| Ok(self.score_and_decode(input, |scored| scored.readings())))
            .collect()
    }
}

/// Sets each token's scores to the summed weights of its slots. `BLOCK` divides `per_token`.
#[multiversion(targets("x86_64+avx2"))]
fn sum_weights<const BLOCK: usize>(
    slots: &Slots,
    weights: &[u8],
    per_token: usize,
    scores: &mut [f32],
) {
    let blocks_per_token = per_token / BLOCK;
    let (weights, _) = weights.as_chunks::<BLOCK>();
    let (scores, _) = scores.as_chunks_mut::<BLOCK>();
    for (token, blocks) in scores.chunks_exact_mut(blocks_per_token).enumerate() {
        let group = slots.group(token);
        for (block, scores) in blocks.iter_mut().enumerate() {
            let mut sums = [0_i16; BLOCK];
            for &slot in group {
                let bytes = &weights[slot as usize * blocks_per_token + block];
                for lane in 0..BLOCK {
                    sums[lane] = sums[lane].wrapping_add(i16::from(bytes[lane] as i8));
                }
            }
            for lane in 0..BLOCK {
                scores[lane] = f32::from(sums[lane]) * WEIGHT_STEP;
            }
        }
    }
}

//! A trained tagger: how it is stored, and how it scores references in batches.

use std::sync::OnceLock;

use parsrec_learn::archive::{Archive, Bytes, ModelError};
use parsrec_learn::lattice::Transitions;
use parsrec_reference::{Input, Labelling, ParseError, Parser};

use super::layout::Layout;
use super::network::Network;
use super::settings::TaggerSettings;
use super::vocabulary::Vocabulary;
use crate::decode::Scored;
use crate::embeddings::{Subwords, WIDTH};
use crate::index::Index;
use crate::lexicon::Lexicon;
use crate::schema::Schema;

/// About this many tokens go through the network together: enough to fill the matrix kernels, and
/// few enough for the layers' values to stay in the cache.
const BATCH_TOKENS: usize = 512;
/// A full batch has a multiple of this many references, the most rows that a kernel takes at once.
const BATCH_MULTIPLE: usize = 8;
/// A batch's references have at most twice the tokens of its shortest, and this many more.
const LENGTH_SLACK: usize = 32;
/// A file whose quantisation steps reach this is damaged.
const LARGEST_STEP: f32 = 10.0;

/// A trained tagger.
#[derive(Debug)]
pub struct Tagger {
    pub(super) settings: TaggerSettings,
    pub(super) schema: Schema,
    pub(super) vocabulary: Vocabulary,
    pub(super) weights: QuantisedWeights,
    /// Filled on first use, since a cascade may never ask this parser.
    unpacked: OnceLock<Unpacked>,
}

/// A tagger's weights as they are stored.
#[derive(Clone, Debug)]
pub(super) struct QuantisedWeights {
    pub layout: Layout,
    /// Signed bytes: the layers' weights, then the embedding table.
    pub bytes: Bytes,
    /// The weight that one step of a byte stands for, in each tensor and then in the table.
    pub steps: Vec<f32>,
}

impl QuantisedWeights {
    fn open(archive: &Archive, layout: Layout, index: &Index) -> Result<Self, ModelError> {
        let bytes = archive.get("weights")?;
        let steps = archive.get("steps")?.floats();
        let is_sound = bytes.len() == layout.size() + index.slots() * WIDTH
            && steps.len() == layout.tensors.len() + 1
            && steps.iter().all(|step| step.abs() < LARGEST_STEP);
        ModelError::unless(is_sound, "the weights do not match the network")?;
        Ok(QuantisedWeights {
            layout,
            bytes,
            steps,
        })
    }
}

#[derive(Debug)]
struct Unpacked {
    network: Network,
    transitions: Transitions,
}

impl Tagger {
    pub(super) fn new(
        settings: TaggerSettings,
        schema: Schema,
        vocabulary: Vocabulary,
        weights: QuantisedWeights,
    ) -> Tagger {
        Tagger {
            settings,
            schema,
            vocabulary,
            weights,
            unpacked: OnceLock::new(),
        }
    }

    /// Opens a stored tagger. `lexicon` must be the one that it was trained with.
    pub fn open(archive: &Archive, lexicon: &Lexicon) -> Result<Tagger, ModelError> {
        let schema = Schema::open(archive)?;
        let settings: TaggerSettings = archive.json("tagger")?;
        let layout = Layout::new(&settings, schema.labels())
            .ok_or_else(|| ModelError::Damaged("the network has an impossible shape".into()))?;
        let index = Index::open(archive.get("index")?)?;
        let weights = QuantisedWeights::open(archive, layout, &index)?;
        let vocabulary = Vocabulary {
            sources: settings.sources,
            lexicon: lexicon.clone(),
            subwords: Subwords::open(archive)?,
            index,
        };
        Ok(Tagger::new(settings, schema, vocabulary, weights))
    }

    /// The tagger as it is stored, without its lexicon.
    pub fn to_archive(&self) -> Archive {
        let mut archive = Archive::default();
        archive.add_json("tagger", &self.settings);
        self.schema.store(&mut archive);
        if let Some(subwords) = &self.vocabulary.subwords {
            subwords.store(&mut archive);
        }
        archive.add("index", self.vocabulary.index.bytes());
        archive.add("weights", self.weights.bytes.clone());
        archive.add_floats("steps", &self.weights.steps);
        archive
    }

    /// The tagger's shape, and how it was trained.
    pub fn settings(&self) -> &TaggerSettings {
        &self.settings
    }

    /// The weights as floats.
    pub(super) fn to_network(&self) -> Network {
        let layout = &self.weights.layout;
        let steps = &self.weights.steps;
        let (layer_bytes, table_bytes) = self.weights.bytes.split_at(layout.size());
        let value = |byte: u8, step: f32| f32::from(byte as i8) * step;

        let mut weights = Vec::with_capacity(layout.size());
        for (tensor, &step) in layout.tensors.iter().zip(steps) {
            let bytes = &layer_bytes[tensor.range.clone()];
            weights.extend(bytes.iter().map(|&byte| value(byte, step)));
        }

        let table_step = steps[layout.tensors.len()];
        let (rows, _) = table_bytes.as_chunks::<WIDTH>();
        let embedding = |row: &[u8; WIDTH]| row.map(|byte| value(byte, table_step));
        Network {
            sources: self.settings.sources,
            layout: layout.clone(),
            weights,
            table: rows.iter().map(embedding).collect(),
        }
    }

    fn unpacked(&self) -> &Unpacked {
        self.unpacked.get_or_init(|| {
            let network = self.to_network();
            Unpacked {
                transitions: network.transitions(),
                network,
            }
        })
    }

    /// What `decode` makes of each input's scores. `encoded` has each input's vectors, if there is
    /// an encoder.
    pub(crate) fn score_and_decode<Found>(
        &self,
        inputs: &[&Input<'_>],
        encoded: &[Vec<f32>],
        decode: impl Fn(Scored<'_>) -> Found,
    ) -> Vec<Found> {
        let transitions = &self.unpacked().transitions;
        let scores_per_token = transitions.labels().scores_per_token();

        // References of like length run out of tokens together, which keeps every step wide.
        let mut order: Vec<usize> = (0..inputs.len()).collect();
        order.sort_by_key(|&index| inputs[index].tokens().len());

        let mut found = Vec::with_capacity(inputs.len());
        let mut waiting = order.as_slice();
        while !waiting.is_empty() {
            let (batch, later) = waiting.split_at(batch_size(inputs, waiting));
            waiting = later;

            let batch_scores = self.score_batch(inputs, encoded, batch);
            let mut start = 0;
            for &index in batch {
                let tokens = inputs[index].tokens();
                let end = start + tokens.len() * scores_per_token;
                let scored = Scored {
                    tokens,
                    scores: &batch_scores[start..end],
                    transitions,
                    fields: &self.schema.fields,
                };
                found.push((index, decode(scored)));
                start = end;
            }
        }

        found.sort_by_key(|&(index, _)| index);
        found.into_iter().map(|(_, found)| found).collect()
    }

    /// The scores of the inputs at `indices`, one token after another.
    fn score_batch(
        &self,
        inputs: &[&Input<'_>],
        encoded: &[Vec<f32>],
        indices: &[usize],
    ) -> Vec<f32> {
        let mut chosen = Vec::with_capacity(indices.len());
        let mut vectors = Vec::new();
        for &index in indices {
            chosen.push(inputs[index]);
            if let Some(encoded) = encoded.get(index) {
                vectors.extend_from_slice(encoded);
            }
        }
        let batch = self.vocabulary.batch(&chosen, &self.schema.cues, || true);
        let network = &self.unpacked().network;
        network.forward(&batch, &vectors, |_| {}).scores
    }
}

/// How many of the `waiting` inputs, which are sorted by length, go into the next batch.
fn batch_size(inputs: &[&Input<'_>], waiting: &[usize]) -> usize {
    let length = |index: usize| inputs[index].tokens().len();
    let shortest = length(waiting[0]);
    if shortest > BATCH_TOKENS {
        return 1;
    }

    let room = BATCH_TOKENS / shortest.max(1);
    let most = (room / BATCH_MULTIPLE).max(1) * BATCH_MULTIPLE;
    let longest = 2 * shortest + LENGTH_SLACK;
    let candidates = waiting.iter().take(most);
    candidates
        .take_while(|&&index| length(index) <= longest)
        .count()
}

impl Parser for Tagger {
    fn name(&self) -> &str {
        &self.settings.name
    }

    fn description(&self) -> &str {
        &self.settings.description
    }

    fn parse_batch(&self, inputs: &[&Input<'_>]) -> Vec<Result<Labelling, ParseError>> {
        self.score_and_decode(inputs, &[], |scored| Ok(scored.labelling()))
    }
}

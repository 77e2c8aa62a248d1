//! Neural taggers: embeddings of a token feed a bidirectional LSTM, which gives a CRF its scores.
//!
//! The [`Sources`] of the embeddings make the difference between the published designs.

mod batch;
mod layout;
mod lstm;
mod matrix;
mod network;
#[cfg(feature = "train")]
pub(crate) mod train;

use std::sync::OnceLock;

use parsrec_reference::{Input, Labelling, ParseError, Parser};
use serde::{Deserialize, Serialize};

use self::batch::Vocabulary;
use self::layout::Layout;
use self::network::Network;
use crate::embeddings::{Subwords, WIDTH};
use crate::features::FeatureSet;
use crate::index::Index;
use crate::lattice::{self, Scores, Transitions};
use crate::lexicon::Lexicon;
use parsrec_learn::archive::{Archive, Bytes, ModelError};

/// About this many tokens go through the network together: enough to fill the matrix kernels, and few enough
/// for the layers' values to stay in the cache.
const BATCH_TOKENS: usize = 512;

/// What a tagger is told about each token.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Sources {
    /// Handcrafted features, whose embeddings are summed.
    pub features: FeatureSet,
    /// A word2vec embedding of the word.
    pub words: bool,
    /// The summed embeddings of its byte-pair pieces.
    pub subwords: bool,
    /// An LSTM over its characters.
    pub characters: bool,
    /// The width of a transformer's vector for the token; zero for none.
    pub encoder_width: usize,
}

impl Sources {
    /// Neural ParsCit: words, characters and capitalisation.
    pub const BILSTM: Sources = Sources {
        features: FeatureSet::Case,
        words: true,
        subwords: false,
        characters: true,
        encoder_width: 0,
    };
    /// Subword embeddings joined with the handcrafted features.
    pub const FUSED: Sources = Sources {
        features: FeatureSet::Core,
        words: false,
        subwords: true,
        characters: false,
        encoder_width: 0,
    };
}

/// The shape of a tagger, and how it is trained.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TaggerSettings {
    pub name: String,
    pub description: String,
    pub sources: Sources,
    /// The units in each direction of a layer: a multiple of 32.
    pub hidden: usize,
    pub layers: usize,
    /// How many features, words, pieces and characters have an embedding.
    pub most_embeddings: usize,
    pub epochs: usize,
    pub dropout: f32,
    pub learning_rate: f32,
    pub seed: u64,
}

impl TaggerSettings {
    pub fn new(name: &str, sources: Sources) -> TaggerSettings {
        let (name, description) = (name.to_owned(), String::new());
        TaggerSettings {
            name,
            description,
            sources,
            hidden: 96,
            layers: 1,
            most_embeddings: 24_000,
            epochs: 6,
            dropout: 0.2,
            learning_rate: 0.004,
            seed: 1,
        }
    }
}

/// A trained tagger.
#[derive(Debug)]
pub struct Tagger {
    settings: TaggerSettings,
    vocabulary: Vocabulary,
    layout: Layout,
    /// Signed bytes: the layers' weights, then the table. Each tensor has its step, and the table the last.
    bytes: Bytes,
    steps: Vec<f32>,
    /// Unpacked on first use, since a cascade may never ask.
    network: OnceLock<Network>,
}

impl Tagger {
    /// `lexicon` must be the one that the tagger was trained with.
    pub fn open(archive: &Archive, lexicon: &Lexicon) -> Result<Tagger, ModelError> {
        let settings: TaggerSettings = archive.json("tagger")?;
        let layout = Layout::new(&settings)
            .ok_or_else(|| ModelError::Damaged("the network has an impossible shape".into()))?;
        let (index, bytes, steps) = (
            Index::open(archive.get("index")?)?,
            archive.get("weights")?,
            archive.get("steps")?.floats(),
        );
        let has_sizes = bytes.len() == layout.size() + index.slots() * WIDTH
            && steps.len() == layout.tensors.len() + 1;
        ModelError::unless(
            has_sizes && steps.iter().all(|step| step.abs() < 10.0),
            "the weights do not match the network",
        )?;
        let vocabulary = Vocabulary {
            sources: settings.sources,
            lexicon: lexicon.clone(),
            subwords: Subwords::open(archive)?,
            index,
        };
        Ok(Tagger {
            settings,
            vocabulary,
            layout,
            bytes,
            steps,
            network: OnceLock::new(),
        })
    }

    pub fn to_archive(&self) -> Archive {
        let mut archive = Archive::default();
        archive.add_json("tagger", &self.settings);
        self.vocabulary
            .subwords
            .iter()
            .for_each(|subwords| subwords.store(&mut archive));
        archive.add("index", self.vocabulary.index.bytes());
        archive.add("weights", self.bytes.clone());
        archive.add_floats("steps", &self.steps);
        archive
    }

    pub fn settings(&self) -> &TaggerSettings {
        &self.settings
    }

    fn network(&self) -> &Network {
        self.network.get_or_init(|| {
            let value = |byte: u8, step: f32| f32::from(byte as i8) * step;
            let tensors = self.layout.tensors.iter().zip(&self.steps);
            let weights = tensors.flat_map(|((range, _), &step)| {
                self.bytes[range.clone()]
                    .iter()
                    .map(move |&byte| value(byte, step))
            });
            let table_step = self.steps[self.layout.tensors.len()];
            let table = self.bytes[self.layout.size()..]
                .as_chunks::<WIDTH>()
                .0
                .iter()
                .map(|row| row.map(|byte| value(byte, table_step)));
            Network {
                sources: self.settings.sources,
                layout: self.layout.clone(),
                weights: weights.collect(),
                table: table.collect(),
            }
        })
    }

    /// What `decode` makes of each input's scores. `encoded` has each input's vectors, if there is an encoder.
    pub(crate) fn read<Found>(
        &self,
        inputs: &[&Input<'_>],
        encoded: &[Vec<f32>],
        decode: impl Fn(&Input<'_>, &[Scores], &Transitions) -> Found,
    ) -> Vec<Found> {
        let network = self.network();
        let transitions = network.transitions();
        // References of like length run out of tokens together, which keeps every step wide.
        let mut order: Vec<usize> = (0..inputs.len()).collect();
        order.sort_by_key(|&index| inputs[index].tokens().len());
        let (mut found, mut rest) = (Vec::with_capacity(inputs.len()), order.as_slice());
        while let Some(&shortest) = rest.first() {
            let count = (BATCH_TOKENS / inputs[shortest].tokens().len().max(1) / 8).max(1) * 8;
            let is_alike = |&&index: &&usize| {
                inputs[index].tokens().len() <= 2 * inputs[shortest].tokens().len() + 32
            };
            let count = if inputs[shortest].tokens().len() > BATCH_TOKENS {
                1
            } else {
                rest.iter().take(count).take_while(is_alike).count()
            };
            let (group, later) = rest.split_at(count);
            let batch = self.vocabulary.batch(
                &group.iter().map(|&index| inputs[index]).collect::<Vec<_>>(),
                || true,
            );
            let vectors: Vec<f32> = group
                .iter()
                .filter_map(|&index| encoded.get(index))
                .flatten()
                .copied()
                .collect();
            let pass = network.forward(&batch, &vectors, |_| {});
            let mut scores = pass.scores.as_slice();
            for &index in group {
                let own = scores
                    .split_off(..inputs[index].tokens().len())
                    .unwrap_or_default();
                found.push((index, decode(inputs[index], own, &transitions)));
            }
            rest = later;
        }
        found.sort_by_key(|&(index, _)| index);
        found.into_iter().map(|(_, found)| found).collect()
    }
}

impl Parser for Tagger {
    fn name(&self) -> &str {
        &self.settings.name
    }

    fn description(&self) -> &str {
        &self.settings.description
    }

    fn parse_batch(&self, inputs: &[&Input<'_>]) -> Vec<Result<Labelling, ParseError>> {
        self.read(inputs, &[], |input, scores, transitions| {
            Ok(lattice::decode(input.tokens(), scores, transitions))
        })
    }
}

//! A trained tagger: how it is stored, and how it scores references in batches.

use std::sync::{Arc, OnceLock};

use parsrec_learn::archive::{Archive, ModelError};
use parsrec_learn::lattice::Transitions;
use parsrec_reference::{Input, Labelling, Novelty, ParseError, Parser, Readings};

use super::bytes::ByteNetwork;
use super::layout::Layout;
use super::network::Network;
use super::quantised::QuantisedWeights;
use super::settings::TaggerSettings;
use super::vocabulary::Vocabulary;
use crate::decode::{Grammar, Scored};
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
/// A wider margin gives the same records in more time, and a narrower one loses some.
const SHORTLIST_MARGIN: f32 = 2.0;

/// A trained tagger.
#[derive(Debug)]
pub struct Tagger {
    pub(super) settings: TaggerSettings,
    pub(super) schema: Schema,
    pub(super) vocabulary: Vocabulary,
    pub(super) weights: QuantisedWeights,
    /// Filled on first use, since a cascade may never ask this parser.
    prepared: OnceLock<Prepared>,
}

/// The weights in the form that scores references.
#[derive(Debug)]
struct Prepared {
    scorer: Scorer,
    grammar: Arc<Grammar>,
}

#[derive(Debug)]
enum Scorer {
    Bytes(ByteNetwork),
    /// For a tagger over an encoder, whose vectors have a few values too large for bytes.
    Floats(Network),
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
            prepared: OnceLock::new(),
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
        let mut weights = Vec::with_capacity(layout.size());
        for tensor in &layout.tensors {
            weights.extend(self.weights.floats(&tensor.range));
        }

        let step = self.weights.table_step();
        let (rows, _) = self.weights.bytes[layout.size()..].as_chunks::<WIDTH>();
        let embedding = |row: &[u8; WIDTH]| row.map(|byte| f32::from(byte.cast_signed()) * step);
        Network {
            sources: self.settings.sources,
            layout: layout.clone(),
            weights,
            table: rows.iter().map(embedding).collect(),
        }
    }

    fn prepared(&self) -> &Prepared {
        self.prepared.get_or_init(|| {
            let layout = &self.weights.layout;
            let scorer = match self.settings.sources.encoder_width {
                0 => Scorer::Bytes(ByteNetwork::new(&self.weights)),
                _ => Scorer::Floats(self.to_network()),
            };
            let transition_scores = self.weights.floats(&layout.transitions);
            let grammar = Grammar {
                transitions: Transitions::new(layout.labels, transition_scores),
                fields: self.schema.fields.clone(),
                shortlist_margin: SHORTLIST_MARGIN,
            };
            Prepared {
                scorer,
                grammar: Arc::new(grammar),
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
        let grammar = &self.prepared().grammar;
        let scores_per_token = grammar.transitions.labels().scores_per_token();

        // References of like length run out of tokens together, which keeps every step wide.
        let mut order: Vec<usize> = (0..inputs.len()).collect();
        order.sort_by_key(|&index| inputs[index].tokens().len());

        let mut found = Vec::with_capacity(inputs.len());
        let mut batch_scores = Vec::new();
        let mut waiting = order.as_slice();
        while !waiting.is_empty() {
            let (batch, later) = waiting.split_at(batch_size(inputs, waiting));
            waiting = later;

            let novelties = self.score_batch(inputs, encoded, batch, &mut batch_scores);
            let mut start = 0;
            for (position, &index) in batch.iter().enumerate() {
                let tokens = inputs[index].tokens();
                let end = start + tokens.len() * scores_per_token;
                let scored = Scored {
                    tokens,
                    scores: &batch_scores[start..end],
                    grammar,
                    novelty: novelties.get(position).copied(),
                };
                found.push((index, decode(scored)));
                start = end;
            }
        }

        found.sort_by_key(|&(index, _)| index);
        found.into_iter().map(|(_, found)| found).collect()
    }

    /// Replaces `scores` by those of the inputs at `indices`, one token after another. Returns the
    /// novelty of each, unless an encoder reads them.
    fn score_batch(
        &self,
        inputs: &[&Input<'_>],
        encoded: &[Vec<f32>],
        indices: &[usize],
        scores: &mut Vec<f32>,
    ) -> Vec<Novelty> {
        let chosen: Vec<&Input<'_>> = indices.iter().map(|&index| inputs[index]).collect();
        let cues = &self.schema.cues;
        match &self.prepared().scorer {
            Scorer::Bytes(network) => network.score(&self.vocabulary, cues, &chosen, scores),
            Scorer::Floats(network) => {
                let vectors = indices.iter().filter_map(|&index| encoded.get(index));
                let vectors: Vec<f32> = vectors.flatten().copied().collect();
                let batch = self.vocabulary.batch(&chosen, cues, || true);
                *scores = network.forward(&batch, &vectors, |_| {}).scores;
                Vec::new()
            }
        }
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

    fn read_batch(&self, inputs: &[&Input<'_>]) -> Vec<Result<Readings, ParseError>> {
        self.score_and_decode(inputs, &[], |scored| Ok(scored.readings()))
    }
}

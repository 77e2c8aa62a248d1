//! The layers of BERT. Candle's own BERT passes no gradient through its normalisation, so it cannot
//! be fine-tuned.

use std::collections::HashMap;

use candle_core::{D, DType, Device, Error, Result, Tensor};
use candle_nn::ops;
use serde::Deserialize;

/// How the names of the tensors outside the layers start.
const OUTER_PARTS: [&str; 3] = ["embeddings.", "pooler.", "classifier."];

// The types of ids, which tell BERT the text that each is from.
const FIRST_TEXT: u32 = 0;
const SECOND_TEXT: u32 = 1;

/// The part of a model's `config.json` that is needed to run it.
#[derive(Clone, Debug, Deserialize)]
pub struct BertConfig {
    /// The architecture. Only "bert" can be run.
    pub model_type: String,
    /// The length of a subword's vector.
    pub hidden_size: usize,
    /// The number of attention heads in each layer.
    pub num_attention_heads: usize,
    /// The number of layers that are run.
    pub num_hidden_layers: usize,
    /// The length of the longest sequence.
    pub max_position_embeddings: usize,
    /// What normalisation adds to a variance, so as not to divide by zero.
    pub layer_norm_eps: f32,
}

/// Two texts as one sequence.
pub(super) struct TextPair {
    pub ids: Vec<u32>,
    /// How many ids belong to the first text, with those that open and close it.
    pub first_length: usize,
}

/// The shape and the weights of a BERT model.
#[derive(Debug)]
pub struct Bert {
    /// The shape.
    pub config: BertConfig,
    /// The weights by their usual names, without any "bert." before them.
    pub tensors: HashMap<String, Tensor>,
}

impl Bert {
    /// Keeps the embeddings, any head, and the layers that `config` counts.
    pub(super) fn new(config: BertConfig, stored: HashMap<String, Tensor>) -> Result<Bert> {
        let mut tensors = HashMap::new();
        for (stored_name, tensor) in stored {
            let name = usual_name(&stored_name);
            let is_needed = match layer_of(&name) {
                Some(layer) => layer < config.num_hidden_layers,
                None => OUTER_PARTS.iter().any(|part| name.starts_with(part)),
            };
            if is_needed {
                tensors.insert(name, tensor.to_dtype(DType::F32)?);
            }
        }
        Ok(Bert { config, tensors })
    }

    /// A checksum of one small tensor, which is enough to tell models apart.
    pub(super) fn fingerprint(&self) -> Result<u32> {
        let sample = self.tensor("embeddings.LayerNorm.weight")?;
        let mut hasher = crc32fast::Hasher::new();
        for weight in sample.to_vec1::<f32>()? {
            hasher.update(&weight.to_le_bytes());
        }
        Ok(hasher.finalize())
    }

    /// Whether it has the head that [`Bert::relevance`] needs.
    pub(super) fn has_classifier(&self) -> bool {
        self.tensors.contains_key("classifier.weight")
    }

    /// One row for each id of each sequence, one sequence after another. There is no padding: only
    /// attention needs to know where a sequence ends.
    pub(super) fn forward(&self, sequences: &[Vec<u32>]) -> Result<Tensor> {
        self.forward_with_types(sequences, vec![FIRST_TEXT])
    }

    /// A cross-encoder's score for two texts.
    pub(super) fn relevance(&self, pair: TextPair) -> Result<f32> {
        let mut types = vec![FIRST_TEXT; pair.first_length];
        types.resize(pair.ids.len(), SECOND_TEXT);
        let rows = self.forward_with_types(&[pair.ids], types)?;
        let opening_row = rows.narrow(0, 0, 1)?;
        let pooled = self.linear("pooler.dense", &opening_row)?.tanh()?;
        let scores = self.linear("classifier", &pooled)?;
        scores.flatten_all()?.get(0)?.to_scalar()
    }

    /// `types` says which of two texts each id is from. A single type applies to all ids.
    fn forward_with_types(&self, sequences: &[Vec<u32>], types: Vec<u32>) -> Result<Tensor> {
        let mut rows = self.embed(sequences, types)?;
        for index in 0..self.config.num_hidden_layers {
            let layer = format!("encoder.layer.{index}");
            let attended = self.attention(&layer, &rows, sequences)?;
            rows = self.residual(&format!("{layer}.attention.output"), &attended, &rows)?;

            let widened = self.linear(&format!("{layer}.intermediate.dense"), &rows)?;
            rows = self.residual(&format!("{layer}.output"), &widened.gelu_erf()?, &rows)?;
        }
        Ok(rows)
    }

    fn embed(&self, sequences: &[Vec<u32>], types: Vec<u32>) -> Result<Tensor> {
        let look_up = |table: &str, ids: Vec<u32>| {
            let table = self.tensor(&format!("embeddings.{table}_embeddings.weight"))?;
            table.index_select(&Tensor::new(ids, &Device::Cpu)?, 0)
        };
        let positions = sequences
            .iter()
            .flat_map(|sequence| 0..sequence.len() as u32)
            .collect();

        let sum = (look_up("word", sequences.concat())? + look_up("position", positions)?)?;
        let sum = sum.broadcast_add(&look_up("token_type", types)?)?;
        self.normalised("embeddings", &sum)
    }

    fn attention(&self, layer: &str, rows: &Tensor, sequences: &[Vec<u32>]) -> Result<Tensor> {
        let heads = self.config.num_attention_heads;
        let width = self.config.hidden_size;
        let project = |part: &str| self.linear(&format!("{layer}.attention.self.{part}"), rows);
        let queries = (project("query")? / (width as f64 / heads as f64).sqrt())?;
        let keys = project("key")?;
        let values = project("value")?;

        let mut attended = Vec::with_capacity(sequences.len());
        let mut start = 0;
        for length in sequences.iter().map(Vec::len) {
            // The rows of this sequence, in the shape (head, position, the head's share of a row).
            let by_head = |rows: &Tensor| {
                rows.narrow(0, start, length)?
                    .reshape((length, heads, ()))?
                    .transpose(0, 1)?
                    .contiguous()
            };
            let scores = by_head(&queries)?.matmul(&by_head(&keys)?.t()?)?;
            let mixed = softmax(&scores)?.matmul(&by_head(&values)?)?;
            attended.push(mixed.transpose(0, 1)?.reshape((length, width))?);
            start += length;
        }
        Tensor::cat(&attended, 0)
    }

    /// Ends each half of a layer: projects its `output`, adds its `input`, and normalises the sum.
    fn residual(&self, name: &str, output: &Tensor, input: &Tensor) -> Result<Tensor> {
        let projected = self.linear(&format!("{name}.dense"), output)?;
        self.normalised(name, &(projected + input)?)
    }

    fn linear(&self, name: &str, rows: &Tensor) -> Result<Tensor> {
        let weight = self.tensor(&format!("{name}.weight"))?;
        let bias = self.tensor(&format!("{name}.bias"))?;
        rows.matmul(&weight.t()?)?.broadcast_add(bias)
    }

    fn normalised(&self, name: &str, rows: &Tensor) -> Result<Tensor> {
        let weight = self.tensor(&format!("{name}.LayerNorm.weight"))?;
        let bias = self.tensor(&format!("{name}.LayerNorm.bias"))?;
        // The fast kernel passes no gradient.
        if rows.track_op() {
            ops::layer_norm_slow(rows, weight, bias, self.config.layer_norm_eps)
        } else {
            ops::layer_norm(rows, weight, bias, self.config.layer_norm_eps)
        }
    }

    fn tensor(&self, name: &str) -> Result<&Tensor> {
        self.tensors
            .get(name)
            .ok_or_else(|| Error::CannotFindTensor {
                path: name.to_owned(),
            })
    }
}

fn softmax(scores: &Tensor) -> Result<Tensor> {
    // The fast kernel passes no gradient.
    if scores.track_op() {
        ops::softmax(scores, D::Minus1)
    } else {
        ops::softmax_last_dim(scores)
    }
}

/// Some models prefix their names, and older ones call a normalisation's weights gamma and beta.
fn usual_name(stored_name: &str) -> String {
    stored_name
        .trim_start_matches("bert.")
        .replace(".gamma", ".weight")
        .replace(".beta", ".bias")
}

/// The layer that a name like "encoder.layer.3.output.dense.bias" belongs to.
fn layer_of(name: &str) -> Option<usize> {
    let rest = name.strip_prefix("encoder.layer.")?;
    rest.split('.').next()?.parse().ok()
}

//! The layers of BERT. Candle's own passes no gradient through its normalisation, so it cannot be fine-tuned.

use std::collections::HashMap;

use candle_core::{D, DType, Device, Error, Result, Tensor};
use candle_nn::ops;
use serde::Deserialize;

#[derive(Clone, Debug, Deserialize)]
pub struct Config {
    pub model_type: String,
    pub hidden_size: usize,
    pub num_attention_heads: usize,
    pub num_hidden_layers: usize,
    pub max_position_embeddings: usize,
    pub layer_norm_eps: f32,
}

#[derive(Debug)]
pub struct Bert {
    pub config: Config,
    /// By their usual names, without any "bert." before them.
    pub tensors: HashMap<String, Tensor>,
}

impl Bert {
    /// Keeps the embeddings, any head, and the layers that `config` counts.
    pub fn new(config: Config, stored: HashMap<String, Tensor>) -> Result<Bert> {
        let layer = |name: &str| {
            name.strip_prefix("encoder.layer.")?
                .split('.')
                .next()?
                .parse::<usize>()
                .ok()
        };
        let mut tensors = HashMap::new();
        for (name, tensor) in stored {
            let name = name
                .trim_start_matches("bert.")
                .replace(".gamma", ".weight")
                .replace(".beta", ".bias");
            if ["embeddings.", "pooler.", "classifier."]
                .iter()
                .any(|part| name.starts_with(part))
                || layer(&name).is_some_and(|layer| layer < config.num_hidden_layers)
            {
                tensors.insert(name, tensor.to_dtype(DType::F32)?);
            }
        }
        Ok(Bert { config, tensors })
    }

    pub fn tensor(&self, name: &str) -> Result<&Tensor> {
        self.tensors
            .get(name)
            .ok_or_else(|| Error::CannotFindTensor {
                path: name.to_owned(),
            })
    }

    fn linear(&self, name: &str, rows: &Tensor) -> Result<Tensor> {
        rows.matmul(&self.tensor(&format!("{name}.weight"))?.t()?)?
            .broadcast_add(self.tensor(&format!("{name}.bias"))?)
    }

    fn normalised(&self, name: &str, rows: &Tensor) -> Result<Tensor> {
        let normalise = if rows.track_op() {
            ops::layer_norm_slow
        } else {
            ops::layer_norm
        };
        let [weight, bias] =
            ["weight", "bias"].map(|part| self.tensor(&format!("{name}.LayerNorm.{part}")));
        normalise(rows, weight?, bias?, self.config.layer_norm_eps)
    }

    /// One row for each id of each sequence, one sequence after another. There is no padding: only attention
    /// needs to know where a sequence ends.
    pub fn forward(&self, sequences: &[Vec<u32>]) -> Result<Tensor> {
        self.forward_with_types(sequences, vec![0])
    }

    /// A cross-encoder's score for a sequence of two texts.
    pub fn relevance(&self, ids: Vec<u32>, first_length: usize) -> Result<f32> {
        let types = (0..ids.len())
            .map(|at| u32::from(at >= first_length))
            .collect();
        let pooled = self
            .linear(
                "pooler.dense",
                &self.forward_with_types(&[ids], types)?.narrow(0, 0, 1)?,
            )?
            .tanh()?;
        self.linear("classifier", &pooled)?
            .flatten_all()?
            .get(0)?
            .to_scalar()
    }

    /// `types` says which text each id is from; one stands for all.
    fn forward_with_types(&self, sequences: &[Vec<u32>], types: Vec<u32>) -> Result<Tensor> {
        let look_up = |table: &str, ids: Vec<u32>| {
            self.tensor(&format!("embeddings.{table}_embeddings.weight"))?
                .index_select(&Tensor::new(ids, &Device::Cpu)?, 0)
        };
        let positions = sequences
            .iter()
            .flat_map(|sequence| 0..sequence.len() as u32)
            .collect();
        let embedded = (look_up("word", sequences.concat())? + look_up("position", positions)?)?
            .broadcast_add(&look_up("token_type", types)?)?;
        let mut rows = self.normalised("embeddings", &embedded)?;
        for layer in
            (0..self.config.num_hidden_layers).map(|layer| format!("encoder.layer.{layer}"))
        {
            let attended = self.linear(
                &format!("{layer}.attention.output.dense"),
                &self.attention(&layer, &rows, sequences)?,
            )?;
            rows = self.normalised(&format!("{layer}.attention.output"), &(attended + rows)?)?;
            let widened = self
                .linear(&format!("{layer}.intermediate.dense"), &rows)?
                .gelu_erf()?;
            rows = self.normalised(
                &format!("{layer}.output"),
                &(self.linear(&format!("{layer}.output.dense"), &widened)? + rows)?,
            )?;
        }
        Ok(rows)
    }

    fn attention(&self, layer: &str, rows: &Tensor, sequences: &[Vec<u32>]) -> Result<Tensor> {
        let (heads, width) = (self.config.num_attention_heads, self.config.hidden_size);
        let project = |part: &str| self.linear(&format!("{layer}.attention.self.{part}"), rows);
        let (queries, keys, values) = (
            (project("query")? / (width as f64 / heads as f64).sqrt())?,
            project("key")?,
            project("value")?,
        );
        let mut start = 0;
        let attended = sequences.iter().map(Vec::len).map(|length| {
            start += length;
            let by_head = |rows: &Tensor| {
                rows.narrow(0, start - length, length)?
                    .reshape((length, heads, ()))?
                    .transpose(0, 1)?
                    .contiguous()
            };
            let scores = by_head(&queries)?.matmul(&by_head(&keys)?.t()?)?;
            let weights = if scores.track_op() {
                ops::softmax(&scores, D::Minus1)?
            } else {
                ops::softmax_last_dim(&scores)?
            };
            weights
                .matmul(&by_head(&values)?)?
                .transpose(0, 1)?
                .reshape((length, width))
        });
        Tensor::cat(&attended.collect::<Result<Vec<Tensor>>>()?, 0)
    }
}

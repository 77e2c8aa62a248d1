//! Gives each of our tokens the transformer's vector of its first subword.

use std::error::Error;
use std::fmt::Display;
use std::ops::Range;
use std::path::Path;

use candle_core::{Device, Tensor};
use tokenizers::Tokenizer;

use super::bert::{Bert, Config};
use super::{EncoderError, EncoderSettings, hub};

type Failure = Box<dyn Error + Send + Sync>;

/// Attention costs the square of this, and references are seldom longer.
const LONGEST_WINDOW: usize = 256;
/// How many references go through the layers together.
pub const GROUP: usize = 8;

/// A text, and the byte at which each of the caller's own tokens starts.
#[derive(Clone, Debug)]
pub struct TokenizedText<'a> {
    pub text: &'a str,
    pub token_starts: Vec<usize>,
}

#[derive(Debug)]
pub struct Encoder {
    source: String,
    tokenizer: Tokenizer,
    /// The ids that open and close a sequence.
    brackets: [u32; 2],
    pub bert: Bert,
    pub fingerprint: u32,
}

impl Encoder {
    pub fn load(settings: &EncoderSettings) -> Result<Encoder, EncoderError> {
        Encoder::read(&hub::folder(&settings.source)?, settings).map_err(|cause| {
            EncoderError::Unusable {
                source_name: settings.source.clone(),
                cause: cause.to_string(),
            }
        })
    }

    fn read(folder: &Path, settings: &EncoderSettings) -> Result<Encoder, Failure> {
        let [config, tokenizer, weights] = hub::FILES.map(|file| folder.join(file));
        if ![&config, &tokenizer, &weights]
            .iter()
            .all(|file| file.is_file())
        {
            return Err(format!(
                "expected a folder with {}, or a model's name on Hugging Face",
                hub::FILES.join(", ")
            )
            .into());
        }
        let mut config: Config = serde_json::from_slice(&std::fs::read(config)?)?;
        if config.model_type != "bert"
            || config.max_position_embeddings < 8
            || config.num_attention_heads == 0
        {
            return Err(format!(
                "it is of the type {:?}, and only whole BERT models are supported",
                config.model_type
            )
            .into());
        }
        config.num_hidden_layers = config.num_hidden_layers.min(settings.layers);
        let mut tokenizer = Tokenizer::from_file(tokenizer)?;
        tokenizer.with_padding(None).with_truncation(None)?;
        let brackets = tokenizer
            .encode("", true)?
            .get_ids()
            .try_into()
            .map_err(|_| "its tokenizer does not open and close a sequence")?;
        let bert = Bert::new(
            config,
            candle_core::safetensors::load(weights, &Device::Cpu)?,
        )?;
        let sample = bert
            .tensor("embeddings.LayerNorm.weight")?
            .to_vec1::<f32>()?;
        let fingerprint = crc32fast::hash(
            &sample
                .into_iter()
                .flat_map(f32::to_le_bytes)
                .collect::<Vec<u8>>(),
        );
        Ok(Encoder {
            source: settings.source.clone(),
            tokenizer,
            brackets,
            bert,
            fingerprint,
        })
    }

    pub fn error(&self, cause: impl Display) -> EncoderError {
        EncoderError::Unusable {
            source_name: self.source.clone(),
            cause: cause.to_string(),
        }
    }

    pub fn width(&self) -> usize {
        self.bert.config.hidden_size
    }

    /// Replaces layers by their fine-tuned weights, given in the safetensors format.
    pub fn set_layers(&mut self, tuned: &[u8]) -> Result<(), EncoderError> {
        let layers = candle_core::safetensors::load_buffer(tuned, &Device::Cpu)
            .map_err(|cause| self.error(cause))?;
        self.bert.tensors.extend(layers);
        Ok(())
    }

    /// The ids of two texts as one sequence, and how many belong to the first.
    pub(super) fn pair(
        &self,
        first: &str,
        second: &str,
    ) -> Result<(Vec<u32>, usize), EncoderError> {
        let room = (self.bert.config.max_position_embeddings.min(LONGEST_WINDOW) - 3) / 2;
        let [first, second] = [first, second].map(|text| {
            let encoding = self
                .tokenizer
                .encode(text, false)
                .map_err(|cause| self.error(cause))?;
            Ok(encoding
                .get_ids()
                .iter()
                .take(room)
                .chain(&self.brackets[1..])
                .copied()
                .collect::<Vec<u32>>())
        });
        let (first, second) = (first?, second?);
        Ok((
            [&self.brackets[..1], &first, &second].concat(),
            1 + first.len(),
        ))
    }

    /// For each input, the vectors of its tokens, one after another.
    pub fn encode(&self, inputs: &[TokenizedText<'_>]) -> Result<Vec<Vec<f32>>, EncoderError> {
        let groups = inputs
            .chunks(GROUP)
            .map(|group| self.by_input(group, &self.token_rows(group)?));
        Ok(groups
            .collect::<Result<Vec<_>, Failure>>()
            .map_err(|cause| self.error(cause))?
            .concat())
    }

    pub fn by_input(
        &self,
        inputs: &[TokenizedText<'_>],
        rows: &Tensor,
    ) -> Result<Vec<Vec<f32>>, Failure> {
        let mut values = rows.flatten_all()?.to_vec1::<f32>()?.into_iter();
        Ok(inputs
            .iter()
            .map(|input| {
                values
                    .by_ref()
                    .take(input.token_starts.len() * self.width())
                    .collect()
            })
            .collect())
    }

    /// A row for each token of each input.
    pub fn token_rows(&self, inputs: &[TokenizedText<'_>]) -> Result<Tensor, Failure> {
        let room =
            self.bert.config.max_position_embeddings.min(LONGEST_WINDOW) - self.brackets.len();
        let (mut sequences, mut rows, mut first_row) = (Vec::new(), Vec::new(), 0);
        for input in inputs {
            let encoding = self.tokenizer.encode(input.text, false)?;
            let (ids, mut row_of_subword) = (encoding.get_ids(), Vec::new());
            for (window, kept) in windows(ids.len(), room) {
                row_of_subword
                    .extend(kept.map(|subword| (first_row + 1 + subword - window.start) as u32));
                first_row += window.len() + self.brackets.len();
                sequences.push([&self.brackets[..1], &ids[window], &self.brackets[1..]].concat());
            }
            // A token that the tokenizer drops reads the closing id.
            let subword_at = |start: usize| {
                encoding
                    .get_offsets()
                    .partition_point(|&(_, end)| end <= start)
            };
            rows.extend(input.token_starts.iter().map(|&start| {
                row_of_subword
                    .get(subword_at(start))
                    .copied()
                    .unwrap_or(first_row as u32 - 1)
            }));
        }
        if rows.is_empty() {
            return Ok(Tensor::zeros(
                (0, self.width()),
                candle_core::DType::F32,
                &Device::Cpu,
            )?);
        }
        let parts = sequences
            .chunks(2 * GROUP)
            .map(|sequences| self.bert.forward(sequences))
            .collect::<Result<Vec<_>, _>>()?;
        Ok(Tensor::cat(&parts, 0)?.index_select(&Tensor::new(rows, &Device::Cpu)?, 0)?)
    }
}

/// Overlapping windows of at most `room` that cover `length` subwords, each with the part that it is trusted
/// for: away from its cut edges.
fn windows(length: usize, room: usize) -> Vec<(Range<usize>, Range<usize>)> {
    let (margin, mut done, mut windows) = (room / 4, 0_usize, Vec::new());
    loop {
        let start = done.saturating_sub(margin);
        let end = length.min(start + room);
        let trusted = if end == length { end } else { end - margin };
        windows.push((start..end, std::mem::replace(&mut done, trusted)..trusted));
        if end == length {
            return windows;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn windows_overlap_and_answer_for_each_subword_once() {
        for length in [0, 5, 8, 9, 100] {
            let windows = windows(length, 8);
            assert!(
                windows
                    .iter()
                    .flat_map(|(_, kept)| kept.clone())
                    .eq(0..length)
            );
            assert!(windows.iter().all(|(window, kept)| window.len() <= 8
                && window.start <= kept.start
                && kept.end <= window.end));
            assert!(
                windows
                    .windows(2)
                    .all(|pair| pair[1].0.start < pair[0].0.end)
            );
        }
    }
}

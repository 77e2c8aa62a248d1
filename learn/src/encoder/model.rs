//! Loads an encoder, and gives each of the caller's tokens the vector of its first subword.

use std::error::Error;
use std::fmt::Display;
use std::fs;
use std::path::Path;

use candle_core::{DType, Device, Tensor, safetensors};
use tokenizers::Tokenizer;

use super::bert::{Bert, BertConfig, TextPair};
use super::error::EncoderError;
use super::hub::{self, CONFIG_FILE, FILES, TOKENIZER_FILE, WEIGHTS_FILE};
use super::settings::EncoderSettings;
use super::windows::windows;

/// An error of the tokenizer, of the tensor library or of a file.
type AnyError = Box<dyn Error + Send + Sync>;

/// How many references go through the layers together.
pub const REFERENCES_PER_GROUP: usize = 8;
/// A long reference takes several sequences, and all of them at once could exhaust the memory.
const MAX_SEQUENCES_PER_PASS: usize = 2 * REFERENCES_PER_GROUP;
/// Attention costs the square of this, and references are seldom longer.
const MAX_SEQUENCE_IDS: usize = 256;
/// With fewer positions there is no room for overlapping windows.
const MIN_POSITIONS: usize = 8;

/// A text that the caller has cut into tokens of its own.
#[derive(Clone, Debug)]
pub struct TokenizedText<'a> {
    /// The whole text.
    pub text: &'a str,
    /// The byte at which each token starts.
    pub token_starts: Vec<usize>,
}

/// A BERT model with its tokenizer.
#[derive(Debug)]
pub struct Encoder {
    source: String,
    tokenizer: Tokenizer,
    /// The id that starts every sequence.
    opening_id: u32,
    /// The id that follows each text in a sequence.
    closing_id: u32,
    /// The layers, which training may change.
    pub bert: Bert,
    /// Tells these weights from another model's. A head stores it, to refuse the wrong encoder.
    pub fingerprint: u32,
}

impl Encoder {
    /// Loads the encoder from its folder or from the cache, downloading it if need be.
    pub fn load(settings: &EncoderSettings) -> Result<Encoder, EncoderError> {
        let folder = hub::folder_of(&settings.source)?;
        Encoder::read(&folder, settings).map_err(|cause| EncoderError::Unusable {
            source_name: settings.source.clone(),
            cause: cause.to_string(),
        })
    }

    fn read(folder: &Path, settings: &EncoderSettings) -> Result<Encoder, AnyError> {
        if !FILES.iter().all(|file| folder.join(file).is_file()) {
            let files = FILES.join(", ");
            let cause =
                format!("expected a folder with {files}, or a model's name on Hugging Face");
            return Err(cause.into());
        }
        let mut config = read_config(&folder.join(CONFIG_FILE))?;
        config.num_hidden_layers = config.num_hidden_layers.min(settings.layers);

        let mut tokenizer = Tokenizer::from_file(folder.join(TOKENIZER_FILE))?;
        tokenizer.with_padding(None).with_truncation(None)?;
        let &[opening_id, closing_id] = tokenizer.encode("", true)?.get_ids() else {
            return Err("its tokenizer does not open and close a sequence".into());
        };

        let tensors = safetensors::load(folder.join(WEIGHTS_FILE), &Device::Cpu)?;
        let bert = Bert::new(config, tensors)?;
        Ok(Encoder {
            source: settings.source.clone(),
            tokenizer,
            opening_id,
            closing_id,
            fingerprint: bert.fingerprint()?,
            bert,
        })
    }

    /// An error that says that this encoder cannot be used, and why.
    pub fn error(&self, cause: impl Display) -> EncoderError {
        EncoderError::Unusable {
            source_name: self.source.clone(),
            cause: cause.to_string(),
        }
    }

    /// The length of a token's vector.
    pub fn width(&self) -> usize {
        self.bert.config.hidden_size
    }

    /// Replaces layers by their fine-tuned weights, given in the safetensors format.
    pub fn set_layers(&mut self, tuned: &[u8]) -> Result<(), EncoderError> {
        let layers = safetensors::load_buffer(tuned, &Device::Cpu);
        let layers = layers.map_err(|cause| self.error(cause))?;
        self.bert.tensors.extend(layers);
        Ok(())
    }

    /// For each input, the vectors of its tokens, one after another.
    pub fn encode(&self, inputs: &[TokenizedText<'_>]) -> Result<Vec<Vec<f32>>, EncoderError> {
        let mut encoded = Vec::with_capacity(inputs.len());
        for group in inputs.chunks(REFERENCES_PER_GROUP) {
            let rows = self.token_rows(group);
            let vectors = rows.and_then(|rows| self.by_input(group, &rows));
            encoded.extend(vectors.map_err(|cause| self.error(cause))?);
        }
        Ok(encoded)
    }

    /// A row for each token of each input. Unlike [`Encoder::encode`], it can pass a gradient.
    pub fn token_rows(&self, inputs: &[TokenizedText<'_>]) -> Result<Tensor, AnyError> {
        let mut batch = Batch::default();
        for input in inputs {
            self.add_to_batch(input, &mut batch)?;
        }
        if batch.token_rows.is_empty() {
            return Ok(Tensor::zeros((0, self.width()), DType::F32, &Device::Cpu)?);
        }

        let mut passes = Vec::new();
        for sequences in batch.sequences.chunks(MAX_SEQUENCES_PER_PASS) {
            passes.push(self.bert.forward(sequences)?);
        }
        let wanted = Tensor::new(batch.token_rows, &Device::Cpu)?;
        Ok(Tensor::cat(&passes, 0)?.index_select(&wanted, 0)?)
    }

    /// Divides the result of [`Encoder::token_rows`] among the inputs.
    pub fn by_input(
        &self,
        inputs: &[TokenizedText<'_>],
        rows: &Tensor,
    ) -> Result<Vec<Vec<f32>>, AnyError> {
        let mut values = rows.flatten_all()?.to_vec1::<f32>()?.into_iter();
        let mut vectors = Vec::with_capacity(inputs.len());
        for input in inputs {
            let count = input.token_starts.len() * self.width();
            vectors.push(values.by_ref().take(count).collect());
        }
        Ok(vectors)
    }

    fn add_to_batch(&self, input: &TokenizedText<'_>, batch: &mut Batch) -> Result<(), AnyError> {
        let encoding = self.tokenizer.encode(input.text, false)?;
        let ids = encoding.get_ids();

        // Each window leaves room for the opening and the closing id.
        let mut subword_rows = Vec::with_capacity(ids.len());
        for window in windows(ids.len(), self.max_sequence_ids() - 2) {
            let first_subword_row = batch.row_count + 1;
            for subword in window.kept {
                subword_rows.push(first_subword_row + subword - window.subwords.start);
            }
            let subword_ids = &ids[window.subwords];
            let sequence = [&[self.opening_id], subword_ids, &[self.closing_id]].concat();
            batch.row_count += sequence.len();
            batch.sequences.push(sequence);
        }

        // A token that the tokenizer drops at the end of the text reads the closing id.
        let closing_row = batch.row_count - 1;
        let offsets = encoding.get_offsets();
        for &token_start in &input.token_starts {
            let subword = offsets.partition_point(|&(_, end)| end <= token_start);
            let row = subword_rows.get(subword).copied().unwrap_or(closing_row);
            batch.token_rows.push(row as u32);
        }
        Ok(())
    }

    /// Two texts as one sequence. A text that is too long for its half is cut short.
    pub(super) fn pair(&self, first: &str, second: &str) -> Result<TextPair, EncoderError> {
        let mut ids = vec![self.opening_id];
        self.add_half_of_pair(first, &mut ids)?;
        let first_length = ids.len();
        self.add_half_of_pair(second, &mut ids)?;
        Ok(TextPair { ids, first_length })
    }

    fn add_half_of_pair(&self, text: &str, ids: &mut Vec<u32>) -> Result<(), EncoderError> {
        // The texts share equally what one opening and two closing ids leave.
        let max_text_ids = (self.max_sequence_ids() - 3) / 2;
        let encoding = self.tokenizer.encode(text, false);
        let encoding = encoding.map_err(|cause| self.error(cause))?;
        ids.extend(encoding.get_ids().iter().take(max_text_ids));
        ids.push(self.closing_id);
        Ok(())
    }

    fn max_sequence_ids(&self) -> usize {
        MAX_SEQUENCE_IDS.min(self.bert.config.max_position_embeddings)
    }
}

/// The sequences of some texts, and where their tokens will be among BERT's rows.
#[derive(Default)]
struct Batch {
    sequences: Vec<Vec<u32>>,
    /// BERT gives a row for each id of each sequence.
    row_count: usize,
    token_rows: Vec<u32>,
}

fn read_config(path: &Path) -> Result<BertConfig, AnyError> {
    let config: BertConfig = serde_json::from_slice(&fs::read(path)?)?;
    let is_whole =
        config.max_position_embeddings >= MIN_POSITIONS && config.num_attention_heads > 0;
    if config.model_type != "bert" || !is_whole {
        let kind = &config.model_type;
        let cause = format!("it is of the type {kind:?}, and only whole BERT models are supported");
        return Err(cause.into());
    }
    Ok(config)
}

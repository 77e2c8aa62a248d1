//! Turns the lines of a document into vectors.

use std::fmt::Display;

use parsrec_learn::encoder::{DEFAULT_ENCODER, Encoder, EncoderSettings, TokenizedText};
use parsrec_reference::Input;
use parsrec_reference::tokens::{Token, tokens_in};

use super::reading::{Excerpt, Reading};
use crate::document::Line;
use crate::error::DocumentError;

/// The lower layers know enough of a line's kind, and every line of a document has to be read.
const LAYERS: usize = 2;
/// The rest of a longer line is not read.
const LONGEST_LINE_BYTES: usize = 300;
/// So many excerpts are encoded at once.
const BATCH_SIZE: usize = 32;

/// A pretrained encoder that describes lines.
///
/// A line's vector is the mean of its words' vectors, then the vector of its first word, and last
/// a one, which gives a head its bias.
#[derive(Debug)]
pub struct LineEncoder(Encoder);

impl LineEncoder {
    /// `source` is a folder that holds the encoder. Without one, it is downloaded once.
    pub fn load(source: Option<&str>) -> Result<LineEncoder, DocumentError> {
        let settings = EncoderSettings {
            source: source.unwrap_or(DEFAULT_ENCODER).to_owned(),
            layers: LAYERS,
        };
        Encoder::load(&settings).map(LineEncoder).map_err(failed)
    }

    /// A checksum of the weights. A head fits only the encoder that it was trained on.
    pub fn fingerprint(&self) -> u32 {
        self.0.fingerprint
    }

    /// The length of a line's vector.
    pub fn vector_length(&self) -> usize {
        2 * self.0.width() + 1
    }

    /// Calls `emit` with a line's index and its vector, once for each time the line is judged.
    pub fn encode(
        &self,
        lines: &[Line],
        reading: Reading,
        mut emit: impl FnMut(usize, Vec<f32>),
    ) -> Result<(), DocumentError> {
        let texts: Vec<&str> = lines
            .iter()
            .map(|line| &line.text[..line.text.floor_char_boundary(LONGEST_LINE_BYTES)])
            .collect();
        for batch in reading.excerpts(lines.len()).chunks(BATCH_SIZE) {
            self.encode_batch(&texts, batch, &mut emit)?;
        }
        Ok(())
    }

    fn encode_batch(
        &self,
        lines: &[&str],
        batch: &[Excerpt],
        emit: &mut impl FnMut(usize, Vec<f32>),
    ) -> Result<(), DocumentError> {
        let texts: Vec<String> = batch
            .iter()
            .map(|excerpt| lines[excerpt.read.clone()].join("\n"))
            .collect();
        let mut inputs = Vec::with_capacity(texts.len());
        for text in &texts {
            inputs.push(Input::new(text).map_err(failed)?);
        }
        let tokenized: Vec<TokenizedText<'_>> = inputs.iter().map(tokenized).collect();
        let encoded = self.0.encode(&tokenized).map_err(failed)?;

        let width = self.0.width();
        for ((excerpt, input), word_vectors) in batch.iter().zip(&inputs).zip(encoded) {
            for index in excerpt.judged.clone() {
                let lines_above = &lines[excerpt.read.start..index];
                let start: usize = lines_above.iter().map(|line| line.len() + 1).sum();
                let words = tokens_in(input.tokens(), &(start..start + lines[index].len()));
                let line_words = &word_vectors[words.start * width..words.end * width];
                emit(index, line_vector(line_words, width));
            }
        }
        Ok(())
    }
}

fn tokenized<'a>(input: &Input<'a>) -> TokenizedText<'a> {
    TokenizedText {
        text: input.text(),
        token_starts: input.tokens().iter().map(Token::start).collect(),
    }
}

/// `word_vectors` has `width` values for each word of the line.
fn line_vector(word_vectors: &[f32], width: usize) -> Vec<f32> {
    let word_count = word_vectors.len() / width;
    let mut vector = vec![0.0; 2 * width];
    let (mean, first_word) = vector.split_at_mut(width);

    for word in word_vectors.chunks(width) {
        for (mean, value) in mean.iter_mut().zip(word) {
            *mean += value / word_count as f32;
        }
    }
    if word_count > 0 {
        first_word.copy_from_slice(&word_vectors[..width]);
    }
    vector.push(1.0);
    vector
}

/// The error for a model that could not be loaded or run.
pub(super) fn failed(cause: impl Display) -> DocumentError {
    DocumentError::Failed(cause.to_string())
}

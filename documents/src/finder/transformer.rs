//! A pretrained transformer as the judge of each line's wording, in place of the linear model.
//!
//! The encoder is frozen. A line is the vector of its first word and the mean of all its words, and a softmax head
//! gives its class. The trees and the cutting of notes stay as they are.

use std::ops::Range;

use parsrec_learn::archive::{Archive, Bytes, ModelError};
use parsrec_learn::encoder::{DEFAULT_ENCODER, Encoder, EncoderSettings, TokenizedText};
use parsrec_reference::Input;

use super::weights::{CLASSES, Scores, softmax};
use crate::{Document, DocumentError, Finder, Found, Line};

/// Lower layers know enough of a line's kind, and every line of a document has to be read.
const LAYERS: usize = 2;
/// The lines in a window, and the windows that see each line.
const WINDOW: usize = 9;
const VOTES: usize = 3;
const LONGEST_LINE: usize = 300;

/// What the transformer reads at a time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reading {
    /// One line.
    Line,
    /// A line between its two neighbours.
    Context,
    /// Overlapping windows of lines, which vote on each line that they hold.
    Windows,
}

impl Reading {
    pub const ALL: [Reading; 3] = [Reading::Line, Reading::Context, Reading::Windows];

    pub fn name(self) -> &'static str {
        ["line", "context", "windows"][self as usize]
    }

    /// The lines of each input, and those of them that it answers for.
    fn inputs(self, count: usize) -> Vec<(Range<usize>, Range<usize>)> {
        match self {
            Reading::Line => (0..count).map(|at| (at..at + 1, at..at + 1)).collect(),
            Reading::Context => (0..count)
                .map(|at| (at.saturating_sub(1)..count.min(at + 2), at..at + 1))
                .collect(),
            Reading::Windows => {
                let ends = (1..)
                    .map(|step| step * WINDOW / VOTES)
                    .take_while(|&end| count > 0 && end < count + WINDOW);
                ends.map(|end| end.saturating_sub(WINDOW)..end.min(count))
                    .map(|lines| (lines.clone(), lines))
                    .collect()
            }
        }
    }
}

fn failed(cause: impl std::fmt::Display) -> DocumentError {
    DocumentError::Failed(cause.to_string())
}

/// Turns lines into vectors.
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

    pub fn fingerprint(&self) -> u32 {
        self.0.fingerprint
    }

    /// Passes on each line's position and vector, once for each input that answers for it. A vector ends in a one.
    pub fn encode(
        &self,
        lines: &[Line],
        reading: Reading,
        mut emit: impl FnMut(usize, Vec<f32>),
    ) -> Result<(), DocumentError> {
        let width = self.0.width();
        let texts: Vec<&str> = lines
            .iter()
            .map(|line| &line.text[..line.text.floor_char_boundary(LONGEST_LINE)])
            .collect();
        for group in reading.inputs(lines.len()).chunks(32) {
            let joined: Vec<String> = group
                .iter()
                .map(|(read, _)| texts[read.clone()].join("\n"))
                .collect();
            let inputs = joined
                .iter()
                .map(|text| Input::new(text))
                .collect::<Result<Vec<_>, _>>()
                .map_err(failed)?;
            let tokenized: Vec<TokenizedText<'_>> = inputs
                .iter()
                .map(|input| TokenizedText {
                    text: input.text(),
                    token_starts: input.tokens().iter().map(|token| token.start()).collect(),
                })
                .collect();
            let encoded = self.0.encode(&tokenized).map_err(failed)?;
            for (((read, answered), input), vectors) in group.iter().zip(&inputs).zip(encoded) {
                for at in answered.clone() {
                    let start: usize = texts[read.start..at]
                        .iter()
                        .map(|text| text.len() + 1)
                        .sum();
                    let tokens = parsrec_reference::tokens::tokens_in(
                        input.tokens(),
                        &(start..start + texts[at].len()),
                    );
                    let mut vector = vec![0.0; 2 * width];
                    for (number, word) in vectors[tokens.start * width..tokens.end * width]
                        .chunks(width)
                        .enumerate()
                    {
                        vector
                            .iter_mut()
                            .zip(word)
                            .for_each(|(mean, value)| *mean += value / tokens.len() as f32);
                        if number == 0 {
                            vector[width..].copy_from_slice(word);
                        }
                    }
                    vector.push(1.0);
                    emit(at, vector);
                }
            }
        }
        Ok(())
    }
}

/// The probabilities of the classes, from a head with a row for each value of the vector.
pub fn classify(head: &[Scores], vector: &[f32]) -> Scores {
    let add = |sums: Scores, (row, value): (&Scores, &f32)| {
        std::array::from_fn(|class| sums[class] + row[class] * value)
    };
    softmax(head.iter().zip(vector).fold([0.0; CLASSES], add))
}

/// The mean of the opinions that are with the majority, or of all of them if there is none.
fn vote(opinions: &[Scores]) -> Scores {
    let choice = |scores: &Scores| (0..CLASSES).max_by(|&a, &b| scores[a].total_cmp(&scores[b]));
    let agreeing = |own: &Scores| {
        opinions
            .iter()
            .filter(|other| choice(other) == choice(own))
            .count()
    };
    let majority: Vec<Scores> = opinions
        .iter()
        .filter(|own| 2 * agreeing(own) > opinions.len())
        .copied()
        .collect();
    let counted = if majority.is_empty() {
        opinions
    } else {
        &majority
    };
    std::array::from_fn(|class| {
        counted.iter().map(|scores| scores[class]).sum::<f32>() / counted.len().max(1) as f32
    })
}

/// An encoder with the shipped head for one way of reading.
#[derive(Debug)]
pub struct Transformer {
    encoder: LineEncoder,
    reading: Reading,
    head: Vec<Scores>,
}

impl Transformer {
    pub fn load(reading: Reading, source: Option<&str>) -> Result<Transformer, DocumentError> {
        let shipped = || -> Result<(u32, Bytes), ModelError> {
            let archive = Archive::open(Bytes::Embedded(include_bytes!(
                "../../models/transformer.bin"
            )))?;
            Ok((archive.json("fingerprint")?, archive.get(reading.name())?))
        };
        let ((fingerprint, head), encoder) =
            (shipped().map_err(failed)?, LineEncoder::load(source)?);
        if encoder.fingerprint() != fingerprint {
            return Err(failed(format_args!(
                "the finder's head was trained on another encoder, {DEFAULT_ENCODER}"
            )));
        }
        Ok(Transformer {
            encoder,
            reading,
            head: head.floats().as_chunks().0.to_vec(),
        })
    }

    pub fn find(&self, finder: &Finder, document: &Document) -> Result<Vec<Found>, DocumentError> {
        finder.find_by(document, |lines| {
            let mut opinions = vec![Vec::new(); lines.len()];
            self.encoder.encode(lines, self.reading, |at, vector| {
                opinions[at].push(classify(&self.head, &vector))
            })?;
            Ok(opinions.iter().map(|opinions| vote(opinions)).collect())
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_line_gets_its_votes() {
        for (count, reading) in [0, 1, 8, 9, 10, 31]
            .into_iter()
            .flat_map(|count| Reading::ALL.map(|reading| (count, reading)))
        {
            let inputs = reading.inputs(count);
            for at in 0..count {
                let votes = inputs
                    .iter()
                    .filter(|(read, answered)| read.contains(&at) && answered.contains(&at))
                    .count();
                assert_eq!(
                    votes,
                    if reading == Reading::Windows {
                        VOTES
                    } else {
                        1
                    },
                    "line {at} of {count}"
                );
            }
        }
    }

    #[test]
    fn the_majority_overrules_one_sure_window() {
        assert_eq!(
            vote(&[
                [0.5, 0.25, 0.25, 0.0],
                [0.0, 1.0, 0.0, 0.0],
                [0.5, 0.25, 0.0, 0.25]
            ]),
            [0.5, 0.25, 0.125, 0.125]
        );
    }
}

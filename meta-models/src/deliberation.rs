//! The record of how one reference was parsed: who was asked, what they said, and what won.

use std::ops::Range;

use parsrec_reference::{Field, Labelling, ParseError};

use crate::answer::Answer;
use crate::string_features::StringFeatures;

/// One parser's value for one field, or its claim that there is none.
#[derive(Clone, Debug, PartialEq)]
pub struct Candidate {
    /// The field.
    pub field: Field,
    /// The parser's index in the panel.
    pub parser: usize,
    /// Where the value is in the input; `None` for the claim that there is none.
    pub bytes: Option<Range<usize>>,
    /// The parser's own confidence.
    pub own_confidence: f32,
    /// The meta-model's probability that the candidate is right.
    pub probability: f32,
}

/// The outcome of judging the answers so far.
#[derive(Debug, Default)]
pub struct Decision {
    pub candidates: Vec<Candidate>,
    pub chosen: Vec<Candidate>,
    /// The lowest probability among the choices for the fields that count, absences included.
    pub weakest_probability: f32,
}

/// What happened to one reference.
#[derive(Debug, Default)]
pub struct Deliberation {
    /// The parsers that were asked, in order, by their index in the panel.
    pub asked: Vec<usize>,
    /// The parsers that failed, each with its error.
    pub failures: Vec<(usize, ParseError)>,
    pub(crate) features: StringFeatures,
    pub(crate) answers: Vec<Answer>,
    pub(crate) decision: Decision,
}

impl Deliberation {
    /// The candidates of each field that some parser found or was unsure about, field by field.
    pub fn candidates(&self) -> &[Candidate] {
        &self.decision.candidates
    }

    /// The candidates that won, with the probability of their value. They do not overlap.
    pub fn chosen(&self) -> &[Candidate] {
        &self.decision.chosen
    }

    /// The chosen spans.
    pub fn labelling(&self) -> Labelling {
        let mut labelling = Labelling::new();
        for chosen in self.chosen() {
            let bytes = chosen.bytes.clone().unwrap_or_default();
            labelling.set(chosen.field, bytes, chosen.probability);
        }
        labelling
    }

    /// Whether `parser` was asked, and failed or abstained.
    pub fn is_silent(&self, parser: usize) -> bool {
        self.asked.contains(&parser) && self.answers.iter().all(|answer| answer.parser != parser)
    }
}

//! The record of how one reference was parsed: who was asked, what they said, and what won.

use std::ops::Range;

use parsrec_reference::{Field, Labelling, ParseError};

use crate::answer::Answer;
use crate::list::ListSupport;
use crate::reading::Reading;
use crate::select::labelling_of;
use crate::string_features::StringFeatures;

/// The ways in which one parser may read a reference.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ReadingKind {
    /// Its answer.
    Best,
    /// What it would answer if its doubtful fields were wrong.
    Second,
    /// What it answers with the hints of the reference's list.
    InList,
}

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
    /// Which of the parser's readings has it.
    pub reading: ReadingKind,
    /// What the rest of its list says of the value, if it had rivals.
    pub list: Option<ListSupport>,
}

impl Candidate {
    /// What `reading` has for `field`, before it is judged.
    pub(crate) fn of(parser: usize, reading: &Reading, field: Field) -> Candidate {
        Candidate {
            field,
            parser,
            bytes: reading.labelling.span(field),
            own_confidence: reading.labelling.confidence(field),
            probability: 0.0,
            reading: ReadingKind::Best,
            list: None,
        }
    }

    /// Whether both are for the same field, or share text.
    pub(crate) fn conflicts_with(&self, other: &Candidate) -> bool {
        if self.field == other.field {
            return true;
        }
        match (&self.bytes, &other.bytes) {
            (Some(own), Some(other)) => own.start < other.end && other.start < own.end,
            _ => false,
        }
    }
}

/// The outcome of judging the answers so far.
#[derive(Debug, Default)]
pub struct Decision {
    pub candidates: Vec<Candidate>,
    pub chosen: Vec<Candidate>,
    /// The lowest probability among the choices for the fields that count, absences included.
    pub weakest_probability: f32,
    /// That every chosen span is right, and none is missing. It needs an arbiter.
    pub record_probability: Option<f32>,
    /// That asking the rest of the panel would mend a field. It needs an arbiter and the cascade.
    pub mending_probability: Option<f32>,
}

/// What happened to one reference.
#[derive(Debug, Default)]
pub struct Deliberation {
    /// The parsers that were asked, in order, by their index in the panel.
    pub asked: Vec<usize>,
    /// The parsers that failed, each with its error.
    pub failures: Vec<(usize, ParseError)>,
    /// How many other references it was read with.
    pub neighbours: usize,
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
        labelling_of(self.chosen())
    }

    /// Whether `parser` was asked, and failed or abstained.
    pub fn is_silent(&self, parser: usize) -> bool {
        self.asked.contains(&parser) && self.answers.iter().all(|answer| answer.parser != parser)
    }
}

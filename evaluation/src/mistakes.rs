//! The references that a system got wrong.

use parsrec_datasets::import::paired::SCORED;

use crate::gold::Gold;
use crate::outcome::Outcome;

/// A reference with at least one wrong field or other part.
#[derive(Debug)]
pub struct Mistake {
    pub corpus: String,
    pub text: String,
    pub fields: Vec<WrongField>,
}

/// A scored field or another part whose value is wrong, missing or made up.
#[derive(Debug)]
pub struct WrongField {
    /// One of [`SCORED`], or the name of another part.
    pub name: &'static str,
    /// Empty if the reference lacks the field.
    pub right: String,
    /// Empty if no value was given.
    pub found: String,
    /// `None` if no value was given, or it has no confidence.
    pub confidence: Option<f32>,
}

/// The mistakes among `outcomes`, which has one entry for each of `gold`.
pub fn find(gold: &[Gold], outcomes: &[Outcome]) -> Vec<Mistake> {
    let mut mistakes = Vec::new();
    for (reference, outcome) in gold.iter().zip(outcomes) {
        let fields = wrong_fields(reference, outcome);
        if !fields.is_empty() {
            mistakes.push(Mistake {
                corpus: reference.corpus.clone(),
                text: reference.example.text.clone(),
                fields,
            });
        }
    }
    mistakes
}

fn wrong_fields(gold: &Gold, outcome: &Outcome) -> Vec<WrongField> {
    let mut fields = Vec::new();
    for (column, field) in outcome.fields.iter().enumerate() {
        if field.tally.errors() > 0 {
            fields.push(WrongField {
                name: SCORED[column],
                right: gold.values[column].clone().unwrap_or_default(),
                found: field.found.clone(),
                confidence: (!field.found.is_empty()).then_some(field.confidence),
            });
        }
    }
    for (index, score) in &outcome.parts {
        if !score.is_right {
            let part = &gold.parts[*index];
            fields.push(WrongField {
                name: part.name(),
                right: part.right(),
                found: score.found.clone(),
                confidence: score.confidence,
            });
        }
    }
    fields
}

//! References whose fields a user has marked, which replace the parse of the same text.

use std::collections::HashMap;

use parsrec_parsers::{academic, item_type};
use parsrec_reference::labels::Example;
use parsrec_reference::plain::Plain;
use parsrec_reference::{Choice, Field, Input, Reference};

use crate::labels::Labels;
use crate::reading::entries::Entry;
use crate::recommender::Recommender;

/// The name that corrected values give as their parser.
const USER: &str = "user";

#[derive(Default)]
pub(super) struct Corrections {
    by_text: HashMap<String, Reference>,
}

impl Corrections {
    pub fn of(labels: &Labels) -> Corrections {
        let mut by_text = HashMap::new();
        for example in &labels.examples {
            by_text.insert(example.text.clone(), reference_of(example));
        }
        Corrections { by_text }
    }

    /// The entry's reference, if it was corrected or repeats the authors of one that was.
    pub fn apply(&self, entry: &Entry, recommender: &Recommender) -> Option<Reference> {
        let antecedent = entry.read.antecedent.as_deref();
        let is_corrected = |text: &str| self.by_text.contains_key(text);
        if !is_corrected(entry.text()) && !antecedent.is_some_and(is_corrected) {
            return None;
        }

        let read = |text: &str| match self.by_text.get(text) {
            Some(corrected) => corrected.clone(),
            None => recommender.parse(text),
        };
        let mut reference = read(entry.text());
        if let Some(antecedent) = antecedent {
            reference.repeat_names(&read(antecedent));
        }
        Some(reference)
    }
}

fn reference_of(example: &Example) -> Reference {
    let plain = example.clone().without_markup();
    let input = match Input::new(&plain.text) {
        Ok(input) => input,
        Err(error) => return Reference::failed(&example.text, error),
    };

    let mut choices = Vec::new();
    for &field in Field::ALL {
        if let Some(bytes) = plain.spans_of(field).next() {
            choices.push(Choice {
                field,
                bytes,
                parser: USER.into(),
                confidence: 1.0,
            });
        }
    }
    let assembled = Reference::assemble(&input, choices);
    let reference = match example.item_type {
        Some(given_type) => assembled.with_type(given_type, 1.0),
        None => item_type::decide(&input, assembled),
    };
    reference
        .with_academic(academic::probability(&input))
        .with_markup(&Plain::of(&example.text))
}

//! Invented references to train on.

use parsrec_reference::Field;
use parsrec_reference::labels::{Example, Span};

use crate::lexicon::{Lexicon, LexiconBuilder};
use crate::training::TrainingSet;

/// Forty references such as "Orr. Deep moats. 1950": an author, a title and a date.
pub fn examples() -> Vec<Example> {
    (0..40).map(example).collect()
}

fn example(index: usize) -> Example {
    let author = ["Orr", "Ito"][index % 2];
    let subject = ["moats", "weirs", "dykes"][index % 3];
    let year = 1950 + index;
    Example {
        text: format!("{author}. Deep {subject}. {year}"),
        spans: vec![
            Span::new(Field::Author, 0..3),
            Span::new(Field::Title, 5..15),
            Span::new(Field::Date, 17..21),
        ],
        ..Example::default()
    }
}

pub fn training_set(examples: &[Example]) -> TrainingSet<'_> {
    let mut data = TrainingSet::default();
    data.add(examples, 1.0);
    data
}

pub fn empty_lexicon() -> Lexicon {
    LexiconBuilder::default().build()
}

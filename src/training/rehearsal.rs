//! Invented references in many styles, which a parser rehearses while it learns a user's. Without
//! them, a few dozen references of one style would undo what it knows of the others.

use std::sync::LazyLock;

use parsrec_datasets::generate::Generator;
use parsrec_parsers::shipped;
use parsrec_parsers::training::TrainingSet;
use parsrec_reference::labels::Example;
use parsrec_reference::{Field, Input, Parser};
use rayon::prelude::*;

const DOCUMENTS: usize = 600;
/// An epoch rehearses so many references for each of the user's, within these bounds.
const DRAWS_PER_EXAMPLE: usize = 20;
const MIN_DRAWS: usize = 500;
const MAX_DRAWS: usize = 2000;

/// Only those that the embedded CRF reads rightly. The others would teach it something new, and
/// invented words are a poor teacher.
static REFERENCES: LazyLock<Vec<Example>> = LazyLock::new(|| {
    let generator = Generator::without_records();
    let crf = shipped::trained()[0].parser();
    (0..DOCUMENTS)
        .into_par_iter()
        .flat_map_iter(|number| generator.document(number))
        .filter(|example| is_read_rightly(&*crf, example))
        .collect()
});

fn is_read_rightly(parser: &dyn Parser, example: &Example) -> bool {
    let Ok(input) = Input::new(&example.text) else {
        return false;
    };
    let answer = parser.parse_batch(&[&input]).remove(0);
    answer.is_ok_and(|labelling| example.tally(&labelling, Field::ALL).errors() == 0)
}

/// Adds references to rehearse to `data`, which has `user_count` of the user's.
pub(super) fn add_to(data: &mut TrainingSet<'_>, user_count: usize) {
    let draws = (DRAWS_PER_EXAMPLE * user_count).clamp(MIN_DRAWS, MAX_DRAWS);
    data.add(REFERENCES.iter(), draws as f32 / REFERENCES.len() as f32);
}

/// Adds only as many as the user has, for a parser that is slow to read each new reference.
pub(super) fn add_few_to(data: &mut TrainingSet<'_>, user_count: usize) {
    let step = (REFERENCES.len() / user_count.max(1)).max(1);
    data.add(REFERENCES.iter().step_by(step).take(user_count), 1.0);
}

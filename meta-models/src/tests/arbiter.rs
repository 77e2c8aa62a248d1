//! Tests of what the arbiter learns from lists and second readings.

use std::sync::{Arc, LazyLock};

use fastrand::Rng;
use parsrec_reference::labels::{Example, Span};
use parsrec_reference::{Field, Input, Labelling, ParseError, Parser, Readings};

use crate::fit::{Answers, fit_panel};
use crate::list::windows;
use crate::model::MetaModel;
use crate::panel::Panel;
use crate::strategy::Strategy;

const LIST_LENGTH: usize = 12;
const TITLE_FIRST: [Field; 2] = [Field::Title, Field::Container];
const TITLE_LAST: [Field; 2] = [Field::Container, Field::Title];

/// Lists of references like "moat 17, ditch 4". Each list has the title either first or last. In two
/// references of three, the word "title" gives that away.
fn lists(count: usize, seed: u64) -> Vec<Example> {
    let mut random = Rng::with_seed(seed);
    let mut examples = Vec::new();
    for list in 0..count {
        let order = if random.bool() {
            TITLE_FIRST
        } else {
            TITLE_LAST
        };
        for _ in 0..LIST_LENGTH {
            let title_word = if random.u8(..3) == 0 {
                "moats"
            } else {
                "title"
            };
            let [first, second] = order.map(|field| {
                let word = if field == Field::Title {
                    title_word
                } else {
                    "moats"
                };
                format!("{word} {}", random.u32(100_000..1_000_000))
            });
            let text = format!("{first}, {second}");
            let spans = vec![
                Span::new(order[0], 0..first.len()),
                Span::new(order[1], text.len() - second.len()..text.len()),
            ];
            examples.push(Example {
                text,
                spans,
                document: list.to_string(),
                item_type: None,
            });
        }
    }
    examples
}

fn labelling(text: &str, order: [Field; 2], confidence: f32) -> Labelling {
    let comma = text.find(',').unwrap();
    let mut labelling = Labelling::new();
    for &field in Field::ALL {
        labelling.set(field, 0..0, 1.0);
    }
    labelling.set(order[0], 0..comma, confidence);
    labelling.set(order[1], comma + 2..text.len(), confidence);
    labelling
}

/// Sure where it sees the word "title". Elsewhere it guesses, and offers the other order second.
struct Guesser;

impl Guesser {
    fn read(text: &str) -> Readings {
        match text.find("title") {
            Some(0) => Readings::new(labelling(text, TITLE_FIRST, 0.99)),
            Some(_) => Readings::new(labelling(text, TITLE_LAST, 0.99)),
            None => Readings::new(labelling(text, TITLE_FIRST, 0.55))
                .with_second(labelling(text, TITLE_LAST, 0.45)),
        }
    }
}

impl Parser for Guesser {
    fn name(&self) -> &str {
        "guesser"
    }

    fn parse_batch(&self, inputs: &[&Input<'_>]) -> Vec<Result<Labelling, ParseError>> {
        inputs
            .iter()
            .map(|input| Ok(Guesser::read(input.text()).best))
            .collect()
    }

    fn read_batch(&self, inputs: &[&Input<'_>]) -> Vec<Result<Readings, ParseError>> {
        inputs
            .iter()
            .map(|input| Ok(Guesser::read(input.text())))
            .collect()
    }
}

static FITTED: LazyLock<MetaModel> = LazyLock::new(|| {
    let examples = lists(260, 1);
    let examples: Vec<&Example> = examples.iter().collect();
    let answers = [Answers::of(&Guesser, &examples, &|_| {})];
    fit_panel(&examples, &answers, &MetaModel::default(), &|| {})
        .unwrap()
        .model
});

/// For each example, whether it comes out right, and the probability given to its record.
fn outcomes(
    model: &MetaModel,
    examples: &[Example],
    reads_lists: bool,
) -> Vec<(bool, Option<f32>)> {
    let inputs: Vec<Input<'_>> = examples
        .iter()
        .map(|example| Input::new(&example.text).unwrap())
        .collect();
    let lists = windows(examples, |left, right| {
        reads_lists && left.document == right.document
    });
    let panel = Panel::new(vec![Arc::new(Guesser)], model);
    let deliberations = panel.deliberate(&Vec::from_iter(&inputs), &lists, &Strategy::Cascade);

    let mut outcomes = Vec::new();
    for (example, deliberation) in examples.iter().zip(deliberations) {
        let is_right = example
            .tally(&deliberation.labelling(), &Field::MAIN)
            .errors()
            == 0;
        outcomes.push((is_right, deliberation.decision.record_probability));
    }
    outcomes
}

fn wrong_count(model: &MetaModel, examples: &[Example], reads_lists: bool) -> usize {
    let outcomes = outcomes(model, examples, reads_lists);
    outcomes.iter().filter(|(is_right, _)| !is_right).count()
}

#[test]
fn the_sure_references_of_a_list_settle_its_doubtful_ones() {
    let examples = lists(50, 2);
    // A third of the 600 are guessed.
    assert!(wrong_count(&FITTED, &examples, false) > 60);
    assert!(wrong_count(&FITTED.without_arbiter(), &examples, true) > 60);
    assert!(wrong_count(&FITTED, &examples, true) < 5);
}

#[test]
fn unrelated_neighbours_do_not_overrule_a_sure_parser() {
    let mut examples = lists(50, 3);
    Rng::with_seed(1).shuffle(&mut examples);
    for example in &mut examples {
        example.document.clear();
    }
    for (example, (is_right, _)) in examples.iter().zip(outcomes(&FITTED, &examples, true)) {
        assert!(
            is_right || !example.text.contains("title"),
            "{}",
            example.text
        );
    }
}

#[test]
fn a_record_is_as_probable_as_its_like_are_right() {
    let examples = lists(50, 4);
    for (example, (_, probability)) in examples.iter().zip(outcomes(&FITTED, &examples, false)) {
        let wanted = if example.text.contains("title") {
            0.97..1.0
        } else {
            0.2..0.7
        };
        assert!(
            wanted.contains(&probability.unwrap()),
            "{probability:?} for {}",
            example.text
        );
    }
}

#[test]
fn an_arbiter_is_read_back() {
    assert!(FITTED.arbiter.is_some());
    assert_eq!(
        MetaModel::from_json(&FITTED.to_json()).as_ref(),
        Ok(&*FITTED)
    );
}

//! Tests of what each strategy chooses.

use std::sync::Arc;

use parsrec_reference::{Field, Input, Labelling, ParseError, Parser};

use super::toys::{Fixed, examples, fitted, toys};
use crate::model::MetaModel;
use crate::panel::Panel;
use crate::strategy::Strategy;

fn errors(panel: &Panel, strategy: &Strategy) -> usize {
    let mut errors = 0;
    for example in examples() {
        let input = Input::new(&example.text).unwrap();
        let labelling = panel.deliberate(&[&input], &[], strategy)[0].labelling();
        errors += example.tally(&labelling, &Field::MAIN).errors();
    }
    errors
}

#[test]
fn recommending_beats_any_fixed_choice() {
    let panel = Panel::new(toys(), &fitted());
    for strategy in [
        Strategy::Cascade,
        Strategy::Everyone,
        Strategy::FieldFromString,
        Strategy::PerReference,
    ] {
        assert_eq!(errors(&panel, &strategy), 0, "{strategy:?}");
    }
    for strategy in [panel.best(), panel.fast(), Strategy::Hybrid, Strategy::Vote] {
        assert_eq!(errors(&panel, &strategy), 400, "{strategy:?}");
    }
}

#[test]
fn a_list_gets_the_parser_of_its_style() {
    let panel = Panel::new(toys(), &fitted());
    let list = ["Deep weirs 1; 2001", "Deep weirs 2; 2002"];
    assert_eq!(panel.for_list(list), Strategy::Ranked(vec![1, 0]));
}

#[test]
fn the_cascade_asks_more_parsers_only_while_in_doubt() {
    let input = Input::new("Deep weirs 1; 2001").unwrap();
    let asked = |doubt| {
        let mut model = fitted();
        model.doubt = doubt;
        Panel::new(toys(), &model)
            .deliberate(&[&input], &[], &Strategy::Cascade)
            .remove(0)
            .asked
    };
    assert_eq!(asked(0.5), [1]);
    assert_eq!(asked(1.1), [1, 0]);
}

#[test]
fn the_cascade_also_doubts_the_other_values_that_are_found() {
    let input = Input::new("Deep weirs 1; Fell").unwrap();
    // A field, its span and confidence, the model's setting, and how many parsers are asked.
    let cases = [
        (Field::Publisher, 14..18, 0.6, true, 2),
        (Field::Number, 14..18, 0.6, true, 2),
        (Field::Publisher, 14..18, 0.999, true, 1),
        (Field::Publisher, 0..0, 0.9, true, 1),
        (Field::Publisher, 0..0, 0.6, true, 2),
        (Field::Note, 14..18, 0.6, true, 1),
        (Field::Publisher, 14..18, 0.6, false, 1),
        (Field::Volume, 0..0, 0.6, false, 2),
    ];
    for (field, bytes, confidence, doubts_found_values, asked) in cases {
        let mut labelling = Labelling::new();
        for &other in Field::ALL {
            labelling.set(other, 0..0, 1.0);
        }
        labelling.set(field, bytes, confidence);

        let mut model = MetaModel::default().arranged_for(&["fixed"]);
        model.parsers[0].microseconds = Some(1.0);
        model.doubts_found_values = doubts_found_values;
        let parser = Arc::new(Fixed(vec![Ok(labelling)]));
        let panel = Panel::new(vec![parser.clone(), parser], &model);

        let deliberation = panel
            .deliberate(&[&input], &[], &Strategy::Cascade)
            .remove(0);
        assert_eq!(deliberation.asked.len(), asked, "{field} at {confidence}");
    }
}

#[test]
fn an_unlikely_absence_of_a_lesser_field_gives_way_to_a_less_likely_value() {
    let input = Input::new("Deep weirs 1; Fell").unwrap();
    // A field, the confidence in its absence, and whether the other parser's value is taken.
    let cases = [
        (Field::Publisher, 0.3, true),
        (Field::Publisher, 0.99, false),
        (Field::Container, 0.3, false),
    ];
    for (field, absence_confidence, is_taken) in cases {
        let parser = |bytes, confidence| -> Arc<dyn Parser> {
            let mut labelling = Labelling::new();
            labelling.set(Field::Title, 0..10, 1.0);
            labelling.set(field, bytes, confidence);
            Arc::new(Fixed(vec![Ok(labelling)]))
        };
        let parsers = vec![parser(0..0, absence_confidence), parser(14..18, 0.1)];
        let panel = Panel::new(parsers, &MetaModel::default());

        let deliberation = panel
            .deliberate(&[&input], &[], &Strategy::Everyone)
            .remove(0);
        let chosen = deliberation.decision.chosen;
        let has_value = chosen
            .iter()
            .any(|choice| choice.field == field && choice.bytes.is_some());
        assert_eq!(has_value, is_taken, "{field} at {absence_confidence}");
    }
}

#[test]
fn a_broken_parser_costs_only_its_own_answers() {
    let mut outside_the_text = Labelling::new();
    outside_the_text.set(Field::Title, 5..500, 1.0);
    let failure = ParseError::Failed("down".into());

    for results in [vec![], vec![Err(failure)], vec![Ok(outside_the_text)]] {
        let mut parsers = toys();
        parsers.push(Arc::new(Fixed(results)));
        assert_eq!(
            errors(&Panel::new(parsers, &fitted()), &Strategy::Cascade),
            0
        );
    }
}

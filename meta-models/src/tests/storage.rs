//! Tests of the file format, above all of how its fields are mapped to this build's.

use std::sync::Arc;

use parsrec_reference::known::KnownFields;
use parsrec_reference::{Field, Input, Labelling};
use serde::Deserialize;
use serde_json::{Value, json};

use super::toys::{Fixed, examples, fit_toys, fitted, toys, toys_ruling_out};
use crate::deliberation::Deliberation;
use crate::model::MetaModel;
use crate::packed::PackedFloats;
use crate::panel::Panel;
use crate::per_field::PerField;
use crate::stored::MetaModelError;
use crate::strategy::Strategy;

const STRATEGIES: [Strategy; 6] = [
    Strategy::Cascade,
    Strategy::Everyone,
    Strategy::FieldFromString,
    Strategy::PerReference,
    Strategy::Hybrid,
    Strategy::Vote,
];

/// The file that a build with exactly `fields`, in that order, would have written for `model`.
fn stored_with(model: &MetaModel, fields: &[Field]) -> Value {
    let rearrange = |list: &mut Value| {
        let old = unpacked(list);
        let mut new: Vec<Value> = fields
            .iter()
            .map(|&field| old[field as usize].clone())
            .collect();
        new.extend_from_slice(&old[Field::COUNT..]);
        *list = Value::Array(new);
    };

    let mut model = model.clone();
    model.is_known = PerField::filled(true);
    let mut file: Value = serde_json::from_slice(&model.to_json()).unwrap();
    rearrange(&mut file["fields"]);
    rearrange(&mut file["pooled_judges"]);
    for parser in file["parsers"].as_array_mut().unwrap() {
        rearrange(&mut parser["f1"]);
        rearrange(&mut parser["judges"]);
        for row in parser["from_string"].as_array_mut().unwrap() {
            rearrange(row);
        }
    }
    file
}

/// The items of a list, or the numbers of packed weights.
fn unpacked(list: &Value) -> Vec<Value> {
    match list.as_array() {
        Some(items) => items.clone(),
        None => {
            let floats = PackedFloats::deserialize(list).unwrap();
            floats.iter().map(|&float| json!(float)).collect()
        }
    }
}

fn load(file: &Value) -> Result<MetaModel, MetaModelError> {
    MetaModel::from_json(file.to_string().as_bytes())
}

/// `model` as this build loads it, had it been stored before `new_field` was added.
fn stored_before(model: &MetaModel, new_field: Field) -> MetaModel {
    let mut fields = model.known_fields();
    fields.retain(|&field| field != new_field);
    load(&stored_with(model, &fields)).unwrap()
}

fn deliberate(panel: &Panel, text: &str, strategy: &Strategy) -> Deliberation {
    panel
        .deliberate(&[&Input::new(text).unwrap()], &[], strategy)
        .remove(0)
}

#[test]
fn a_model_is_read_back_and_a_newer_or_misshapen_one_refused() {
    let model = fitted();
    let json = String::from_utf8(model.to_json()).unwrap();
    assert!(json.starts_with(r#"{"version":3,"fields":["#));
    assert_eq!(MetaModel::from_json(json.as_bytes()), Ok(model));
    assert_eq!(load(&json!({"version": 7})), Err(MetaModelError::Newer(7)));

    let misshapen = [
        json.replace(r#""ngrams":["#, r#""ngrams":["A,I","#),
        json.replace(r#""f1":""#, r#""f1":"AAAAAAAAAAAAAAAA"#),
        // This makes the first weight a NaN.
        json.replace(r#""f1":""#, r#""f1":"////////////////"#),
        json.replace(
            r#""arbiter":null"#,
            r#""arbiter":{"value":"AAAA","record":"","mending":""}"#,
        ),
        json.replace(r#""author","#, ""),
        json.replace(r#""author""#, r#""title""#),
        json.replace(r#""fields""#, r#""other""#),
    ];
    for json in misshapen {
        assert!(matches!(
            MetaModel::from_json(json.as_bytes()),
            Err(MetaModelError::Damaged(_))
        ));
    }
}

#[test]
fn a_field_that_this_build_lacks_asks_for_an_upgrade() {
    let mut file = stored_with(&fitted(), Field::ALL);
    file["fields"][0] = json!("moat-depth");
    let error = load(&file).unwrap_err();
    assert!(matches!(error, MetaModelError::UnknownField(_)), "{error}");
    assert!(error.to_string().contains("moat-depth"));
    assert!(error.to_string().ends_with("upgrade parsrec"));
}

#[test]
fn weights_follow_the_names_of_their_fields() {
    let model = fitted();
    let mut reversed = model.known_fields();
    reversed.reverse();
    assert_eq!(load(&stored_with(&model, &reversed)), Ok(model));
}

/// `model` as this build loads it, had it been stored in version 1.
fn stored_in_version_1(model: &MetaModel) -> MetaModel {
    let fields: Vec<Field> = KnownFields::version_1().iter().collect();
    let mut file = stored_with(model, &fields);
    file["version"] = json!(1);
    for later_key in ["fields", "doubts_found_values", "fast_tolerance", "arbiter"] {
        file.as_object_mut().unwrap().remove(later_key);
    }
    load(&file).unwrap()
}

#[test]
fn a_stored_model_doubts_only_the_main_fields_until_it_is_fitted_again() {
    let model = stored_in_version_1(&fitted());
    assert!(!model.doubts_found_values);
    assert_eq!(MetaModel::from_json(&model.to_json()).as_ref(), Ok(&model));

    let refitted = fit_toys(&examples(), &model).unwrap().model;
    assert!(refitted.doubts_found_values);
}

#[test]
fn version_1_implies_its_fields() {
    let fields: Vec<Field> = KnownFields::version_1().iter().collect();
    assert_eq!(stored_in_version_1(&fitted()).known_fields(), fields);
}

#[test]
fn version_1_gives_the_later_fields_that_its_parsers_have_learned() {
    let mut model = stored_in_version_1(&fitted());
    // The parser is one that the model was fitted for, so it has judges of its own.
    model.parsers[0].name = "fixed".into();
    let later_fields = Field::ALL.iter().filter(|&&field| !model.is_known[field]);
    assert!(later_fields.clone().count() >= 20);

    for &field in later_fields {
        let mut labelling = Labelling::new();
        labelling.set(Field::Title, 0..12, 0.8);
        labelling.set(field, 14..18, 0.9);
        let panel = Panel::new(vec![Arc::new(Fixed(vec![Ok(labelling)]))], &model);

        for strategy in &STRATEGIES {
            let chosen = deliberate(&panel, "Deep moats 1, TR-7", strategy).labelling();
            let case = format!("{field} by {strategy:?}");
            assert_eq!(chosen.span(field), Some(14..18), "{case}");
            // The untrained pooled judge believes a parser that is alone.
            assert!((chosen.confidence(field) - 0.9).abs() < 1e-5, "{case}");
        }
    }
}

#[test]
fn a_stored_model_gives_the_same_answers_after_a_field_is_added() {
    // The author is a main field, and comes before the toys' fields, so their positions shift.
    let new_field = Field::Author;
    for model in [&fitted(), MetaModel::shipped()] {
        // A field that every parser rules out has no effect, as in a build that lacks it.
        let before = Panel::new(toys_ruling_out(model, &[new_field]), model);
        // Once it is added, the old parsers are undecided about it, and the model does not know it.
        let after = Panel::new(
            toys_ruling_out(model, &[]),
            &stored_before(model, new_field),
        );

        for strategy in &STRATEGIES {
            for example in &examples()[..10] {
                assert_same_answer(&before, &after, &example.text, strategy);
            }
        }
    }
}

/// Compares the parsers asked, the spans and their probabilities.
fn assert_same_answer(before: &Panel, after: &Panel, text: &str, strategy: &Strategy) {
    let expected = deliberate(before, text, strategy);
    let found = deliberate(after, text, strategy);
    let case = format!("{strategy:?} on {text}");
    assert!(!expected.chosen().is_empty(), "{case}");
    assert_eq!(found.asked, expected.asked, "{case}");
    assert_eq!(found.candidates(), expected.candidates(), "{case}");
    assert_eq!(found.chosen(), expected.chosen(), "{case}");
}

#[test]
fn no_parser_is_asked_only_for_a_field_that_the_model_does_not_know() {
    let mut model = fitted();
    for &field in Field::ALL {
        model.parsers[0].span_f1.fields[field] = 0.5;
        model.parsers[1].span_f1.fields[field] = 0.9;
    }
    let panel = Panel::new(toys(), &stored_before(&model, Field::Note));
    assert_eq!(
        deliberate(&panel, "Deep weirs 1; 2001", &Strategy::Hybrid).asked,
        [1]
    );
}

#[test]
fn a_field_that_the_model_does_not_know_keeps_its_parsers_confidence() {
    let mut labelling = Labelling::new();
    labelling.set(Field::Note, 0..8, 0.9);
    let model = stored_before(&fitted(), Field::Note);
    let panel = Panel::new(vec![Arc::new(Fixed(vec![Ok(labelling)]))], &model);

    for strategy in &STRATEGIES {
        let chosen = deliberate(&panel, "In press", strategy).labelling();
        assert_eq!(chosen.span(Field::Note), Some(0..8), "{strategy:?}");
        assert!(
            (chosen.confidence(Field::Note) - 0.9).abs() < 1e-5,
            "{strategy:?}"
        );
    }
}

#[test]
fn a_field_stays_unknown_until_the_model_is_fitted_on_enough_of_it() {
    let model = stored_before(&fitted(), Field::Title);
    assert!(!MetaModel::from_json(&model.to_json()).unwrap().is_known[Field::Title]);

    let refitted = |count: usize| fit_toys(&examples()[..count], &model).unwrap().model;
    assert!(!refitted(9).is_known[Field::Title]);
    assert!(refitted(10).is_known[Field::Title]);
    // Nothing was fitted that the file leaves out.
    let few = refitted(9);
    assert_eq!(MetaModel::from_json(&few.to_json()), Ok(few));
}

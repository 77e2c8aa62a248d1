//! Tests of what fitting reports.

use parsrec_reference::labels::{Example, Span};
use parsrec_reference::{Field, Labelling};

use super::toys::{Fixed, examples, fit_toys, fitted};
use crate::fit::{Answers, FitError, fit_panel};
use crate::judge::untrained_judge;
use crate::model::MetaModel;

#[test]
fn a_failed_regression_is_reported_with_its_parser_and_field() {
    let mut start = fitted();
    for row in start.parsers[1].from_string.rows_mut() {
        row.fields[Field::Title] = f32::INFINITY;
    }
    let error = fit_toys(&examples(), &start).unwrap_err();
    assert!(matches!(error, FitError::FieldRegression { .. }), "{error}");
    assert!(
        error
            .to_string()
            .contains("semicolons gets the field title"),
        "{error}"
    );
}

#[test]
fn a_failed_regression_of_f1_is_reported_with_its_parser() {
    let mut start = fitted();
    start.parsers[0].from_string.intercepts.overall = f32::INFINITY;
    let error = fit_toys(&examples(), &start).unwrap_err();
    assert!(
        error.to_string().contains("the span F1 of commas"),
        "{error}"
    );
}

#[test]
fn a_failed_judge_is_reported_with_its_parser_and_field() {
    let mut start = fitted();
    start.parsers[0].judges[Field::Date].fill(f32::INFINITY);
    let error = fit_toys(&examples(), &start).unwrap_err();
    assert!(
        error
            .to_string()
            .contains("the judge of commas for the field issued"),
        "{error}"
    );

    let mut start = fitted();
    start.pooled_judges[Field::Title].fill(f32::INFINITY);
    let error = fit_toys(&examples(), &start).unwrap_err();
    assert!(
        matches!(
            error,
            FitError::PooledJudge {
                field: Field::Title,
                ..
            }
        ),
        "{error}"
    );
}

#[test]
fn parsers_that_are_always_right_or_always_wrong_are_no_failure() {
    let with_commas: Vec<Example> = examples().into_iter().step_by(2).collect();
    let fitted = fit_toys(&with_commas, &MetaModel::default()).unwrap();
    assert_eq!(fitted.warnings, []);

    let title_log_odds = |parser: usize| {
        let intercepts = fitted.model.parsers[parser].from_string.intercepts;
        intercepts.fields[Field::Title]
    };
    assert!(title_log_odds(0) > 4.0);
    assert!(title_log_odds(1) < -4.0);
}

#[test]
fn fields_that_are_rare_or_absent_are_no_failure() {
    // Each field but the last few is found in twelve references, and is right in none to all.
    const FOUND: usize = 12;
    let mut examples = Vec::new();
    let mut answers = Answers::new("fixed");
    for (row, &field) in Field::ALL[..Field::COUNT - 5].iter().enumerate() {
        let mut labelling = Labelling::new();
        for &other in Field::ALL {
            labelling.set(other, 0..0, 1.0);
        }
        labelling.set(field, 0..4, 0.8);
        let parser = Fixed(vec![Ok(labelling)]);

        for index in 0..FOUND {
            let is_right = index < row % (FOUND + 1);
            let labelled = if is_right { 0..4 } else { 5..10 };
            let example = Example {
                text: format!("Deep moats {}", 100 + examples.len()),
                spans: vec![Span::new(field, labelled)],
                ..Example::default()
            };
            answers.record(&parser, &[&example], &|_| {});
            examples.push(example);
        }
    }

    let examples: Vec<&Example> = examples.iter().collect();
    let answers = [answers];
    for start in [&MetaModel::default(), MetaModel::shipped()] {
        let fitted = fit_panel(&examples, &answers, start, &|| {}).unwrap();
        assert_eq!(fitted.warnings, []);
        assert!(fitted.model.is_known[Field::Number]);
    }
}

#[test]
fn a_field_that_is_never_found_keeps_the_pooled_judge() {
    let model = fitted();
    assert_eq!(model.known_fields().len(), Field::MAIN.len());
    assert_eq!(model.pooled_judges[Field::Number], untrained_judge());
    for parser in &model.parsers {
        assert!(parser.judges[Field::Number].starts_with(&untrained_judge()));
    }
}

#[test]
fn one_reference_with_too_many_ngrams_is_enough_to_fit() {
    let mut text = String::new();
    for word in ["Moat", "moat", "7", "MOAT", "M"] {
        for first in [',', '.', ':', ';', '(', ')'] {
            for second in [',', '.', ':', '/'] {
                text += &format!("{word}{first} weir{second} ");
            }
        }
    }
    let example = Example {
        text,
        ..Example::default()
    };
    let fitted = fit_toys(&[example], &MetaModel::default()).unwrap();
    assert_eq!(fitted.model.ngrams.len(), crate::ngrams::MAX_NGRAMS);
    assert_eq!(fitted.warnings, []);
}

//! Fits the regressions that predict, from the string alone, how well each parser will do.

use parsrec_reference::Field;
use parsrec_reference::labels::Tally;
use rayon::prelude::*;

use super::case::Case;
use super::error::FitError;
use super::regression::{self, Samples, rounded};
use crate::model::{MetaModel, ParserModel};
use crate::string_features::StringFeatures;

/// The penalty on leaving the starting weights. It is higher than the judges', since the many
/// n-grams overfit more easily.
const PENALTY: f64 = 30.0;

/// Fits each parser's regressions, and measures its span F1. `features` has one entry per case.
pub fn fit(
    model: &mut MetaModel,
    cases: &[Case<'_>],
    features: &[StringFeatures],
) -> Result<(), FitError> {
    let fields = model.known_fields();
    // Collected in order, so that the error reported does not depend on the threads.
    let results: Vec<Result<(), FitError>> = model
        .parsers
        .par_iter_mut()
        .enumerate()
        .map(|(index, parser)| fit_parser(parser, index, cases, features, &fields))
        .collect();
    results.into_iter().collect()
}

fn fit_parser(
    parser: &mut ParserModel,
    parser_index: usize,
    cases: &[Case<'_>],
    features: &[StringFeatures],
    fields: &[Field],
) -> Result<(), FitError> {
    let field_weights: Vec<Result<Vec<f32>, FitError>> = fields
        .par_iter()
        .map(|&field| fit_field(parser, parser_index, cases, features, field))
        .collect();
    for (&field, weights) in fields.iter().zip(field_weights) {
        for (row, weight) in parser.from_string.rows_mut().zip(weights?) {
            row.fields[field] = weight;
        }
    }

    let overall_weights = fit_span_f1(parser, parser_index, cases, features)?;
    for (row, weight) in parser.from_string.rows_mut().zip(overall_weights) {
        row.overall = weight;
    }

    let span_f1 = |fields: &[Field]| {
        let tally: Tally = cases
            .iter()
            .map(|case| case.tally(parser_index, fields))
            .sum();
        rounded(tally.f1() as f32)
    };
    for &field in fields {
        parser.span_f1.fields[field] = span_f1(&[field]);
    }
    parser.span_f1.overall = span_f1(&Field::MAIN);
    Ok(())
}

/// The weights that predict whether the parser gets `field` right.
fn fit_field(
    parser: &ParserModel,
    parser_index: usize,
    cases: &[Case<'_>],
    features: &[StringFeatures],
    field: Field,
) -> Result<Vec<f32>, FitError> {
    let start: Vec<f32> = parser
        .from_string
        .rows()
        .map(|row| row.fields[field])
        .collect();
    let mut samples = Samples::default();
    for (case, features) in cases.iter().zip(features) {
        // A field that no parser found and the labels lack says nothing about which parser to ask.
        if !case.involves(field) {
            continue;
        }
        let span = case.answers[parser_index].best.span(field);
        if let Some(is_right) = case.example.judge(field, span) {
            samples.push(dense(features, start.len()), is_right);
        }
    }
    regression::logistic(&samples, &start, PENALTY).map_err(|cause| FitError::FieldRegression {
        parser: parser.name.clone(),
        field,
        cause: cause.to_string(),
    })
}

/// The weights that predict the parser's span F1.
fn fit_span_f1(
    parser: &ParserModel,
    parser_index: usize,
    cases: &[Case<'_>],
    features: &[StringFeatures],
) -> Result<Vec<f32>, FitError> {
    let start: Vec<f32> = parser.from_string.rows().map(|row| row.overall).collect();
    let rows: Vec<f32> = features
        .iter()
        .flat_map(|features| dense(features, start.len()))
        .collect();
    let targets: Vec<f32> = cases
        .iter()
        .map(|case| case.span_f1(parser_index))
        .collect();
    regression::linear(&rows, &targets, &start).map_err(|cause| FitError::F1Regression {
        parser: parser.name.clone(),
        cause: cause.to_string(),
    })
}

/// The constant one, and then every feature, zeros included.
fn dense(features: &StringFeatures, width: usize) -> Vec<f32> {
    let mut row = vec![0.0; width];
    row[0] = 1.0;
    for (position, value) in features.values() {
        row[1 + position] = value;
    }
    row
}

//! Fits the meta-models to what parsers answered on labelled references that they were not trained on.

mod answers;
mod judges;
mod ngrams;
mod regression;

use parsrec_reference::labels::{Example, Tally};
use parsrec_reference::{Field, Input, Labelling};
use rayon::prelude::*;

pub use answers::Answers;

use crate::model::{F1_COLUMN, MetaModel, ParserModel, Row};
use crate::string_features::{Selection, StringFeatures};

/// With fewer references than this, the n-grams and regressions of the starting model say more than new ones.
const ENOUGH_TO_START_AFRESH: usize = 3000;

/// How many times [`fit`] calls its `progress`.
pub const STAGES: usize = 3;

/// A labelled reference with each parser's answer to it.
struct Case<'a> {
    example: &'a Example,
    input: Input<'a>,
    /// An empty labelling for a parser that failed.
    answers: Vec<&'a Labelling>,
}

/// Fits the meta-models of the parsers in `answers`, each of which has answered every one of `examples`.
///
/// The fit is drawn towards `start`, so a few hundred references adjust a model without having to rebuild it.
pub fn fit(
    examples: &[&Example],
    answers: &[Answers],
    start: &MetaModel,
    progress: &dyn Fn(),
) -> MetaModel {
    let abstention = Labelling::default();
    let cases: Vec<Case<'_>> = examples
        .iter()
        .filter_map(|example| {
            let answers = answers
                .iter()
                .map(|answers| answers.get(&example.text).unwrap_or(&abstention))
                .collect();
            Some(Case {
                example,
                input: Input::new(&example.text).ok()?,
                answers,
            })
        })
        .collect();
    let mut model = start.arranged_for(&answers.iter().map(Answers::name).collect::<Vec<_>>());
    if cases.is_empty() {
        return model;
    }
    if start.ngrams.is_empty() || cases.len() >= ENOUGH_TO_START_AFRESH {
        model.ngrams = ngrams::select(&cases);
        let blank = vec![Row::default(); 1 + model.string_features()];
        model
            .parsers
            .iter_mut()
            .for_each(|parser| parser.from_string = blank.clone());
    }
    progress();

    let positions = Selection::of(&model.ngrams);
    let features: Vec<StringFeatures> = cases
        .iter()
        .map(|case| StringFeatures::of(&case.input, &positions))
        .collect();
    model
        .parsers
        .par_iter_mut()
        .zip(answers)
        .enumerate()
        .for_each(|(place, (parser, answers))| {
            (parser.microseconds, parser.is_reserve) = (Some(answers.microseconds()), false);
            fit_from_string(parser, place, &cases, &features);
        });
    progress();

    judges::fit(&mut model, &cases, &features);
    progress();
    model
}

fn fit_from_string(
    parser: &mut ParserModel,
    place: usize,
    cases: &[Case<'_>],
    features: &[StringFeatures],
) {
    let width = parser.from_string.len();
    let dense = |features: &StringFeatures| {
        let mut row = vec![0.0; width];
        row[0] = 1.0;
        features
            .values()
            .for_each(|(position, value)| row[1 + position] = value);
        row
    };
    let column = |column: usize| {
        parser
            .from_string
            .iter()
            .map(|row| row[column])
            .collect::<Vec<f32>>()
    };
    let tally = |case: &Case<'_>, fields: &[Field]| case.example.tally(case.answers[place], fields);

    let fit_field = |&field: &Field| {
        // A field that no parser found and the labels lack says nothing about which parser to ask.
        let is_at_stake = |case: &Case<'_>| {
            case.example.spans_of(field).next().is_some()
                || case
                    .answers
                    .iter()
                    .any(|answer| answer.span(field).is_some())
        };
        let mut samples = regression::Samples::default();
        for (case, features) in cases
            .iter()
            .zip(features)
            .filter(|(case, _)| is_at_stake(case))
        {
            if let Some(is_right) = case.example.judge(field, case.answers[place].span(field)) {
                samples.push(&dense(features), is_right);
            }
        }
        regression::logistic(&samples, &column(field as usize), regression::FIRM)
    };
    let mut columns: Vec<Vec<f32>> = Field::ALL.par_iter().map(fit_field).collect();
    let scores: Vec<f32> = cases
        .iter()
        .map(|case| tally(case, &Field::MAIN).f1() as f32)
        .collect();
    columns.push(regression::linear(
        &features.iter().flat_map(dense).collect::<Vec<f32>>(),
        &scores,
        &column(F1_COLUMN),
    ));

    let f1 = |fields: &[Field]| {
        cases
            .iter()
            .map(|case| tally(case, fields))
            .sum::<Tally>()
            .f1() as f32
    };
    parser.f1 = std::array::from_fn(|column| {
        regression::rounded(f1(Field::ALL.get(column..=column).unwrap_or(&Field::MAIN)))
    });
    parser.from_string = (0..width)
        .map(|feature| std::array::from_fn(|column| columns[column][feature]))
        .collect();
}

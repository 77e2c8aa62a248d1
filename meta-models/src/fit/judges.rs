//! Fits the logistic regressions that judge a candidate once parsers have answered.

use parsrec_reference::Field;
use rayon::prelude::*;

use super::Case;
use super::regression::{LOOSE, Samples, logistic};
use crate::candidates::{Answer, OWN_EVIDENCE, is_contested, weigh};
use crate::model::MetaModel;
use crate::string_features::StringFeatures;

pub(super) fn fit(model: &mut MetaModel, cases: &[Case<'_>], features: &[StringFeatures]) {
    let answers_of = |(case, features): (&Case<'_>, &StringFeatures)| {
        let answers = case.answers.iter().zip(&model.parsers).enumerate();
        answers
            .filter_map(|(place, (&labelling, parser))| {
                Answer::new(
                    &case.input,
                    place,
                    labelling.clone(),
                    parser.predict(features),
                )
            })
            .collect()
    };
    let answers: Vec<Vec<Answer>> = cases.iter().zip(features).map(answers_of).collect();
    let fitted: Vec<(Vec<f32>, Vec<Vec<f32>>)> = Field::ALL
        .par_iter()
        .map(|&field| fit_field(model, cases, &answers, field))
        .collect();
    for (field, (pooled, own)) in fitted.into_iter().enumerate() {
        model.pooled_judges[field] = pooled;
        model
            .parsers
            .iter_mut()
            .zip(own)
            .for_each(|(parser, judge)| parser.judges[field] = judge);
    }
}

/// The pooled judge of a field, and each parser's own.
fn fit_field(
    model: &MetaModel,
    cases: &[Case<'_>],
    answers: &[Vec<Answer>],
    field: Field,
) -> (Vec<f32>, Vec<Vec<f32>>) {
    let (mut pooled, mut own) = (
        Samples::default(),
        model
            .parsers
            .iter()
            .map(|_| Samples::default())
            .collect::<Vec<_>>(),
    );
    let mut evidence = vec![0.0; model.evidence_size()];
    for (index, (case, answers)) in cases.iter().zip(answers).enumerate() {
        for (turn, answer) in answers.iter().enumerate() {
            let Some(is_right) = case.example.judge(field, answer.labelling.span(field)) else {
                continue;
            };
            for company in companies(answers, turn, index)
                .iter()
                .filter(|company| is_contested(company, field))
            {
                weigh(&case.input, company, answer, field, &mut evidence);
                own[answer.parser].push(&evidence, is_right);
                if (index + turn) % answers.len() == 0 {
                    // The pooled judge serves parsers that have no regression on the string.
                    evidence[1] = 0.0;
                    pooled.push(&evidence[..OWN_EVIDENCE], is_right);
                }
            }
        }
    }
    let own = own
        .par_iter()
        .zip(&model.parsers)
        .map(|(samples, parser)| logistic(samples, &parser.judges[field as usize], LOOSE))
        .collect();
    (
        logistic(&pooled, &model.pooled_judges[field as usize], LOOSE),
        own,
    )
}

/// A cascade judges an answer alone, beside some others, or beside all, so the fit sees each situation.
fn companies(answers: &[Answer], turn: usize, case: usize) -> Vec<Vec<&Answer>> {
    let mut others: Vec<&Answer> = answers
        .iter()
        .filter(|other| other.parser != answers[turn].parser)
        .collect();
    let count = others.len();
    others.rotate_left(case % count.max(1));
    let mut sizes = vec![
        0,
        (1 + case / count.max(1) % count.saturating_sub(1).max(1)).min(count),
        count,
    ];
    sizes.dedup();
    sizes
        .into_iter()
        .map(|size| {
            std::iter::once(&answers[turn])
                .chain(others[..size].iter().copied())
                .collect()
        })
        .collect()
}

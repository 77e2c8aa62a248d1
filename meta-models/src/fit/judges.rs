//! Fits the logistic regressions that judge a candidate once parsers have answered.

use parsrec_reference::Field;
use rayon::prelude::*;

use super::case::Case;
use super::error::FitError;
use super::regression::{Samples, logistic};
use crate::answer::{Answer, contested_fields};
use crate::evidence::Evidence;
use crate::judge::Judge;
use crate::model::{MetaModel, ParserModel};
use crate::string_features::StringFeatures;

/// The penalty on leaving the starting weights.
const PENALTY: f64 = 3.0;

/// The samples or the weights of one field's judges: the pooled one, and each parser's own.
struct PooledAndOwn<T> {
    pooled: T,
    by_parser: Vec<T>,
}

/// Fits every judge. The regressions on the string must be fitted already, since judges read them.
pub fn fit(
    model: &mut MetaModel,
    cases: &[Case<'_>],
    features: &[StringFeatures],
) -> Result<(), FitError> {
    let answers: Vec<Vec<Answer>> = cases
        .iter()
        .zip(features)
        .map(|(case, features)| case.prepared_answers(model, features))
        .collect();
    let fields = model.known_fields();
    let fitted: Vec<Result<PooledAndOwn<Judge>, FitError>> = fields
        .par_iter()
        .map(|&field| fit_field(model, cases, &answers, field))
        .collect();

    for (&field, judges) in fields.iter().zip(fitted) {
        let judges = judges?;
        model.pooled_judges[field] = judges.pooled;
        for (parser, judge) in model.parsers.iter_mut().zip(judges.by_parser) {
            parser.judges[field] = judge;
        }
    }
    Ok(())
}

fn fit_field(
    model: &MetaModel,
    cases: &[Case<'_>],
    answers: &[Vec<Answer>],
    field: Field,
) -> Result<PooledAndOwn<Judge>, FitError> {
    let samples = samples(model, cases, answers, field);

    let by_parser: Vec<Result<Judge, FitError>> = model
        .parsers
        .par_iter()
        .zip(&samples.by_parser)
        .map(|(parser, samples)| fit_parser(parser, samples, field))
        .collect();
    let by_parser = by_parser.into_iter().collect::<Result<_, _>>()?;

    let pooled = fit_pooled(model, &samples.pooled, field)?;
    Ok(PooledAndOwn { pooled, by_parser })
}

fn fit_pooled(model: &MetaModel, samples: &Samples, field: Field) -> Result<Judge, FitError> {
    let start = &model.pooled_judges[field];
    logistic(samples, start, PENALTY).map_err(|cause| FitError::PooledJudge {
        field,
        cause: cause.to_string(),
    })
}

fn fit_parser(parser: &ParserModel, samples: &Samples, field: Field) -> Result<Judge, FitError> {
    logistic(samples, &parser.judges[field], PENALTY).map_err(|cause| FitError::Judge {
        parser: parser.name.clone(),
        field,
        cause: cause.to_string(),
    })
}

/// The evidence for each answer for `field`, with whether the answer was right.
fn samples(
    model: &MetaModel,
    cases: &[Case<'_>],
    answers: &[Vec<Answer>],
    field: Field,
) -> PooledAndOwn<Samples> {
    let panel_size = model.parsers.len();
    let mut pooled = Samples::default();
    let mut by_parser = vec![Samples::default(); panel_size];
    let mut evidence = Evidence::new(panel_size);

    for (case_index, (case, answers)) in cases.iter().zip(answers).enumerate() {
        // Most fields are plainly absent from most references, and then from every subset too.
        let everyone: Vec<&Answer> = answers.iter().collect();
        if !contested_fields(&everyone).contains(field) {
            continue;
        }
        for (answer_index, answer) in answers.iter().enumerate() {
            let Some(is_right) = case.example.judge(field, answer.best.labelling.span(field))
            else {
                continue;
            };
            // The pooled judge takes one answer of each case, from each parser in turn.
            let is_pooled = (case_index + answer_index) % answers.len() == 0;

            for subset in peer_subsets(answers, answer_index, case_index) {
                if !contested_fields(&subset).contains(field) {
                    continue;
                }
                evidence.gather(&case.input, &subset, answer, field);
                by_parser[answer.parser].push(evidence.features(), is_right);
                if is_pooled {
                    pooled.push(evidence.pooled_features(), is_right);
                }
            }
        }
    }
    PooledAndOwn { pooled, by_parser }
}

/// An answer alone, with some of its peers, and with all. A cascade judges answers in each of these
/// situations, so the fit must see them. Which peers and how many "some" are varies with the case.
fn peer_subsets(answers: &[Answer], answer_index: usize, case_index: usize) -> Vec<Vec<&Answer>> {
    let answer = &answers[answer_index];
    let mut peers: Vec<&Answer> = answers
        .iter()
        .filter(|other| other.parser != answer.parser)
        .collect();
    let peer_count = peers.len();

    let mut sizes = vec![0];
    if peer_count > 1 {
        // Successive cases start with each peer in turn, and then move to the next size between one
        // peer and all but one.
        peers.rotate_left(case_index % peer_count);
        sizes.push(1 + (case_index / peer_count) % (peer_count - 1));
    }
    if peer_count > 0 {
        sizes.push(peer_count);
    }
    sizes
        .into_iter()
        .map(|size| [&[answer], &peers[..size]].concat())
        .collect()
}

//! Runs the stages of fitting: the n-grams, the regressions on the string, the judges and the
//! arbiter.

use parsrec_reference::labels::Example;
use parsrec_reference::{Field, Input, Readings};

use super::answers::Answers;
use super::case::Case;
use super::error::{FitError, FitWarning};
use super::{arbiter, from_string, judges, ngram_choice};
use crate::model::MetaModel;
use crate::ngrams::SelectedNgrams;
use crate::per_field::PerField;
use crate::string_features::StringFeatures;
use crate::string_regressions::StringRegressions;

/// With fewer references than this, the n-grams and regressions of the starting model say more than
/// new ones.
const MIN_REFERENCES_TO_START_AFRESH: usize = 3000;

/// A field that is found in fewer references than this has nothing to be fitted on but its
/// absences, so its judges would learn to reject every value.
const MIN_REFERENCES_TO_ADD_A_FIELD: usize = 10;

/// The regressions learn from no more references than this. More would only take longer.
const MAX_REFERENCES_FOR_REGRESSIONS: usize = 16_000;

/// How many times [`fit_panel`] calls its `progress`.
pub const STAGES: usize = 4;

/// The result of [`fit_panel`].
#[derive(Clone, Debug)]
pub struct Fitted {
    /// The meta-models.
    pub model: MetaModel,
    /// Failures that were worked around, for the caller to show.
    pub warnings: Vec<FitWarning>,
}

/// Fits the meta-models of the parsers in `answers`, each of which has answered all of `examples`.
/// Neighbours with the same document are taken for a list.
///
/// The fit is drawn towards `start`, so a few hundred references adjust a model without having to
/// rebuild it. A field that `start` has not been fitted on is added only if it is a main one or
/// the parsers often find it.
///
/// # Errors
/// If a regression fails. A parser that is always right or always wrong is no failure: only the
/// intercept is fitted for it.
pub fn fit_panel(
    examples: &[&Example],
    answers: &[Answers],
    start: &MetaModel,
    progress: &dyn Fn(),
) -> Result<Fitted, FitError> {
    let mut fitted = fit_regressions(examples, answers, start, progress)?;
    fit_arbiter(&mut fitted.model, examples, answers);
    progress();
    Ok(fitted)
}

/// Every stage of [`fit_panel`] but the last.
///
/// # Errors
/// As [`fit_panel`].
pub fn fit_regressions(
    examples: &[&Example],
    answers: &[Answers],
    start: &MetaModel,
    progress: &dyn Fn(),
) -> Result<Fitted, FitError> {
    let names: Vec<&str> = answers.iter().map(Answers::name).collect();
    let mut model = start.arranged_for(&names);
    let mut warnings = Vec::new();

    let abstention = Readings::default();
    let step = examples
        .len()
        .div_ceil(MAX_REFERENCES_FOR_REGRESSIONS)
        .max(1);
    let sample: Vec<&Example> = examples.iter().copied().step_by(step).collect();
    let cases = cases(&sample, answers, &abstention);
    if cases.is_empty() {
        return Ok(Fitted { model, warnings });
    }
    if start.parsers.is_empty() {
        // Nothing has been fitted yet, so the other fields must be found often enough too.
        model.is_known = PerField::from_fn(Field::is_main);
    }
    add_fields_that_are_found(&mut model, &cases);
    model.doubts_found_values = true;
    for (parser, answers) in model.parsers.iter_mut().zip(answers) {
        parser.microseconds = Some(answers.microseconds());
        parser.is_reserve = false;
    }

    if start.ngrams.is_empty() || cases.len() >= MIN_REFERENCES_TO_START_AFRESH {
        model.ngrams = ngram_choice::choose(&cases, &names, &mut warnings);
        for parser in &mut model.parsers {
            parser.from_string = StringRegressions::zero(model.ngrams.len());
        }
    }
    progress();

    let features = string_features(&model, &cases);
    from_string::fit(&mut model, &cases, &features)?;
    model.note_best_span_f1();
    progress();

    judges::fit(&mut model, &cases, &features)?;
    progress();
    Ok(Fitted { model, warnings })
}

/// The last stage of [`fit_panel`] alone. `answers` are those of the parsers of `model`, in order.
pub fn fit_arbiter(model: &mut MetaModel, examples: &[&Example], answers: &[Answers]) {
    let abstention = Readings::default();
    let cases = cases(examples, answers, &abstention);
    let features = string_features(model, &cases);
    arbiter::fit(model, &cases, &features);
}

fn string_features(model: &MetaModel, cases: &[Case<'_>]) -> Vec<StringFeatures> {
    let ngrams = SelectedNgrams::of(&model.ngrams);
    let features = |case: &Case<'_>| StringFeatures::of(&case.input, &ngrams);
    cases.iter().map(features).collect()
}

/// Makes `model` know each field that some parser finds in enough of `cases`. Any other field that
/// it does not know is not fitted, and every parser keeps the untrained pooled judge for it.
fn add_fields_that_are_found(model: &mut MetaModel, cases: &[Case<'_>]) {
    for &field in Field::ALL {
        let found = cases.iter().filter(|case| case.is_found(field)).count();
        if found >= MIN_REFERENCES_TO_ADD_A_FIELD {
            model.is_known[field] = true;
        }
    }
}

/// A case for each example that is short enough to parse. `abstention` stands for a missing answer.
fn cases<'a>(
    examples: &[&'a Example],
    answers: &'a [Answers],
    abstention: &'a Readings,
) -> Vec<Case<'a>> {
    let mut cases = Vec::with_capacity(examples.len());
    for example in examples {
        let Ok(input) = Input::new(&example.text) else {
            continue;
        };
        let answers = answers
            .iter()
            .map(|parser| parser.readings(&example.text).unwrap_or(abstention));
        cases.push(Case {
            example,
            input,
            answers: answers.collect(),
        });
    }
    cases
}

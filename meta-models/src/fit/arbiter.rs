//! Fits the arbiter's trees: first those for values, and then those for what they choose.

use std::ops::Range;
use std::sync::Arc;

use parsrec_learn::trees::{BoostingSettings, Samples};
use parsrec_reference::labels::Example;
use parsrec_reference::{Field, Input};
use rayon::prelude::*;

use super::case::Case;
use super::situations::{Answered, Situation, situations};
use crate::answer::Answer;
use crate::arbiter::{Arbiter, VALUE_FEATURES};
use crate::deliberation::{Candidate, Decision};
use crate::hearing::Hearing;
use crate::list::ListView;
use crate::model::MetaModel;
use crate::select::{Rules, decide, describe, labelling_of, select};
use crate::strategy::Strategy;
use crate::string_features::StringFeatures;

/// With fewer references than this, trees would learn them by heart.
const MIN_REFERENCES_TO_START: usize = 3000;
/// With fewer than this, an arbiter is left as it is.
const MIN_REFERENCES_TO_ADJUST: usize = 100;
/// How often each list is seen, each time with other parsers.
const ROUNDS: usize = 3;

/// Beside the main fields, a record is right only if these are.
const PARTS_OF_RECORD: [Field; 4] = [Field::Editor, Field::Publisher, Field::Place, Field::Url];

const VALUE_TREES: BoostingSettings = BoostingSettings {
    trees: 200,
    learning_rate: 0.12,
    penalty: 30.0,
};
/// Fewer, since every reference passes through them.
const RECORD_TREES: BoostingSettings = BoostingSettings {
    trees: 40,
    learning_rate: 0.2,
    penalty: 30.0,
};
/// These are added to an arbiter that was fitted before.
const ADJUSTING_TREES: BoostingSettings = BoostingSettings {
    trees: 15,
    learning_rate: 0.15,
    penalty: 50.0,
};

/// The judges must be fitted already. `features` has one entry per case.
pub fn fit(model: &mut MetaModel, cases: &[Case<'_>], features: &[StringFeatures]) {
    let (mut arbiter, value_settings, record_settings) = match model.arbiter.as_deref() {
        Some(start) if cases.len() >= MIN_REFERENCES_TO_ADJUST => {
            (start.clone(), ADJUSTING_TREES, ADJUSTING_TREES)
        }
        None if cases.len() >= MIN_REFERENCES_TO_START => {
            (Arbiter::default(), VALUE_TREES, RECORD_TREES)
        }
        _ => return,
    };

    let answers: Vec<Vec<Answer>> = cases
        .par_iter()
        .zip(features)
        .map(|(case, features)| case.prepared_answers(model, features))
        .collect();
    let answered: Vec<Answered<'_>> = cases
        .iter()
        .zip(&answers)
        .map(|(case, answers)| Answered { case, answers })
        .collect();
    let situations = situations(model, &answered, ROUNDS);

    let samples = collect(model, &situations, add_value_samples);
    arbiter.value = arbiter.value.boosted(&samples, value_settings);
    model.arbiter = Some(Arc::new(arbiter.clone()));

    let samples = collect(model, &situations, add_record_samples);
    arbiter.record = arbiter.record.boosted(&samples, record_settings);
    let samples = collect(model, &situations, add_mending_sample);
    arbiter.mending = arbiter.mending.boosted(&samples, record_settings);
    model.arbiter = Some(Arc::new(arbiter));
}

/// What `add` makes of each case of each situation.
fn collect(
    model: &MetaModel,
    situations: &[Situation<'_>],
    add: fn(&Hearing<'_>, Answered<'_>, &mut Samples),
) -> Samples {
    let samples_of = |situation: &Situation<'_>| {
        let mut samples = Samples::default();
        let evidence = situation.evidence(model);
        for (index, &case) in situation.cases.iter().enumerate() {
            let input = &case.case.input;
            let list = evidence.as_ref().map(|list| list.seen_from(index));
            let answers = read_in(list, input, situation.answers(case));
            let hearing = Hearing {
                model,
                input,
                answers: &Vec::from_iter(&answers),
                list,
            };
            if !hearing.answers.is_empty() {
                add(&hearing, case, &mut samples);
            }
        }
        samples
    };
    let parts: Vec<Samples> = situations.par_iter().map(samples_of).collect();
    parts.into_iter().fold(Samples::default(), Samples::append)
}

/// Copies of `answers`, decoded again with the hints of `list` if there is one.
fn read_in<'a>(
    list: Option<ListView<'_>>,
    input: &Input<'_>,
    answers: impl IntoIterator<Item = &'a Answer>,
) -> Vec<Answer> {
    let mut answers: Vec<Answer> = answers.into_iter().cloned().collect();
    if let Some(list) = list {
        for answer in &mut answers {
            answer.read_in_list(input, list);
        }
    }
    answers
}

fn add_value_samples(hearing: &Hearing<'_>, case: Answered<'_>, samples: &mut Samples) {
    let mut add = |candidate: &Candidate, row: &[f32; VALUE_FEATURES]| {
        let field = candidate.field;
        if let Some(is_right) = case.case.example.judge(field, candidate.bytes.clone()) {
            samples.push(row, is_right, importance(field));
        }
        candidate.probability
    };
    let rules = Rules {
        counts_votes: false,
        assigned_parsers: None,
        rate_value: Some(&mut add),
    };
    select(hearing, rules);
}

fn importance(field: Field) -> f32 {
    match field {
        Field::Note => 0.2,
        _ if field.is_main() => 1.0,
        _ => 0.5,
    }
}

fn add_record_samples(hearing: &Hearing<'_>, case: Answered<'_>, samples: &mut Samples) {
    let mut add = |hearing: &Hearing<'_>, strategy| {
        let decision = decide(hearing, &strategy, None);
        let is_right = wrong_fields(case.case.example, &decision) == 0;
        samples.push(&describe(hearing, &decision), is_right, 1.0);
    };
    add(hearing, Strategy::Everyone);

    // The strategies that take one parser at its word see neither its second thoughts nor the list.
    if let [only] = hearing.answers {
        let plain = Answer {
            second: None,
            in_list: None,
            novelty: None,
            ..(*only).clone()
        };
        let hearing = Hearing {
            answers: &[&plain],
            list: None,
            ..*hearing
        };
        add(&hearing, Strategy::PerReference);
    }
}

fn add_mending_sample(hearing: &Hearing<'_>, case: Answered<'_>, samples: &mut Samples) {
    let is_asked = |answer: &Answer| {
        hearing
            .answers
            .iter()
            .any(|asked| asked.parser == answer.parser)
    };
    let is_usual = |answer: &Answer| !hearing.model.parsers[answer.parser].is_reserve;
    let unasked = || {
        case.answers
            .iter()
            .filter(|answer| !is_asked(answer) && is_usual(answer))
    };
    if unasked().next().is_none() {
        return;
    }

    let example = case.case.example;
    let decision = decide(hearing, &Strategy::Everyone, None);
    let wrong_now = wrong_fields(example, &decision);
    let is_mended = wrong_now > 0 && {
        let later_answers = read_in(hearing.list, hearing.input, unasked());
        let full_hearing = Hearing {
            answers: &[hearing.answers, &Vec::from_iter(&later_answers)].concat(),
            ..*hearing
        };
        wrong_fields(example, &decide(&full_hearing, &Strategy::Everyone, None)) < wrong_now
    };
    samples.push(&describe(hearing, &decision), is_mended, 1.0);
}

/// How many fields the labels show to be wrong or missing.
///
/// The corpora disagree on where the rarer fields end and on which is which, so such a field is
/// wrong only if its text is left unclaimed. A note is whatever is left, and never is.
fn wrong_fields(example: &Example, decision: &Decision) -> usize {
    let labelling = labelling_of(&decision.chosen);
    let is_claimed = |bytes: Range<usize>| {
        let mut spans = labelling.spans();
        spans.any(|(_, span)| span.start < bytes.end && bytes.start < span.end)
    };
    let is_wrong = |&&field: &&Field| match field {
        Field::Note => false,
        _ if field.is_main() || PARTS_OF_RECORD.contains(&field) => {
            example.judge(field, labelling.span(field)) == Some(false)
        }
        _ => example
            .spans_of(field)
            .next()
            .is_some_and(|bytes| !is_claimed(bytes)),
    };
    Field::ALL.iter().filter(is_wrong).count()
}

//! Decides which parsers a strategy asks next about a reference.

use parsrec_reference::Field;

use crate::answer::leading;
use crate::deliberation::Deliberation;
use crate::model::{MetaModel, ParserModel};
use crate::per_field::PerField;
use crate::strategy::Strategy;

/// The span F1 that a second opinion gains on a reference, for each unit of doubt in its weakest
/// field.
const F1_GAIN_PER_DOUBT: f32 = 0.04;
/// The span F1 that a reference gains when a field is mended.
const F1_GAIN_OF_MENDING: f32 = 0.15;
/// Whatever the doubt, a reference is not settled while a mending is more probable than this.
const NEGLIGIBLE_MENDING: f32 = 0.02;
/// Where time counts, a parser whose span F1 is this far below that of one that has answered is not
/// asked: it would add only errors.
const MAX_LAG_OF_SECOND_OPINION: f32 = 0.02;
/// Most references need one parser, so the cascade starts with a quick one whatever the cost
/// setting. It gives up this much predicted span F1 for a millisecond, up to the limit below.
const FIRST_PARSER_F1_PENALTY_PER_MS: f32 = 0.1;
const MAX_FIRST_PARSER_F1_PENALTY: f32 = 0.03;

/// The parsers to ask next, in the panel's order; none when the strategy is done.
pub fn next_parsers(model: &MetaModel, state: &Deliberation, strategy: &Strategy) -> Vec<usize> {
    match strategy {
        Strategy::Everyone | Strategy::Vote => unasked(model, state).collect(),
        Strategy::Cascade => cascade_round(model, state),
        Strategy::PerReference => first_not_silent(&ranked_on_reference(model, state), state),
        Strategy::Ranked(ranking) => first_not_silent(ranking, state),
        Strategy::FieldFromString | Strategy::Hybrid => unasked_assignees(model, state, strategy),
    }
}

/// The indices of `merits`, from the highest merit down. Equals keep their order.
pub fn ranked(merits: impl Iterator<Item = f32>) -> Vec<usize> {
    let mut merits: Vec<(usize, f32)> = merits.enumerate().collect();
    merits.sort_by(|(_, left), (_, right)| right.total_cmp(left));
    merits.into_iter().map(|(index, _)| index).collect()
}

fn unasked(model: &MetaModel, state: &Deliberation) -> impl Iterator<Item = usize> {
    (0..model.parsers.len()).filter(|parser| !state.asked.contains(parser))
}

/// The first parser of `ranking` that has not failed or abstained, unless it has answered already.
fn first_not_silent(ranking: &[usize], state: &Deliberation) -> Vec<usize> {
    match ranking.iter().find(|&&parser| !state.is_silent(parser)) {
        Some(parser) if !state.asked.contains(parser) => vec![*parser],
        _ => Vec::new(),
    }
}

/// The parsers, from the highest predicted span F1 on this reference down.
fn ranked_on_reference(model: &MetaModel, state: &Deliberation) -> Vec<usize> {
    let predict = |parser: &ParserModel| parser.from_string.predict_span_f1(&state.features);
    ranked(model.parsers.iter().map(predict))
}

/// The parsers that have a field assigned to them and have not been asked yet.
fn unasked_assignees(model: &MetaModel, state: &Deliberation, strategy: &Strategy) -> Vec<usize> {
    let Some(assigned) = assign_fields(model, state, strategy) else {
        return Vec::new();
    };
    let has_a_field = |parser| {
        Field::ALL
            .iter()
            .any(|&field| assigned[field] == Some(parser))
    };
    unasked(model, state)
        .filter(|&parser| has_a_field(parser))
        .collect()
}

/// The next parser of the cascade, with every unfitted one: nothing says when an unfitted parser is
/// worth asking, so it always is.
fn cascade_round(model: &MetaModel, state: &Deliberation) -> Vec<usize> {
    let next = next_in_cascade(model, state);
    let is_unfitted = |parser: usize| model.parsers[parser].microseconds.is_none();
    unasked(model, state)
        .filter(|&parser| next == Some(parser) || is_unfitted(parser))
        .collect()
}

/// The most promising parser that is still worth its time, while a field is in doubt.
fn next_in_cascade(model: &MetaModel, state: &Deliberation) -> Option<usize> {
    let decision = &state.decision;
    let is_in_doubt = decision.weakest_probability < model.doubt
        || decision.mending_probability > Some(NEGLIGIBLE_MENDING);
    if !state.answers.is_empty() && !is_in_doubt {
        return None;
    }

    let mut best: Option<(usize, f32)> = None;
    let leader =
        leading(model, &state.answers).filter(|_| model.cost > 0.0 && model.arbiter.is_some());
    let least_f1 = leader.map_or(0.0, |leader| {
        model.parsers[leader.parser].span_f1() - MAX_LAG_OF_SECOND_OPINION
    });
    for parser in
        unasked(model, state).filter(|&parser| model.parsers[parser].span_f1() >= least_f1)
    {
        let Some(merit) = cascade_merit(&model.parsers[parser], model.cost, state) else {
            continue;
        };
        // A tie goes to the later parser.
        if best.is_none_or(|(_, best_merit)| merit.total_cmp(&best_merit).is_ge()) {
            best = Some((parser, merit));
        }
    }
    best.map(|(parser, _)| parser)
}

/// The span F1 predicted for `parser`, less the price of its time at `cost_per_ms`. `None` if it is
/// unfitted or not worth that price.
fn cascade_merit(parser: &ParserModel, cost_per_ms: f32, state: &Deliberation) -> Option<f32> {
    let milliseconds = parser.microseconds? / 1000.0;
    let price = cost_per_ms * milliseconds;
    let is_worth_asking = price < expected_gain(state);
    if !is_worth_asking {
        return None;
    }

    let mut merit = parser.from_string.predict_span_f1(&state.features) - price;
    if state.answers.is_empty() {
        merit -= first_parser_penalty(milliseconds);
    }
    Some(merit)
}

/// The span F1 that one more answer is expected to add; infinite before the first.
///
/// Without an arbiter it goes by the doubt. Doubt that several answers have not removed lies in the
/// reference, so each further answer promises less than the last.
fn expected_gain(state: &Deliberation) -> f32 {
    if let Some(mending) = state.decision.mending_probability
        && !state.answers.is_empty()
    {
        return F1_GAIN_OF_MENDING * mending;
    }
    let doubt = 1.0 - state.decision.weakest_probability;
    F1_GAIN_PER_DOUBT * doubt / state.answers.len() as f32
}

fn first_parser_penalty(milliseconds: f32) -> f32 {
    (FIRST_PARSER_F1_PENALTY_PER_MS * milliseconds).min(MAX_FIRST_PARSER_F1_PENALTY)
}

/// The parser of each field, if `strategy` assigns fields before any parser runs. A silent parser
/// is passed over.
///
/// A field that the model does not know is assigned to nobody, so that adding a field to parsrec
/// does not change which parsers a stored model asks.
pub fn assign_fields(
    model: &MetaModel,
    state: &Deliberation,
    strategy: &Strategy,
) -> Option<PerField<Option<usize>>> {
    let parsers = model.parsers.iter();
    let merits: Vec<PerField<f32>> = match strategy {
        Strategy::Hybrid => parsers.map(|parser| parser.span_f1.fields).collect(),
        Strategy::FieldFromString => parsers
            .map(|parser| parser.from_string.predict_fields(&state.features))
            .collect(),
        _ => return None,
    };

    Some(PerField::from_fn(|field| {
        if !model.is_known[field] {
            return None;
        }
        // `max_by` takes the last of equals, so reversing gives a tie to the first parser.
        (0..merits.len())
            .rev()
            .filter(|&parser| !state.is_silent(parser))
            .max_by(|&left, &right| merits[left][field].total_cmp(&merits[right][field]))
    }))
}

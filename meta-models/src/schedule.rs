//! Decides which parsers a strategy asks next about a reference.

use parsrec_reference::Field;

use crate::deliberation::Deliberation;
use crate::model::{MetaModel, ParserModel};
use crate::per_field::PerField;
use crate::strategy::Strategy;

/// The span F1 that a second opinion gains on a reference, for each unit of doubt in its weakest
/// field.
const F1_GAIN_PER_DOUBT: f32 = 0.04;
/// Most references need one parser, so the cascade starts with a quick one whatever the cost
/// setting. It gives up this much predicted span F1 for a millisecond, up to the limit below.
const FIRST_PARSER_F1_PENALTY_PER_MS: f32 = 0.1;
const MAX_FIRST_PARSER_F1_PENALTY: f32 = 0.03;

/// The parsers to ask next, in the panel's order; none when the strategy is done.
pub fn next_parsers(model: &MetaModel, state: &Deliberation, strategy: &Strategy) -> Vec<usize> {
    let mut wanted = Vec::new();
    match strategy {
        Strategy::Everyone | Strategy::Vote => wanted.extend(unasked(model, state)),
        Strategy::Cascade => {
            // Nothing says when an unfitted parser is worth asking, so it always is.
            let is_unfitted = |parser: &usize| model.parsers[*parser].microseconds.is_none();
            wanted.extend(unasked(model, state).filter(is_unfitted));
            if let Some(parser) = next_in_cascade(model, state) {
                wanted.push(parser);
            }
        }
        Strategy::PerReference => {
            let merits = model
                .parsers
                .iter()
                .map(|parser| parser.from_string.predict_span_f1(&state.features));
            return first_not_silent(&ranked(merits), state);
        }
        Strategy::Ranked(ranking) => return first_not_silent(ranking, state),
        Strategy::FieldFromString | Strategy::Hybrid => {
            if let Some(assigned) = assign_fields(model, state, strategy) {
                wanted.extend(Field::ALL.iter().filter_map(|&field| assigned[field]));
            }
        }
    }
    wanted.retain(|parser| !state.asked.contains(parser));
    wanted.sort_unstable();
    wanted.dedup();
    wanted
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

/// The most promising parser that is still worth its time, while a main field is in doubt.
fn next_in_cascade(model: &MetaModel, state: &Deliberation) -> Option<usize> {
    let is_first = state.answers.is_empty();
    let weakest = state.decision.weakest_probability;
    if !is_first && weakest >= model.doubt {
        return None;
    }

    // Doubt that several answers have not removed lies in the reference, so each further answer
    // promises less than the last. Before any parser is asked, the expected gain is infinite.
    let expected_gain = F1_GAIN_PER_DOUBT * (1.0 - weakest) / state.answers.len() as f32;
    let merit_if_worth_asking = |parser: &ParserModel| {
        let milliseconds = parser.microseconds? / 1000.0;
        let price = model.cost * milliseconds;
        let penalty = if is_first {
            first_parser_penalty(milliseconds)
        } else {
            0.0
        };
        (price < expected_gain)
            .then(|| parser.from_string.predict_span_f1(&state.features) - price - penalty)
    };

    let (best, _) = unasked(model, state)
        .filter_map(|parser| Some((parser, merit_if_worth_asking(&model.parsers[parser])?)))
        .max_by(|(_, left), (_, right)| left.total_cmp(right))?;
    Some(best)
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

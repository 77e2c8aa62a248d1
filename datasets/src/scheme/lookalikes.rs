//! Corpora often give a book's extent ("212 p.") as its pages, and the day of reading as its date.

use std::ops::Range;

use parsrec_reference::Field::{Accessed, Date, Note, Pages};
use parsrec_reference::labels::LabelSet;
use parsrec_reference::tokens::{Cues, Mark, Shape};

use super::draft::Draft;

/// How far before its date a word such as "accessed" may stand.
const MAX_ACCESSED_DISTANCE_TOKENS: usize = 2;

/// Relabels an extent as a note, and a day of reading as the date accessed.
pub(super) fn correct(draft: &mut Draft) {
    for run in draft.runs() {
        let field = run.labels.and_then(LabelSet::single);
        let tokens = run.tokens;
        let is_number = |&index: &usize| draft.tokens[index].is_number();
        let Some(last_number) = tokens.clone().rfind(is_number) else {
            continue;
        };

        if field == Some(Pages) && is_extent(draft, &tokens, last_number) {
            let end_of_unit = last_number + 2;
            draft.paint_tokens(tokens.start..tokens.end.max(end_of_unit), Note);
        } else if field == Some(Date) && is_day_of_reading(draft, tokens.start) {
            draft.paint_tokens(tokens, Accessed);
        }
    }
}

/// Whether the token `number` is a count of pages, with its unit after it.
fn is_extent(draft: &Draft, run: &Range<usize>, number: usize) -> bool {
    let unit = number + 1;
    let Some(unit_token) = draft.tokens.get(unit) else {
        return false;
    };
    let is_unit = unit_token.is(Cues::PAGE)
        && unit_token.shape != Shape::Caseless
        && !unit_token.before.has(Mark::Comma)
        && !matches!(draft.word_at(unit), "s" | "ss");
    let is_unit_available = run.contains(&unit) || is_in_no_field(draft, unit);
    let ends_range = number > run.start && draft.tokens[number].before.has(Mark::Dash);
    let unit_announces_page = draft
        .tokens
        .get(unit + 1)
        .is_some_and(|next| next.is_number() && next.shape != Shape::Year);

    is_unit && is_unit_available && !ends_range && !unit_announces_page
}

/// Whether a word such as "accessed" opens the date at `start`, or stands shortly before it.
fn is_day_of_reading(draft: &Draft, start: usize) -> bool {
    let earliest = start.saturating_sub(MAX_ACCESSED_DISTANCE_TOKENS);
    (earliest..=start).any(|cue| {
        draft.tokens[cue].is(Cues::ACCESSED)
            && (cue..start).all(|index| is_in_no_field(draft, index))
    })
}

fn is_in_no_field(draft: &Draft, index: usize) -> bool {
    draft.labels[index].is_none_or(|labels| labels == LabelSet::NO_FIELD)
}

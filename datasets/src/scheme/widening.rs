//! Widens spans over the unpainted words that belong to them.

use parsrec_reference::Field;
use parsrec_reference::labels::LabelSet;
use parsrec_reference::tokens::{Cues, Shape};

use super::draft::Draft;

/// "et al.", and a name of a few words.
const MAX_COLLABORATION_TOKENS: usize = 8;

/// A list of names is one span, with its "and"; so is a range of pages, with its "to".
pub(super) fn join_lists_and_ranges(draft: &mut Draft) {
    for index in 1..draft.tokens.len().saturating_sub(1) {
        let Some(field) = draft.field_at(index - 1) else {
            continue;
        };
        let is_gap = draft.labels[index].is_none() && draft.field_at(index + 1) == Some(field);
        if is_gap && is_joining_word(draft, index, field) {
            draft.labels[index] = Some(field.into());
        }
    }
}

fn is_joining_word(draft: &Draft, index: usize, field: Field) -> bool {
    if field == Field::Pages {
        return matches!(draft.word_at(index), "to" | "bis" | "à" | "a");
    }
    field.is_names() && draft.tokens[index].is(Cues::AND | Cues::PARTICLE | Cues::SUFFIX)
}

/// A collaboration after "et al." is one span with the authors before it.
pub(super) fn join_collaboration(draft: &mut Draft) {
    let Some(authors) = draft.runs_of(Field::Author).into_iter().next() else {
        return;
    };
    let is_free = |&index: &usize| {
        draft.field_at(index) == Some(Field::Author) || draft.may_relabel(index, LabelSet::EMPTY)
    };
    let last_word = (authors.end..draft.tokens.len())
        .take(MAX_COLLABORATION_TOKENS)
        .take_while(is_free)
        .find(|&index| draft.word_at(index).to_lowercase().starts_with("collab"));
    // In "with the collaboration of", the word ends no name.
    let ends_name = |&index: &usize| {
        let next = draft.tokens.get(index + 1);
        next.is_none_or(|next| !next.is(Cues::FUNCTION_WORD) || !next.before.is_bare())
    };
    if let Some(last_word) = last_word.filter(ends_name) {
        draft.paint_tokens(authors.end..last_word + 1, Field::Author);
    }
}

/// A date takes in the month, day and letter beside its year.
pub(super) fn widen_dates(draft: &mut Draft) {
    let count = draft.tokens.len();
    for index in 1..count {
        extend_date(draft, index - 1, index);
    }
    for index in (1..count).rev() {
        extend_date(draft, index, index - 1);
    }
}

/// Extends a date from the token `from` to its neighbour `to`, if that is a part of it.
fn extend_date(draft: &mut Draft, from: usize, to: usize) {
    if draft.labels[to].is_some() || draft.field_at(from) != Some(Field::Date) {
        return;
    }
    let token = &draft.tokens[to];
    let is_day = token.is_number() && token.length <= 2 && draft.tokens[from].is(Cues::MONTH);
    let is_year_letter = from < to && token.shape == Shape::LowerLetter && token.before.is_empty();
    if token.is(Cues::MONTH) || is_day || is_year_letter {
        draft.labels[to] = Some(Field::Date.into());
    }
}

//! Numbers and dates that corpora give to the nearest field they have: a book's extent ("212 p.")
//! to its pages, and the day of reading or the year of a first edition to its date.

use std::ops::Range;

use parsrec_reference::Field::{
    Accessed, Date, Edition, Issue, NumberOfPages, OriginalDate, Pages, Volume,
};
use parsrec_reference::labels::LabelSet;
use parsrec_reference::tokens::{Cues, Mark, Shape, Token};

use super::draft::Draft;

/// How far before its date a word such as "accessed" may stand.
const MAX_ACCESSED_DISTANCE_TOKENS: usize = 2;
/// Closer years with a slash between them are one date, as "1999/2000" is.
const MIN_YEARS_TO_REPRINT: u32 = 3;

pub(super) fn correct(draft: &mut Draft) {
    for index in 1..draft.tokens.len() {
        label_extent(draft, index - 1);
        label_original_year(draft, index - 1, index);
        label_original_year(draft, index, index - 1);
    }
    if !draft.is_exact {
        for run in draft.runs_of(Edition) {
            doubt_number_before_edition(draft, run);
        }
    }
    for run in draft.runs_of(Date) {
        let has_number = draft.tokens[run.clone()].iter().any(Token::is_number);
        if has_number && is_day_of_reading(draft, run.start) {
            draft.paint_tokens(run, Accessed);
        }
    }
}

/// Labels the token `number` if it is a count of pages, with its unit after it.
fn label_extent(draft: &mut Draft, number: usize) {
    let unit = number + 1;
    let is_free = |index| draft.may_relabel(index, Pages.into());
    if !is_extent(draft, number) || !is_free(number) || !is_free(unit) {
        return;
    }
    let has_front_matter =
        number > 0 && draft.tokens[number - 1].shape == Shape::Roman && is_free(number - 1);
    let start = number - usize::from(has_front_matter);
    draft.paint_tokens(start..unit, NumberOfPages);
    draft.labels[unit] = Some(LabelSet::NO_FIELD);
}

fn is_extent(draft: &Draft, number: usize) -> bool {
    let count = &draft.tokens[number];
    let unit = &draft.tokens[number + 1];
    let is_unit = unit.is(Cues::PAGE)
        && unit.shape != Shape::Caseless
        && unit.before.is_bare()
        && !matches!(draft.word_at(number + 1), "s" | "ss");
    let ends_range =
        number > 0 && count.before.has(Mark::Dash) && draft.tokens[number - 1].is_number();
    let unit_announces_page = draft.tokens.get(number + 2).is_some_and(|next| {
        let is_page = matches!(next.shape, Shape::Number | Shape::Roman);
        is_page && !next.before.has_any([Mark::Comma, Mark::Semicolon])
    });
    count.is_number() && is_unit && !ends_range && !unit_announces_page
}

/// The number of "2. Aufl." is often given as a volume or an issue.
fn doubt_number_before_edition(draft: &mut Draft, edition: Range<usize>) {
    let tokens = &draft.tokens[edition.clone()];
    if edition.start == 0 || tokens.iter().any(Token::is_number) {
        return;
    }
    let number = edition.start - 1;
    if let Some(field @ (Volume | Issue)) = draft.field_at(number)
        && tokens[0].before.has(Mark::Dot)
    {
        draft.labels[number] = Some(LabelSet::of(&[field, Edition]));
        if edition.len() == 1 && tokens[0].is(Cues::EDITION) {
            draft.paint_tokens(edition, LabelSet::NO_FIELD);
        }
    }
}

/// Labels the earlier of two neighbouring years, as in "1911/1984" and "1984 [1911]".
fn label_original_year(draft: &mut Draft, original: usize, issued: usize) {
    let earlier = &draft.tokens[original];
    let later = &draft.tokens[issued];
    let are_years = earlier.shape == Shape::Year && later.shape == Shape::Year;
    if !are_years || earlier.number >= later.number {
        return;
    }
    let between = draft.tokens[original.max(issued)].before;
    let is_bracketed = earlier.before.has(Mark::OpenSquare) && earlier.after.has(Mark::CloseSquare);
    let is_set_apart = between.has_any([Mark::Slash, Mark::OpenRound, Mark::OpenSquare])
        && later.number - earlier.number >= MIN_YEARS_TO_REPRINT;

    let is_free = |index| draft.may_relabel(index, Date.into());
    let has_date = [original, issued]
        .iter()
        .any(|&index| draft.field_at(index) == Some(Date));
    if (is_bracketed || is_set_apart) && has_date && is_free(original) && is_free(issued) {
        draft.labels[original] = Some(OriginalDate.into());
        draft.labels[issued] = Some(Date.into());
    }
}

/// Whether a word such as "accessed" opens the date at `start`, or stands shortly before it.
fn is_day_of_reading(draft: &Draft, start: usize) -> bool {
    let earliest = start.saturating_sub(MAX_ACCESSED_DISTANCE_TOKENS);
    (earliest..=start)
        .any(|cue| draft.tokens[cue].is(Cues::ACCESSED) && is_in_no_field(draft, cue..start))
}

fn is_in_no_field(draft: &Draft, tokens: Range<usize>) -> bool {
    draft.labels[tokens]
        .iter()
        .all(|labels| labels.is_none_or(|labels| labels == LabelSet::NO_FIELD))
}

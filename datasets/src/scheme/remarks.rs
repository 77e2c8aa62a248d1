//! Sorts out what corpora call "note" or "other", or leave unlabelled.

use std::ops::Range;

use parsrec_reference::Field::{
    Accessed, Archive, ArchiveLocation, CitationNumber, Date, Edition, EventDate, EventPlace,
    EventTitle, Genre, Issue, Language, Locator, Medium, Note, Number, NumberOfPages, OriginalDate,
    OriginalTitle, Pages, Series, Status, Version, Volume,
};
use parsrec_reference::labels::LabelSet;
use parsrec_reference::tokens::{Cues, Mark, Shape, Token, tokens_in};

use super::cue_words::{self, ARTICLE_WORDS, is_part_of_date};
use super::draft::Draft;

// A remark that is longer than this says more than the one field.
const MAX_ACCESSED_TOKENS: usize = 9;
const MAX_THESIS_TOKENS: usize = 4;
const MAX_EDITION_TOKENS: usize = 6;
const MAX_SHORT_NOTE_TOKENS: usize = 5;

/// Words of no field that [`Cues::ANNOUNCING`] lacks.
const OTHER_CUE_WORDS: [&str; 7] = ["f", "ff", "unter", "de", "di", "第", "제"];

impl Draft {
    /// Labels what a corpus calls a note, which may be a field that the corpus lacks.
    pub fn paint_note(&mut self, bytes: &Range<usize>) {
        let labels = labels_of_note(self.tokens_in(bytes));
        self.paint_remark(bytes, labels);
    }

    /// Labels a remark by its keywords, or else as `otherwise`.
    pub fn paint_remark(&mut self, bytes: &Range<usize>, otherwise: impl Into<LabelSet>) {
        let run = tokens_in(&self.tokens, bytes);
        let has_identifier = self.tokens[run.clone()]
            .iter()
            .any(|token| token.is_link() || token.is(Cues::PMID | Cues::ISBN));
        if has_identifier {
            // Identifiers are found by their form later, and the words before them announce them.
            return;
        }
        let labels = classify(self, run.clone()).unwrap_or(otherwise.into());
        self.paint_tokens(run, labels);
    }
}

fn labels_of_note(tokens: &[Token]) -> LabelSet {
    let mut labels = LabelSet::from(Note);
    if tokens.len() <= MAX_SHORT_NOTE_TOKENS {
        labels = labels | LabelSet::of(&[Genre, Medium, Status, Language, Archive, Series]);
    }
    if has_number(tokens) {
        let numbers = [Number, Version, Locator, NumberOfPages, ArchiveLocation];
        labels = labels | LabelSet::of(&numbers) | OriginalDate;
    }
    if has_word(tokens, Cues::MEETING) || has_word(tokens, Cues::MONTH) {
        labels = labels | LabelSet::of(&[EventTitle, EventPlace, EventDate]);
    }
    if has_word(tokens, Cues::ACCESSED) {
        labels = labels | Accessed | Archive;
    }
    let is_bracketed = tokens
        .first()
        .is_some_and(|first| first.before.has(Mark::OpenSquare));
    if is_bracketed {
        labels = labels | OriginalTitle;
    }
    // Each of these fields may have words that announce it.
    if labels == Note.into() {
        labels
    } else {
        labels | LabelSet::NO_FIELD
    }
}

/// Labels a run that the corpus left unpainted. What no rule settles gets `otherwise`.
pub(super) fn label_leftover(draft: &mut Draft, mut run: Range<usize>, otherwise: LabelSet) {
    let opens_with_number = run.start == 0 && draft.tokens[0].shape == Shape::Number;
    if opens_with_number && draft.tokens.len() > 1 {
        draft.paint_tokens(0..1, CitationNumber);
        run.start = 1;
    } else if otherwise.contains(Pages)
        && let Some(number) = find_article_number(draft, &run)
    {
        draft.paint_tokens(run.start..number.start, LabelSet::NO_FIELD);
        run.start = number.end;
        draft.paint_tokens(number, Pages);
    }

    // A leftover often holds several remarks: "[cited 3 May 2020]. Available from:".
    if let Some(accessed) = find_day_of_reading(draft, &run) {
        label_remark(draft, run.start..accessed.start, otherwise);
        run.start = accessed.end;
        label_remark(draft, accessed, otherwise);
    }
    label_remark(draft, run, otherwise);
}

/// The article number that opens `run`. Corpora often leave it untagged, as in "9:e112963" and
/// "9, Article 12".
fn find_article_number(draft: &Draft, run: &Range<usize>) -> Option<Range<usize>> {
    let previous = run.start.checked_sub(1)?;
    let gap = draft.tokens[run.start].before;
    let follows_volume = matches!(draft.field_at(previous), Some(Volume | Issue))
        && gap.has_any([Mark::Colon, Mark::Comma]);
    let is_cue = |index| ARTICLE_WORDS.contains(&draft.word_at(index).to_lowercase().as_str());
    let is_announced = draft.word_at(run.start).to_lowercase().starts_with("art");
    let start = run.clone().find(|&index| !is_announced || !is_cue(index))?;

    let first = &draft.tokens[start];
    let has_prefix = first.shape == Shape::LowerLetter && first.after.is_empty();
    let digits = start + usize::from(has_prefix);
    if !follows_volume || digits >= run.end {
        return None;
    }

    let number = &draft.tokens[digits];
    let is_single_number = number.shape == Shape::Number && !number.after.has(Mark::Dash);
    is_single_number.then_some(start..digits + 1)
}

/// The tokens of `run` from a word such as "cited" to the end of the date after it.
fn find_day_of_reading(draft: &Draft, run: &Range<usize>) -> Option<Range<usize>> {
    let tokens = &draft.tokens[run.clone()];
    let cue = tokens.iter().position(|token| token.is(Cues::ACCESSED))?;
    let last_of_date = tokens.iter().rposition(is_part_of_date)?;
    (cue < last_of_date).then_some(run.start + cue..run.start + last_of_date + 1)
}

fn label_remark(draft: &mut Draft, run: Range<usize>, mut otherwise: LabelSet) {
    if run.is_empty() {
        return;
    }
    let tokens = &draft.tokens[run.clone()];
    if tokens.iter().any(|token| token.is(Cues::MONTH)) {
        otherwise = otherwise | Date;
    }

    let labels = classify(draft, run.clone()).unwrap_or(otherwise);
    draft.paint_tokens(run.clone(), labels);
    if let Some(field) = labels.single() {
        cue_words::strip(draft, field, run);
    }
}

/// The label that the keywords of a remark settle, if any.
fn classify(draft: &Draft, run: Range<usize>) -> Option<LabelSet> {
    let tokens = &draft.tokens[run.clone()];
    let is_cue_word = |index: usize| {
        draft.tokens[index].is(Cues::ANNOUNCING) || OTHER_CUE_WORDS.contains(&draft.word_at(index))
    };

    if run.into_iter().all(is_cue_word) {
        Some(LabelSet::NO_FIELD)
    } else if is_day_of_reading(tokens) {
        Some(Accessed.into())
    } else if is_kind_of_thesis(tokens) {
        Some(Genre.into())
    } else if is_edition(tokens) {
        Some(Edition.into())
    } else {
        None
    }
}

fn is_day_of_reading(tokens: &[Token]) -> bool {
    tokens.len() <= MAX_ACCESSED_TOKENS && has_word(tokens, Cues::ACCESSED) && has_number(tokens)
}

fn is_kind_of_thesis(tokens: &[Token]) -> bool {
    tokens.len() <= MAX_THESIS_TOKENS
        && has_word(tokens, Cues::THESIS)
        && !has_word(tokens, Cues::INSTITUTION)
}

fn is_edition(tokens: &[Token]) -> bool {
    let ends_with_edition = tokens.last().is_some_and(|last| last.is(Cues::EDITION));
    let may_mean_editor = has_word(tokens, Cues::EDITOR) && !has_number(tokens);
    tokens.len() <= MAX_EDITION_TOKENS
        && has_word(tokens, Cues::EDITION)
        && ends_with_edition
        && !may_mean_editor
}

/// Whether a token of more than one letter is one of `cues`.
fn has_word(tokens: &[Token], cues: Cues) -> bool {
    tokens
        .iter()
        .any(|token| token.length > 1 && token.is(cues))
}

fn has_number(tokens: &[Token]) -> bool {
    tokens.iter().any(Token::is_number)
}

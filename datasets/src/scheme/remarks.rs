//! Sorts out what corpora call "note" or "other", or leave unlabelled.

use std::ops::Range;

use parsrec_reference::Field::{
    Accessed, CitationNumber, Date, Edition, Genre, Issue, Pages, Volume,
};
use parsrec_reference::labels::LabelSet;
use parsrec_reference::tokens::{Cues, Mark, Shape, Token, tokens_in};

use super::cue_words::{self, is_part_of_date};
use super::draft::Draft;

// A remark that is longer than this says more than the one field.
const MAX_ACCESSED_TOKENS: usize = 9;
const MAX_THESIS_TOKENS: usize = 4;
const MAX_EDITION_TOKENS: usize = 6;

/// Words of no field that [`Cues::ANNOUNCING`] lacks.
const OTHER_CUE_WORDS: [&str; 7] = ["f", "ff", "unter", "de", "di", "第", "제"];

impl Draft {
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

/// Labels a run that the corpus left unpainted. What no rule settles gets `otherwise`.
pub(super) fn label_leftover(draft: &mut Draft, mut run: Range<usize>, otherwise: LabelSet) {
    let opens_with_number = run.start == 0 && draft.tokens[0].shape == Shape::Number;
    if opens_with_number && draft.tokens.len() > 1 {
        draft.paint_tokens(0..1, CitationNumber);
        run.start = 1;
    } else if otherwise.contains(Pages)
        && let Some(end) = end_of_article_number(draft, &run)
    {
        draft.paint_tokens(run.start..end, Pages);
        run.start = end;
    }

    // A leftover often holds several remarks: "[cited 3 May 2020]. Available from:".
    if let Some(accessed) = find_day_of_reading(draft, &run) {
        label_remark(draft, run.start..accessed.start, otherwise);
        run.start = accessed.end;
        label_remark(draft, accessed, otherwise);
    }
    label_remark(draft, run, otherwise);
}

/// Where an article number that opens `run` ends. Corpora often leave it untagged, as in
/// "9:e112963".
fn end_of_article_number(draft: &Draft, run: &Range<usize>) -> Option<usize> {
    let previous = run.start.checked_sub(1)?;
    let first = &draft.tokens[run.start];
    let follows_volume = matches!(draft.field_at(previous), Some(Volume | Issue))
        && first.before.has_any([Mark::Colon, Mark::Comma]);
    let has_prefix = first.shape == Shape::LowerLetter && first.after.is_empty();
    let digits = run.start + usize::from(has_prefix);
    if !follows_volume || digits >= run.end {
        return None;
    }

    let number = &draft.tokens[digits];
    let is_single_number = number.shape == Shape::Number && !number.after.has(Mark::Dash);
    is_single_number.then_some(digits + 1)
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

//! Reports and preprints: the number in "Technical Report TR-12", and "arXiv preprint".

use std::ops::Range;

use parsrec_reference::Field::{
    Arxiv, Container, Genre, Issue, Note, Number, Publisher, Series, Title, Version, Volume,
};
use parsrec_reference::labels::LabelSet;
use parsrec_reference::tokens::{Cues, Shape, Token, tokens_in};

use super::draft::Draft;

/// Besides "arXiv" and "CoRR", the words that announce an arXiv identifier.
const PREPRINT_WORDS: [&str; 9] = [
    "preprint",
    "arxivpreprint",
    "e",
    "print",
    "prints",
    "eprint",
    "eprints",
    "abs",
    "vol",
];
/// The longest announcement is "arXiv e-prints, vol. abs/".
const MAX_PREPRINT_TOKENS: usize = 6;

impl Draft {
    /// Labels the number of a report or a case, without a word such as "No." before it.
    pub fn paint_number(&mut self, bytes: &Range<usize>) {
        self.paint_number_tokens(tokens_in(&self.tokens, bytes));
    }

    fn paint_number_tokens(&mut self, run: Range<usize>) {
        let mut start = run.start;
        while start + 1 < run.end && announces_number(self, start) {
            start += 1;
        }
        self.paint_tokens(run.start..start, LabelSet::NO_FIELD);
        self.paint_tokens(start..run.end, Number);
    }
}

pub(super) fn correct(draft: &mut Draft) {
    for run in draft.runs_of(Arxiv) {
        clear_preprint_words(draft, run);
    }
    for run in draft.runs_of(Genre) {
        split_genre(draft, run);
    }
    for run in draft.runs_of(Series) {
        doubt_series(draft, run);
    }
}

fn announces_number(draft: &Draft, index: usize) -> bool {
    let token = &draft.tokens[index];
    let is_cue = token.is(Cues::ISSUE) && !token.after.joins();
    (is_cue && draft.word_at(index) != "H") || draft.word_at(index) == "Case"
}

/// Takes "arXiv preprint" or "CoRR" out of its field, if that says nothing else.
fn clear_preprint_words(draft: &mut Draft, run: Range<usize>) {
    let Some(link) = run.into_iter().find(|&index| draft.tokens[index].is_link()) else {
        return;
    };
    let is_wording = |index: usize| {
        let word = draft.word_at(index).to_lowercase();
        let is_cue = draft.tokens[index].is(Cues::ARXIV) || PREPRINT_WORDS.contains(&word.as_str());
        is_cue && draft.field_at(index) != Some(Title)
    };
    let words = (0..link).rev().take(MAX_PREPRINT_TOKENS);
    let mut start = link - words.take_while(|&index| is_wording(index)).count();

    let continues_name = |index: usize| {
        let field = draft.field_at(index);
        let is_name = field.is_some_and(|field| field.is_names())
            || matches!(field, Some(Container | Publisher));
        is_name && index > 0 && draft.field_at(index - 1) == field
    };
    while start < link && continues_name(start) {
        start += 1;
    }
    draft.paint_tokens(start..link, LabelSet::NO_FIELD);
}

fn split_genre(draft: &mut Draft, run: Range<usize>) {
    let Some(digits) = run.clone().find(|&index| draft.tokens[index].is_number()) else {
        return;
    };
    let mut start = digits;
    while start > run.start && opens_number(draft, start - 1) {
        start -= 1;
    }

    let rest = &draft.tokens[digits..run.end];
    let is_lone_year = start == digits && rest.len() == 1 && rest[0].shape == Shape::Year;
    let has_words = rest
        .iter()
        .any(|token| is_word(token) && !token.before.joins());
    if has_words || is_lone_year {
        let possible = LabelSet::of(&[Genre, Number, Version, Note]);
        draft.paint_tokens(start..run.end, possible | LabelSet::NO_FIELD);
    } else {
        draft.paint_number_tokens(start..run.end);
    }
}

/// Whether a token before the digits of a number is a part of it, or announces it.
fn opens_number(draft: &Draft, index: usize) -> bool {
    let token = &draft.tokens[index];
    let is_kind = token.is(Cues::REPORT | Cues::THESIS) && draft.word_at(index) != "TR";
    let is_code = !is_word(token) || !token.after.is_spaced();
    announces_number(draft, index) || (is_code && !is_kind)
}

fn is_word(token: &Token) -> bool {
    matches!(
        token.shape,
        Shape::Lower | Shape::Capitalised | Shape::Caseless
    )
}

/// "Working Paper 123" is a series and a volume, or a genre and a number.
fn doubt_series(draft: &mut Draft, run: Range<usize>) {
    let tokens = &draft.tokens[run.clone()];
    if !tokens.iter().any(|token| token.is(Cues::REPORT)) {
        return;
    }
    let digits = run.clone().find(|&index| draft.tokens[index].is_number());
    let mut start = digits.unwrap_or(run.end);
    while digits.is_some() && start > run.start && opens_number(draft, start - 1) {
        start -= 1;
    }
    let numbers = LabelSet::of(&[Volume, Number]);
    draft.paint_tokens(run.start..start, LabelSet::of(&[Series, Genre]));
    draft.paint_tokens(start..run.end, numbers | Series | LabelSet::NO_FIELD);

    let mut next = run.end;
    if next + 1 < draft.tokens.len() && announces_number(draft, next) {
        draft.labels[next] = Some(LabelSet::NO_FIELD);
        next += 1;
    }
    while next < draft.tokens.len()
        && let Some(field @ (Volume | Issue)) = draft.field_at(next)
    {
        draft.labels[next] = Some(numbers | field);
        next += 1;
    }
}

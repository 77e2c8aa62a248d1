//! The hashed features of each token of a passage.
//!
//! Training draws among a token's features in order, so the order matters.

use parsrec_reference::known::KnownCues;
use parsrec_reference::tokens::{Cues, Mark, Shape, Token};

use super::crf::TokenFeatures;
use super::passage::{LineBreak, Passage};
use crate::finder::hashing::{Vocabulary, form, punctuated, rough_size, row, word};

/// A token sees up to so many tokens before it in its note.
const TOKENS_BEHIND: usize = 31;
/// And up to so many after it.
const TOKENS_AHEAD: usize = 30;
/// Words in lower case, a sign of prose, are counted among so many tokens before it.
const PROSE_TOKENS_BEHIND: usize = 6;
/// And among so many after it.
const PROSE_TOKENS_AHEAD: usize = 8;
/// A word of up to so many letters may be an abbreviation.
const SHORT_WORD_LETTERS: usize = 3;

/// The features of each token.
pub fn features(passage: &Passage, vocabulary: &Vocabulary) -> Vec<TokenFeatures> {
    let indices = 0..passage.tokens.len();
    let extractor = Extractor {
        passage,
        cues: &vocabulary.cues,
        roles: vocabulary.lexicon.typical_roles(&passage.tokens),
        starts_note: indices
            .clone()
            .map(|index| passage.starts_note(index))
            .collect(),
    };
    indices.map(|index| extractor.features(index)).collect()
}

struct Extractor<'a> {
    passage: &'a Passage,
    cues: &'a KnownCues,
    /// For each token, the roles that it is typical of.
    roles: Vec<u64>,
    /// For each token, whether a note seems to start there.
    starts_note: Vec<bool>,
}

impl Extractor<'_> {
    fn features(&self, index: usize) -> TokenFeatures {
        let window = Window::around(&self.passage.tokens, index);
        let token = &window.token;
        let mark_before = u64::from(token.before.pattern);
        let line_break = self.passage.line_breaks[index].map_or(0, LineBreak::key);
        let is_note_number = u64::from(self.passage.note_number(index).is_some());
        let quoted = u64::from(token.quoted);
        let bracketed = u64::from(token.bracketed);

        let rows = [
            &window.spelling_rows()[..],
            &self.vocabulary_rows(&window, index),
            &[row(17, &[line_break, is_note_number, form(token)])],
            &self.rest_of_note(index).rows(token, self.cues),
            &[row(29, &[quoted, bracketed, form(token), mark_before])],
        ];
        let rows_after = std::array::from_fn(|label_before| {
            let label_before = label_before as u64;
            [
                row(40, &[label_before, mark_before]),
                row(41, &[label_before, line_break, is_note_number]),
                row(
                    42,
                    &[
                        label_before,
                        mark_before,
                        form(&window.previous),
                        form(token),
                    ],
                ),
            ]
        });
        TokenFeatures {
            rows: rows.concat(),
            rows_after,
        }
    }

    /// The cues and the roles of the token and its neighbours.
    fn vocabulary_rows(&self, window: &Window, index: usize) -> [u32; 6] {
        let Window {
            previous,
            token,
            next,
            second_next,
            ..
        } = window;
        let cues = |token: &Token| self.cues.key(token.cues);
        let mark_before = u64::from(token.before.pattern);
        let roles = self.roles[index];
        let next_roles = self.roles.get(index + 1).copied().unwrap_or(0);
        [
            row(11, &[cues(token), punctuated(token)]),
            row(12, &[cues(previous), mark_before, form(token)]),
            row(13, &[cues(next), form(token)]),
            row(14, &[cues(second_next), form(token)]),
            row(15, &[roles, punctuated(token)]),
            row(16, &[roles, next_roles, form(token), form(next)]),
        ]
    }

    fn rest_of_note(&self, index: usize) -> RestOfNote<'_> {
        let tokens = &self.passage.tokens;
        let earliest = index.saturating_sub(TOKENS_BEHIND);
        let start = (earliest..=index)
            .rfind(|&other| self.starts_note[other])
            .unwrap_or(earliest);
        let limit = tokens.len().min(index + 1 + TOKENS_AHEAD);
        let end = (index + 1..limit)
            .find(|&other| self.starts_note[other])
            .unwrap_or(limit);
        RestOfNote {
            behind: &tokens[start..index],
            ahead: &tokens[index + 1..end],
        }
    }
}

/// A token and its nearest neighbours. Past either end of the passage they are blank.
struct Window {
    second_previous: Token,
    previous: Token,
    token: Token,
    next: Token,
    second_next: Token,
    third_next: Token,
}

impl Window {
    fn around(tokens: &[Token], index: usize) -> Window {
        let neighbour = |offset: isize| {
            let neighbour = index
                .checked_add_signed(offset)
                .and_then(|index| tokens.get(index));
            neighbour.copied().unwrap_or_default()
        };
        Window {
            second_previous: neighbour(-2),
            previous: neighbour(-1),
            token: tokens[index],
            next: neighbour(1),
            second_next: neighbour(2),
            third_next: neighbour(3),
        }
    }

    /// The words, forms and punctuation in the window.
    fn spelling_rows(&self) -> [u32; 11] {
        let Window {
            second_previous,
            previous,
            token,
            next,
            second_next,
            third_next,
        } = self;
        let mark_before = u64::from(token.before.pattern);
        let onward = [
            punctuated(token),
            punctuated(next),
            punctuated(second_next),
            form(third_next),
        ];
        [
            row(0, &[word(token)]),
            row(1, &[word(previous), mark_before]),
            row(2, &[word(next)]),
            row(3, &[word(second_previous)]),
            row(4, &[word(previous), word(token)]),
            row(5, &[mark_before, punctuated(token)]),
            row(6, &[form(previous), mark_before, form(token)]),
            row(7, &onward[..2]),
            row(8, &onward[..3]),
            row(9, &onward),
            row(
                10,
                &[
                    punctuated(second_previous),
                    punctuated(previous),
                    form(token),
                ],
            ),
        ]
    }
}

/// The tokens on either side of one token, as far as they are in its note.
struct RestOfNote<'a> {
    behind: &'a [Token],
    ahead: &'a [Token],
}

/// The rough distances to the nearest tokens of some kind, from one up. Zero stands for none.
struct DistanceKeys {
    behind: u64,
    ahead: u64,
}

impl RestOfNote<'_> {
    fn nearest(&self, is_wanted: impl Fn(&Token) -> bool) -> DistanceKeys {
        let key = |distance: Option<usize>| distance.map_or(0, |tokens| 1 + rough_size(tokens));
        DistanceKeys {
            behind: key(self.behind.iter().rev().position(&is_wanted)),
            ahead: key(self.ahead.iter().position(&is_wanted)),
        }
    }

    /// How far `token` is from the years, stops, page numbers and prose of its note.
    fn rows(&self, token: &Token, cues: &KnownCues) -> [u32; 11] {
        let year = self.nearest(|token| token.shape == Shape::Year);
        let stop = self.nearest(ends_clause);
        let signal = self.nearest(|token| token.is(Cues::SIGNAL));
        let page = self.nearest(|token| token.shape == Shape::Number);
        let prose = self.nearest(|token| is_prose_word(token, cues));

        let has_year_ahead = year.ahead != 0;
        let has_page_ahead = page.ahead != 0;
        let has_year_in_clause = has_year_ahead && year.ahead <= stop.ahead + 1;
        let lower_ahead = count_lower_case(self.ahead.iter().take(PROSE_TOKENS_AHEAD));
        let lower_behind = count_lower_case(self.behind.iter().rev().take(PROSE_TOKENS_BEHIND));
        let mark_before = u64::from(token.before.pattern);
        [
            row(
                18,
                &[rough_size(self.behind.len()), form(token), year.ahead],
            ),
            row(19, &[year.behind, year.ahead]),
            row(20, &[year.behind, mark_before, has_year_ahead.into()]),
            row(21, &[year.ahead, prose.ahead, mark_before]),
            row(22, &[stop.behind, stop.ahead, has_year_in_clause.into()]),
            row(23, &[signal.behind, signal.ahead]),
            row(24, &[page.behind, page.ahead, has_year_ahead.into()]),
            row(25, &[prose.behind, prose.ahead]),
            row(26, &[lower_ahead, mark_before, form(token)]),
            row(27, &[lower_ahead, lower_behind]),
            row(
                28,
                &[
                    rough_size(self.ahead.len()),
                    has_year_ahead.into(),
                    has_page_ahead.into(),
                ],
            ),
        ]
    }
}

fn is_long_word(token: &Token) -> bool {
    usize::from(token.length) > SHORT_WORD_LETTERS
}

fn ends_clause(token: &Token) -> bool {
    token.after.has(Mark::Semicolon) || (token.after.has(Mark::Dot) && is_long_word(token))
}

fn is_prose_word(token: &Token, cues: &KnownCues) -> bool {
    token.shape == Shape::Lower && is_long_word(token) && cues.key(token.cues) == 0
}

fn count_lower_case<'a>(tokens: impl Iterator<Item = &'a Token>) -> u64 {
    tokens.filter(|token| token.shape == Shape::Lower).count() as u64
}

//! What is known about one token and its place in the reference.

use parsrec_reference::known::KnownCues;
use parsrec_reference::tokens::{Cues, Mark, Shape, Token};

use crate::lexicon::{PhraseMarks, Profile};

/// The bit of `phrase_edges` or `sentence_edges` that says a site is its segment's first token.
pub(super) const FIRST: u8 = 1;
/// The bit that says it is the last.
pub(super) const LAST: u8 = 2;

/// The landmarks: signs that divide a reference into its usual parts, one bit each.
pub(super) mod landmark {
    pub const YEAR: u8 = 1 << 0;
    /// A number before a dash, a colon or a bracket, as volumes and pages are.
    pub const LOCATOR: u8 = 1 << 1;
    pub const IN: u8 = 1 << 2;
    pub const EDITOR: u8 = 1 << 3;
    pub const CLOSING_QUOTE: u8 = 1 << 4;
    pub const VOLUME_OR_ISSUE: u8 = 1 << 5;
    pub const PUBLISHER_OR_THESIS: u8 = 1 << 6;
    /// A long word in lower case.
    pub const PROSE: u8 = 1 << 7;
}

/// The forms of numbers start here, above those of the other shapes.
const FIRST_NUMBER_FORM: u8 = 16;
/// Numbers with more digits than this have the same form.
const MOST_DIGITS: u8 = 7;
/// A number's `word` says how many of these it reaches: enough to tell months and days.
const NUMBER_STEPS: [u32; 5] = [1, 2, 5, 13, 32];
/// A number is near the one before it if it is at most this much greater, as a last page is.
const FURTHEST_NEAR_NUMBER: u32 = 60;
/// Years within a span of this many have the same `word`.
const YEARS_PER_WORD: u32 = 50;
/// Longer tokens count as having this many characters.
const LONGEST_TOKEN: u8 = 12;
/// Tokens further from an end of the reference count as this far.
const FURTHEST_FROM_END: usize = 6;

/// How a number compares with the one just before it. Features hash the discriminants.
#[derive(Clone, Copy, Default)]
pub(super) enum NumberOrder {
    /// One of the two tokens is not a number.
    #[default]
    NotNumbers = 0,
    NotGreater = 1,
    Next = 2,
    Near = 3,
    Far = 4,
}

/// One token, or the empty place beyond an end of the reference.
///
/// A *phrase* and a *sentence* are the two kinds of segment; a *known phrase* is one that the
/// lexicon has.
#[derive(Clone, Copy, Default)]
pub(super) struct Site {
    /// The hash of the word, or the kind of a number or link.
    pub word: u64,
    /// The form with the kinds of cue.
    pub class: u64,
    /// The code of the gap before the token.
    pub gap: u64,
    /// The shape, with the digits of a number.
    pub form: u8,
    /// Half the number of characters.
    pub length: u8,
    /// One bit for being in quotes, and one for being in brackets.
    pub nesting: u8,
    pub order: NumberOrder,
    /// The [`landmark`]s that come earlier in the reference.
    pub landmarks_before: u8,
    /// The [`landmark`]s that come later.
    pub landmarks_after: u8,
    /// Which tenth of the reference the token is in.
    pub tenth: u8,
    pub from_start: u8,
    pub from_end: u8,

    /// What the lexicon says about the word.
    pub profile: Profile,
    /// The roles of the known phrase that the token is part of.
    pub known: PhraseMarks,
    /// The number of tokens in that known phrase, up to three.
    pub known_length: u8,
    /// The roles of known phrases further on.
    pub known_after: u8,

    /// The number of the token's phrase.
    pub phrase: u32,
    /// The number of the token's sentence.
    pub sentence: u32,
    /// [`FIRST`] and [`LAST`], for its place in the phrase.
    pub phrase_edges: u8,
    /// The same for the sentence.
    pub sentence_edges: u8,
    /// How many sentences of running words come before the token's.
    pub wordy_sentences_before: u32,
    /// How many come after it.
    pub wordy_sentences_after: u32,
    /// How many phrases of running words come after the token's.
    pub wordy_phrases_after: u32,
}

impl Site {
    /// Fills in what the token at `index` shows by itself and by its position.
    #[inline(always)]
    pub fn describe(&mut self, tokens: &[Token], index: usize, cues: &KnownCues) {
        let token = &tokens[index];
        self.form = form(token);
        self.class = cues.key(token.cues).rotate_left(u8::BITS) ^ u64::from(self.form);
        self.word = word(token);
        self.gap = token.before.code();
        self.length = token.length.min(LONGEST_TOKEN) / 2;
        self.nesting = u8::from(token.quoted) | u8::from(token.bracketed) << 1;
        self.tenth = (index * 10 / tokens.len()) as u8;
        self.from_start = index.min(FURTHEST_FROM_END) as u8;
        self.from_end = (tokens.len() - 1 - index).min(FURTHEST_FROM_END) as u8;

        if let Some(previous) = tokens[..index].last()
            && previous.is_number()
            && token.is_number()
        {
            self.order = match token.number.saturating_sub(previous.number) {
                0 => NumberOrder::NotGreater,
                1 => NumberOrder::Next,
                2..=FURTHEST_NEAR_NUMBER => NumberOrder::Near,
                _ => NumberOrder::Far,
            };
        }
    }
}

#[inline(always)]
fn form(token: &Token) -> u8 {
    if token.shape == Shape::Number {
        FIRST_NUMBER_FORM + token.length.min(MOST_DIGITS)
    } else {
        token.shape as u8
    }
}

#[inline(always)]
fn word(token: &Token) -> u64 {
    match token.shape {
        Shape::Number => {
            let reached = NUMBER_STEPS.iter().filter(|&&step| token.number >= step);
            u64::from(form(token)) << u8::BITS | reached.count() as u64
        }
        Shape::Year => u64::from(token.number / YEARS_PER_WORD),
        _ if token.is_link() => token.shape as u64,
        _ => token.word,
    }
}

/// The [`landmark`]s that a token is.
#[inline(always)]
pub(super) fn landmarks(token: &Token) -> u8 {
    let is_set_off = !token.before.is_bare();
    // A single letter is more often an initial than a cue.
    let is_abbreviation = token.after.has(Mark::Dot) && token.is_lower_case();
    let may_be_cue = is_set_off && (token.length > 1 || is_abbreviation);
    let is_cue = |cues: Cues| token.is(cues) && may_be_cue;

    let has_locator_mark = token
        .after
        .has_any([Mark::Dash, Mark::Colon, Mark::OpenRound]);
    let is_locator = token.shape == Shape::Number && has_locator_mark && is_set_off;
    let closes_quote = token.after.has_any([Mark::CloseQuote, Mark::CloseWork]);
    let is_volume_or_issue = is_cue(Cues::VOLUME | Cues::ISSUE);
    let is_publisher = token.is(Cues::PUBLISHER | Cues::THESIS);
    let is_prose = token.shape == Shape::Lower && token.length > 4;

    let bit = |landmark: u8, is_present: bool| landmark * u8::from(is_present);
    bit(landmark::YEAR, token.shape == Shape::Year)
        | bit(landmark::LOCATOR, is_locator)
        | bit(landmark::IN, is_cue(Cues::IN))
        | bit(landmark::EDITOR, is_cue(Cues::EDITOR))
        | bit(landmark::CLOSING_QUOTE, closes_quote)
        | bit(landmark::VOLUME_OR_ISSUE, is_volume_or_issue)
        | bit(landmark::PUBLISHER_OR_THESIS, is_publisher)
        | bit(landmark::PROSE, is_prose)
}

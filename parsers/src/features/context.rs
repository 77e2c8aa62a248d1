//! What is known about each token's place in its reference.

use parsrec_reference::tokens::{Cues, Mark, Shape, Token};

use super::segments::{Segment, Segments, ends_phrase, ends_sentence};
use crate::lexicon::{Lexicon, PhraseMarks, Profile};

/// How far a feature looks to either side.
pub(super) const PADDING: usize = 3;

/// One token, or the void beyond the ends.
#[derive(Clone, Copy, Default)]
pub(super) struct Site {
    /// The word, or the form of a number or link.
    pub word: u64,
    /// The form with the keyword kinds.
    pub class: u64,
    /// The gap before the token.
    pub gap: u64,
    /// The shape, with the digits of a number.
    pub form: u8,
    pub length: u8,
    pub profile: Profile,
    pub phrases: PhraseMarks,
    pub phrase_length: u8,
    /// The roles of known phrases further on.
    pub phrases_after: u8,
    /// In quotes, in brackets.
    pub nesting: u8,
    /// How a number compares with the one just before it.
    pub order: u8,
    /// The landmarks that come earlier, and later.
    pub cues_before: u8,
    pub cues_after: u8,
    pub tenth: u8,
    pub from_start: u8,
    pub from_end: u8,
    pub phrase: u32,
    pub sentence: u32,
    /// Bit 0: first in its segment. Bit 1: last.
    pub in_phrase: u8,
    pub in_sentence: u8,
    /// How many sentences of words come before this one, and after it; the same for later phrases.
    pub sentences_of_words: u32,
    pub sentences_left: u32,
    pub phrases_of_words_left: u32,
}

#[derive(Default)]
pub(super) struct Context {
    /// The tokens, with [`PADDING`] empty sites at either end.
    pub sites: Vec<Site>,
    /// A sketch of the whole reference's style.
    pub style: u64,
    phrases: Segments,
    sentences: Segments,
}

impl Context {
    /// Describes each token, and notes the landmarks on either side of it.
    #[inline(always)]
    pub fn read(&mut self, tokens: &[Token]) {
        self.sites.clear();
        self.sites
            .resize(tokens.len() + 2 * PADDING, Site::default());
        self.sites[PADDING + tokens.len()].gap = tokens.last().map_or(0, |last| last.after.code());
        let sites = &mut self.sites[PADDING..PADDING + tokens.len()];
        let mut landmarks = 0;
        for (index, (site, token)) in sites.iter_mut().zip(tokens).enumerate() {
            describe(site, token, index, tokens);
            (site.cues_before, site.cues_after) = (landmarks, landmark(token));
            landmarks |= site.cues_after;
        }
        landmarks = 0;
        for site in sites.iter_mut().rev() {
            landmarks |= std::mem::replace(&mut site.cues_after, landmarks);
        }
    }

    /// Adds what the lexicon and the segments say, which takes several times as long.
    #[inline(always)]
    pub fn look_further(&mut self, tokens: &[Token], lexicon: &Lexicon) {
        let sites = &mut self.sites[PADDING..PADDING + tokens.len()];
        sites
            .iter_mut()
            .zip(lexicon.profiles(tokens))
            .for_each(|(site, profile)| site.profile = profile);
        lexicon.find_phrases(tokens, |phrase, roles| {
            sites[phrase.start].phrases.begins = roles;
            sites[phrase.end - 1].phrases.ends = roles;
            for site in &mut sites[phrase.clone()] {
                (site.phrases.covers, site.phrase_length) = (roles, phrase.len().min(3) as u8);
            }
        });
        self.phrases
            .read(tokens, sites, ends_phrase, |site, segment, place| {
                (site.phrase, site.in_phrase) = (segment, place)
            });
        self.sentences
            .read(tokens, sites, ends_sentence, |site, segment, place| {
                (site.sentence, site.in_sentence) = (segment, place)
            });
        let mut phrases_after = 0;
        for site in sites.iter_mut().rev() {
            site.phrases_after = phrases_after;
            phrases_after |= site.phrases.begins;
            (site.sentences_of_words, site.sentences_left) =
                self.sentences.wordy_around(site.sentence);
            site.phrases_of_words_left = self.phrases.wordy_around(site.phrase).1;
        }
        let year = tokens.iter().position(|token| token.shape == Shape::Year);
        self.style = year.map_or(0, |at| {
            tokens[at].after.code() << 2 | u64::from(at * 2 < tokens.len()) << 1 | 1
        });
    }

    /// The previous, own and next phrase of a token, and the same of its sentence.
    #[inline(always)]
    pub fn segments_around(&self, site: &Site) -> (&[Segment; 3], &[Segment; 3]) {
        (
            self.phrases.around(site.phrase),
            self.sentences.around(site.sentence),
        )
    }
}

#[inline(always)]
fn describe(site: &mut Site, token: &Token, index: usize, tokens: &[Token]) {
    site.form = if token.shape == Shape::Number {
        16 + token.length.min(7)
    } else {
        token.shape as u8
    };
    site.class = u64::from(token.cues.bits()) << 8 | u64::from(site.form);
    site.word = match token.shape {
        Shape::Number => {
            u64::from(site.form) << 8
                | [1, 2, 5, 13, 32]
                    .iter()
                    .filter(|&&step| token.number >= step)
                    .count() as u64
        }
        Shape::Year => u64::from(token.number / 50),
        _ if token.is_link() => token.shape as u64,
        _ => token.word,
    };
    site.gap = token.before.code();
    site.length = token.length.min(12) / 2;
    site.nesting = u8::from(token.quoted) | u8::from(token.bracketed) << 1;
    site.tenth = (index * 10 / tokens.len()) as u8;
    site.from_start = index.min(6) as u8;
    site.from_end = (tokens.len() - 1 - index).min(6) as u8;
    if let Some(previous) = tokens[..index]
        .last()
        .filter(|previous| previous.is_number() && token.is_number())
    {
        site.order = match token.number.checked_sub(previous.number) {
            None | Some(0) => 1,
            Some(1) => 2,
            Some(2..=60) => 3,
            Some(_) => 4,
        };
    }
}

/// The signs that divide a reference into its usual parts, one bit each.
#[inline(always)]
fn landmark(token: &Token) -> u8 {
    let is_set_off = !token.before.is_bare();
    let is_cue = |cues| {
        token.is(cues)
            && is_set_off
            && (token.length > 1 || token.after.has(Mark::Dot) && token.is_lower_case())
    };
    u8::from(token.shape == Shape::Year)
        | u8::from(
            token.shape == Shape::Number
                && (token
                    .after
                    .has_any([Mark::Dash, Mark::Colon, Mark::OpenRound]))
                && is_set_off,
        ) << 1
        | u8::from(is_cue(Cues::IN)) << 2
        | u8::from(is_cue(Cues::EDITOR)) << 3
        | u8::from(token.after.has_any([Mark::CloseQuote, Mark::CloseWork])) << 4
        | u8::from(is_cue(Cues::VOLUME | Cues::ISSUE)) << 5
        | u8::from(token.is(Cues::PUBLISHER | Cues::THESIS)) << 6
        | u8::from(token.shape == Shape::Lower && token.length > 4) << 7
}

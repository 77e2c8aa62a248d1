//! Reads a reference into a site for each token, and into segments.

use parsrec_reference::known::KnownCues;
use parsrec_reference::tokens::{Shape, Token};

use super::segments::{Neighbourhood, Segments, ends_phrase, ends_sentence};
use super::site::{Site, landmarks};
use crate::lexicon::Lexicon;

/// How many tokens a feature looks to either side.
const REACH: usize = 3;
/// Longer known phrases count as having this many tokens.
const LONGEST_KNOWN_PHRASE: usize = 3;

/// A token's site, in the middle of those within reach.
pub(super) type Window = [Site; 2 * REACH + 1];

/// What is known about the tokens of one reference.
#[derive(Default)]
pub(super) struct Context {
    /// The tokens, with [`REACH`] empty sites at either end.
    sites: Vec<Site>,
    /// A sketch of the whole reference's style.
    pub style: u64,
    /// The share of its words that the lexicon lacks; zero if the lexicon was not read.
    pub unknown_words: f32,
    phrases: Segments,
    sentences: Segments,
}

impl Context {
    /// Describes each token, and notes the landmarks on either side of it.
    #[inline(always)]
    pub fn read_tokens(&mut self, tokens: &[Token], cues: &KnownCues) {
        self.unknown_words = 0.0;
        self.sites.clear();
        self.sites.resize(tokens.len() + 2 * REACH, Site::default());
        if let Some(last) = tokens.last() {
            self.sites[REACH + tokens.len()].gap = last.after.code();
        }
        let sites = &mut self.sites[REACH..REACH + tokens.len()];

        // On the way forward, `landmarks_after` holds the token's own landmarks.
        let mut earlier = 0;
        for (index, (site, token)) in sites.iter_mut().zip(tokens).enumerate() {
            site.describe(tokens, index, cues);
            site.landmarks_before = earlier;
            site.landmarks_after = landmarks(token);
            earlier |= site.landmarks_after;
        }

        let mut later = 0;
        for site in sites.iter_mut().rev() {
            let of_token = site.landmarks_after;
            site.landmarks_after = later;
            later |= of_token;
        }
    }

    /// Adds what the lexicon and the segments say, which takes several times as long.
    #[inline(always)]
    pub fn read_phrases(&mut self, tokens: &[Token], lexicon: &Lexicon, cues: &KnownCues) {
        let sites = &mut self.sites[REACH..REACH + tokens.len()];
        look_up(tokens, lexicon, sites);
        self.unknown_words = unknown_share(tokens, sites);

        let place_in_phrase = |site: &mut Site, number, edges| {
            site.phrase = number;
            site.phrase_edges = edges;
        };
        let place_in_sentence = |site: &mut Site, number, edges| {
            site.sentence = number;
            site.sentence_edges = edges;
        };
        self.phrases
            .read(tokens, sites, cues, ends_phrase, place_in_phrase);
        self.sentences
            .read(tokens, sites, cues, ends_sentence, place_in_sentence);

        let mut known_after = 0;
        for site in sites.iter_mut().rev() {
            site.known_after = known_after;
            known_after |= site.known.begins;
            site.wordy_sentences_before = self.sentences.wordy_before(site.sentence);
            site.wordy_sentences_after = self.sentences.wordy_after(site.sentence);
            site.wordy_phrases_after = self.phrases.wordy_after(site.phrase);
        }
        self.style = style(tokens);
    }

    /// The site of each token.
    pub fn token_sites(&self) -> &[Site] {
        &self.sites[REACH..self.sites.len() - REACH]
    }

    /// The window around each token.
    #[inline(always)]
    pub fn windows(&self) -> impl Iterator<Item = &Window> {
        self.sites.array_windows()
    }

    #[inline(always)]
    pub fn phrases_around(&self, site: &Site) -> Neighbourhood<'_> {
        self.phrases.around(site.phrase)
    }

    #[inline(always)]
    pub fn sentences_around(&self, site: &Site) -> Neighbourhood<'_> {
        self.sentences.around(site.sentence)
    }
}

/// Notes what the lexicon knows of each word and phrase.
#[inline(always)]
fn look_up(tokens: &[Token], lexicon: &Lexicon, sites: &mut [Site]) {
    for (site, profile) in sites.iter_mut().zip(lexicon.profiles(tokens)) {
        site.profile = profile;
    }
    lexicon.find_phrases(tokens, |phrase, roles| {
        sites[phrase.start].known.begins = roles;
        sites[phrase.end - 1].known.ends = roles;
        let length = phrase.len().min(LONGEST_KNOWN_PHRASE) as u8;
        for site in &mut sites[phrase] {
            site.known.covers = roles;
            site.known_length = length;
        }
    });
}

#[inline(always)]
fn unknown_share(tokens: &[Token], sites: &[Site]) -> f32 {
    let mut words = 0_u32;
    let mut unknown = 0_u32;
    for (token, site) in tokens.iter().zip(sites) {
        let is_word = !token.is_number() & !token.is_link() & (token.length > 1);
        words += u32::from(is_word);
        unknown += u32::from(is_word & (site.profile.0 == 0));
    }
    unknown as f32 / words.max(1) as f32
}

/// The punctuation after the first year, and whether that year is in the first half. It is zero
/// only without a year.
#[inline(always)]
fn style(tokens: &[Token]) -> u64 {
    let Some(year) = tokens.iter().position(|token| token.shape == Shape::Year) else {
        return 0;
    };
    let is_early = year * 2 < tokens.len();
    tokens[year].after.code() << 2 | u64::from(is_early) << 1 | 1
}

//! Stretches of a reference between punctuation. Fields mostly begin and end with them, and their
//! summaries let a token see far beyond its neighbours.

use parsrec_reference::known::KnownCues;
use parsrec_reference::tokens::{Cues, Mark, Shape, Token};

use super::site::{FIRST, LAST, Site};
use crate::lexicon::ROLES;

/// The kinds of cue that say most about a segment.
const TELLING_CUES: Cues = Cues::EDITOR
    .union(Cues::VOLUME)
    .union(Cues::PAGE)
    .union(Cues::THESIS)
    .union(Cues::REPORT)
    .union(Cues::MEETING)
    .union(Cues::JOURNAL)
    .union(Cues::PUBLISHER)
    .union(Cues::INSTITUTION)
    .union(Cues::ACCESSED)
    .union(Cues::SERIES)
    .union(Cues::FUNCTION_WORD);

/// A single letter counts as a cue only in a segment of at most this many tokens.
const LONGEST_WITH_LETTER_CUES: usize = 4;
/// A segment's size is how many of these its number of words reaches.
const SIZE_STEPS: [usize; 5] = [1, 2, 3, 5, 9];
/// The bits that an outline takes.
const OUTLINE_BITS: u32 = 8;

/// A phrase or a sentence. An empty one, beyond an end of the reference, is all zeros.
#[derive(Clone, Copy, Default)]
pub(super) struct Segment {
    /// Its size and what it is made of.
    pub outline: u64,
    /// The outline with its cues.
    pub summary: u64,
    /// The lexicon's verdict on its words.
    pub role: u64,
    /// The code of the gap before it.
    pub opener: u64,
    /// The code of the gap after it.
    pub closer: u64,
    pub first_word: u64,
    pub last_word: u64,
    pub first_class: u64,
    pub last_class: u64,
    /// Whether it is running words, and not names or numbers.
    is_wordy: bool,
    /// How many earlier segments are.
    wordy_before: u32,
}

/// A segment with its two neighbours.
pub(super) struct Neighbourhood<'a> {
    pub previous: &'a Segment,
    pub current: &'a Segment,
    pub next: &'a Segment,
}

/// The segments of a reference, with an empty one at either end.
#[derive(Default)]
pub(super) struct Segments(Vec<Segment>);

/// A phrase ends at any punctuation but that within words, ranges and initials.
#[inline(always)]
pub(super) fn ends_phrase(token: &Token) -> bool {
    let gap = token.after;
    let ends_initial = gap.is_only(Mark::Dot) && token.length == 1 && !token.is_number();
    !(gap.is_bare() || gap.joins() || gap.is_only(Mark::Ampersand) || ends_initial)
}

/// A sentence ends at a full stop, a quote, or whatever sets off a year.
#[inline(always)]
pub(super) fn ends_sentence(token: &Token) -> bool {
    let gap = token.after;
    let is_full_stop = gap.has(Mark::Dot)
        && !gap.has(Mark::Comma)
        && (token.length > 1 || !gap.is_only(Mark::Dot))
        && (gap.is_spaced() || !token.is_number());
    let is_quote_or_question = gap.has_any([
        Mark::Question,
        Mark::OpenQuote,
        Mark::CloseQuote,
        Mark::OpenWork,
        Mark::CloseWork,
    ]);
    let sets_off_year = token.shape == Shape::Year && !gap.is_bare() && !gap.joins();
    let is_spaced_slash = gap.has(Mark::Slash) && gap.is_spaced();
    is_full_stop || is_quote_or_question || sets_off_year || is_spaced_slash
}

impl Segments {
    /// Cuts after each token that `ends` a segment. `place` is told each site, the number of its
    /// segment, and its [`FIRST`] and [`LAST`] bits.
    #[inline(always)]
    pub fn read(
        &mut self,
        tokens: &[Token],
        sites: &mut [Site],
        cues: &KnownCues,
        ends: impl Fn(&Token) -> bool,
        place: impl Fn(&mut Site, u32, u8),
    ) {
        self.0.clear();
        self.0.push(Segment::default());

        let mut start = 0;
        let mut wordy_before = 0;
        for tokens in tokens.split_inclusive(ends) {
            let sites = &mut sites[start..start + tokens.len()];
            let segment = summarise(tokens, sites, cues, wordy_before);
            for (index, site) in sites.iter_mut().enumerate() {
                let first = if index == 0 { FIRST } else { 0 };
                let last = if index + 1 == tokens.len() { LAST } else { 0 };
                place(site, self.0.len() as u32, first | last);
            }
            start += tokens.len();
            wordy_before += u32::from(segment.is_wordy);
            self.0.push(segment);
        }

        self.0.push(Segment {
            wordy_before,
            ..Segment::default()
        });
    }

    #[inline(always)]
    pub fn around(&self, number: u32) -> Neighbourhood<'_> {
        let [previous, current, next] = self.0[number as usize - 1..]
            .first_chunk()
            .expect("a token's segment has neighbours");
        Neighbourhood {
            previous,
            current,
            next,
        }
    }

    /// How many segments of running words come before this one.
    #[inline(always)]
    pub fn wordy_before(&self, number: u32) -> u32 {
        self.around(number).current.wordy_before
    }

    /// How many segments of running words come after this one.
    #[inline(always)]
    pub fn wordy_after(&self, number: u32) -> u32 {
        let in_all = self.0[self.0.len() - 1].wordy_before;
        in_all - self.around(number).next.wordy_before
    }
}

/// What the tokens of a segment are.
#[derive(Default)]
struct Contents {
    initials: usize,
    lower_case_words: usize,
    words: usize,
    numbers: usize,
    years: usize,
    cues: Cues,
    /// For each role of the lexicon, how typical of it the words are.
    votes: [u32; ROLES],
}

impl Contents {
    #[inline(always)]
    fn count(tokens: &[Token], sites: &[Site]) -> Contents {
        let mut contents = Contents::default();
        for (token, site) in tokens.iter().zip(sites) {
            let is_initial = matches!(token.shape, Shape::Initial | Shape::ShortCapitals);
            let is_word = !token.is_number() && !token.is_link() && token.length > 2;
            let is_lower_case_word = token.shape == Shape::Lower && token.length > 3;
            contents.initials += usize::from(is_initial);
            contents.words += usize::from(is_word);
            contents.lower_case_words += usize::from(is_lower_case_word);
            contents.numbers += usize::from(token.shape == Shape::Number);
            contents.years += usize::from(token.shape == Shape::Year);
            if token.length > 1 || tokens.len() <= LONGEST_WITH_LETTER_CUES {
                contents.cues |= token.cues;
            }
            for role in 0..ROLES {
                contents.votes[role] += site.profile.level(role);
            }
        }
        contents
    }

    /// The role with most votes, in bits 3 to 5, and how certain it is, in bits 1 and 2.
    #[inline(always)]
    fn verdict(&self) -> u64 {
        let role = (0..ROLES).max_by_key(|&role| self.votes[role]).unwrap_or(0);
        let votes = self.votes[role] as usize;
        let is_clear = votes * 2 > 3 * self.words.max(1);
        let certainty = u64::from(votes > 0) + u64::from(is_clear);
        certainty << 1 | (role as u64) << 3
    }
}

/// The lowest bit of `outline` and of `role` is always set, which tells them from an empty
/// segment's.
#[inline(always)]
fn summarise(tokens: &[Token], sites: &[Site], cues: &KnownCues, wordy_before: u32) -> Segment {
    let contents = Contents::count(tokens, sites);
    let has_initials = contents.initials > 0 && contents.initials * 4 >= tokens.len();
    let size = SIZE_STEPS.iter().filter(|&&step| contents.words >= step);
    let outline = 1
        | (size.count() as u64) << 1
        | u64::from(has_initials) << 4
        | u64::from(contents.lower_case_words > 0) << 5
        | u64::from(contents.numbers > 0) << 6
        | u64::from(contents.years > 0) << 7;

    // "In" tells something only as the first word.
    let telling = (contents.cues & TELLING_CUES) | (tokens[0].cues & Cues::IN);

    let first = &sites[0];
    let last = &sites[sites.len() - 1];
    let roles_of_whole = first.known.begins & last.known.ends;
    Segment {
        outline,
        summary: outline ^ cues.key(telling).rotate_left(OUTLINE_BITS),
        role: 1 | contents.verdict() | u64::from(roles_of_whole) << 6,
        opener: first.gap,
        closer: tokens[tokens.len() - 1].after.code(),
        first_word: first.word,
        last_word: last.word,
        first_class: first.class,
        last_class: last.class,
        is_wordy: contents.words >= 2 && !has_initials,
        wordy_before,
    }
}

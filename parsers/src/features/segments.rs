//! Stretches of a reference between punctuation. Fields mostly begin and end with them, and their summaries let a
//! token see far beyond its neighbours.

use parsrec_reference::tokens::{Cues, Mark, Shape, Token};

use super::context::Site;
use crate::lexicon::ROLES;

#[derive(Clone, Copy, Default)]
pub(super) struct Segment {
    /// Its length and what it is made of.
    pub outline: u64,
    /// The outline with its keywords.
    pub summary: u64,
    /// The lexicon's verdict on its words.
    pub role: u64,
    pub opener: u64,
    pub closer: u64,
    pub first_word: u64,
    pub last_word: u64,
    pub first_class: u64,
    pub last_class: u64,
    is_wordy: bool,
    wordy_before: u32,
}

/// The segments of a reference, with an empty one at either end.
#[derive(Default)]
pub(super) struct Segments(Vec<Segment>);

/// Any punctuation but that within words, ranges and initials.
#[inline(always)]
pub(super) fn ends_phrase(token: &Token) -> bool {
    let gap = token.after;
    let ends_initial = gap.is_only(Mark::Dot) && token.length == 1 && !token.is_number();
    !(gap.is_bare() || gap.joins() || gap.is_only(Mark::Ampersand) || ends_initial)
}

/// A full stop, a quote, or whatever sets off a year.
#[inline(always)]
pub(super) fn ends_sentence(token: &Token) -> bool {
    let gap = token.after;
    let is_full_stop = gap.has(Mark::Dot)
        && !gap.has(Mark::Comma)
        && (token.length > 1 || !gap.is_only(Mark::Dot))
        && (gap.is_spaced() || !token.is_number());
    is_full_stop
        || gap.has_any([
            Mark::Question,
            Mark::OpenQuote,
            Mark::CloseQuote,
            Mark::OpenWork,
            Mark::CloseWork,
        ])
        || token.shape == Shape::Year && !gap.is_bare() && !gap.joins()
        || gap.has(Mark::Slash) && gap.is_spaced()
}

impl Segments {
    /// Cuts after each token that `ends`, and tells `place` each site's segment and whether it is first or last.
    #[inline(always)]
    pub fn read(
        &mut self,
        tokens: &[Token],
        sites: &mut [Site],
        ends: impl Fn(&Token) -> bool,
        place: impl Fn(&mut Site, u32, u8),
    ) {
        self.0.clear();
        self.0.push(Segment::default());
        let (mut start, mut wordy_before) = (0, 0);
        for run in tokens.split_inclusive(ends) {
            let sites = &mut sites[start..start + run.len()];
            let segment = Segment {
                wordy_before,
                ..summarise(run, sites)
            };
            for (index, site) in sites.iter_mut().enumerate() {
                place(
                    site,
                    self.0.len() as u32,
                    u8::from(index == 0) | u8::from(index + 1 == run.len()) << 1,
                );
            }
            start += run.len();
            wordy_before += u32::from(segment.is_wordy);
            self.0.push(segment);
        }
        self.0.push(Segment {
            wordy_before,
            ..Segment::default()
        });
    }

    #[inline(always)]
    pub fn around(&self, segment: u32) -> &[Segment; 3] {
        self.0[segment as usize - 1..]
            .first_chunk()
            .expect("a token's segment has neighbours")
    }

    /// How many segments of running words come before and after this one.
    #[inline(always)]
    pub fn wordy_around(&self, segment: u32) -> (u32, u32) {
        let [_, own, next] = self.around(segment);
        (
            own.wordy_before,
            self.0[self.0.len() - 1].wordy_before - next.wordy_before,
        )
    }
}

#[inline(always)]
fn summarise(tokens: &[Token], sites: &[Site]) -> Segment {
    let (mut initials, mut lower, mut words, mut numbers, mut years, mut cues, mut votes) =
        (0, 0, 0, 0, 0, 0, [0; ROLES]);
    for (token, site) in tokens.iter().zip(sites) {
        initials += usize::from(matches!(token.shape, Shape::Initial | Shape::ShortCapitals));
        lower += usize::from(token.shape == Shape::Lower && token.length > 3);
        words += usize::from(!token.is_number() && !token.is_link() && token.length > 2);
        numbers += usize::from(token.shape == Shape::Number);
        years += usize::from(token.shape == Shape::Year);
        cues |= if token.length > 1 || tokens.len() <= 4 {
            token.cues.bits()
        } else {
            0
        };
        (0..ROLES).for_each(|role| votes[role] += site.profile.level(role));
    }
    let has_initials = initials > 0 && initials * 4 >= tokens.len();
    let size =
        [2, 3, 5, 9].iter().filter(|&&step| words >= step).count() as u64 + u64::from(words > 0);
    let outline = 1
        | size << 1
        | u64::from(has_initials) << 4
        | u64::from(lower > 0) << 5
        | u64::from(numbers > 0) << 6
        | u64::from(years > 0) << 7;
    let telling = Cues::EDITOR
        | Cues::VOLUME
        | Cues::PAGE
        | Cues::THESIS
        | Cues::REPORT
        | Cues::MEETING
        | Cues::JOURNAL
        | Cues::PUBLISHER
        | Cues::INSTITUTION
        | Cues::ACCESSED
        | Cues::SERIES
        | Cues::FUNCTION_WORD;
    let top = (0..ROLES).max_by_key(|&role| votes[role]).unwrap_or(0);
    let certainty =
        u64::from(votes[top] > 0) + u64::from(votes[top] as usize * 2 > 3 * words.max(1));
    let (first, last) = (&sites[0], &sites[sites.len() - 1]);
    Segment {
        outline,
        summary: outline
            | u64::from(cues & telling.bits()) << 8
            | u64::from(tokens[0].is(Cues::IN)) << 8,
        role: 1
            | certainty << 1
            | (top as u64) << 3
            | u64::from(first.phrases.begins & last.phrases.ends) << 6,
        opener: first.gap,
        closer: tokens[tokens.len() - 1].after.code(),
        first_word: first.word,
        last_word: last.word,
        first_class: first.class,
        last_class: last.class,
        is_wordy: words >= 2 && !has_initials,
        wordy_before: 0,
    }
}

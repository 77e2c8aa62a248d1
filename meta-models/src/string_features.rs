//! ParsRec's features of a reference string: nine heuristics, and n-grams of token classes.

use parsrec_reference::Input;
use parsrec_reference::tokens::{Gap, Shape};
use rustc_hash::FxHashMap;

pub const HEURISTICS: usize = 9;

/// Three or four classes, one byte each. "Orr, K." is `A,I.`
pub type Ngram = u32;

/// The class of each `Mark`, in order.
const MARKS: &[u8] = b" .,;:-()[]{}'/&?=#<>*";

pub fn ngram_from_text(text: &str) -> Ngram {
    text.bytes().fold(0, |ngram, class| ngram << 8 | u32::from(class))
}

#[cfg(feature = "fit")]
pub fn ngram_text(ngram: Ngram) -> String {
    ngram.to_be_bytes().into_iter().filter(|&class| class != 0).map(char::from).collect()
}

/// Passes on each 3-gram and 4-gram of a reference.
pub fn for_each_ngram(input: &Input<'_>, mut found: impl FnMut(Ngram)) {
    let mut window = 0_u32;
    let mut push = |class: u8| {
        window = window << 8 | u32::from(class);
        if window >> 16 != 0 {
            found(window & 0x00ff_ffff);
        }
        if window >> 24 != 0 {
            found(window);
        }
    };
    let marks = |gap: Gap| gap.marks().map(|mark| MARKS[usize::from(mark)]);
    input.tokens().iter().take(1).flat_map(|first| marks(first.before)).for_each(&mut push);
    for token in input.tokens() {
        push(match token.shape {
            Shape::Number | Shape::Year => b'9',
            Shape::Initial => b'I',
            Shape::Lower | Shape::LowerLetter => b'a',
            Shape::Capitalised => b'A',
            Shape::ShortCapitals | Shape::Capitals | Shape::Roman => b'U',
            _ => b'x',
        });
        marks(token.after).for_each(&mut push);
    }
}

/// The features of one reference.
#[derive(Clone, Debug, Default)]
pub struct StringFeatures {
    pub heuristics: [f32; HEURISTICS],
    /// The positions, among the selected n-grams, of those that occur.
    pub ngrams: Vec<u16>,
}

impl StringFeatures {
    pub fn of(input: &Input<'_>, selected: &FxHashMap<Ngram, u16>) -> StringFeatures {
        let mut ngrams = Vec::with_capacity(64);
        for_each_ngram(input, |ngram| ngrams.extend(selected.get(&ngram)));
        ngrams.sort_unstable();
        ngrams.dedup();
        StringFeatures { heuristics: heuristics(input.text().trim_start()), ngrams }
    }

    /// Each feature that is not zero, as `(position, value)`.
    pub fn values(&self) -> impl Iterator<Item = (usize, f32)> {
        self.heuristics
            .into_iter()
            .enumerate()
            .chain(self.ngrams.iter().map(|&ngram| (HEURISTICS + usize::from(ngram), 1.0)))
    }
}

/// Scaled to about one, and capped so that a list of a thousand authors is not an outlier.
fn heuristics(text: &str) -> [f32; HEURISTICS] {
    let length = text.chars().count().max(1) as f32;
    let [commas, dots, semicolons] =
        [b',', b'.', b';'].map(|mark| text.bytes().filter(|&byte| byte == mark).count() as f32);
    let is_number_then = |text: &str, closer: char| {
        let rest = text.trim_start_matches(|character: char| character.is_ascii_digit());
        f32::from(rest.len() < text.len() && rest.starts_with(closer))
    };
    let bracketed_number = text.strip_prefix('[').map_or(0.0, |rest| is_number_then(rest, ']'));
    let counts = [length / 200.0, commas / 10.0, dots / 10.0, semicolons / 5.0];
    let [size, comma_count, dot_count, semicolon_count] = counts.map(|count| count.min(3.0));
    let [comma_share, dot_share, semicolon_share] =
        [commas, dots, semicolons].map(|count| (20.0 * count / length).min(3.0));
    [
        size,
        comma_count,
        comma_share,
        dot_count,
        dot_share,
        semicolon_count,
        semicolon_share,
        bracketed_number,
        is_number_then(text, '.'),
    ]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn heuristics_and_ngrams_describe_the_string() {
        let selected =
            ["9]A", "A,I.", "a;9"].iter().zip(0..).map(|(text, position)| (ngram_from_text(text), position)).collect();
        let features = StringFeatures::of(&Input::new("[2] Orr, K. Moats 99").unwrap(), &selected);
        assert_eq!(features.ngrams, [0, 1]);
        assert_eq!(features.heuristics, [0.1, 0.1, 1.0, 0.1, 1.0, 0.0, 0.0, 1.0, 0.0]);
    }
}

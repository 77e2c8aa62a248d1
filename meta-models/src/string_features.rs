//! ParsRec's features of a reference string: nine heuristics, and n-grams of token classes.

use parsrec_reference::Input;
use parsrec_reference::tokens::{Gap, Shape};

pub const HEURISTICS: usize = 9;
pub const MOST_NGRAMS: usize = 150;

/// Three or four classes, one byte each. "Orr, K." is `A,I.`
pub type Ngram = u32;

/// The class of each `Mark`, in order.
const MARKS: &[u8] = b" .,;:-()[]{}'/&?=#<>*";

fn ngram_from_text(text: &str) -> Ngram {
    text.bytes()
        .fold(0, |ngram, class| ngram << 8 | u32::from(class))
}

#[cfg(feature = "fit")]
pub fn ngram_text(ngram: Ngram) -> String {
    ngram
        .to_be_bytes()
        .into_iter()
        .filter(|&class| class != 0)
        .map(char::from)
        .collect()
}

/// Passes on each 3-gram and 4-gram of a reference.
#[inline(always)]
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
    input
        .tokens()
        .iter()
        .take(1)
        .flat_map(|first| marks(first.before))
        .for_each(&mut push);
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

/// The selected n-grams, in a table where a look-up takes no branch: whether one is selected cannot be predicted.
#[derive(Clone)]
pub struct Selection {
    multiplier: u32,
    /// An n-gram and its position.
    slots: Vec<(Ngram, u8)>,
}

impl Selection {
    const SLOT_BITS: u32 = 11;

    /// Tries multipliers until no two n-grams share a slot, which takes a few hundred.
    pub fn of(texts: &[String]) -> Selection {
        let ngrams: Vec<Ngram> = texts.iter().map(|text| ngram_from_text(text)).collect();
        let attempt = |multiplier: u32| {
            let mut selection = Selection {
                multiplier,
                slots: vec![(0, MOST_NGRAMS as u8); 1 << Selection::SLOT_BITS],
            };
            for (&ngram, position) in ngrams.iter().zip(0..) {
                let slot = selection.slot(ngram);
                [0, ngram]
                    .contains(&std::mem::replace(&mut selection.slots[slot], (ngram, position)).0)
                    .then_some(())?;
            }
            Some(selection)
        };
        (0_u32..)
            .map(|round| round.wrapping_mul(0x9e37_79b9) | 1)
            .find_map(attempt)
            .expect("some multiplier spreads 150 keys")
    }

    fn slot(&self, ngram: Ngram) -> usize {
        (ngram.wrapping_mul(self.multiplier) >> (u32::BITS - Selection::SLOT_BITS)) as usize
    }

    /// [`MOST_NGRAMS`] for one that is not selected.
    fn position(&self, ngram: Ngram) -> usize {
        let (stored, position) = self.slots[self.slot(ngram)];
        std::hint::select_unpredictable(stored == ngram, position.into(), MOST_NGRAMS)
    }
}

/// The features of one reference.
#[derive(Clone, Debug, Default)]
pub struct StringFeatures {
    pub heuristics: [f32; HEURISTICS],
    /// The positions, among the selected n-grams, of those that occur.
    pub ngrams: Vec<u8>,
}

impl StringFeatures {
    pub fn of(input: &Input<'_>, selected: &Selection) -> StringFeatures {
        let mut ngrams = [false; MOST_NGRAMS + 1];
        for_each_ngram(input, |ngram| ngrams[selected.position(ngram)] = true);
        let (mut positions, mut count) = (vec![0; MOST_NGRAMS + 1], 0);
        for (position, &is_present) in ngrams[..MOST_NGRAMS].iter().enumerate() {
            positions[count] = position as u8;
            count += usize::from(is_present);
        }
        positions.truncate(count);
        StringFeatures {
            heuristics: heuristics(input.text().trim_start()),
            ngrams: positions,
        }
    }

    /// Each feature that is not zero, as `(position, value)`.
    pub fn values(&self) -> impl Iterator<Item = (usize, f32)> {
        self.heuristics.into_iter().enumerate().chain(
            self.ngrams
                .iter()
                .map(|&ngram| (HEURISTICS + usize::from(ngram), 1.0)),
        )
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
    let bracketed_number = text
        .strip_prefix('[')
        .map_or(0.0, |rest| is_number_then(rest, ']'));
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
        let selected = Selection::of(&["9]A", "A,I.", "a;9"].map(str::to_owned));
        let features = StringFeatures::of(&Input::new("[2] Orr, K. Moats 99").unwrap(), &selected);
        assert_eq!(features.ngrams, [0, 1]);
        assert_eq!(
            features.heuristics,
            [0.1, 0.1, 1.0, 0.1, 1.0, 0.0, 0.0, 1.0, 0.0]
        );
    }
}

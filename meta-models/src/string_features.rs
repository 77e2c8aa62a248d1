//! ParsRec's features of a reference string: nine heuristics, and n-grams of token classes.

use parsrec_reference::Input;

use crate::ngrams::{Positions, SelectedNgrams};

/// How many features come before the n-grams.
pub const HEURISTICS: usize = 9;

/// Heuristics are scaled to about one, and capped here so that a list of a thousand authors is not
/// an outlier.
const MAX_HEURISTIC: f32 = 3.0;
/// The amounts that are scaled to one.
const USUAL_CHARACTERS: f32 = 200.0;
const USUAL_COMMAS: f32 = 10.0;
const USUAL_DOTS: f32 = 10.0;
const USUAL_SEMICOLONS: f32 = 5.0;
const USUAL_CHARACTERS_PER_MARK: f32 = 20.0;

/// The features of one reference.
#[derive(Clone, Debug, Default)]
pub struct StringFeatures {
    heuristics: [f32; HEURISTICS],
    /// The positions, among the selected n-grams, of those that occur.
    ngrams: Positions,
}

impl StringFeatures {
    pub fn of(input: &Input<'_>, selected: &SelectedNgrams) -> StringFeatures {
        StringFeatures {
            heuristics: heuristics(input.text().trim_start()),
            ngrams: selected.positions_in(input),
        }
    }

    /// The heuristics and the n-grams that occur, as `(position, value)`. The rest are zero.
    pub fn values(&self) -> impl Iterator<Item = (usize, f32)> {
        let ngrams = self.ngrams.iter().map(|ngram| (HEURISTICS + ngram, 1.0));
        self.heuristics.into_iter().enumerate().chain(ngrams)
    }
}

/// The heuristics, in the order of their stored weights.
fn heuristics(text: &str) -> [f32; HEURISTICS] {
    let count = |mark: u8| count_byte(text.as_bytes(), mark) as f32;
    let length = text.chars().count().max(1) as f32;
    let commas = count(b',');
    let dots = count(b'.');
    let semicolons = count(b';');
    let starts_with_bracketed_number = text
        .strip_prefix('[')
        .is_some_and(|rest| starts_with_number_then(rest, ']'));

    let scaled = |count: f32, usual: f32| (count / usual).min(MAX_HEURISTIC);
    let density = |count: f32| (USUAL_CHARACTERS_PER_MARK * count / length).min(MAX_HEURISTIC);
    [
        scaled(length, USUAL_CHARACTERS),
        scaled(commas, USUAL_COMMAS),
        density(commas),
        scaled(dots, USUAL_DOTS),
        density(dots),
        scaled(semicolons, USUAL_SEMICOLONS),
        density(semicolons),
        f32::from(starts_with_bracketed_number),
        f32::from(starts_with_number_then(text, '.')),
    ]
}

/// Sums that fit a byte let the compiler compare many bytes at once.
fn count_byte(bytes: &[u8], wanted: u8) -> usize {
    let count_in = |chunk: &[u8]| {
        chunk
            .iter()
            .map(|&byte| u8::from(byte == wanted))
            .sum::<u8>()
    };
    let chunks = bytes.chunks(u8::MAX.into());
    chunks.map(|chunk| usize::from(count_in(chunk))).sum()
}

/// Whether `text` starts with digits that are followed by `mark`, as in `14.`
fn starts_with_number_then(text: &str, mark: char) -> bool {
    let rest = text.trim_start_matches(|character: char| character.is_ascii_digit());
    rest.len() < text.len() && rest.starts_with(mark)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn heuristics_and_ngrams_describe_the_string() {
        let selected = SelectedNgrams::of(&["9]A", "A,I.", "a;9"].map(str::to_owned));
        let input = Input::new("[2] Orr, K. Moats 99").unwrap();
        let features = StringFeatures::of(&input, &selected);
        assert!(features.ngrams.iter().eq([0, 1]));
        assert_eq!(
            features.heuristics,
            [0.1, 0.1, 1.0, 0.1, 1.0, 0.0, 0.0, 1.0, 0.0]
        );
    }
}

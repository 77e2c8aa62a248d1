//! What is known of one line by itself.

use parsrec_reference::text::for_each_folded;
use parsrec_reference::tokens::{Mark, Shape, Token};

use crate::document::Line;
use crate::finder::geometry::Geometry;
use crate::finder::hashing::punctuated;
use crate::finder::wording::{PerClass, tokens_of};

/// So many letters of the first word place a line in the alphabet.
const SORTED_LETTERS: usize = 3;
/// Letters rank from 1 for "a" to 26 for "z". Digits rank 0, and other scripts rank this.
const LAST_LETTER_RANK: u32 = 27;

/// How a line ends. Stored trees read these numbers.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    Hyphen = 0,
    /// A comma, a semicolon, a colon or an ampersand.
    Separator = 1,
    Word = 2,
    Number = 3,
    Link = 4,
    FullStop = 5,
}

impl Ending {
    fn of(text: &str, tokens: &[Token]) -> Ending {
        match text.chars().next_back() {
            Some('-' | '–' | '\u{ad}' | '\u{2010}') => Ending::Hyphen,
            Some(',' | ';' | ':' | '&') => Ending::Separator,
            Some('.' | '。') => Ending::FullStop,
            _ => match tokens.last() {
                Some(last) if last.is_number() => Ending::Number,
                Some(last) if last.is_link() => Ending::Link,
                _ => Ending::Word,
            },
        }
    }
}

/// The number that labels a line, as in "[12] Orr".
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct NumberLabel {
    pub number: u32,
    /// A key for the punctuation around the number.
    pub punctuation: u64,
}

impl NumberLabel {
    fn of(tokens: &[Token]) -> Option<NumberLabel> {
        let [first, _, ..] = tokens else {
            return None;
        };
        let is_short_number = first.shape == Shape::Number && first.length <= 3;
        let stands_apart =
            first.after.is_spaced() && !first.after.has_any([Mark::Dash, Mark::Comma, Mark::Colon]);
        if !is_short_number || !stands_apart {
            return None;
        }

        // An opening quote or bracket belongs to the text after the label.
        let closing_mark = match first.after.marks().next() {
            Some(mark) if mark != Mark::OpenQuote as u8 && mark != Mark::OpenRound as u8 => mark,
            _ => 0,
        };
        Some(NumberLabel {
            number: first.number,
            punctuation: (u64::from(first.before.pattern) << 8) | u64::from(closing_mark),
        })
    }
}

/// What one line's text and place say. The probabilities come from its wording alone.
pub struct LineFacts {
    /// The probability that it is in a list.
    pub list: f32,
    /// The probability that it starts a reference, if it is in a list.
    pub start: f32,
    /// The probability that it cites in a note.
    pub note: f32,
    pub geometry: Geometry,
    pub label: Option<NumberLabel>,
    /// A key for the form of the first token and the punctuation around it.
    pub opening: u64,
    /// The first letters of the first word, as a number that sorts as they do.
    pub alphabet_position: f32,
    pub ending: Ending,
    pub has_year: bool,
    pub byte_length: usize,
    pub first_shape: Option<Shape>,
    /// The share of its tokens that are numbers.
    pub number_share: f32,
    /// The share of its tokens that are words in lower case.
    pub lower_case_share: f32,
}

impl LineFacts {
    pub fn of(line: &Line, by_wording: PerClass<f32>, geometry: Geometry) -> LineFacts {
        let tokens = tokens_of(&line.text);
        let list = by_wording.start + by_wording.inside;
        LineFacts {
            list,
            start: by_wording.start / list.max(1e-30),
            note: by_wording.note,
            geometry,
            label: NumberLabel::of(&tokens),
            opening: tokens.first().map_or(0, opening_key),
            alphabet_position: alphabet_position(&line.text, &tokens),
            ending: Ending::of(&line.text, &tokens),
            has_year: tokens.iter().any(|token| token.shape == Shape::Year),
            byte_length: line.text.len(),
            first_shape: tokens.first().map(|first| first.shape),
            number_share: share(&tokens, Token::is_number),
            lower_case_share: share(&tokens, |token| token.shape == Shape::Lower),
        }
    }

    /// The probability that the line is in a list and starts a reference there.
    pub fn listed_start(&self) -> f32 {
        self.list * self.start
    }
}

fn opening_key(first: &Token) -> u64 {
    punctuated(first) ^ (u64::from(first.before.pattern) << 40)
}

fn share(tokens: &[Token], counts: impl Fn(&Token) -> bool) -> f32 {
    let count = tokens.iter().filter(|token| counts(token)).count();
    count as f32 / tokens.len().max(1) as f32
}

/// The rank of the first word's first letter, with the next letters as its fraction.
fn alphabet_position(text: &str, tokens: &[Token]) -> f32 {
    let Some(first_word) = tokens.iter().find(|token| !token.is_number()) else {
        return 0.0;
    };
    let mut ranks = Vec::new();
    for_each_folded(&text[first_word.bytes()], |letter| {
        let rank = (letter as u32).saturating_sub('a' as u32 - 1);
        ranks.push(rank.min(LAST_LETTER_RANK));
    });

    let mut position = 0.0;
    for &rank in ranks.iter().take(SORTED_LETTERS).rev() {
        position = position / (LAST_LETTER_RANK + 1) as f32 + rank as f32;
    }
    position
}

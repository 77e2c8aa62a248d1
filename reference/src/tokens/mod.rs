//! Cuts a reference into words and numbers.
//!
//! Punctuation is no token: it describes the gap between two tokens. That halves the length of a sequence, and
//! no parser has to decide which field a comma belongs to.

mod cues;
mod gap;
mod links;

use std::ops::Range;

use unicode_normalization::char::is_combining_mark;

pub use cues::{Cues, month_number};
pub use gap::{Gap, Mark};
pub use links::{arxiv_length, doi_start};

use crate::text::{folded_hash, is_east_asian, is_invisible};

/// What a token looks like. Model files depend on the order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(u8)]
pub enum Shape {
    /// Beyond either end of the reference.
    #[default]
    Edge,
    LowerLetter,
    Lower,
    /// One capital letter.
    Initial,
    /// Two or three capital letters.
    ShortCapitals,
    Capitals,
    Capitalised,
    /// Such as "mRNA" or "McLeod".
    MixedCase,
    /// A roman numeral of two or more letters.
    Roman,
    /// A script without case.
    Caseless,
    Number,
    /// A number from 1450 to 2049.
    Year,
    Doi,
    Url,
    Arxiv,
}

/// A word, a number or a link.
#[derive(Clone, Copy, Debug, Default)]
pub struct Token {
    start: u32,
    end: u32,
    /// The hash of the folded text.
    pub word: u64,
    /// The value of a number, saturated; zero for any other token.
    pub number: u32,
    pub cues: Cues,
    pub before: Gap,
    pub after: Gap,
    pub shape: Shape,
    /// In characters, saturated.
    pub length: u8,
    pub quoted: bool,
    pub bracketed: bool,
}

impl Token {
    pub fn start(&self) -> usize {
        self.start as usize
    }

    pub fn end(&self) -> usize {
        self.end as usize
    }

    pub fn bytes(&self) -> Range<usize> {
        self.start()..self.end()
    }

    pub fn is_number(&self) -> bool {
        matches!(self.shape, Shape::Number | Shape::Year)
    }

    pub fn is_lower_case(&self) -> bool {
        matches!(self.shape, Shape::Lower | Shape::LowerLetter)
    }

    pub fn is_link(&self) -> bool {
        matches!(self.shape, Shape::Doi | Shape::Url | Shape::Arxiv)
    }

    pub fn is(&self, cues: Cues) -> bool {
        self.cues.intersects(cues)
    }
}

/// The indices of the tokens that start within `bytes`.
pub fn tokens_in(tokens: &[Token], bytes: &Range<usize>) -> Range<usize> {
    let first = tokens.partition_point(|token| token.start() < bytes.start);
    first..tokens.partition_point(|token| token.start() < bytes.end).max(first)
}

/// From the start of the first token to the end of the last; `None` for no tokens.
pub fn bytes_of(tokens: &[Token]) -> Option<Range<usize>> {
    Some(tokens.first()?.start()..tokens.last()?.end())
}

/// Tokenises `text`, which must be shorter than 4 GB.
pub fn tokenize(text: &str) -> Vec<Token> {
    let mut tokens: Vec<Token> = Vec::with_capacity(text.len() / 4 + 1);
    let mut nesting = gap::Nesting::default();
    let mut at = 0;
    loop {
        let start = text[at..].find(starts_token).map_or(text.len(), |offset| at + offset);
        let gap = nesting.read(&text[at..start], at == 0, start == text.len());
        if let Some(previous) = tokens.last_mut() {
            previous.after = gap;
        }
        if start == text.len() {
            return tokens;
        }
        let may_be_link = at == 0 || !gap.is_empty() || tokens.last().is_some_and(|token| !token.is_number());
        let after_arxiv = tokens.iter().rev().take(2).any(|token| token.is(Cues::ARXIV));
        let link = may_be_link.then(|| links::scan(&text[start..], after_arxiv)).flatten();
        let (bytes, shape) = link.unwrap_or_else(|| scan_word(&text[start..]));
        at = start + bytes;
        tokens.push(Token {
            before: gap,
            quoted: nesting.is_quoted(),
            bracketed: nesting.is_bracketed(),
            ..describe(text, start..at, shape)
        });
    }
}

fn starts_token(character: char) -> bool {
    character.is_ascii_alphanumeric()
        || (!character.is_ascii() && character.is_alphanumeric() && !matches!(character, 'ʼ' | 'ʻ' | 'º' | 'ª'))
}

fn describe(text: &str, bytes: Range<usize>, shape: Shape) -> Token {
    let written = &text[bytes.clone()];
    let word = folded_hash(written);
    let mut token = Token { start: bytes.start as u32, end: bytes.end as u32, word, shape, ..Token::default() };
    token.length = written.chars().take(255).count() as u8;
    if shape == Shape::Number {
        let digits = written.chars().filter_map(digit_value);
        token.number = digits.fold(0, |sum: u32, digit| sum.saturating_mul(10).saturating_add(digit));
        if token.length == 4 && (1450..2050).contains(&token.number) {
            token.shape = Shape::Year;
        }
    } else if !token.is_link() {
        token.cues = Cues::of(word);
    }
    token
}

fn digit_value(character: char) -> Option<u32> {
    match character {
        '0'..='9' => Some(character as u32 - '0' as u32),
        '０'..='９' => Some(character as u32 - '０' as u32),
        _ => None,
    }
}

/// The length and shape of the run of digits, or of letters in one script, that `rest` starts with.
fn scan_word(rest: &str) -> (usize, Shape) {
    let first = rest.chars().next().unwrap_or_default();
    if digit_value(first).is_some() {
        return (rest.find(|c| digit_value(c).is_none()).unwrap_or(rest.len()), Shape::Number);
    }
    let (mut end, mut upper, mut lower, mut lower_run) = (0, 0, 0, 0);
    for (offset, character) in rest.char_indices() {
        if offset > 0 && !character.is_ascii() && (is_invisible(character) || is_combining_mark(character)) {
            end = if is_invisible(character) { end } else { offset + character.len_utf8() };
            continue;
        }
        let same_run = starts_token(character)
            && digit_value(character).is_none()
            && is_east_asian(character) == is_east_asian(first);
        // A capital after several small letters is a lost space: "PressLondon".
        if !same_run || (lower_run >= 3 && character.is_uppercase()) {
            break;
        }
        let is_lower = character.is_lowercase();
        upper += usize::from(character.is_uppercase());
        lower += usize::from(is_lower);
        lower_run = if is_lower { lower_run + 1 } else { 0 };
        end = offset + character.len_utf8();
    }
    let shape = match (upper, lower) {
        (0, 0) => Shape::Caseless,
        (0, 1) => Shape::LowerLetter,
        (1, 0) => Shape::Initial,
        (0, _) | (_, 0) if is_roman(&rest[..end]) => Shape::Roman,
        (0, _) => Shape::Lower,
        (2 | 3, 0) => Shape::ShortCapitals,
        (_, 0) => Shape::Capitals,
        (1, _) if first.is_uppercase() => Shape::Capitalised,
        _ => Shape::MixedCase,
    };
    (end, shape)
}

/// Numerals with C, D or M are left out: they are far more often initials.
fn is_roman(word: &str) -> bool {
    let units = word.trim_start_matches(['L', 'X', 'l', 'x']);
    word.len() < 9
        && !matches!(word, "li" | "ll" | "LI" | "LL")
        && ["", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix"]
            .iter()
            .any(|unit| units.eq_ignore_ascii_case(unit))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn words(text: &str) -> Vec<&str> {
        tokenize(text).iter().map(|token| &text[token.bytes()]).collect()
    }

    #[test]
    fn words_numbers_and_links_are_tokens() {
        let cases: [(&str, &[&str]); 7] = [
            ("Ørn, K. (2004b).", &["Ørn", "K", "2004", "b"]),
            ("Fell PressLeeds, McRae", &["Fell", "Press", "Leeds", "McRae"]),
            ("第12巻", &["第", "12", "巻"]),
            ("doi:10.5555/a(1)-2. See", &["doi", "10.5555/a(1)-2", "See"]),
            ("(https://example.org/a_(b)).", &["https://example.org/a_(b)"]),
            ("arXiv:2004.01234v2 [astro-ph/0101001]", &["arXiv", "2004.01234v2", "astro-ph/0101001"]),
            ("tide\u{ad}water e\u{301}te\u{301}", &["tide\u{ad}water", "e\u{301}te\u{301}"]),
        ];
        for (text, want) in cases {
            assert_eq!(words(text), want);
        }
    }

    #[test]
    fn quotes_are_followed_past_apostrophes() {
        let quoted: Vec<bool> = tokenize("Orr, 'The miller's tale', Mills").iter().map(|token| token.quoted).collect();
        assert_eq!(quoted, [false, true, true, true, true, false]);
    }

    #[test]
    fn tokens_of_any_text_are_ordered_and_not_empty() {
        let pieces = [
            "a", "É", "9", "９", " ", ".", "\u{301}", "\u{ad}", "漢", "10.5555/", "http://", "«", "'", "½", ")",
            "\u{345}",
        ];
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..5000 {
            let text: String = (0..random.usize(..12)).map(|_| pieces[random.usize(..pieces.len())]).collect();
            let mut end = 0;
            for token in tokenize(&text) {
                assert!(end <= token.start() && !text[token.bytes()].is_empty(), "{text:?}");
                end = token.end();
            }
        }
    }
}

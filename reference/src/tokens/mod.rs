//! Cuts a reference into words and numbers.
//!
//! Punctuation is no token: it describes the gap between two tokens. That halves the length of a sequence, and
//! no parser has to decide which field a comma belongs to.

pub(crate) mod cues;
mod gap;
mod keywords;
mod links;

use std::ops::Range;

use unicode_normalization::char::is_combining_mark;

pub use cues::Cues;
pub use gap::{Gap, Mark};
pub use keywords::month_number;
pub use links::{arxiv_length, doi_start};

use crate::text::{
    EMPTY_HASH, extend_hash, folded_hash, is_alphanumeric, is_east_asian, is_invisible,
};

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
    #[inline]
    pub fn start(&self) -> usize {
        self.start as usize
    }

    #[inline]
    pub fn end(&self) -> usize {
        self.end as usize
    }

    #[inline]
    pub fn bytes(&self) -> Range<usize> {
        self.start()..self.end()
    }

    #[inline]
    pub fn is_number(&self) -> bool {
        matches!(self.shape, Shape::Number | Shape::Year)
    }

    #[inline]
    pub fn is_lower_case(&self) -> bool {
        matches!(self.shape, Shape::Lower | Shape::LowerLetter)
    }

    #[inline]
    pub fn is_link(&self) -> bool {
        matches!(self.shape, Shape::Doi | Shape::Url | Shape::Arxiv)
    }

    #[inline]
    pub fn is(&self, cues: Cues) -> bool {
        self.cues.intersects(cues)
    }
}

/// The indices of the tokens that start within `bytes`.
#[inline]
pub fn tokens_in(tokens: &[Token], bytes: &Range<usize>) -> Range<usize> {
    let first = tokens.partition_point(|token| token.start() < bytes.start);
    first
        ..tokens
            .partition_point(|token| token.start() < bytes.end)
            .max(first)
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
        let start = text[at..]
            .find(starts_token)
            .map_or(text.len(), |offset| at + offset);
        let gap = nesting.read(&text[at..start], at == 0, start == text.len());
        if let Some(previous) = tokens.last_mut() {
            previous.after = gap;
        }
        if start == text.len() {
            return tokens;
        }
        let rest = &text[start..];
        let mut token = scan_ascii(rest).unwrap_or_else(|| {
            let (length, shape) = scan_word(rest);
            describe(&rest[..length], shape)
        });
        // Every link has one of these after its first word, and then no space.
        let goes_on = matches!(rest.as_bytes()[token.end()..], [b'.' | b':' | b'/' | b'-', next, ..] if next != b' ');
        if goes_on && (!gap.is_empty() || tokens.last().is_none_or(|token| !token.is_number())) {
            let after_arxiv = tokens
                .iter()
                .rev()
                .take(2)
                .any(|token| token.is(Cues::ARXIV));
            token = links::scan(rest, after_arxiv)
                .map_or(token, |(length, shape)| describe(&rest[..length], shape));
        }
        if token.shape == Shape::Number && token.length == 4 && (1450..2050).contains(&token.number)
        {
            token.shape = Shape::Year;
        } else if !token.is_number() && !token.is_link() {
            token.cues = Cues::of(token.word);
        }
        at = start + token.end();
        tokens.push(Token {
            start: start as u32,
            end: at as u32,
            before: gap,
            quoted: nesting.is_quoted(),
            bracketed: nesting.is_bracketed(),
            ..token
        });
    }
}

#[inline]
fn starts_token(character: char) -> bool {
    match character {
        '\0'..='\x7f' => character.is_ascii_alphanumeric(),
        'ʼ' | 'ʻ' | 'º' | 'ª' => false,
        _ => is_alphanumeric(character),
    }
}

/// A word or number of plain ASCII, read in one pass. `None` if it may go on in other letters.
#[inline]
fn scan_ascii(rest: &str) -> Option<Token> {
    let (bytes, mut token, mut length) = (
        rest.as_bytes(),
        Token {
            word: EMPTY_HASH,
            ..Token::default()
        },
        0,
    );
    let mut take = |is_part: fn(&u8) -> bool| {
        let start = length;
        while let Some(&byte) = bytes.get(length).filter(|byte| is_part(byte)) {
            (token.word, length) = (extend_hash(token.word, char::from(byte | 0x20)), length + 1);
        }
        length - start
    };
    let digits = take(u8::is_ascii_digit);
    let (upper, lower) = if digits == 0 {
        (take(u8::is_ascii_uppercase), take(u8::is_ascii_lowercase))
    } else {
        (0, 0)
    };
    if bytes
        .get(length)
        .is_some_and(|next| !next.is_ascii() || digits == 0 && next.is_ascii_alphabetic())
        || length > 9 && digits > 0
    {
        return None;
    }
    (token.end, token.length) = (length as u32, length.min(255) as u8);
    token.shape = if digits > 0 {
        Shape::Number
    } else {
        shape_of(&rest[..length], upper, lower)
    };
    token.number = bytes[..digits]
        .iter()
        .fold(0, |sum, digit| sum * 10 + u32::from(digit - b'0'));
    Some(token)
}

fn describe(written: &str, shape: Shape) -> Token {
    let digits = written
        .chars()
        .filter_map(digit_value)
        .filter(|_| shape == Shape::Number);
    let number = digits.fold(0, |sum: u32, digit| {
        sum.saturating_mul(10).saturating_add(digit)
    });
    Token {
        end: written.len() as u32,
        word: folded_hash(written),
        length: written.chars().take(255).count() as u8,
        number,
        shape,
        ..Token::default()
    }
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
        return (
            rest.find(|c| digit_value(c).is_none())
                .unwrap_or(rest.len()),
            Shape::Number,
        );
    }
    let (mut end, mut upper, mut lower, mut lower_run) = (0, 0, 0, 0);
    for (offset, character) in rest.char_indices() {
        if offset > 0
            && !character.is_ascii()
            && (is_invisible(character) || is_combining_mark(character))
        {
            end = if is_invisible(character) {
                end
            } else {
                offset + character.len_utf8()
            };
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
    (end, shape_of(&rest[..end], upper, lower))
}

/// The shape of a word with these numbers of capital and small letters.
#[inline]
fn shape_of(word: &str, upper: usize, lower: usize) -> Shape {
    match (upper, lower) {
        (0, 0) => Shape::Caseless,
        (0, 1) => Shape::LowerLetter,
        (1, 0) => Shape::Initial,
        (0, _) | (_, 0)
            if matches!(word.as_bytes()[0] | 0x20, b'i' | b'v' | b'x' | b'l') && is_roman(word) =>
        {
            Shape::Roman
        }
        (0, _) => Shape::Lower,
        (2 | 3, 0) => Shape::ShortCapitals,
        (_, 0) => Shape::Capitals,
        (1, _) if word.starts_with(char::is_uppercase) => Shape::Capitalised,
        _ => Shape::MixedCase,
    }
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
        tokenize(text)
            .iter()
            .map(|token| &text[token.bytes()])
            .collect()
    }

    #[test]
    fn words_numbers_and_links_are_tokens() {
        let cases: [(&str, &[&str]); 7] = [
            ("Ørn, K. (2004b).", &["Ørn", "K", "2004", "b"]),
            (
                "Fell PressLeeds, McRae",
                &["Fell", "Press", "Leeds", "McRae"],
            ),
            ("第12巻", &["第", "12", "巻"]),
            ("doi:10.5555/a(1)-2. See", &["doi", "10.5555/a(1)-2", "See"]),
            (
                "(https://example.org/a_(b)).",
                &["https://example.org/a_(b)"],
            ),
            (
                "arXiv:2004.01234v2 [astro-ph/0101001]",
                &["arXiv", "2004.01234v2", "astro-ph/0101001"],
            ),
            (
                "tide\u{ad}water e\u{301}te\u{301}",
                &["tide\u{ad}water", "e\u{301}te\u{301}"],
            ),
        ];
        for (text, want) in cases {
            assert_eq!(words(text), want);
        }
    }

    #[test]
    fn the_ascii_scanner_agrees_with_the_general_one() {
        for text in [
            "Orr,", "orr.", "ORR", "DNase ", "K", "xii", "XIV", "1999b", "007-", "a1",
        ] {
            let (quick, (length, shape)) = (scan_ascii(text).unwrap(), scan_word(text));
            assert_eq!(
                format!("{quick:?}"),
                format!("{:?}", describe(&text[..length], shape))
            );
        }
    }

    #[test]
    fn quotes_are_followed_past_apostrophes() {
        let quoted: Vec<bool> = tokenize("Orr, 'The miller's tale', Mills")
            .iter()
            .map(|token| token.quoted)
            .collect();
        assert_eq!(quoted, [false, true, true, true, true, false]);
    }

    #[test]
    fn tokens_of_any_text_are_ordered_and_not_empty() {
        let pieces = [
            "a", "É", "9", "９", " ", ".", "\u{301}", "\u{ad}", "漢", "10.5555/", "http://", "«",
            "'", "½", ")", "\u{345}",
        ];
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..5000 {
            let text: String = (0..random.usize(..12))
                .map(|_| pieces[random.usize(..pieces.len())])
                .collect();
            let mut end = 0;
            for token in tokenize(&text) {
                assert!(
                    end <= token.start() && !text[token.bytes()].is_empty(),
                    "{text:?}"
                );
                end = token.end();
            }
        }
    }
}

//! The sketch of a reference: one character for each token and each mark.
//!
//! | Character | Token |
//! |---|---|
//! | `N`, `Y` | a number, a year |
//! | `D`, `d` | a DOI, the word "doi" |
//! | `V`, `O`, `P` | a word that announces a volume, an issue, pages |
//! | `M` | a month |
//! | `I`, `C`, `U` | one capital, two or three or a roman numeral, more |
//! | `W`, `w`, `x` | a word with capital and small letters, one in small letters, a small letter |
//! | `a`, `l`, `i`, `v` | "and", the "al" of "et al.", "in", a particle such as "van" |
//! | `*` | anything else |
//!
//! A mark is its plain ASCII form. Quotation marks are `{` and `}`.

use std::ops::Range;

use parsrec_reference::tokens::{Cues, Gap, Mark, Shape, Token};

/// The character of each [`Mark`], by its number. No mark has the number zero.
const MARK_CHARACTERS: &[u8] = b" .,;:-()[]{}'/&?=#{}*";

pub(super) struct Sketch {
    pub characters: Vec<u8>,
    /// Where each token's character is.
    token_offsets: Vec<usize>,
}

impl Sketch {
    pub fn of(tokens: &[Token]) -> Sketch {
        let mut sketch = Sketch {
            characters: Vec::with_capacity(tokens.len() * 2),
            token_offsets: Vec::with_capacity(tokens.len()),
        };
        if let Some(first) = tokens.first() {
            sketch.push_marks(first.before);
        }
        for (index, token) in tokens.iter().enumerate() {
            sketch.token_offsets.push(sketch.characters.len());
            sketch
                .characters
                .push(token_character(token, tokens.get(index + 1)));
            sketch.push_marks(token.after);
        }
        sketch
    }

    fn push_marks(&mut self, gap: Gap) {
        for mark in gap.marks() {
            self.characters.push(MARK_CHARACTERS[usize::from(mark)]);
        }
    }

    /// The indices of the tokens whose characters are within `offsets`.
    pub fn tokens_in(&self, offsets: Range<usize>) -> Range<usize> {
        let first = self
            .token_offsets
            .partition_point(|&offset| offset < offsets.start);
        let end = self
            .token_offsets
            .partition_point(|&offset| offset < offsets.end);
        first..end
    }
}

fn token_character(token: &Token, next: Option<&Token>) -> u8 {
    let precedes_number = next.is_some_and(Token::is_number);
    let announces_number = precedes_number && is_written_like_label(token);
    let stands_in_date = precedes_number || token.after.has(Mark::Semicolon);
    match token.shape {
        Shape::Number => b'N',
        Shape::Year => b'Y',
        Shape::Doi => b'D',
        Shape::Url | Shape::Arxiv | Shape::Caseless | Shape::Edge => b'*',
        _ if announces_number && token.is(Cues::VOLUME) => b'V',
        _ if announces_number && token.is(Cues::ISSUE) => b'O',
        _ if announces_number && token.is(Cues::PAGE) => b'P',
        _ if token.is(Cues::DOI) => b'd',
        Shape::Capitalised if stands_in_date && token.is(Cues::MONTH) => b'M',
        Shape::Initial => b'I',
        Shape::ShortCapitals | Shape::Roman => b'C',
        Shape::Capitals => b'U',
        Shape::Capitalised | Shape::MixedCase => b'W',
        Shape::LowerLetter => b'x',
        Shape::Lower if token.is(Cues::AND) => b'a',
        Shape::Lower if token.is(Cues::ET_AL) => b'l',
        Shape::Lower if token.is(Cues::IN) => b'i',
        Shape::Lower if token.is(Cues::PARTICLE) => b'v',
        Shape::Lower => b'w',
    }
}

/// Whether `token` is written like the "vol" of ", vol 4" or ", Vol. 4". That rules out an initial,
/// the "S" of "S12", and the last word of a title.
fn is_written_like_label(token: &Token) -> bool {
    let stands_apart = !token.before.is_bare() && !token.after.is_empty();
    let is_abbreviation = token.length > 1 && token.after.has(Mark::Dot);
    stands_apart && (token.is_lower_case() || is_abbreviation)
}

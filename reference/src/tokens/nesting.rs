//! Reads the gaps of a text in order, and keeps count of the quotes and brackets that are open.

use std::ops::Range;

use super::gap::{Gap, Mark};
use crate::text::{is_dash, is_invisible};

/// Stands for the token on either side of a gap. No gap has a letter of its own.
const TOKEN: char = 'a';
/// Stands for the start or the end of the text.
const TEXT_EDGE: char = ' ';

/// The quotes and brackets that are open so far.
#[derive(Default)]
pub(super) struct Nesting {
    quotes: u8,
    brackets: u8,
}

impl Nesting {
    pub fn is_quoted(&self) -> bool {
        self.quotes > 0
    }

    pub fn is_bracketed(&self) -> bool {
        self.brackets > 0
    }

    /// Reads the next gap, which is at `bytes` of `text`.
    #[inline]
    pub fn read_gap(&mut self, text: &str, bytes: Range<usize>) -> Gap {
        // The commonest gaps take a short cut.
        match text[bytes.clone()].as_bytes() {
            b" " => Gap::SPACE,
            b", " => Gap::spaced(Mark::Comma),
            b". " => Gap::spaced(Mark::Dot),
            _ => self.read_any_gap(text, bytes),
        }
    }

    fn read_any_gap(&mut self, text: &str, bytes: Range<usize>) -> Gap {
        let before_gap = if bytes.start == 0 { TEXT_EDGE } else { TOKEN };
        let after_gap = if bytes.end == text.len() {
            TEXT_EDGE
        } else {
            TOKEN
        };
        let visible = text[bytes]
            .chars()
            .filter(|&character| !is_invisible(character));

        let mut gap = Gap::default();
        let mut previous = before_gap;
        let mut characters = visible.peekable();
        while let Some(character) = characters.next() {
            let next = characters.peek().copied().unwrap_or(after_gap);
            // Two single quotes in a row, as TeX has them, are one mark.
            let is_doubled_quote =
                character == previous && matches!(character, '\'' | '`' | '’' | '‘');
            if character.is_whitespace() {
                gap.push_space();
            } else if !is_doubled_quote {
                let mark = self.classify(previous, character, next);
                self.open_or_close(mark);
                gap.push(mark);
            }
            previous = character;
        }
        gap
    }

    fn open_or_close(&mut self, mark: Mark) {
        match mark {
            Mark::OpenQuote | Mark::OpenWork => self.quotes = self.quotes.saturating_add(1),
            Mark::CloseQuote | Mark::CloseWork => self.quotes = self.quotes.saturating_sub(1),
            Mark::OpenRound | Mark::OpenSquare => self.brackets = self.brackets.saturating_add(1),
            Mark::CloseRound | Mark::CloseSquare => self.brackets = self.brackets.saturating_sub(1),
            _ => {}
        }
    }

    fn classify(&self, previous: char, character: char, next: char) -> Mark {
        match character {
            '.' | '。' | '．' | '…' | '।' | '۔' => Mark::Dot,
            ',' | '，' | '、' | '،' => Mark::Comma,
            ';' | '；' | '؛' => Mark::Semicolon,
            ':' | '：' | '∶' => Mark::Colon,
            '(' | '（' => Mark::OpenRound,
            ')' | '）' => Mark::CloseRound,
            '[' | '［' | '【' | '〔' | '<' | '{' => Mark::OpenSquare,
            ']' | '］' | '】' | '〕' | '>' | '}' => Mark::CloseSquare,
            '/' | '／' | '∥' | '|' | '・' | '·' => Mark::Slash,
            '&' | '＆' => Mark::Ampersand,
            '?' | '!' | '？' | '！' | '؟' => Mark::Question,
            '=' => Mark::Equals,
            '#' | '№' | '°' | 'º' | 'ª' => Mark::NumberSign,
            '「' | '〈' | '„' => Mark::OpenQuote,
            '」' | '〉' => Mark::CloseQuote,
            '『' | '《' => Mark::OpenWork,
            '』' | '》' => Mark::CloseWork,
            '\'' | '’' | '‘' | '`' | '´' | 'ʼ' | 'ʻ' if self.is_apostrophe(previous, next) => {
                Mark::Apostrophe
            }
            '\'' | '’' | '‘' | '‚' | '`' | '"' | '“' | '”' | '«' | '»' | '‹' | '›' | '＂' => {
                self.classify_quote(previous, character, next)
            }
            _ if is_dash(character) || character == '_' => Mark::Dash,
            _ => Mark::Symbol,
        }
    }

    /// A single quote is an apostrophe inside a word, or at the end of one if no quote is open.
    fn is_apostrophe(&self, previous: char, next: char) -> bool {
        previous == TOKEN && (next == TOKEN || !self.is_quoted())
    }

    /// Languages disagree on which quote opens (“a”, „a“, »a«), so the neighbours decide.
    fn classify_quote(&self, previous: char, character: char, next: char) -> Mark {
        let is_free_before = previous.is_whitespace() || matches!(previous, '(' | '[');
        let is_free_after = next.is_whitespace() || matches!(next, ',' | '.' | ';' | ':' | ')');
        let opens = if is_free_before == is_free_after {
            !self.is_quoted() || (is_free_before && character == '«')
        } else {
            is_free_before
        };
        if opens {
            Mark::OpenQuote
        } else {
            Mark::CloseQuote
        }
    }
}

use crate::text::{is_dash, is_invisible};

/// A class of punctuation. Model files depend on the order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Mark {
    Dot = 1,
    Comma,
    Semicolon,
    Colon,
    Dash,
    OpenRound,
    CloseRound,
    OpenSquare,
    CloseSquare,
    OpenQuote,
    CloseQuote,
    Apostrophe,
    Slash,
    Ampersand,
    /// A question or exclamation mark.
    Question,
    Equals,
    /// `#`, `№`, or the raised o of "n°".
    NumberSign,
    /// The brackets that East Asian styles put around a book or journal.
    OpenWork,
    CloseWork,
    Symbol,
}

const MARK_BITS: u32 = 5;
const MARKS_KEPT: u32 = 6;

/// The punctuation and space between two tokens.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Gap {
    /// The last six marks in order, five bits each.
    pub pattern: u32,
    set: u32,
}

impl Gap {
    const SPACE: u32 = 1;

    #[inline]
    pub fn has(self, mark: Mark) -> bool {
        self.set & 1 << mark as u8 != 0
    }

    #[inline]
    pub fn has_any<const N: usize>(self, marks: [Mark; N]) -> bool {
        self.set & marks.iter().fold(0, |set, &mark| set | 1 << mark as u8) != 0
    }

    #[inline]
    pub fn is_spaced(self) -> bool {
        self.set & Gap::SPACE != 0
    }

    /// Whether the tokens touch.
    #[inline]
    pub fn is_empty(self) -> bool {
        self.set == 0
    }

    /// Whether there is no punctuation, whatever the space.
    #[inline]
    pub fn is_bare(self) -> bool {
        self.pattern == 0
    }

    /// Whether `mark` is the only punctuation.
    #[inline]
    pub fn is_only(self, mark: Mark) -> bool {
        self.pattern == mark as u32
    }

    /// Whether the tokens are parts of one word, as in "d'Arc" or "cross-cut".
    #[inline]
    pub fn joins(self) -> bool {
        !self.is_spaced()
            && (self.is_bare() || self.is_only(Mark::Dash) || self.is_only(Mark::Apostrophe))
    }

    /// The marks and whether there is any space, as one number.
    #[inline]
    pub fn code(self) -> u64 {
        u64::from(self.pattern) << 1 | u64::from(self.is_spaced())
    }

    /// The marks in order, each as its [`Mark`] number.
    #[inline]
    pub fn marks(self) -> impl Iterator<Item = u8> {
        (0..(u32::BITS - self.pattern.leading_zeros()).div_ceil(MARK_BITS))
            .rev()
            .map(move |place| (self.pattern >> (place * MARK_BITS) & 31) as u8)
    }

    fn push(&mut self, mark: Mark) {
        // Runs are cut to two, which still tells "//" from "/" and a ditto rule from a dash.
        let twice = (mark as u32) << MARK_BITS | mark as u32;
        if self.pattern & ((1 << (2 * MARK_BITS)) - 1) != twice {
            self.pattern =
                (self.pattern << MARK_BITS | mark as u32) & ((1 << (MARKS_KEPT * MARK_BITS)) - 1);
        }
        self.set |= 1 << mark as u8;
    }
}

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

    #[inline]
    pub fn read(&mut self, between: &str, at_start: bool, at_end: bool) -> Gap {
        let spaced = |mark: Mark| Gap {
            pattern: mark as u32,
            set: 1 << mark as u8 | Gap::SPACE,
        };
        match between.as_bytes() {
            b" " => Gap {
                pattern: 0,
                set: Gap::SPACE,
            },
            b", " => spaced(Mark::Comma),
            b". " => spaced(Mark::Dot),
            _ => self.read_any(between, at_start, at_end),
        }
    }

    fn read_any(&mut self, between: &str, at_start: bool, at_end: bool) -> Gap {
        let mut gap = Gap::default();
        let mut previous = if at_start { ' ' } else { 'a' };
        let mut characters = between
            .chars()
            .filter(|&character| !is_invisible(character))
            .peekable();
        while let Some(character) = characters.next() {
            let next = characters
                .peek()
                .copied()
                .unwrap_or(if at_end { ' ' } else { 'a' });
            if character.is_whitespace() {
                gap.set |= Gap::SPACE;
            } else if character != previous || !matches!(character, '\'' | '`' | '’' | '‘') {
                let mark = self.classify(previous, character, next);
                self.follow(mark);
                gap.push(mark);
            }
            previous = character;
        }
        gap
    }

    fn follow(&mut self, mark: Mark) {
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
            '.' | '。' | '．' | '…' => Mark::Dot,
            ',' | '，' | '、' => Mark::Comma,
            ';' | '；' => Mark::Semicolon,
            ':' | '：' | '∶' => Mark::Colon,
            '(' | '（' => Mark::OpenRound,
            ')' | '）' => Mark::CloseRound,
            '[' | '［' | '【' | '〔' | '<' | '{' => Mark::OpenSquare,
            ']' | '］' | '】' | '〕' | '>' | '}' => Mark::CloseSquare,
            '/' | '／' | '|' | '・' | '·' => Mark::Slash,
            '&' | '＆' => Mark::Ampersand,
            '?' | '!' | '？' | '！' => Mark::Question,
            '=' => Mark::Equals,
            '#' | '№' | '°' | 'º' | 'ª' => Mark::NumberSign,
            '「' | '〈' | '„' => Mark::OpenQuote,
            '」' | '〉' => Mark::CloseQuote,
            '『' | '《' => Mark::OpenWork,
            '』' | '》' => Mark::CloseWork,
            '\'' | '’' | '‘' | '`' | '´' | 'ʼ' | 'ʻ'
                if previous == 'a' && (next == 'a' || !self.is_quoted()) =>
            {
                Mark::Apostrophe
            }
            '\'' | '’' | '‘' | '‚' | '`' | '"' | '“' | '”' | '«' | '»' | '‹' | '›' | '＂' => {
                self.quote(previous, character, next)
            }
            _ if is_dash(character) || character == '_' => Mark::Dash,
            _ => Mark::Symbol,
        }
    }

    /// Languages disagree on which quote opens (“a”, „a“, »a«), so the neighbours decide.
    fn quote(&self, previous: char, character: char, next: char) -> Mark {
        let free_before = previous.is_whitespace() || matches!(previous, '(' | '[');
        let free_after = next.is_whitespace() || matches!(next, ',' | '.' | ';' | ':' | ')');
        let opens = match (free_before, free_after) {
            (true, false) => true,
            (false, true) => false,
            _ => !self.is_quoted() || (free_before && character == '«'),
        };
        if opens {
            Mark::OpenQuote
        } else {
            Mark::CloseQuote
        }
    }
}

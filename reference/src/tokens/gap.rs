//! The punctuation and space between two tokens.

/// A class of punctuation. Model files depend on the order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Mark {
    /// A full stop or an ellipsis.
    Dot = 1,
    /// A comma.
    Comma,
    /// A semicolon.
    Semicolon,
    /// A colon.
    Colon,
    /// A hyphen, a dash or an underscore.
    Dash,
    /// `(`.
    OpenRound,
    /// `)`.
    CloseRound,
    /// `[`, `<` or `{`.
    OpenSquare,
    /// `]`, `>` or `}`.
    CloseSquare,
    /// A quotation mark that opens.
    OpenQuote,
    /// A quotation mark that closes.
    CloseQuote,
    /// An apostrophe.
    Apostrophe,
    /// `/`, `|` or a middle dot.
    Slash,
    /// `&`.
    Ampersand,
    /// A question or exclamation mark.
    Question,
    /// `=`.
    Equals,
    /// `#`, `№`, or the raised o of "n°".
    NumberSign,
    /// The bracket that East Asian styles put before a book or journal.
    OpenWork,
    /// The bracket that they put after it.
    CloseWork,
    /// Anything else.
    Symbol,
}

impl Mark {
    /// Its bit in [`Gap::set`].
    #[inline]
    const fn bit(self) -> u32 {
        1 << self as u8
    }
}

/// The bit of [`Gap::set`] for white space. No mark has it, since marks count from 1.
const SPACE_BIT: u32 = 1;
/// The width of one mark in [`Gap::pattern`].
const BITS_PER_MARK: u32 = 5;
/// How many marks fit in [`Gap::pattern`].
const MARKS_KEPT: u32 = 6;

/// The last `count` marks of a pattern.
#[inline]
const fn last_marks(pattern: u32, count: u32) -> u32 {
    pattern & ((1 << (count * BITS_PER_MARK)) - 1)
}

/// The punctuation and space between two tokens.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Gap {
    /// The last six marks in order, five bits each.
    pub pattern: u32,
    /// One bit for each kind of mark in the gap, and one for space.
    set: u32,
}

impl Gap {
    /// Space, and no punctuation.
    pub(super) const SPACE: Gap = Gap {
        pattern: 0,
        set: SPACE_BIT,
    };

    /// One mark, and space.
    #[inline]
    pub(super) const fn spaced(mark: Mark) -> Gap {
        Gap {
            pattern: mark as u32,
            set: mark.bit() | SPACE_BIT,
        }
    }

    /// Whether `mark` is anywhere in the gap.
    #[inline]
    pub fn has(self, mark: Mark) -> bool {
        self.set & mark.bit() != 0
    }

    /// Whether any of `marks` is in the gap.
    #[inline]
    pub fn has_any<const N: usize>(self, marks: [Mark; N]) -> bool {
        let wanted = marks.iter().fold(0, |set, mark| set | mark.bit());
        self.set & wanted != 0
    }

    /// Whether there is any white space.
    #[inline]
    pub fn is_spaced(self) -> bool {
        self.set & SPACE_BIT != 0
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
        let used_bits = u32::BITS - self.pattern.leading_zeros();
        let count = used_bits.div_ceil(BITS_PER_MARK);
        (0..count).rev().map(move |later_marks| {
            last_marks(self.pattern >> (later_marks * BITS_PER_MARK), 1) as u8
        })
    }

    pub(super) fn push_space(&mut self) {
        self.set |= SPACE_BIT;
    }

    pub(super) fn push(&mut self, mark: Mark) {
        // Runs are cut to two, which still tells "//" from "/" and a ditto rule from a dash.
        let twice = (mark as u32) << BITS_PER_MARK | mark as u32;
        if last_marks(self.pattern, 2) != twice {
            self.pattern = last_marks(self.pattern << BITS_PER_MARK | mark as u32, MARKS_KEPT);
        }
        self.set |= mark.bit();
    }
}

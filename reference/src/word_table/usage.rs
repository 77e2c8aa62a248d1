//! What the table says about one word.

/// A given name at this level or above is common.
const MIN_LEVEL_OF_COMMON_GIVEN: u8 = 4;
/// How far a common given name leans away from being a family name.
const MIN_LEAN_OF_COMMON_GIVEN: i8 = 2;

/// How often a word is used in each way.
///
/// A level is the number of binary digits in a count: 0 for never, 1 for once, 4 for 8 to 15 times.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Usage {
    /// The level of people with this given name, up to 15.
    pub given: u8,
    /// The level of people with this family name, up to 15.
    pub family: u8,
    /// The level of titles that have it in small letters, up to 15.
    pub ordinary: u8,
    /// The level of organisations that have it in their name, up to 7.
    pub organisation: u8,
    /// Whether a list of English words has it. Such lists hold some names too.
    pub is_english: bool,
}

impl Usage {
    /// Above zero for a given name, and below for a family name.
    pub(crate) fn lean_to_given(self) -> i8 {
        self.given as i8 - self.family as i8
    }

    pub(crate) fn is_common_given(self) -> bool {
        self.given >= MIN_LEVEL_OF_COMMON_GIVEN && self.lean_to_given() >= MIN_LEAN_OF_COMMON_GIVEN
    }

    /// The level of its commoner use in the names of people.
    pub(crate) fn name(self) -> u8 {
        self.given.max(self.family)
    }

    /// By how many levels it is commoner in titles or organisations than in the names of people.
    pub(crate) fn lean_to_thing(self) -> i8 {
        self.ordinary.max(self.organisation) as i8 - self.name() as i8
    }

    /// The levels in 4, 4, 4 and 3 bits, and then the flag. Levels that do not fit are capped.
    pub(super) fn to_bits(self) -> u16 {
        u16::from(self.given.min(15))
            | u16::from(self.family.min(15)) << 4
            | u16::from(self.ordinary.min(15)) << 8
            | u16::from(self.organisation.min(7)) << 12
            | u16::from(self.is_english) << 15
    }

    pub(super) fn from_bits(bits: u16) -> Usage {
        Usage {
            given: (bits & 15) as u8,
            family: (bits >> 4 & 15) as u8,
            ordinary: (bits >> 8 & 15) as u8,
            organisation: (bits >> 12 & 7) as u8,
            is_english: bits >> 15 == 1,
        }
    }
}

//! The roles that words have in records, and what the lexicon keeps about a word.

/// The part of a record that a word or phrase was seen in. Model files depend on the order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A family name.
    Family,
    /// A given name.
    Given,
    /// The title of a work.
    Title,
    /// The title of a journal, or of a book or proceedings that hold a work.
    Container,
    /// The name of a publisher.
    Publisher,
    /// A place of publication.
    Place,
}

/// How many roles there are.
pub(crate) const ROLES: usize = 6;

/// A level is a number from 0 to 3.
pub(super) const BITS_PER_LEVEL: usize = 2;
const LEVEL_MASK: u16 = 0b11;
/// The upper bit of each role's level, which is set from level 2 up.
const TYPICAL_MASK: u16 = 0b1010_1010_1010;

/// A level for each role, saying how typical of it a word is; then one for how common the word is.
/// It is zero for a word that the lexicon lacks.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Profile(pub u16);

impl Profile {
    /// How typical the word is of the role with this number, from 0 to 3.
    pub fn level(self, role: usize) -> u32 {
        u32::from((self.0 >> (BITS_PER_LEVEL * role)) & LEVEL_MASK)
    }

    /// One bit for each role that the word is typical of.
    pub fn typical_roles(self) -> u64 {
        u64::from(self.0 & TYPICAL_MASK)
    }
}

//! A set of labels.

use std::fmt;
use std::ops::BitOr;

use crate::bit_set::{BitSet, words_for};
use crate::field::Field;

/// A field's bit is its row in the table, and "no field" comes after them.
const NO_FIELD_BIT: usize = Field::COUNT;
const LABEL_COUNT: usize = Field::COUNT + 1;

/// The labels that a stretch of text may have: any fields, and "no field".
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct LabelSet(BitSet<{ words_for(LABEL_COUNT) }>);

impl LabelSet {
    /// No label at all.
    pub const EMPTY: LabelSet = LabelSet(BitSet::EMPTY);
    /// Text that belongs to no field, such as "In" or "pp".
    pub const NO_FIELD: LabelSet = LabelSet(BitSet::EMPTY.with(NO_FIELD_BIT));
    /// Every label: nothing is known about the text.
    pub const ANY: LabelSet = LabelSet(BitSet::below(LABEL_COUNT));

    /// The set of these fields.
    #[inline]
    pub const fn of(fields: &[Field]) -> LabelSet {
        let mut bits = BitSet::EMPTY;
        let mut index = 0;
        while index < fields.len() {
            bits = bits.with(fields[index] as usize);
            index += 1;
        }
        LabelSet(bits)
    }

    /// Whether the text may belong to `field`.
    #[inline]
    pub const fn contains(self, field: Field) -> bool {
        self.0.contains(field as usize)
    }

    /// Whether the text may belong to no field.
    #[inline]
    pub const fn allows_no_field(self) -> bool {
        self.0.contains(NO_FIELD_BIT)
    }

    /// Whether the text may have `label`, where `None` is "no field".
    #[inline]
    pub const fn allows(self, label: Option<Field>) -> bool {
        match label {
            Some(field) => self.contains(field),
            None => self.allows_no_field(),
        }
    }

    /// The labels that are not in `other`.
    pub const fn without(self, other: LabelSet) -> LabelSet {
        LabelSet(self.0.without(other.0))
    }

    /// Whether the set has exactly one label, be it a field or "no field".
    #[inline]
    pub fn is_settled(self) -> bool {
        self.0.len() == 1
    }

    /// The field, if the set settles on one.
    #[inline]
    pub fn single(self) -> Option<Field> {
        if !self.is_settled() {
            return None;
        }
        self.fields().next()
    }

    /// The fields of the set, in the order of the table.
    #[inline]
    pub fn fields(self) -> impl Iterator<Item = Field> {
        self.0.iter().filter_map(|bit| Field::ALL.get(bit).copied())
    }
}

impl From<Field> for LabelSet {
    #[inline]
    fn from(field: Field) -> LabelSet {
        LabelSet::of(&[field])
    }
}

impl<Other: Into<LabelSet>> BitOr<Other> for LabelSet {
    type Output = LabelSet;

    fn bitor(self, other: Other) -> LabelSet {
        LabelSet(self.0.union(other.into().0))
    }
}

impl fmt::Debug for LabelSet {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut set = formatter.debug_set();
        set.entries(self.fields());
        if self.allows_no_field() {
            set.entry(&format_args!("no field"));
        }
        set.finish()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_holds_every_field_and_no_field() {
        assert!(LabelSet::ANY.fields().eq(Field::ALL.iter().copied()));
        let rest = LabelSet::ANY.without(LabelSet::of(Field::ALL));
        assert_eq!(rest, LabelSet::NO_FIELD);
    }

    #[test]
    fn only_a_set_of_one_field_is_single() {
        for &field in Field::ALL {
            assert_eq!(LabelSet::from(field).single(), Some(field));
            assert_eq!((LabelSet::NO_FIELD | field).single(), None);
        }
        assert!(LabelSet::NO_FIELD.is_settled());
        assert_eq!(LabelSet::NO_FIELD.single(), None);
        assert!(!LabelSet::EMPTY.is_settled());
    }
}

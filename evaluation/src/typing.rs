//! How a scored reference gets its type.

use parsrec_reference::{Input, Reference};

/// Gives an assembled reference its type. The caller supplies it, since this crate depends on no
/// parser and no model of types.
pub type DecideType<'a> = &'a (dyn Fn(&Input<'_>, Reference) -> Reference + Sync);

/// A [`DecideType`] that keeps the type that the reference was assembled with.
pub fn keep_type(_: &Input<'_>, reference: Reference) -> Reference {
    reference
}

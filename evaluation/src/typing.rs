//! How a scored reference gets its type.

use parsrec_reference::{Input, Reference};

/// Gives the assembled references of one list their types, given the input of each. The caller
/// supplies it, since this crate depends on no parser and no model of types.
pub type DecideType<'a> = &'a (dyn Fn(&mut [Reference], &[&Input<'_>]) + Sync);

/// A [`DecideType`] that keeps the types that the references were assembled with.
pub fn keep_type(_: &mut [Reference], _: &[&Input<'_>]) {}

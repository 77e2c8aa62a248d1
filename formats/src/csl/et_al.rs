//! Whether a reference names only some of those who made the work.

use parsrec_reference::{Field, Reference, Value};

/// Whether "et al." cuts short the authors, or the editors of a work without authors.
pub(crate) fn has_et_al(reference: &Reference) -> bool {
    let authors = reference.get(Field::Author);
    let creators = authors.or_else(|| reference.get(Field::Editor));
    creators.is_some_and(Value::has_et_al)
}

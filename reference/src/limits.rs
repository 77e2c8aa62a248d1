//! The limit on the size of a reference.

/// The longest reference that is parsed, in bytes. It leaves room for thousands of authors.
pub const MAX_REFERENCE_BYTES: usize = 100_000;

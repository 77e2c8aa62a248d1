//! What a stored model knows: its fields and its kinds of cue.
//!
//! A model numbers its weights by its own lists, and stores the lists by name. So the tables of
//! fields and cues can grow, in any place, without changing what an older model does.
//!
//! ```
//! use parsrec_reference::Field;
//! use parsrec_reference::known::KnownFields;
//!
//! let known = KnownFields::from_names(&["title", "author"])?;
//! assert_eq!(known.field(1), Some(Field::Author));
//! assert_eq!(known.index(Field::Pages), None);
//! # Ok::<(), parsrec_reference::known::KnownError>(())
//! ```

mod cues;
mod error;
mod fields;

pub use cues::KnownCues;
pub use error::KnownError;
pub use fields::KnownFields;

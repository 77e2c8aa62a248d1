//! What bibliographic records say about words and phrases: whether they are names, journals, places
//! and so on.

#[cfg(feature = "train")]
mod build;
mod phrase;
mod profile;
mod table;

#[cfg(feature = "train")]
pub use build::LexiconBuilder;
pub(crate) use phrase::PhraseMarks;
pub use profile::Role;
pub(crate) use profile::{Profile, ROLES};
pub use table::Lexicon;

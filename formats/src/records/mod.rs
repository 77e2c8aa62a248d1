//! Bibliographic records, which are fields without a reference string: reading them, and finding
//! their values in a reference. Corpora and external parsers both give their answers this way.

pub mod align;
pub mod bibtex;
mod bibtex_entry;
pub mod csl;
mod date;
pub mod jats;
pub mod markup;
mod record;
pub mod tei;

pub use self::date::DateParts;
pub use self::record::{Person, Record};

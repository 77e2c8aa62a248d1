//! Parses bibliographic references into fields.
//!
//! ```
//! let reference = parsrec::parse("Orr, K., & Ito, M. (1999). Deep moats. Journal of Earthworks, 4(2), 31–49.");
//! assert_eq!(reference.title(), Some("Deep moats"));
//! assert_eq!(reference.year(), Some(1999));
//! assert_eq!(reference.authors()[1].sort_name(), "Ito");
//! assert_eq!(reference.text(parsrec::Field::Pages), Some("31-49"));
//! ```
//!
//! Several parsers are embedded, and meta-models decide which to trust for each field. A [`Recommender`] sets
//! how they decide, loads your own [`Model`]s, and takes any [`Parser`] that you write. With the features `find`
//! and `link`, a `Finder` finds the references in a document and a `Linker` the works that they cite.
#![warn(missing_docs)]

#[cfg(feature = "cli")]
mod cli;
mod error;
#[cfg(feature = "find")]
mod finder;
#[cfg(feature = "link")]
mod linker;
mod model;
mod recommender;

use std::sync::LazyLock;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::{front_end, run_command_line};
pub use error::Error;
#[cfg(feature = "find")]
pub use finder::Finder;
#[cfg(feature = "link")]
pub use linker::Linker;
pub use model::Model;
#[cfg(feature = "find")]
pub use parsrec_documents::{DocumentError, Found};
#[cfg(feature = "link")]
pub use parsrec_linking::{Candidate, Difference, Link, Status};
pub use parsrec_reference::{
    Date, Field, Input, ItemType, Labelling, MAX_REFERENCE_BYTES, Name, ParseError, Parser,
    Reference, Value,
};
pub use recommender::{Builder, Mode, Recommender};

static DEFAULT: LazyLock<Recommender> = LazyLock::new(Recommender::new);

/// Parses one reference with the embedded models.
pub fn parse(text: &str) -> Reference {
    DEFAULT.parse(text)
}

/// Parses many references on all cores. There is one result for each, in order.
pub fn parse_batch<Text: AsRef<str> + Sync>(texts: &[Text]) -> Vec<Reference> {
    DEFAULT.parse_batch(texts)
}

/// A reference as one CSL-JSON item with this `id`.
///
/// ```
/// let reference = parsrec::parse("K. Orr, Deep Moats. Leeds: Fell Press, 1999.");
/// assert!(parsrec::to_csl_json(&reference, "orr").contains(r#""publisher":"Fell Press""#));
/// ```
pub fn to_csl_json(reference: &Reference, id: &str) -> String {
    serde_json::to_string(&parsrec_formats::csl::Item {
        reference,
        id,
        extras: Default::default(),
    })
    .expect("an item has string keys")
}

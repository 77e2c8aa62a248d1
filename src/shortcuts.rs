//! Functions that need no set-up.

use std::sync::LazyLock;

use parsrec_reference::Reference;

use crate::recommender::Recommender;

static DEFAULT: LazyLock<Recommender> = LazyLock::new(Recommender::new);

/// Parses one reference with the embedded models.
///
/// ```
/// let reference = parsrec::parse("Orr K. Deep moats. J Earthw. 1999;4(2):31-49.");
/// assert_eq!(reference.year(), Some(1999));
/// ```
pub fn parse(text: &str) -> Reference {
    DEFAULT.parse(text)
}

/// Parses many references on all cores. There is one result for each, in order.
///
/// ```
/// let references = parsrec::parse_batch(&[
///     "Orr K. Deep moats. J Earthw. 1999;4(2):31-49.",
///     "Ito, M. (2003). High walls. Leeds: Fell Press.",
/// ]);
/// assert_eq!(references[1].title(), Some("High walls"));
/// ```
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
    parsrec_formats::csl::to_json(reference, id)
}

//! The form in which values are compared.

use parsrec_reference::text::fold;

/// The letters and digits of `text`, without case and accents.
pub fn folded(text: &str) -> String {
    // These two small letters have no capital of their own.
    fold(text).replace('ß', "ss").replace('ς', "σ")
}

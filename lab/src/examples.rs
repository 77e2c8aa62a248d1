//! Reads values out of labelled references.

use parsrec_reference::Field;
use parsrec_reference::labels::Example;

/// The text of the first span of `field`.
pub fn first_value(example: &Example, field: Field) -> Option<&str> {
    let span = example.spans_of(field).next()?;
    Some(&example.text[span])
}

/// The longest word in a list of authors, which is most likely a surname.
pub fn longest_name(authors: &str) -> &str {
    authors
        .split([',', ' '])
        .max_by_key(|word| word.len())
        .unwrap_or_default()
}

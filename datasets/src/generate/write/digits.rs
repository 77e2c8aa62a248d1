//! Writes the numbers of a reference in the digits of its script.

use parsrec_reference::Field;
use parsrec_reference::labels::Example;

/// Replaces each ASCII digit by the one at its index in `digits`, but not in identifiers.
pub(super) fn localise(example: &mut Example, digits: &[char]) {
    let mut text = String::new();
    let mut copied_to = 0;
    for span in &mut example.spans {
        text += &replace(&example.text[copied_to..span.bytes.start], digits);
        let start = text.len();
        let written = &example.text[span.bytes.clone()];
        if span.labels.single().is_some_and(Field::is_identifier) {
            text += written;
        } else {
            text += &replace(written, digits);
        }
        copied_to = span.bytes.end;
        span.bytes = start..text.len();
    }
    example.text = text + &replace(&example.text[copied_to..], digits);
}

fn replace(text: &str, digits: &[char]) -> String {
    let local = |character: char| digits.get(character.to_digit(10)? as usize).copied();
    text.chars()
        .map(|character| local(character).unwrap_or(character))
        .collect()
}

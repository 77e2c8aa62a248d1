//! Values and names as one line of plain text.

use parsrec_reference::{Name, Value};

/// Replaces control characters and line breaks with spaces, so that a reference cannot steer the
/// terminal.
pub fn printable(text: &str) -> String {
    let is_control =
        |character: char| character.is_control() || matches!(character, '\u{2028}' | '\u{2029}');
    text.replace(is_control, " ")
}

/// The text of a value, or its names with semicolons between them.
pub(super) fn one_line(value: &Value) -> String {
    if !value.field().is_names() {
        return value.text().to_owned();
    }
    let names: Vec<String> = value.names().iter().map(inverted_name).collect();
    names.join("; ")
}

/// "van Orr, Karin, Jr."
pub(super) fn inverted_name(name: &Name) -> String {
    let mut text = family_with_particle(name);
    for part in [&name.given, &name.suffix].into_iter().flatten() {
        text += ", ";
        text += part;
    }
    text
}

/// "van Orr"
pub(super) fn family_with_particle(name: &Name) -> String {
    match &name.particle {
        Some(particle) => format!("{particle} {}", name.sort_name()),
        None => name.sort_name().to_owned(),
    }
}

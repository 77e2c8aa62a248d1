//! What the XML formats share.

/// Text for an element or an attribute. XML has no way to write most control characters, so they
/// become spaces.
pub(super) fn escaped(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '&' => escaped += "&amp;",
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '"' => escaped += "&quot;",
            '\r' => escaped += "&#13;",
            '\0'..='\x08' | '\x0b' | '\x0c' | '\x0e'..='\x1f' | '\u{fffe}' | '\u{ffff}' => {
                escaped.push(' ')
            }
            _ => escaped.push(character),
        }
    }
    escaped
}

/// An element around `markup`. `tag` is its name with any attributes.
pub(super) fn element(tag: &str, markup: &str) -> String {
    let name = tag.split(' ').next().unwrap_or(tag);
    format!("<{tag}>{markup}</{name}>")
}

/// An element around `text`, which is escaped here.
pub(super) fn text_element(tag: &str, text: &str) -> String {
    element(tag, &escaped(text))
}

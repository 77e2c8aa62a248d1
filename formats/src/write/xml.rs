//! What the XML formats share.

/// Text for an element or an attribute. XML has no way to write most control characters, so they become spaces.
pub fn escaped(text: &str) -> String {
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

/// `tag` is the name with any attributes, and `content` is markup already.
pub fn element(tag: &str, content: &str) -> String {
    format!(
        "<{tag}>{content}</{}>",
        tag.split(' ').next().unwrap_or(tag)
    )
}

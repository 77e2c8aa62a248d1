//! Lines of documents that are no reference. They teach parsers to find no fields in prose.

use parsrec_reference::labels::Example;

/// Each line is a label in 14 columns, a bar and the text. An empty label repeats the one above.
pub(super) fn from_ttx(content: &str) -> Vec<Example> {
    let mut prose = Vec::new();
    let mut is_prose = false;
    for line in content.lines() {
        let Some((label, text)) = line.split_once('|') else {
            continue;
        };
        let label = label.trim();
        if !label.is_empty() {
            is_prose = matches!(label, "text" | "title");
        }
        if is_prose {
            prose.push(text);
        }
    }
    prose.into_iter().filter_map(without_fields).collect()
}

/// Each line is the text, with `<ref>` tags that may span lines, and then its position in columns.
pub(super) fn from_layout(content: &str) -> Vec<Example> {
    let mut prose = Vec::new();
    let mut is_in_reference = false;
    for line in content.lines() {
        let text = line.split('\t').next().unwrap_or_default();
        match (text.rfind("<ref>"), text.rfind("</ref>")) {
            (Some(opened), Some(closed)) => is_in_reference = opened > closed,
            (Some(_), None) => is_in_reference = true,
            (None, Some(_)) => is_in_reference = false,
            (None, None) if is_in_reference => {}
            (None, None) => prose.push(text),
        }
    }
    prose.into_iter().filter_map(without_fields).collect()
}

/// `None` for a blank line.
fn without_fields(line: &str) -> Option<Example> {
    let words: Vec<&str> = line.split_whitespace().collect();
    if words.is_empty() {
        return None;
    }
    Some(Example {
        text: words.join(" "),
        ..Example::default()
    })
}

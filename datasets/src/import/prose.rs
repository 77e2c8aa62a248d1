//! Lines of documents that are no reference. They teach parsers to find no fields in prose.

use parsrec_reference::labels::Example;

fn unlabelled(line: &str) -> Option<Example> {
    let text = line.split_whitespace().collect::<Vec<_>>().join(" ");
    (!text.is_empty()).then(|| Example {
        text,
        ..Example::default()
    })
}

/// Each line is a label in 14 columns, a bar and the text. An empty label repeats the one above.
pub(super) fn from_ttx(content: &str) -> Vec<Example> {
    let mut current = "";
    let lines = content.lines().filter_map(|line| {
        let (label, text) = line.split_once('|')?;
        current = Some(label.trim())
            .filter(|label| !label.is_empty())
            .unwrap_or(current);
        matches!(current, "text" | "title").then(|| unlabelled(text))?
    });
    lines.collect()
}

/// Each line is the text, with `<ref>` tags that may span lines, and then its position in columns.
pub(super) fn from_layout(content: &str) -> Vec<Example> {
    let mut in_reference = false;
    let lines = content.lines().filter_map(|line| {
        let text = line.split('\t').next()?;
        let (opened, closed) = (text.rfind("<ref>"), text.rfind("</ref>"));
        let is_prose = !in_reference && opened.is_none() && closed.is_none();
        in_reference = if opened == closed {
            in_reference
        } else {
            opened > closed
        };
        is_prose.then(|| unlabelled(text))?
    });
    lines.collect()
}

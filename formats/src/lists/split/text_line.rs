//! A line of a list with its place on the page, and what the boundary model makes of several.

use super::boundary::{self, CONTEXT_BYTES};

/// A line that is neither blank nor a heading.
pub struct TextLine {
    /// Without the space around it.
    pub text: String,
    /// From 1.
    pub number: usize,
    /// In characters.
    pub indent: usize,
    /// In characters, with the indent.
    pub width: usize,
    /// Whether a blank line or a heading stands above it.
    pub follows_gap: bool,
}

/// Lines as one text. A hyphen keeps its line break, by which the normalisers know that it may have
/// cut a word.
pub fn join(lines: &[TextLine]) -> String {
    let mut text = String::new();
    for line in lines {
        let before_hyphen = text.strip_suffix(['-', '\u{ad}', '\u{2010}']);
        if before_hyphen.is_some_and(|stem| !stem.ends_with(' ')) {
            text.push('\n');
        } else if !text.is_empty() {
            text.push(' ');
        }
        text.push_str(&line.text);
    }
    text
}

/// The log-odds that a reference starts with the lines `after`, when the last one started with the
/// lines `before`.
pub fn boundary_log_odds(before: &[TextLine], after: &[TextLine]) -> f32 {
    let before = &before[before.len() - lines_in_context(before.iter().rev())..];
    let after = &after[..lines_in_context(after.iter())];
    boundary::log_odds(&join(before), &join(after))
}

/// How many of the lines it takes to fill the model's context on one side.
fn lines_in_context<'a>(lines: impl Iterator<Item = &'a TextLine>) -> usize {
    let mut count = 0;
    let mut bytes = 0;
    for line in lines {
        if bytes >= CONTEXT_BYTES {
            break;
        }
        bytes += line.text.len();
        count += 1;
    }
    count
}

/// Whether wrapping at `width` could have begun line `index`: its first word would not have fitted
/// on the line above.
pub fn may_be_wrapped(lines: &[TextLine], index: usize, width: usize) -> bool {
    let line = &lines[index];
    let first_word = line.text.split(' ').next().unwrap_or_default();
    !line.follows_gap && lines[index - 1].width + 1 + first_word.chars().count() > width
}

/// Where the run of lines that may be wrapped after line `index` ends. Only the next `max_lines`
/// lines are looked at.
pub fn wrapped_run_end(lines: &[TextLine], index: usize, width: usize, max_lines: usize) -> usize {
    let limit = lines.len().min(index + max_lines);
    (index + 1..limit)
        .find(|&next| !may_be_wrapped(lines, next, width))
        .unwrap_or(limit)
}

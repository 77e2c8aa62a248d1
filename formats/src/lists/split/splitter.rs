//! Turns windows of lines into entries.

use parsrec_reference::MAX_REFERENCE_BYTES;

use super::detect::detect_layout;
use super::headings::is_heading;
use super::layout::Layout;
use super::paragraph::{self, Passage};
use super::text_line::{TextLine, join};
use crate::decode::lines::{Line, Notify};
use crate::lists::entry::{Entries, Entry};
use crate::lists::options::{ListOptions, Split};
use crate::lists::windows::{Stop, Window, Windows};

/// A window with fewer lines says less about the layout than the one before it did.
const MIN_LINES_TO_CHANGE_LAYOUT: usize = 20;
const TAB_WIDTH: usize = 4;

/// The references of plain text.
pub fn entries(windows: Windows, options: &ListOptions) -> Entries {
    if options.split == Split::Lines {
        return entry_per_line(windows);
    }
    let mut splitter = Splitter {
        notify: options.notify.clone(),
        layout: Layout::Lines,
        held: Vec::new(),
        is_after_gap: false,
    };
    Box::new(windows.flat_map(move |window| match window {
        Ok(window) => splitter.split(window).into_iter().map(Ok).collect(),
        Err(error) => vec![Err(error.into())],
    }))
}

fn entry_per_line(windows: Windows) -> Entries {
    Box::new(windows.lines().filter_map(|line| match line {
        Ok(line) => {
            let text = trimmed(&line.text);
            (!text.is_empty()).then(|| Ok(Entry::new(text, line.number)))
        }
        Err(error) => Some(Err(error.into())),
    }))
}

/// Without space, byte order marks, zero-width spaces and DOS's end-of-file mark at either end.
fn trimmed(line: &str) -> &str {
    line.trim_matches(|character: char| {
        character.is_whitespace() || matches!(character, '\u{feff}' | '\u{200b}' | '\u{1a}')
    })
}

fn indent_of(line: &str) -> usize {
    line.chars()
        .take_while(|character| character.is_whitespace())
        .map(|character| if character == '\t' { TAB_WIDTH } else { 1 })
        .sum()
}

/// What is carried from one window to the next.
struct Splitter {
    notify: Notify,
    layout: Layout,
    /// The lines of a reference that may go on in the next window.
    held: Vec<TextLine>,
    /// Whether the last line was blank or a heading.
    is_after_gap: bool,
}

impl Splitter {
    fn split(&mut self, window: Window) -> Vec<Entry> {
        let mut lines = std::mem::take(&mut self.held);
        for line in window.lines {
            if let Some(text_line) = self.text_line(line) {
                lines.push(text_line);
            }
        }
        if lines.len() >= MIN_LINES_TO_CHANGE_LAYOUT || self.layout == Layout::Lines {
            self.layout = detect_layout(&lines);
        }

        let mut starts = self.layout.starts(&lines);
        let may_go_on = window.stop != Stop::End && self.layout != Layout::Lines;
        if may_go_on && let Some(&last_start) = starts.last() {
            let bytes: usize = lines[last_start..].iter().map(|line| line.text.len()).sum();
            if bytes <= MAX_REFERENCE_BYTES {
                self.held = lines.split_off(last_start);
                starts.pop();
            }
        }

        paragraph::separate(passages(lines, starts))
            .into_iter()
            .map(|passage| Entry::new(passage.text, passage.line))
            .collect()
    }

    /// `None` for a blank line or a heading.
    fn text_line(&mut self, line: Line) -> Option<TextLine> {
        let text = trimmed(&line.text);
        let is_heading = is_heading(text);
        if is_heading && text.contains(char::is_alphabetic) && !text.starts_with('<') {
            (self.notify)(format!(
                "line {}, {text:?}, is a heading and was passed over",
                line.number
            ));
        }

        let follows_gap = self.is_after_gap;
        self.is_after_gap = text.is_empty() || is_heading;
        if self.is_after_gap {
            return None;
        }

        let indent = indent_of(&line.text);
        let width = indent + text.chars().count();
        // Most lines have nothing to trim, and need no copy.
        let text = if text.len() == line.text.len() {
            line.text
        } else {
            text.to_owned()
        };
        Some(TextLine {
            text,
            number: line.number,
            indent,
            width,
            follows_gap,
        })
    }
}

/// Joins the lines from each start to the next.
fn passages(mut lines: Vec<TextLine>, starts: Vec<usize>) -> Vec<Passage> {
    let mut passages = Vec::with_capacity(starts.len());
    let mut bounds = starts;
    bounds.push(lines.len());
    for &[start, end] in bounds.array_windows() {
        let line = lines[start].number;
        let text = match &mut lines[start..end] {
            [only] => std::mem::take(&mut only.text),
            several => join(several),
        };
        passages.push(Passage { text, line });
    }
    passages
}

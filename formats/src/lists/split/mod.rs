//! Cuts text into references, however the list is laid out.
//!
//! Indents, blank lines and numbers only suggest a layout. A small learned model of where references end must
//! agree with it, so a file of one reference a line is left as it is.

pub mod boundary;
mod headings;
mod labels;
mod layout;
mod paragraph;

use parsrec_reference::MAX_REFERENCE_BYTES;

use self::layout::Layout;
use super::windows::{Stop, Windows};
use super::{Entries, Entry, ListOptions, Notify, Split};
use crate::decode::lines::Line;

/// A window with fewer lines says less about the layout than the one before it did.
const TELLING_LINES: usize = 20;

/// A line that is not blank.
struct Written {
    text: String,
    number: usize,
    indent: usize,
    /// In characters, with the indent.
    width: usize,
    /// Whether a blank line or a heading stands above it.
    is_set_off: bool,
}

struct Splitter {
    notify: Notify,
    layout: Layout,
    /// The lines of a reference that may go on in the next window.
    held: Vec<Written>,
    is_set_off: bool,
}

pub(super) fn entries(windows: Windows, options: &ListOptions) -> Entries {
    if options.split == Split::Lines {
        let lines = windows.lines().filter(|line| {
            !line
                .as_ref()
                .is_ok_and(|line| content(&line.text).is_empty())
        });
        return Box::new(lines.map(|line| {
            Ok(line.map(|line| Entry::new(content(&line.text).to_owned(), line.number))?)
        }));
    }
    let mut splitter = Splitter {
        notify: options.notify.clone(),
        layout: Layout::Lines,
        held: Vec::new(),
        is_set_off: false,
    };
    Box::new(windows.flat_map(move |window| match window {
        Ok((lines, stop)) => splitter.split(lines, stop).into_iter().map(Ok).collect(),
        Err(error) => vec![Err(error.into())],
    }))
}

fn content(line: &str) -> &str {
    line.trim_matches(|character: char| {
        character.is_whitespace() || matches!(character, '\u{feff}' | '\u{200b}' | '\u{1a}')
    })
}

/// Lines as one text. A hyphen keeps its line break, by which the normalisers know that it may have cut a word.
fn joined<'a>(lines: impl IntoIterator<Item = &'a Written>) -> String {
    lines.into_iter().fold(String::new(), |text, line| {
        let is_hyphenated = text
            .strip_suffix(['-', '\u{ad}', '\u{2010}'])
            .is_some_and(|stem| !stem.ends_with(' '));
        let joint = if text.is_empty() {
            ""
        } else if is_hyphenated {
            "\n"
        } else {
            " "
        };
        text + joint + &line.text
    })
}

impl Splitter {
    fn split(&mut self, window: Vec<Line>, stop: Stop) -> Vec<Entry> {
        let mut lines = std::mem::take(&mut self.held);
        lines.extend(window.into_iter().filter_map(|line| self.written(line)));
        if lines.len() >= TELLING_LINES || self.layout == Layout::Lines {
            self.layout = Layout::of(&lines);
        }
        let mut starts = self.layout.starts(&lines);
        let last = starts.last().copied().unwrap_or(0);
        if stop != Stop::End
            && self.layout != Layout::Lines
            && lines[last..]
                .iter()
                .map(|line| line.text.len())
                .sum::<usize>()
                <= MAX_REFERENCE_BYTES
        {
            self.held = lines.split_off(last);
            starts.pop();
        }
        let ends = starts.iter().skip(1).copied().chain([lines.len()]);
        let entries = starts
            .iter()
            .zip(ends)
            .map(|(&start, end)| match &mut lines[start..end] {
                [only] => (std::mem::take(&mut only.text), only.number),
                several => (joined(&*several), several[0].number),
            });
        paragraph::separate(entries.collect())
            .into_iter()
            .map(|(text, line)| Entry::new(text, line))
            .collect()
    }

    fn written(&mut self, line: Line) -> Option<Written> {
        let text = content(&line.text);
        let is_heading = headings::is_heading(text);
        if is_heading && text.contains(char::is_alphabetic) && !text.starts_with('<') {
            (self.notify)(format!(
                "line {}, {text:?}, is a heading and was passed over",
                line.number
            ));
        }
        let is_set_off = std::mem::replace(&mut self.is_set_off, text.is_empty() || is_heading);
        let indent = line
            .text
            .chars()
            .take_while(|character| character.is_whitespace())
            .map(|character| if character == '\t' { 4 } else { 1 })
            .sum::<usize>();
        let width = indent + text.chars().count();
        let text = if text.len() == line.text.len() {
            line.text
        } else {
            text.to_owned()
        };
        (!self.is_set_off).then_some(Written {
            text,
            number: line.number,
            indent,
            width,
            is_set_off,
        })
    }
}

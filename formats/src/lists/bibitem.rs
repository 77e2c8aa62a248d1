//! Cuts a LaTeX bibliography into its `\bibitem` entries.

use std::collections::VecDeque;
use std::io;
use std::iter::Fuse;

use parsrec_reference::MAX_REFERENCE_BYTES;

use super::entry::{Entries, Entry};
use super::latex::Latex;
use crate::decode::error::ReadError;
use crate::decode::lines::Line;

const BIBITEM: &str = "\\bibitem";
/// How far before a per cent sign the start of a URL is looked for.
const MAX_URL_BYTES: usize = 500;

/// Whether the line shows that its file is LaTeX.
pub fn is_latex(line: &str) -> bool {
    line.contains(BIBITEM)
        || line.starts_with("\\begin{thebibliography}")
        || line.starts_with("\\documentclass")
}

/// Each item as plain text, with its key in the column "bibitem".
pub fn entries(lines: impl Iterator<Item = io::Result<Line>> + Send + 'static) -> Entries {
    Box::new(Bibitems {
        lines: lines.fuse(),
        collector: ItemCollector::default(),
    })
}

/// Reads no more lines than it takes to finish the next item.
struct Bibitems<Lines> {
    lines: Fuse<Lines>,
    collector: ItemCollector,
}

impl<Lines: Iterator<Item = io::Result<Line>>> Iterator for Bibitems<Lines> {
    type Item = Result<Entry, ReadError>;

    fn next(&mut self) -> Option<Self::Item> {
        while self.collector.finished.is_empty() {
            match self.lines.next() {
                Some(Ok(line)) => self.collector.add_line(&line),
                Some(Err(error)) => return Some(Err(error.into())),
                None => {
                    self.collector.finish_item();
                    break;
                }
            }
        }
        self.collector.finished.pop_front().map(Ok)
    }
}

/// The source that follows one `\bibitem`.
struct Item {
    source: String,
    line: usize,
}

/// Gathers the source of each item, a line at a time.
#[derive(Default)]
struct ItemCollector {
    current: Option<Item>,
    finished: VecDeque<Entry>,
}

impl ItemCollector {
    fn add_line(&mut self, line: &Line) {
        let code = without_comment(&line.text);
        let list_end = code.find("\\end{thebibliography}");
        let code = &code[..list_end.unwrap_or(code.len())];
        // A line end is a space, unless a comment hides it.
        let has_line_end = code.len() == line.text.len();

        for (index, part) in code.split(BIBITEM).enumerate() {
            // "\bibitemStop" is another command.
            if index > 0 && !part.starts_with(char::is_alphabetic) {
                self.finish_item();
                self.current = Some(Item {
                    source: String::new(),
                    line: line.number,
                });
            }
            if let Some(item) = &mut self.current
                && item.source.len() <= MAX_REFERENCE_BYTES
            {
                item.source.push_str(part);
                if has_line_end {
                    item.source.push(' ');
                }
            }
        }
        if list_end.is_some() {
            self.finish_item();
        }
    }

    fn finish_item(&mut self) {
        if let Some(item) = self.current.take() {
            self.finished.push_back(item.into_entry());
        }
    }
}

impl Item {
    fn into_entry(self) -> Entry {
        if self.source.len() > MAX_REFERENCE_BYTES {
            return Entry::new(self.source, self.line);
        }

        let mut latex = Latex::new(self.source.trim_start());
        let _label = latex.group('[', ']');
        let key = latex.group('{', '}');
        let mut entry = Entry::new(latex.into_plain_text(), self.line);
        if let Some(key) = key {
            entry.columns.push(("bibitem".to_owned(), key.into()));
        }
        entry
    }
}

/// A per cent sign starts a comment, unless it is escaped or inside a URL.
fn without_comment(line: &str) -> &str {
    for (offset, _) in line.match_indices('%') {
        let start = line.floor_char_boundary(offset.saturating_sub(MAX_URL_BYTES));
        let before = &line[start..offset];
        let word = before.rsplit([' ', '}']).next().unwrap_or(before);
        if !before.ends_with('\\') && !word.contains("://") {
            return &line[..offset];
        }
    }
    line
}

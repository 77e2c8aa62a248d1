//! Reads AnyStyle's `.ttx` files, in which each row is a label, a bar and a line of text.

use crate::read::text::lay_out;
use crate::train::labelled::{Labelled, LabelledLine, Piece};

/// The label of the lines in a list of references.
const LIST_LABEL: &str = "ref";
const FORM_FEED: char = '\u{c}';
/// A line that starts less than this right of the leftmost line is not indented.
const INDENT_POINTS: f32 = 8.0;
/// Fewer lines than this show no clear hanging indent.
const FEWEST_LINES: usize = 10;

/// Reads a `.ttx` file, or gives `None` for any other file.
///
/// The format marks the lines of a list, but not where its references start. A clear hanging
/// indent does.
pub fn ttx(name: &str, content: &str) -> Option<Labelled> {
    let (text, listed_rows) = split_labels(content);
    let mut listed_rows = listed_rows.into_iter();

    let mut lines = Vec::new();
    let mut is_listed = false;
    for line in lay_out(&text).lines {
        // A wrapped line is the rest of the row above.
        if !line.is_wrapped {
            is_listed = listed_rows.next()?;
        }
        let mut pieces = Vec::new();
        if is_listed {
            pieces.push(Piece {
                bytes: 0..line.text.len(),
                is_start: None,
            });
        }
        lines.push(LabelledLine { line, pieces });
    }

    let runs = lines.chunk_by_mut(|upper, lower| {
        upper.pieces.len() == lower.pieces.len() && upper.line.page == lower.line.page
    });
    for run in runs {
        mark_starts_by_indent(run);
    }
    (!lines.is_empty()).then(|| Labelled::real(name, lines))
}

/// The text without its labels, and for each line of it that is not blank, whether it is listed.
fn split_labels(content: &str) -> (String, Vec<bool>) {
    let mut text = String::new();
    let mut is_listed = Vec::new();
    let mut current_label = "";
    for (label, row) in content.split('\n').filter_map(|row| row.split_once('|')) {
        // A row without a label has that of the row above.
        if !label.trim().is_empty() {
            current_label = label.trim();
        }
        text.push_str(row.strip_prefix(' ').unwrap_or(row));
        text.push('\n');

        for part in row.split(FORM_FEED) {
            if !part.trim().is_empty() {
                is_listed.push(current_label == LIST_LABEL);
            }
        }
    }
    (text, is_listed)
}

/// If between a fifth and two thirds of the lines are not indented, those start the references.
fn mark_starts_by_indent(run: &mut [LabelledLine]) {
    let margin = run
        .iter()
        .map(|labelled| labelled.line.x)
        .fold(f32::MAX, f32::min);
    let is_at_margin = |labelled: &LabelledLine| labelled.line.x < margin + INDENT_POINTS;
    let lines_at_margin = run.iter().filter(|labelled| is_at_margin(labelled)).count();
    let has_hanging_indent = (run.len() / 5..=run.len() * 2 / 3).contains(&lines_at_margin);
    if run.len() < FEWEST_LINES || !has_hanging_indent {
        return;
    }

    for labelled in run {
        let is_start = is_at_margin(labelled);
        for piece in &mut labelled.pieces {
            piece.is_start = Some(is_start);
        }
    }
}

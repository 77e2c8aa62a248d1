//! Reads EXCITE's layout files, and makes their lines like those of our PDF reader.

use std::ops::Range;

use super::tags::TagReader;
use crate::document::Line;
use crate::train::labelled::{Labelled, LabelledLine};

/// A longer jump upwards than this leaves the column.
const COLUMN_JUMP_POINTS: f32 = 200.0;
/// The next column starts at least this much further right.
const NEXT_COLUMN_POINTS: f32 = 100.0;
/// A narrower line than this, such as a page number, opens no column.
const NARROW_LINE_POINTS: f32 = 30.0;

/// The label of a note or of a list item is no longer than this.
const LONGEST_LABEL_BYTES: usize = 12;
/// The text that a label belongs to is sought so many lines before it in the file.
const LINES_BEFORE_LABEL: usize = 40;
/// And so many lines after it.
const LINES_AFTER_LABEL: usize = 60;
/// That text starts this far to the right of the label's end.
const LABEL_GAP_POINTS: Range<f32> = -1.0..45.0;
/// It stands less than this above or below the label.
const LABEL_HEIGHT_EMS: f32 = 0.6;
/// It is wider than this, so that it is not another label.
const LABEL_WIDTH_POINTS: f32 = 20.0;

/// A raised mark makes a line this much higher than its neighbours.
const RAISED_MARK_RATIO: Range<f32> = 1.08..1.35;
/// A line that starts with a digit and is longer than this opens a note.
const NOTE_LINE_BYTES: usize = 60;

/// Reads a layout file, or gives `None` for any other file.
///
/// Each row has a line's text, left, top, height, width and block, between tabs.
pub fn excite_layout(name: &str, content: &str) -> Option<Labelled> {
    let mut lines: Vec<LabelledLine> = Vec::new();
    let mut tags = TagReader::default();
    for mut line in content.lines().filter_map(read_row) {
        if let Some(last) = lines.last() {
            line.page = last.line.page + u32::from(starts_page(&line, &last.line));
        }
        lines.push(tags.untag(line));
    }

    join_labels(&mut lines);
    discount_raised_marks(&mut lines);
    (!lines.is_empty()).then(|| Labelled::real(name, lines))
}

/// The line of a row, on page 1 and with its tags.
fn read_row(row: &str) -> Option<Line> {
    // The text may hold tabs itself, so the row is read from its end.
    let mut cells = row.rsplitn(6, '\t');
    let mut next_number = || {
        let number: f32 = cells.next()?.trim().parse().ok()?;
        number.is_finite().then_some(number)
    };
    let _block = next_number()?;
    let width = next_number()?;
    let height = next_number()?;
    let top = next_number()?;
    let left = next_number()?;

    Some(Line {
        text: cells.next()?.to_owned(),
        page: 1,
        x: left,
        y: top + height,
        width,
        size: height.max(1.0),
        ..Line::default()
    })
}

/// The files mark no pages. A jump upwards starts one, unless it leads to the next column.
fn starts_page(line: &Line, previous: &Line) -> bool {
    let jumps_up = line.y < previous.y - COLUMN_JUMP_POINTS;
    let opens_next_column =
        line.x >= previous.x + NEXT_COLUMN_POINTS && line.width >= NARROW_LINE_POINTS;
    jumps_up && !opens_next_column
}

/// Puts the numbers of notes and list items, which are lines of their own here, before their text.
fn join_labels(lines: &mut Vec<LabelledLine>) {
    for index in 0..lines.len() {
        if !is_label(&lines[index].line.text) {
            continue;
        }
        let label = lines[index].clone();
        let first = index.saturating_sub(LINES_BEFORE_LABEL);
        let end = lines.len().min(index + LINES_AFTER_LABEL);
        let mut nearby = lines[first..end].iter_mut();
        if let Some(beside) = nearby.find(|other| is_beside(&other.line, &label.line)) {
            prepend_label(beside, &label);
            lines[index].line.text.clear();
        }
    }
    lines.retain(|labelled| !labelled.line.text.trim().is_empty());
}

fn is_digit(character: char) -> bool {
    character.is_ascii_digit()
}

fn is_label(text: &str) -> bool {
    text.len() <= LONGEST_LABEL_BYTES && !text.contains(' ') && text.contains(is_digit)
}

fn is_beside(line: &Line, label: &Line) -> bool {
    line.page == label.page
        && (line.y - label.y).abs() < LABEL_HEIGHT_EMS * line.size
        && LABEL_GAP_POINTS.contains(&(line.x - label.right()))
        && line.width > LABEL_WIDTH_POINTS
}

fn prepend_label(target: &mut LabelledLine, label: &LabelledLine) {
    let line = &mut target.line;
    line.text = format!("{} {}", label.line.text, line.text);
    line.width = line.right() - label.line.x;
    line.x = label.line.x;

    let added_bytes = label.line.text.len() + 1;
    for piece in &mut target.pieces {
        piece.bytes = piece.bytes.start + added_bytes..piece.bytes.end + added_bytes;
    }

    let label_starts_reference = label
        .pieces
        .first()
        .is_some_and(|piece| piece.is_start == Some(true));
    if label_starts_reference && let Some(first) = target.pieces.first_mut() {
        first.is_start = Some(true);
    }
}

/// The height of a line here includes the raised number of a note. Our reader gives the size of
/// the text, so such a line takes the size of a neighbour.
fn discount_raised_marks(lines: &mut [LabelledLine]) {
    for index in 0..lines.len() {
        if may_have_raised_mark(&lines[index].line.text)
            && let Some(size) = plain_size_nearby(lines, index)
        {
            lines[index].line.size = size;
        }
    }
}

fn may_have_raised_mark(text: &str) -> bool {
    let opens_note =
        text.starts_with(is_digit) && (text.len() > NOTE_LINE_BYTES || text.ends_with('.'));
    let ends_in_mark = |word: &str| word.ends_with(is_digit) && word.contains(char::is_lowercase);
    opens_note || text.split(' ').any(ends_in_mark)
}

/// The size of the nearest line on the page that is smaller by about a raised mark.
fn plain_size_nearby(lines: &[LabelledLine], index: usize) -> Option<f32> {
    let line = &lines[index].line;
    [1, -1, 2, -2, 3, -3]
        .into_iter()
        .filter_map(|offset| lines.get(index.checked_add_signed(offset)?))
        .filter(|other| other.line.page == line.page)
        .map(|other| other.line.size)
        .find(|size| RAISED_MARK_RATIO.contains(&(line.size / size)))
}

//! Joins the fragments that stand side by side in one column.

use super::fragments::{MAX_MARK_BYTES, MAX_MARK_SCALE, WORD_GAP_EMS};
use crate::document::Line;

/// Fragments whose baselines are closer than this share a row.
const ROW_TOLERANCE_EMS: f32 = 0.5;
/// For that, an em is at most this many times the smaller of their sizes, so that a large initial
/// does not take in the lines beside it.
const MAX_SIZE_RATIO: f32 = 1.6;
/// The same text within this distance was drawn twice, to fake bold type.
const MAX_REDRAW_SHIFT_EMS: f32 = 0.2;

/// Adds a line to `lines` for each row of `fragments`, which are in order from the top.
pub fn join_rows(mut fragments: Vec<Line>, lines: &mut Vec<Line>) {
    let mut start = 0;
    while start < fragments.len() {
        let row = first_row(&fragments[start..]);
        let end = start + row.length;
        lines.push(join(&mut fragments[start..end], &row));
        start = end;
    }
}

struct Row {
    /// The number of its fragments.
    length: usize,
    /// The baseline and the size of its widest fragment.
    y: f32,
    size: f32,
}

fn first_row(fragments: &[Line]) -> Row {
    // A raised number comes first, so the row is measured from its widest fragment so far.
    let mut widest = &fragments[0];
    let mut length = 1;
    while let Some(next) = fragments.get(length)
        && share_row(widest, next)
    {
        if next.width > widest.width {
            widest = next;
        }
        length += 1;
    }
    Row {
        length,
        y: widest.y,
        size: widest.size,
    }
}

fn share_row(upper: &Line, lower: &Line) -> bool {
    let larger = upper.size.max(lower.size);
    let smaller = upper.size.min(lower.size);
    let em = larger.min(MAX_SIZE_RATIO * smaller);
    lower.y - upper.y < ROW_TOLERANCE_EMS * em
}

fn join(fragments: &mut [Line], row: &Row) -> Line {
    fragments.sort_by(|left, right| left.x.total_cmp(&right.x));
    let mut line = Line {
        y: row.y,
        size: row.size,
        ..fragments[0].clone()
    };

    for [previous, fragment] in fragments.array_windows() {
        let is_redrawn = fragment.text == previous.text
            && fragment.x - previous.x < MAX_REDRAW_SHIFT_EMS * row.size;
        if is_redrawn {
            continue;
        }
        let follows_mark =
            line.text.len() <= MAX_MARK_BYTES && previous.size < MAX_MARK_SCALE * row.size;
        if fragment.x - line.right() > WORD_GAP_EMS * row.size || follows_mark {
            line.text.push(' ');
        }
        line.text.push_str(&fragment.text);
        line.width = line.width.max(fragment.right() - line.x);
    }
    line
}

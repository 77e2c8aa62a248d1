//! Chooses the runs of lines that are searched as notes.

use std::ops::Range;

use crate::document::Line;

/// A longer run of notes is cut, which bounds the memory.
const LONGEST_PASSAGE_LINES: usize = 400;
/// A chosen line takes up to so many lines on either side with it.
const MARGIN_LINES: usize = 2;
/// The lines of one passage differ in font size by less than this share.
const SIZE_TOLERANCE: f32 = 0.08;

/// The runs of lines around those that are chosen, widened by free lines of the same size.
///
/// Both tests are given the index of a line. The runs are in order and do not overlap.
pub fn passages(
    lines: &[Line],
    is_chosen: impl Fn(usize) -> bool,
    is_free: impl Fn(usize) -> bool,
) -> Vec<Range<usize>> {
    let mut passages: Vec<Range<usize>> = Vec::new();
    for index in (0..lines.len()).filter(|&index| is_chosen(index)) {
        let widened = widen(lines, index, &is_free);
        let Some(last) = passages.last_mut() else {
            passages.push(widened);
            continue;
        };

        let can_grow = last.end >= widened.start
            && last.len() < LONGEST_PASSAGE_LINES
            && (last.end > index || matches_line_above(lines, last.end));
        if can_grow {
            last.end = last.end.max(widened.end);
        } else if widened.end > last.end {
            let start = widened.start.max(last.end);
            passages.push(start..widened.end);
        }
    }
    passages
}

/// The line at `index`, with the free lines next to it that are set as it is.
fn widen(lines: &[Line], index: usize, is_free: impl Fn(usize) -> bool) -> Range<usize> {
    let lines_above = (index.saturating_sub(MARGIN_LINES)..index)
        .rev()
        .take_while(|&above| is_free(above) && matches_line_above(lines, above + 1))
        .count();
    let lines_below = (index + 1..lines.len())
        .take(MARGIN_LINES)
        .take_while(|&below| is_free(below) && matches_line_above(lines, below))
        .count();
    index - lines_above..index + 1 + lines_below
}

fn matches_line_above(lines: &[Line], index: usize) -> bool {
    let upper = &lines[index - 1];
    let lower = &lines[index];
    (upper.size - lower.size).abs() < SIZE_TOLERANCE * lower.size && upper.is_note == lower.is_note
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_passage_takes_in_free_lines_of_its_own_size() {
        let lines = [10.0, 8.0, 8.0, 8.0, 8.0, 8.0, 8.0, 10.0, 8.0, 8.0].map(|size| Line {
            size,
            ..Line::default()
        });
        let found = passages(
            &lines,
            |index| [2, 3, 8].contains(&index),
            |index| index != 9,
        );
        assert_eq!(found, [1..6, 8..9]);
    }
}

//! Puts the fragments of a page in reading order.
//!
//! A gutter is an upright gap with running text on both sides. Whatever crosses it, like a title or
//! a wide table, cuts the page into bands, and each band is read column by column.

use std::ops::Range;

use super::rows::join_rows;
use crate::document::Line;

/// Four columns take three cuts.
const MAX_CUTS: usize = 3;
/// Running text is wider than this, unlike the numbers of a list or the cells of a table.
const RUNNING_TEXT_EMS: f32 = 9.0;
/// About this many places are tried as the gutter, at most.
const MAX_GUTTER_CANDIDATES: usize = 200;
/// Two columns are further apart than this, in points.
const MIN_GUTTER_WIDTH: f32 = 2.0;
/// How far after the text of the left column the gutter is placed, in points.
const GUTTER_OFFSET: f32 = 1.0;
const MIN_LEFT_COLUMN_LINES: usize = 2;
/// Loosely justified lines can leave a gap that runs through this many lines of a paragraph.
const MAX_CHANCE_GAP_LINES: usize = 3;
/// A line closer than this to the one above continues its paragraph.
const PARAGRAPH_LEADING_EMS: f32 = 1.6;
/// A header or a footer is further than this from the text.
const HEADER_GAP_EMS: f32 = 2.2;
/// The baselines of a header or a footer differ by no more than this, in points.
const HEADER_HEIGHT: f32 = 3.0;

/// The lines that the fragments of page number `page` form.
pub fn lines(mut fragments: Vec<Line>, page: u32) -> Vec<Line> {
    fragments.sort_by(|upper, lower| upper.y.total_cmp(&lower.y));
    let mut lines = Vec::new();
    read_columns(fragments, MAX_CUTS, &mut lines);
    for line in &mut lines {
        line.page = page;
    }
    lines
}

/// Adds the lines of `fragments`, which are in order from the top, to `lines`.
fn read_columns(fragments: Vec<Line>, cuts_left: usize, lines: &mut Vec<Line>) {
    if cuts_left == 0 {
        return join_rows(fragments, lines);
    }
    let Some(gutter) = best_gutter(&fragments) else {
        return join_rows(fragments, lines);
    };

    // What is read across the whole width, since the last band that had columns.
    let mut full_width = Vec::new();
    for band in bands(&fragments, gutter) {
        if band.column_lines == 0 {
            full_width.extend_from_slice(band.fragments);
            continue;
        }

        let body = between_header_and_footer(band.fragments);
        full_width.extend_from_slice(&band.fragments[..body.start]);
        join_rows(full_width, lines);
        full_width = band.fragments[body.end..].to_vec();

        let (left, right) = band.fragments[body]
            .iter()
            .cloned()
            .partition(|fragment| fragment.x < gutter);
        read_columns(left, cuts_left - 1, lines);
        read_columns(right, cuts_left - 1, lines);
    }
    join_rows(full_width, lines);
}

fn is_running_text(fragment: &Line) -> bool {
    fragment.width > RUNNING_TEXT_EMS * fragment.size
}

fn crosses(fragment: &Line, gutter: f32) -> bool {
    fragment.x < gutter && fragment.right() > gutter
}

/// The x of the gutter that has the most lines on both sides. Of equals, the last.
fn best_gutter(fragments: &[Line]) -> Option<f32> {
    let mut starts: Vec<f32> = fragments
        .iter()
        .filter(|fragment| is_running_text(fragment))
        .map(|fragment| fragment.x.round())
        .collect();
    starts.sort_unstable_by(f32::total_cmp);
    starts.dedup();

    let mut best = None;
    let mut most_lines = 0;
    let step = starts.len() / MAX_GUTTER_CANDIDATES + 1;
    for &start in starts.iter().step_by(step) {
        let Some(gutter) = gutter_before(start, fragments) else {
            continue;
        };
        let lines: usize = bands(fragments, gutter).map(|band| band.column_lines).sum();
        if lines > 0 && lines >= most_lines {
            best = Some(gutter);
            most_lines = lines;
        }
    }
    best
}

/// The gutter of a right column that starts at `column_start`. It lies just after the text of the
/// left column, so that hanging numbers go with the right one.
fn gutter_before(column_start: f32, fragments: &[Line]) -> Option<f32> {
    let left_column_end = fragments
        .iter()
        .filter(|fragment| is_running_text(fragment))
        .map(Line::right)
        .filter(|&end| end < column_start - MIN_GUTTER_WIDTH)
        .max_by(f32::total_cmp)?;
    Some(left_column_end + GUTTER_OFFSET)
}

/// Consecutive fragments that all cross the gutter, or of which none does.
struct Band<'a> {
    fragments: &'a [Line],
    /// How many lines of running text its emptier column has. It is in columns if there are any.
    column_lines: usize,
}

fn bands(fragments: &[Line], gutter: f32) -> impl Iterator<Item = Band<'_>> {
    let mut above: Option<&Line> = None;
    let runs =
        fragments.chunk_by(move |upper, lower| crosses(upper, gutter) == crosses(lower, gutter));
    runs.map(move |fragments| {
        let continues_paragraph = above
            .is_some_and(|above| fragments[0].y - above.y < PARAGRAPH_LEADING_EMS * above.size);
        above = fragments.last();

        let mut column_lines = lines_in_emptier_column(fragments, gutter);
        if continues_paragraph && column_lines <= MAX_CHANCE_GAP_LINES {
            column_lines = 0;
        }
        Band {
            fragments,
            column_lines,
        }
    })
}

fn lines_in_emptier_column(band: &[Line], gutter: f32) -> usize {
    let lines = band
        .iter()
        .filter(|fragment| is_running_text(fragment) && !crosses(fragment, gutter));
    let left = lines.clone().filter(|fragment| fragment.x < gutter).count();
    if left < MIN_LEFT_COLUMN_LINES {
        return 0;
    }
    left.min(lines.count() - left)
}

/// The part of a band without a first or last row that is set well apart.
fn between_header_and_footer(band: &[Line]) -> Range<usize> {
    let has_gap_above = |&index: &usize| {
        let upper = &band[index - 1];
        let lower = &band[index];
        lower.y - upper.y > HEADER_GAP_EMS * lower.size.min(upper.size)
    };
    let top = band[0].y;
    let bottom = band[band.len() - 1].y;

    let second_row = (1..band.len()).find(|&index| band[index].y - top > HEADER_HEIGHT);
    let start = second_row.filter(has_gap_above).unwrap_or(0);
    let last_row =
        (start + 1..band.len()).rfind(|&index| bottom - band[index - 1].y > HEADER_HEIGHT);
    let end = last_row.filter(has_gap_above).unwrap_or(band.len());
    start..end
}

#[cfg(test)]
mod tests {
    use super::*;

    fn fragment(text: &str, x: f32, y: f32, width: f32) -> Line {
        Line {
            text: text.to_owned(),
            x,
            y,
            width,
            size: 10.0,
            ..Line::default()
        }
    }

    #[test]
    fn columns_are_read_one_after_the_other_below_their_title() {
        let fragments = vec![
            fragment("title", 100.0, 20.0, 300.0),
            fragment("left 1", 50.0, 60.0, 200.0),
            fragment("right 1", 300.0, 60.0, 200.0),
            fragment("left 2", 50.0, 72.0, 200.0),
            fragment("[2]", 280.0, 72.0, 12.0),
            fragment("right 2", 300.0, 72.0, 200.0),
        ];
        let texts: Vec<String> = lines(fragments, 1)
            .into_iter()
            .map(|line| line.text)
            .collect();
        assert_eq!(
            texts,
            ["title", "left 1", "left 2", "right 1", "[2] right 2"]
        );
    }
}

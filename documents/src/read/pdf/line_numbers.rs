//! The line numbers in the margins of a manuscript.

use rustc_hash::FxHashSet;

use crate::document::Line;

const MAX_DIGITS: usize = 5;
/// A number whose right edge is this close to a margin of line numbers is one of them, in points.
const MARGIN_TOLERANCE: f32 = 1.5;
/// Numbers whose right edges are closer than this form one column, in points.
const COLUMN_TOLERANCE: f32 = 8.0;
/// A number may stand this far from the baseline of its line, in points.
const BASELINE_TOLERANCE: f32 = 3.0;
/// The text of a numbered line is closer than this to its number, in points.
const MAX_TEXT_DISTANCE: f32 = 60.0;
/// Baselines within one band of this height count as one row, in points.
const ROW_HEIGHT: i32 = 4;
/// A column numbers the lines if at least so many of its steps count them, and so many tenths.
const MIN_COUNTING_STEPS: usize = 4;
const MIN_COUNTING_TENTHS: usize = 8;
// These bound the work for a page that is full of numbers.
const MAX_COLUMNS: usize = 50;
const MAX_COLUMN_NUMBERS: usize = 499;

/// A fragment that is only a number.
struct Number<'a> {
    value: u32,
    fragment: &'a Line,
}

impl Number<'_> {
    fn of(fragment: &Line) -> Option<Number<'_>> {
        if fragment.text.len() > MAX_DIGITS {
            return None;
        }
        let value = fragment.text.parse().ok()?;
        Some(Number { value, fragment })
    }

    fn right(&self) -> f32 {
        self.fragment.right()
    }
}

/// Drops line numbers, if at least half the pages have them. On fewer pages, such numbers belong to
/// a list or to the rows of a table.
pub fn remove(pages: &mut [Vec<Line>]) {
    let mut margins = Vec::new();
    let mut numbered_pages = 0;
    for page in pages.iter() {
        let page_margins = margins_of(page);
        if !page_margins.is_empty() {
            numbered_pages += 1;
        }
        margins.extend(page_margins);
    }
    if 2 * numbered_pages < pages.len() {
        return;
    }

    // The last page may have too few numbers to count, so the margins of all pages decide.
    margins.sort_unstable_by(f32::total_cmp);
    margins.dedup();
    let is_line_number = |fragment: &Line| {
        let is_near = |margin: &f32| (margin - fragment.right()).abs() <= MARGIN_TOLERANCE;
        Number::of(fragment).is_some() && margins.iter().any(is_near)
    };
    for page in pages {
        page.retain(|fragment| !is_line_number(fragment));
    }
}

/// The rounded right edge of each line number on a page.
fn margins_of(page: &[Line]) -> Vec<f32> {
    let mut numbers: Vec<Number<'_>> = page.iter().filter_map(Number::of).collect();
    numbers.sort_by(|left, right| left.right().total_cmp(&right.right()));
    let columns =
        numbers.chunk_by_mut(|left, right| right.right() - left.right() < COLUMN_TOLERANCE);

    let mut margins = Vec::new();
    for column in columns.take(MAX_COLUMNS) {
        column.sort_by(|upper, lower| upper.fragment.y.total_cmp(&lower.fragment.y));
        if numbers_the_lines(column, page) {
            margins.extend(column.iter().map(|number| number.right().round()));
        }
    }
    margins
}

/// `column` is in order from the top.
fn numbers_the_lines(column: &[Number<'_>], page: &[Line]) -> bool {
    if column.len() > MAX_COLUMN_NUMBERS {
        return false;
    }
    let steps = column.len() - 1;
    let counting_steps = column
        .array_windows()
        .filter(|[upper, lower]| counts_lines(upper, lower, page))
        .count();
    counting_steps >= MIN_COUNTING_STEPS && 10 * counting_steps >= MIN_COUNTING_TENTHS * steps
}

/// Whether the numbers go up by as many as there are lines between them. Every line may be
/// numbered, or every fifth or tenth.
fn counts_lines(upper: &Number<'_>, lower: &Number<'_>, page: &[Line]) -> bool {
    let max_rows = match lower.value.wrapping_sub(upper.value) {
        1 => 1,
        step @ (5 | 10) if lower.value.is_multiple_of(5) => step as usize + 1,
        _ => return false,
    };
    rows_between(upper.fragment, lower.fragment, page) <= max_rows
}

/// How many rows of text stand below the number `upper`, down to that of `lower`.
fn rows_between(upper: &Line, lower: &Line, page: &[Line]) -> usize {
    // A number between two columns has lines on both sides.
    let mut rows_to_the_right = FxHashSet::default();
    let mut rows_to_the_left = FxHashSet::default();
    for text in page {
        let is_between =
            text.y > upper.y + BASELINE_TOLERANCE && text.y < lower.y + BASELINE_TOLERANCE;
        if !is_between || Number::of(text).is_some() {
            continue;
        }
        let row = text.y as i32 / ROW_HEIGHT;
        if (text.x - upper.right()).abs() < MAX_TEXT_DISTANCE {
            rows_to_the_right.insert(row);
        }
        if (upper.x - text.right()).abs() < MAX_TEXT_DISTANCE {
            rows_to_the_left.insert(row);
        }
    }
    rows_to_the_right.len().max(rows_to_the_left.len())
}

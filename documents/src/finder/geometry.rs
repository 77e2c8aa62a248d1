//! Each line's place among its neighbours, in ems, so that it says the same at any size and margin.

use crate::document::Line;

/// The margins and the spacing around a line are taken from this many lines on either side.
const NEIGHBOUR_LINES: usize = 10;
/// Lines to the top and to the foot of a column are counted up to this many.
const MOST_COUNTED_LINES: usize = 60;
/// Smaller fonts are taken to have this size, so that nothing is divided by zero.
pub const SMALLEST_FONT_POINTS: f32 = 0.1;
/// Two fonts are alike if their sizes differ by less than this.
const SAME_SIZE_EMS: f32 = 0.07;
/// Only a line that is wider than this shows where the left margin is.
const NARROW_LINE_EMS: f32 = 4.0;
/// A step down of no more than this stays in the same row.
const SAME_ROW_EMS: f32 = 0.5;
/// The leading where the lines nearby show none.
const DEFAULT_LEADING_EMS: f32 = 1.2;

/// Where a line stands in its column. Distances are in ems of the line's font.
#[derive(Clone, Copy, Debug)]
pub struct Geometry {
    /// The space above, beyond the leading. The first line of a column has none.
    pub gap: Option<f32>,
    /// The usual step from one line to the next, nearby.
    pub leading: f32,
    /// How far right of the left margin the line starts.
    pub indent: f32,
    /// How far right of the line above it starts.
    pub shift: f32,
    /// How far the line ends before the right margin.
    pub shortfall: f32,
    /// How much room the line above would have had left with this line's first word.
    pub room_above: f32,
    /// Its font size, as a share of that of the body text.
    pub size: f32,
    /// The largest such size from here to the foot of the column.
    pub size_below: f32,
    /// How many lines follow it in its column.
    pub lines_below: usize,
    /// How many lines come before it in its column.
    pub lines_above: usize,
}

impl Geometry {
    /// Whether the line is the first of its column, or has more than `ems` of extra space above.
    pub fn is_set_off_by(&self, ems: f32) -> bool {
        self.gap.is_none_or(|gap| gap > ems)
    }

    /// Whether the line above ended although this line's first word would have fitted on it.
    pub fn follows_short_line(&self) -> bool {
        self.room_above > 1.0
    }
}

/// The geometry of each line.
pub fn of(lines: &[Line]) -> Vec<Geometry> {
    let body_size = body_size(lines);
    let mut geometries: Vec<Geometry> = Vec::with_capacity(lines.len());
    for column in lines.chunk_by(|upper, lower| !lower.turns_from(upper)) {
        for index in 0..column.len() {
            let shortfall_above = geometries.last().map_or(0.0, |above| above.shortfall);
            geometries.push(measure(column, index, body_size, shortfall_above));
        }

        let mut largest = 0.0_f32;
        for geometry in geometries.iter_mut().rev().take(column.len()) {
            largest = largest.max(geometry.size);
            geometry.size_below = largest;
        }
    }
    geometries
}

/// The font size that two thirds of the text do not exceed.
///
/// The median would be too small, because notes and references may be half of a paper.
fn body_size(lines: &[Line]) -> f32 {
    let mut sizes: Vec<(f32, usize)> = lines
        .iter()
        .map(|line| (line.size, line.text.len()))
        .collect();
    sizes.sort_unstable_by(|(left, _), (right, _)| left.total_cmp(right));

    let all_bytes: usize = lines.iter().map(|line| line.text.len()).sum();
    let mut passed_bytes = 0;
    for (size, bytes) in sizes {
        passed_bytes += bytes;
        if passed_bytes > all_bytes * 2 / 3 {
            return size.max(SMALLEST_FONT_POINTS);
        }
    }
    1.0
}

/// The geometry of one line of a column, but for `size_below`, which is left at zero.
fn measure(column: &[Line], index: usize, body_size: f32, shortfall_above: f32) -> Geometry {
    let line = &column[index];
    let above = column[..index].last();
    let em = em_of(line);

    let first = index.saturating_sub(NEIGHBOUR_LINES);
    let end = column.len().min(index + NEIGHBOUR_LINES + 1);
    let nearby = &column[first..end];
    let left_margin = nearby
        .iter()
        .filter(|other| has_like_font(line, other) && other.width > NARROW_LINE_EMS * em)
        .map(|other| other.x)
        .fold(line.x, f32::min);
    let right_margin = nearby.iter().map(Line::right).fold(line.right(), f32::max);
    let leading = leading(line, nearby);

    Geometry {
        gap: above.map(|above| (line.y - above.y) / em - leading),
        leading,
        indent: (line.x - left_margin) / em,
        shift: above.map_or(0.0, |above| (line.x - above.x) / em),
        shortfall: (right_margin - line.right()) / em,
        room_above: shortfall_above - first_word_width(line),
        size: line.size / body_size,
        size_below: 0.0,
        lines_below: (column.len() - index - 1).min(MOST_COUNTED_LINES),
        lines_above: index.min(MOST_COUNTED_LINES),
    }
}

fn em_of(line: &Line) -> f32 {
    line.size.max(SMALLEST_FONT_POINTS)
}

fn has_like_font(line: &Line, other: &Line) -> bool {
    (other.size - line.size).abs() < SAME_SIZE_EMS * em_of(line)
}

/// One of the smaller steps down to a line in the font of `line`. Larger steps include gaps.
fn leading(line: &Line, nearby: &[Line]) -> f32 {
    let mut steps: Vec<f32> = nearby
        .windows(2)
        .filter(|pair| has_like_font(line, &pair[1]))
        .map(|pair| (pair[1].y - pair[0].y) / em_of(line))
        .filter(|&step| step > SAME_ROW_EMS)
        .collect();
    steps.sort_unstable_by(f32::total_cmp);
    steps
        .get(steps.len() / 6)
        .copied()
        .unwrap_or(DEFAULT_LEADING_EMS)
}

/// An estimate, from the word's share of the bytes of the line.
fn first_word_width(line: &Line) -> f32 {
    let word_bytes = line.text.find([' ', '-', '/']).unwrap_or(line.text.len()) + 1;
    line.width / em_of(line) * word_bytes as f32 / line.text.len().max(1) as f32
}

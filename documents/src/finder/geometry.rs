//! Each line's place among its neighbours, in ems, so that it says the same at any size and margin.

use crate::Line;

/// The margins and the spacing around a line are taken from this many lines on either side.
const REACH: usize = 10;

#[derive(Clone, Copy, Debug, Default)]
pub struct Geometry {
    /// Whether the line is the first of a page or a column.
    pub turns: bool,
    /// The space above, beyond the usual; -9 at a turn.
    pub gap: f32,
    pub leading: f32,
    /// From the left margin, and from the line above.
    pub indent: f32,
    pub shift: f32,
    /// How far the line ends before the right margin.
    pub shortfall: f32,
    /// How much room the line above would have had left with this line's first word.
    pub room_above: f32,
    /// As a share of the size of the body text.
    pub size: f32,
    /// The largest such size from here to the foot of the column, and the lines to there and from its top.
    pub size_below: f32,
    pub lines_below: f32,
    pub lines_above: f32,
}

/// The font size of the body text.
fn body_size(lines: &[Line]) -> f32 {
    let mut sizes: Vec<(f32, usize)> = lines
        .iter()
        .map(|line| (line.size, line.text.len()))
        .collect();
    sizes.sort_unstable_by(|left, right| left.0.total_cmp(&right.0));
    // Above the middle, because notes and references may be half of a paper.
    let (wanted, mut passed) = (
        sizes.iter().map(|&(_, length)| length).sum::<usize>() * 2 / 3,
        0,
    );
    let found = sizes.iter().find(|&&(_, length)| {
        passed += length;
        passed > wanted
    });
    found.map_or(1.0, |&(size, _)| size.max(0.1))
}

pub fn of(lines: &[Line]) -> Vec<Geometry> {
    let (body_size, mut all) = (
        body_size(lines),
        Vec::<Geometry>::with_capacity(lines.len()),
    );
    for column in lines.chunk_by(|upper, lower| !lower.turns_from(upper)) {
        for (at, line) in column.iter().enumerate() {
            let (em, near) = (
                line.size.max(0.1),
                &column[at.saturating_sub(REACH)..column.len().min(at + REACH + 1)],
            );
            let is_alike = |other: &&Line| (other.size - line.size).abs() < 0.07 * em;
            let left = near
                .iter()
                .filter(is_alike)
                .filter(|other| other.width > 4.0 * em)
                .map(|other| other.x)
                .fold(line.x, f32::min);
            let right = near.iter().map(Line::right).fold(line.right(), f32::max);
            let steps = near
                .windows(2)
                .filter(|pair| is_alike(&&pair[1]))
                .map(|pair| (pair[1].y - pair[0].y) / em);
            let mut steps: Vec<f32> = steps.filter(|&step| step > 0.5).collect();
            steps.sort_unstable_by(f32::total_cmp);
            let leading = steps.get(steps.len() / 6).copied().unwrap_or(1.2);
            let above = at.checked_sub(1).map(|above| &column[above]);
            let first_word = line.text.find([' ', '-', '/']).unwrap_or(line.text.len()) + 1;
            let word_width = line.width / em * first_word as f32 / line.text.len().max(1) as f32;
            all.push(Geometry {
                turns: above.is_none(),
                gap: above.map_or(-9.0, |above| (line.y - above.y) / em - leading),
                leading,
                indent: (line.x - left) / em,
                shift: above.map_or(0.0, |above| (line.x - above.x) / em),
                shortfall: (right - line.right()) / em,
                room_above: all.last().map_or(0.0, |above| above.shortfall) - word_width,
                size: line.size / body_size,
                size_below: 0.0,
                lines_below: (column.len() - at - 1).min(60) as f32,
                lines_above: at.min(60) as f32,
            });
        }
        let mut largest = 0.0_f32;
        for geometry in all.iter_mut().rev().take(column.len()) {
            largest = largest.max(geometry.size);
            geometry.size_below = largest;
        }
    }
    all
}

//! Puts the fragments of a page in reading order, and joins those of one row.
//!
//! A gutter is an upright gap with running text on both sides. Whatever crosses it, like a title or a wide table,
//! cuts the page into bands, and each band is read column by column.

use super::fragments::WORD_GAP;
use crate::Line;

/// Four columns take three cuts.
const MOST_CUTS: usize = 3;

pub fn lines(mut fragments: Vec<Line>, page: u32) -> Vec<Line> {
    fragments.sort_by(|left, right| left.y.total_cmp(&right.y));
    let mut lines = Vec::new();
    read(fragments, MOST_CUTS, &mut lines);
    lines.iter_mut().for_each(|line| line.page = page);
    lines
}

/// Running text, unlike the numbers of a list or the cells of a table.
fn is_wide(fragment: &Line) -> bool {
    fragment.width > 9.0 * fragment.size
}

fn crosses(fragment: &Line, gutter: f32) -> bool {
    fragment.x < gutter && fragment.right() > gutter
}

/// Each band, with how many lines of running text it has in its emptier column; zero if it is not in columns.
fn bands(fragments: &[Line], gutter: f32) -> impl Iterator<Item = (&[Line], usize)> {
    let mut above: Option<&Line> = None;
    fragments
        .chunk_by(move |upper, lower| crosses(upper, gutter) == crosses(lower, gutter))
        .map(move |band| {
            let goes_on = above
                .replace(&band[band.len() - 1])
                .is_some_and(|above| band[0].y - above.y < 1.6 * above.size);
            // Loosely justified lines can leave a gap that runs through a few of them.
            (
                band,
                Some(column_lines(band, gutter))
                    .filter(|&lines| lines > 3 || !goes_on)
                    .unwrap_or(0),
            )
        })
}

fn column_lines(band: &[Line], gutter: f32) -> usize {
    let wide = band
        .iter()
        .filter(|fragment| is_wide(fragment) && !crosses(fragment, gutter));
    let left = wide.clone().filter(|fragment| fragment.x < gutter).count();
    if left < 2 {
        0
    } else {
        left.min(wide.count() - left)
    }
}

fn gutter(fragments: &[Line]) -> Option<f32> {
    let mut starts: Vec<f32> = fragments
        .iter()
        .filter(|fragment| is_wide(fragment))
        .map(|fragment| fragment.x.round())
        .collect();
    starts.sort_unstable_by(f32::total_cmp);
    starts.dedup();
    // The gutter lies just after the left column's text, so that hanging numbers go with the right column.
    let after_left_column = |&start: &f32| {
        let mut ends: Vec<f32> = fragments
            .iter()
            .filter(|text| is_wide(text) && text.right() < start - 2.0)
            .map(Line::right)
            .collect();
        ends.sort_unstable_by(f32::total_cmp);
        ends.last().map(|end| end + 1.0)
    };
    let candidates = starts
        .iter()
        .step_by(starts.len() / 200 + 1)
        .filter_map(after_left_column);
    let scored = candidates.map(|gutter| {
        (
            bands(fragments, gutter)
                .map(|(_, lines)| lines)
                .sum::<usize>(),
            gutter,
        )
    });
    scored
        .filter(|&(lines, _)| lines > 0)
        .max_by_key(|&(lines, _)| lines)
        .map(|(_, gutter)| gutter)
}

/// `fragments` are in order from the top.
fn read(fragments: Vec<Line>, cuts: usize, lines: &mut Vec<Line>) {
    let Some(gutter) = (cuts > 0).then(|| gutter(&fragments)).flatten() else {
        return join_rows(fragments, lines);
    };
    let mut across = Vec::new();
    for (band, column_lines) in bands(&fragments, gutter) {
        if column_lines == 0 {
            across.extend_from_slice(band);
            continue;
        }
        let (head, body, foot) = without_margins(band);
        across.extend_from_slice(head);
        join_rows(std::mem::replace(&mut across, foot.to_vec()), lines);
        let (left, right) = body
            .iter()
            .cloned()
            .partition(|fragment| fragment.x < gutter);
        read(left, cuts - 1, lines);
        read(right, cuts - 1, lines);
    }
    join_rows(across, lines);
}

/// Parts a band from a row above it and a row below it that are set well apart, as a header and a footer are.
fn without_margins(band: &[Line]) -> (&[Line], &[Line], &[Line]) {
    let is_apart =
        |at: &usize| band[*at].y - band[*at - 1].y > 2.2 * band[*at].size.min(band[*at - 1].size);
    let start = (1..band.len())
        .find(|&at| band[at].y - band[0].y > 3.0)
        .filter(is_apart)
        .unwrap_or(0);
    let last = band[band.len() - 1].y;
    let end = (start + 1..band.len())
        .rfind(|&at| last - band[at - 1].y > 3.0)
        .filter(is_apart)
        .unwrap_or(band.len());
    (&band[..start], &band[start..end], &band[end..])
}

fn shares_row(upper: &Line, lower: &Line) -> bool {
    lower.y - upper.y
        < 0.5
            * upper
                .size
                .max(lower.size)
                .min(1.6 * upper.size.min(lower.size))
}

fn join_rows(mut fragments: Vec<Line>, lines: &mut Vec<Line>) {
    let mut rest = &mut fragments[..];
    while let Some(mut main) = rest.first() {
        // A raised number comes first, so the row is measured from its widest fragment so far.
        let mut length = 1;
        while let Some(next) = rest.get(length).filter(|next| shares_row(main, next)) {
            main = if next.width > main.width { next } else { main };
            length += 1;
        }
        let (y, size) = (main.y, main.size);
        let row;
        (row, rest) = rest.split_at_mut(length);
        row.sort_by(|left, right| left.x.total_cmp(&right.x));
        let mut line = Line {
            y,
            size,
            ..row[0].clone()
        };
        for (before, fragment) in row.iter().zip(&row[1..]) {
            let is_redrawn = fragment.text == before.text && fragment.x - before.x < 0.2 * size;
            if !is_redrawn {
                let is_mark = line.text.len() <= 4 && before.size < 0.85 * size;
                line.text.extend(
                    (fragment.x - line.right() > WORD_GAP * size || is_mark).then_some(' '),
                );
                line.text += &fragment.text;
                line.width = line.width.max(fragment.right() - line.x);
            }
        }
        lines.push(line);
    }
}

//! The line numbers in the margins of a manuscript.

use rustc_hash::FxHashSet;

use crate::Line;

/// Drops them, if at least half the pages have them. On fewer, they number a list or the rows of a table.
pub fn remove(pages: &mut [Vec<Line>]) {
    let numbers: Vec<Vec<usize>> = pages.iter().map(|page| on_page(page)).collect();
    if 2 * numbers.iter().filter(|numbers| !numbers.is_empty()).count() < pages.len() {
        return;
    }
    // The last page may have too few to count, so the margins of the others decide.
    let mut margins: Vec<f32> = pages
        .iter()
        .zip(&numbers)
        .flat_map(|(page, numbers)| numbers.iter().map(|&at| page[at].right().round()))
        .collect();
    margins.sort_unstable_by(f32::total_cmp);
    margins.dedup();
    for page in pages {
        page.retain(|fragment| {
            number(fragment).is_none()
                || margins
                    .iter()
                    .all(|margin| (margin - fragment.right()).abs() > 1.5)
        });
    }
}

fn number(fragment: &Line) -> Option<u32> {
    fragment
        .text
        .parse()
        .ok()
        .filter(|_| fragment.text.len() <= 5)
}

/// The numbers that stand one below another and go up by as many as the lines between them.
fn on_page(fragments: &[Line]) -> Vec<usize> {
    let mut numbers: Vec<usize> = (0..fragments.len())
        .filter(|&at| number(&fragments[at]).is_some())
        .collect();
    numbers.sort_by(|&left, &right| fragments[left].right().total_cmp(&fragments[right].right()));
    let mut found = Vec::new();
    for column in numbers
        .chunk_by_mut(|&left, &right| fragments[right].right() - fragments[left].right() < 8.0)
        .take(50)
    {
        column.sort_by(|&left, &right| fragments[left].y.total_cmp(&fragments[right].y));
        let counts_lines = |pair: &&[usize]| {
            let (upper, lower) = (&fragments[pair[0]], &fragments[pair[1]]);
            let is_between = |text: &&Line| {
                text.y > upper.y + 3.0 && text.y < lower.y + 3.0 && number(text).is_none()
            };
            // A number between two columns has lines on both sides.
            let rows_at = |distance: &dyn Fn(&Line) -> f32| {
                let beside = fragments
                    .iter()
                    .filter(is_between)
                    .filter(|text| distance(text).abs() < 60.0);
                beside
                    .map(|text| text.y as i32 / 4)
                    .collect::<FxHashSet<_>>()
                    .len()
            };
            let rows = rows_at(&|text| text.x - upper.right())
                .max(rows_at(&|text| upper.x - text.right()));
            number(lower)
                .zip(number(upper))
                .is_some_and(|(lower, upper)| match lower.wrapping_sub(upper) {
                    1 => rows <= 1,
                    step @ (5 | 10) => lower % 5 == 0 && rows <= step as usize + 1,
                    _ => false,
                })
        };
        let counted = if column.len() < 500 {
            column.windows(2).filter(counts_lines).count()
        } else {
            0
        };
        if counted >= 4 && 10 * counted >= 8 * (column.len() - 1) {
            found.extend(&*column);
        }
    }
    found
}

//! Running headers, footers and page numbers.

use parsrec_reference::text::{EMPTY_HASH, extend_hash, for_each_folded};
use rustc_hash::FxHashMap;

use crate::Line;

/// So many rows at the top and at the foot of a page may be furniture.
const EDGE_ROWS: usize = 4;

/// For each line, whether it stands at the edge of a page and is a page number, or is repeated there on other pages.
pub fn of(lines: &[Line]) -> Vec<bool> {
    let mut is_furniture = vec![false; lines.len()];
    let mut places: FxHashMap<(u64, bool), Vec<usize>> = FxHashMap::default();
    let (mut start, mut pages) = (0, 0);
    for page in lines.chunk_by(|left, right| left.page == right.page) {
        let mut order: Vec<usize> = (start..start + page.len()).collect();
        (start, pages) = (start + page.len(), pages + 1);
        order.sort_by(|&left, &right| lines[left].y.total_cmp(&lines[right].y));
        for is_top in [true, false] {
            let rows: Vec<_> = order
                .chunk_by(|&a, &b| (lines[a].y - lines[b].y).abs() < 2.0)
                .take(EDGE_ROWS + 1)
                .collect();
            // Furniture is set off from the text, or else the last footnotes, so often "Ibid.", would pass for it.
            let is_set_off = |row: &[&[usize]]| {
                (lines[row[0][0]].y - lines[row[1][0]].y).abs() > 1.45 * lines[row[1][0]].size
            };
            let edge = if rows.len() == 1 {
                1
            } else {
                rows.windows(2)
                    .rposition(is_set_off)
                    .map_or(0, |last| last + 1)
            };
            for (depth, row) in rows.iter().enumerate().take(EDGE_ROWS) {
                for &at in *row {
                    is_furniture[at] |= depth == 0 && edge > 0 && is_page_number(&lines[at].text);
                    let (key, letters) = letters_of(&lines[at].text);
                    if letters > 12
                        || depth < edge && (letters > 5 || is_page_number(&lines[at].text))
                    {
                        places.entry((key, is_top)).or_default().push(at);
                    }
                }
            }
            order.reverse();
        }
    }
    let enough = if pages <= 5 { 2 } else { 3 };
    for mut copies in places.into_values() {
        copies.sort_by(|&left, &right| lines[left].y.total_cmp(&lines[right].y));
        for level in copies.chunk_by(|&left, &right| lines[right].y - lines[left].y < 6.0) {
            let mut on_pages: Vec<u32> = level.iter().map(|&at| lines[at].page).collect();
            on_pages.sort_unstable();
            on_pages.dedup();
            if on_pages
                .windows(enough)
                .any(|run| run[enough - 1] - run[0] <= 2 * enough as u32)
            {
                level.iter().for_each(|&at| is_furniture[at] = true);
            }
        }
    }
    is_furniture
}

/// The hash and the number of the letters, since a header's digits change from page to page.
fn letters_of(text: &str) -> (u64, usize) {
    let (mut hash, mut count) = (EMPTY_HASH, 0);
    for_each_folded(text, |letter| {
        if !letter.is_ascii_digit() {
            (hash, count) = (extend_hash(hash, letter), count + 1);
        }
    });
    (hash, count)
}

fn is_page_number(text: &str) -> bool {
    let digits = text.trim_matches([' ', '-', '–', '—', '|', '[', ']']);
    (1..=4).contains(&digits.len()) && digits.bytes().all(|digit| digit.is_ascii_digit())
}

//! Finds page furniture: running headers, footers and page numbers.

use parsrec_reference::text::{EMPTY_HASH, extend_hash, for_each_folded};
use rustc_hash::FxHashMap;

use crate::document::Line;

/// So many rows at the top and at the foot of a page may be furniture.
const EDGE_ROWS: usize = 4;
/// Lines whose heights on a page differ by less than this are in one row.
const SAME_ROW_POINTS: f32 = 2.0;
/// The copies of a header stand at heights that differ by less than this.
const SAME_HEIGHT_POINTS: f32 = 6.0;
/// A row is set off from the next if the step between them is larger than this.
const SET_OFF_EMS: f32 = 1.45;
/// A line with more letters than this may be furniture even if it is not set off.
const LONG_LINE_LETTERS: usize = 12;
/// A line with no more letters than this, such as "Ibid.", repeats by chance.
const SHORT_LINE_LETTERS: usize = 5;
/// In a document of up to so many pages, two copies make a header. Otherwise it takes three.
const SHORT_DOCUMENT_PAGES: usize = 5;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Edge {
    Top,
    Foot,
}

/// The letters of a line without its digits, which change from page to page in a header.
struct Letters {
    hash: u64,
    count: usize,
}

impl Letters {
    fn of(text: &str) -> Letters {
        let mut letters = Letters {
            hash: EMPTY_HASH,
            count: 0,
        };
        for_each_folded(text, |letter| {
            if !letter.is_ascii_digit() {
                letters.hash = extend_hash(letters.hash, letter);
                letters.count += 1;
            }
        });
        letters
    }
}

/// The indices of the lines that are not furniture, in order.
///
/// Furniture stands at the edge of a page, and is a page number or is repeated on other pages.
pub fn body_lines(lines: &[Line]) -> Vec<usize> {
    let mut search = FurnitureSearch {
        lines,
        is_furniture: vec![false; lines.len()],
        candidates: FxHashMap::default(),
    };

    let mut page_start = 0;
    let mut page_count = 0;
    for page in lines.chunk_by(|left, right| left.page == right.page) {
        let mut indices: Vec<usize> = (page_start..page_start + page.len()).collect();
        sort_by_height(&mut indices, lines);
        search.scan_edge(&indices, Edge::Top);
        indices.reverse();
        search.scan_edge(&indices, Edge::Foot);
        page_start += page.len();
        page_count += 1;
    }

    let fewest_copies = if page_count <= SHORT_DOCUMENT_PAGES {
        2
    } else {
        3
    };
    search.mark_repeated(fewest_copies);
    (0..lines.len())
        .filter(|&index| !search.is_furniture[index])
        .collect()
}

struct FurnitureSearch<'a> {
    lines: &'a [Line],
    is_furniture: Vec<bool>,
    /// The lines that are furniture if they repeat, by the hash of their letters and their edge.
    candidates: FxHashMap<(u64, Edge), Vec<usize>>,
}

impl FurnitureSearch<'_> {
    /// Marks page numbers and gathers candidates. `page` goes from the edge inwards.
    fn scan_edge(&mut self, page: &[usize], edge: Edge) {
        let lines = self.lines;
        let rows: Vec<&[usize]> = page
            .chunk_by(|&outer, &inner| (lines[outer].y - lines[inner].y).abs() < SAME_ROW_POINTS)
            .take(EDGE_ROWS + 1)
            .collect();
        let set_off_rows = count_set_off_rows(&rows, lines);

        for (depth, &row) in rows.iter().enumerate().take(EDGE_ROWS) {
            let is_set_off = depth < set_off_rows;
            for &index in row {
                let text = &lines[index].text;
                let is_number = is_page_number(text);
                if depth == 0 && is_set_off && is_number {
                    self.is_furniture[index] = true;
                }

                let letters = Letters::of(text);
                let is_telling = letters.count > SHORT_LINE_LETTERS || is_number;
                if letters.count > LONG_LINE_LETTERS || (is_set_off && is_telling) {
                    self.candidates
                        .entry((letters.hash, edge))
                        .or_default()
                        .push(index);
                }
            }
        }
    }

    /// Marks the candidates that stand at one height on enough pages that are close together.
    fn mark_repeated(&mut self, fewest_copies: usize) {
        let lines = self.lines;
        let is_level =
            |&upper: &usize, &lower: &usize| lines[lower].y - lines[upper].y < SAME_HEIGHT_POINTS;
        for same_text in self.candidates.values_mut() {
            sort_by_height(same_text, lines);
            for copies in same_text.chunk_by(is_level) {
                if !is_on_nearby_pages(copies, lines, fewest_copies) {
                    continue;
                }
                for &index in copies {
                    self.is_furniture[index] = true;
                }
            }
        }
    }
}

fn sort_by_height(indices: &mut [usize], lines: &[Line]) {
    indices.sort_by(|&left, &right| lines[left].y.total_cmp(&lines[right].y));
}

/// How many of the rows at an edge a gap sets off from the text.
///
/// Without this test the last footnotes, which are so often "Ibid.", would pass for furniture.
fn count_set_off_rows(rows: &[&[usize]], lines: &[Line]) -> usize {
    if rows.len() == 1 {
        return 1;
    }
    let last_gap = rows.windows(2).rposition(|pair| {
        let outer = &lines[pair[0][0]];
        let inner = &lines[pair[1][0]];
        (outer.y - inner.y).abs() > SET_OFF_EMS * inner.size
    });
    last_gap.map_or(0, |row| row + 1)
}

/// Whether `wanted` of the copies are on different pages, at about every other page or closer.
fn is_on_nearby_pages(copies: &[usize], lines: &[Line], wanted: usize) -> bool {
    let mut pages: Vec<u32> = copies.iter().map(|&index| lines[index].page).collect();
    pages.sort_unstable();
    pages.dedup();
    pages
        .windows(wanted)
        .any(|run| run[wanted - 1] - run[0] <= 2 * wanted as u32)
}

fn is_page_number(text: &str) -> bool {
    let digits = text.trim_matches([' ', '-', '–', '—', '|', '[', ']']);
    (1..=4).contains(&digits.len()) && digits.bytes().all(|digit| digit.is_ascii_digit())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn headers_and_page_numbers_go_and_a_repeated_note_stays() {
        let mut lines = Vec::new();
        for (page, text) in [(1, "Moats were dug early."), (2, "Walls came later.")] {
            let header = format!("Journal of Earthworks {page}");
            let number = page.to_string();
            for (text, y) in [
                (&*header, 30.0),
                (text, 688.0),
                ("Ibid.", 700.0),
                (&number, 780.0),
            ] {
                lines.push(Line {
                    text: text.into(),
                    page,
                    y,
                    size: 10.0,
                    ..Line::default()
                });
            }
        }
        assert_eq!(body_lines(&lines), [1, 2, 5, 6]);
    }
}

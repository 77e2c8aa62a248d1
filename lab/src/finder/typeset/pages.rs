//! Places lines in the columns of pages, with the footnotes below them. Lengths are in points.

use fastrand::Rng;
use parsrec_documents::Line;

use super::layout::Layout;
use super::line_breaking::{UnplacedLine, break_into_lines};
use crate::finder::block::{Block, BlockKind};

const TOP: f32 = 70.0;
const BOTTOM: f32 = 760.0;
/// The first page starts up to this much below the top, as if it had a title.
const TALLEST_TITLE: f32 = 500.0;
const LEFT_MARGIN: f32 = 60.0;
/// The margin of odd pages is this much wider.
const BINDING_MARGIN: f32 = 15.0;
const COLUMN_GAP: f32 = 15.0;
const GAP_ABOVE_FOOTNOTES: f32 = 15.0;
const GAP_BELOW_HEADING: f32 = 5.0;

/// The lines of the blocks, on pages of a random layout.
pub fn as_pages(blocks: &[Block], random: &mut Rng) -> Vec<Line> {
    let layout = Layout::choose(random);
    let mut pages = Pages {
        layout: &layout,
        placed: Vec::new(),
        footnotes: Vec::new(),
        column: 0,
        y: TOP + TALLEST_TITLE * random.f32(),
    };

    for block in blocks {
        let lines = break_into_lines(block, &layout, random);
        pages.add_block(block.kind, lines);
    }
    pages.finish_column();
    pages.placed
}

/// The pages that were filled so far.
struct Pages<'a> {
    layout: &'a Layout,
    placed: Vec<Line>,
    /// They wait for the end of the current column.
    footnotes: Vec<UnplacedLine>,
    /// The current column, counted from zero over all pages.
    column: usize,
    /// How far down the current column is filled.
    y: f32,
}

impl Pages<'_> {
    fn add_block(&mut self, kind: BlockKind, lines: Vec<UnplacedLine>) {
        if kind == BlockKind::Footnote {
            self.footnotes.extend(lines);
            return;
        }

        for UnplacedLine { line, step } in lines {
            let footnotes_height: f32 = self.footnotes.iter().map(|note| note.step).sum();
            if self.y + footnotes_height > BOTTOM {
                self.finish_column();
            }
            self.y += step;
            self.place(line, self.y);
        }
        if kind == BlockKind::Heading {
            self.y += GAP_BELOW_HEADING;
        }
    }

    /// Places the footnotes, and moves to the top of the next column.
    fn finish_column(&mut self) {
        for UnplacedLine { line, step } in std::mem::take(&mut self.footnotes) {
            self.y += step;
            self.place(line, self.y + GAP_ABOVE_FOOTNOTES);
        }
        self.column += 1;
        self.y = TOP;
    }

    fn place(&mut self, line: Line, y: f32) {
        let page = (self.column / self.layout.columns) as u32 + 1;
        let binding = (page % 2) as f32 * BINDING_MARGIN;
        let columns_to_the_left = (self.column % self.layout.columns) as f32;
        let column_offset = columns_to_the_left * (self.layout.column_width + COLUMN_GAP);

        let x = line.x + LEFT_MARGIN + binding + column_offset;
        self.placed.push(Line { x, y, page, ..line });
    }
}

//! Takes the layout out of a real document.

use fastrand::Rng;
use parsrec_documents::read::flow::{BODY_TEXT_SIZE, CHARACTER_WIDTH, LEADING};
use parsrec_documents::train::Labelled;

use crate::draws::one_in;

/// So many lines at the end of the document are kept.
const KEPT_LINES: usize = 350;
/// A longer step from one line to the next than this becomes a blank line.
const BLANK_LINE_EMS: f32 = 1.7;
/// How much the lines of such a copy count.
const WEIGHT: f32 = 0.4;

/// The end of a real document, as a text file made from it would have it.
pub fn as_plain_text(document: &Labelled, random: &mut Rng) -> Labelled {
    let keeps_indents = one_in(random, 3);
    let keeps_gaps = one_in(random, 3);

    let first = document.lines.len().saturating_sub(KEPT_LINES);
    let originals = &document.lines[first..];
    let mut lines = originals.to_vec();
    let mut y = 0.0;
    for (index, labelled) in lines.iter_mut().enumerate() {
        let line = &mut labelled.line;
        let above = &originals[index.saturating_sub(1)].line;
        let follows_gap = line.y - above.y > BLANK_LINE_EMS * line.size;
        y += if keeps_gaps && follows_gap {
            2.0 * LEADING
        } else {
            LEADING
        };
        let indent_characters = if keeps_indents {
            (line.x / CHARACTER_WIDTH).round()
        } else {
            0.0
        };

        line.x = indent_characters * CHARACTER_WIDTH;
        line.y = y;
        line.width = CHARACTER_WIDTH * line.text.chars().count() as f32;
        line.size = BODY_TEXT_SIZE;
    }
    Labelled {
        name: document.name.clone(),
        lines,
        weight: WEIGHT,
    }
}

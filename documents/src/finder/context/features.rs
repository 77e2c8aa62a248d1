//! Lays out what is known about a line as the row of numbers that the trees read.
//!
//! This is the only file that knows the order of the features, and the numbers that stand for
//! missing values. Stored trees depend on both.

use super::facts::LineFacts;
use super::likeness::Likeness;
use super::neighbours::{ClearStarts, Numbering, Paragraph};
use super::outline::{Outline, RunningSums};
use crate::document::Line;
use crate::finder::geometry::{self, Geometry, SMALLEST_FONT_POINTS};
use crate::finder::wording::PerClass;

/// The length of a row.
pub const FEATURE_COUNT: usize = 128;

/// Distances are counted up to this many lines, which also stands for a missing heading.
const FAR_LINES: usize = 5000;
/// The keys of punctuation are cut off at this value.
const LARGEST_PUNCTUATION_KEY: u64 = 9999;

// What the trees read in place of a value that is missing.
const NO_GAP: f32 = -9.0;
const NO_LIST_HEADING: f32 = -1.0;
const NO_NUMBERED_LINE: f32 = 99.0;
const NO_PUNCTUATION: f32 = -1.0;
const NO_ALPHABET_STEP: f32 = -99.0;

/// The probability of a list is averaged over so many lines on either side.
const LIST_WINDOW_LINES: [usize; 4] = [3, 8, 20, 60];
/// The same for the probability of a note.
const NOTE_WINDOW_LINES: [usize; 2] = [4, 150];

/// A line is plain prose if it and so many lines on either side read like prose.
const PROSE_LINES: usize = 3;
/// A line reads like prose if its probability of holding a reference is below this.
const PROSE_LIKE: f32 = 0.03;

/// The lines of a document, with what is needed to describe each among its neighbours.
pub struct Context<'a> {
    lines: &'a [Line],
    facts: Vec<LineFacts>,
    outline: Outline,
}

impl<'a> Context<'a> {
    /// `by_wording` has the probabilities of each line's classes, by its words alone.
    pub fn new(lines: &'a [Line], by_wording: &[PerClass<f32>]) -> Context<'a> {
        let mut facts = Vec::with_capacity(lines.len());
        for (index, geometry) in geometry::of(lines).into_iter().enumerate() {
            facts.push(LineFacts::of(&lines[index], by_wording[index], geometry));
        }
        let outline = Outline::of(lines, &facts);
        Context {
            lines,
            facts,
            outline,
        }
    }

    /// The geometry of the line at `index`.
    pub fn geometry(&self, index: usize) -> Geometry {
        self.facts[index].geometry
    }

    /// Whether the line and those around it are so plainly prose that the trees need not be asked.
    pub fn is_plain_prose(&self, index: usize) -> bool {
        let first = index.saturating_sub(PROSE_LINES);
        let end = self.facts.len().min(index + PROSE_LINES + 1);
        self.facts[first..end]
            .iter()
            .all(|line| line.list + line.note < PROSE_LIKE)
    }

    /// The row that describes the line at `index`.
    pub fn features(&self, index: usize) -> Vec<f32> {
        let line = &self.facts[index];
        let neighbour = |offset: isize| self.facts.get(index.checked_add_signed(offset)?);

        // Past either end of the document, a neighbour's features are zero.
        let mut row = Vec::with_capacity(FEATURE_COUNT);
        for offset in -2..=2 {
            row.extend(neighbour(offset).map(wording_features).unwrap_or_default());
        }
        for offset in -1..=1 {
            let features = neighbour(offset).map(|other| layout_features(other, line));
            row.extend(features.unwrap_or_default());
        }
        row.extend(own_line_features(line));

        for window in LIST_WINDOW_LINES {
            row.extend(self.window_features(&self.outline.list_sums, index, window));
        }
        for window in NOTE_WINDOW_LINES {
            row.extend(self.window_features(&self.outline.note_sums, index, window));
        }
        row.extend(self.heading_features(index));
        row.extend(self.document_features(index));

        row.extend(paragraph_features(&Paragraph::of(&self.facts, index)));
        row.extend(numbering_features(&Numbering::of(&self.facts, index)));
        row.extend(clear_start_features(&ClearStarts::of(&self.facts, index)));
        add_likeness_features(&mut row, &Likeness::of(&self.facts, index));

        debug_assert_eq!(row.len(), FEATURE_COUNT);
        row
    }

    /// The mean of a probability over `window` lines above, the same below, and the lower one.
    fn window_features(&self, sums: &RunningSums, index: usize, window: usize) -> [f32; 3] {
        let above = sums.mean(index.saturating_sub(window)..index);
        let below = sums.mean(index + 1..self.lines.len().min(index + 1 + window));
        [above, below, above.min(below)]
    }

    fn heading_features(&self, index: usize) -> [f32; 9] {
        let last = self.outline.last_headings[index];
        let lines_since = |heading: Option<usize>| match heading {
            Some(heading) => (index - heading).min(FAR_LINES) as f32,
            None => FAR_LINES as f32,
        };
        let since_list = lines_since(last.list);
        let since_notes = lines_since(last.notes);
        let since_other = lines_since(last.other);
        let since_title = lines_since(last.title);

        let font_size = self.lines[index].size.max(SMALLEST_FONT_POINTS);
        let list_font_ratio = last.list_font_size.map_or(0.0, |size| size / font_size);
        let list_mean_since_heading = match last.list {
            Some(heading) if index - heading < FAR_LINES => {
                self.outline.list_sums.mean(heading..index + 1)
            }
            _ => NO_LIST_HEADING,
        };
        [
            since_list,
            since_notes,
            since_other,
            since_title,
            since_list - since_other,
            since_list - since_title,
            since_notes - since_list,
            list_font_ratio,
            list_mean_since_heading,
        ]
    }

    /// The whole document, the line's position in it, and what its format says of the line.
    fn document_features(&self, index: usize) -> [f32; 7] {
        let share_above = index as f32 / self.lines.len() as f32;
        let lines_to_end = (self.lines.len() - index).min(FAR_LINES);
        [
            self.outline.densest_list,
            self.outline.list_like_lines as f32,
            self.outline.note_like_lines as f32,
            share_above,
            lines_to_end as f32,
            f32::from(self.lines[index].is_wrapped),
            f32::from(self.lines[index].is_note),
        ]
    }
}

/// How a line reads, and how it is set off from the line above.
fn wording_features(line: &LineFacts) -> [f32; 5] {
    [
        line.list,
        line.start,
        line.note,
        line.geometry.gap.unwrap_or(NO_GAP),
        line.geometry.shift,
    ]
}

/// How a line is set. `judged` is the line that the row describes.
fn layout_features(line: &LineFacts, judged: &LineFacts) -> [f32; 10] {
    let size_ratio = line.geometry.size / judged.geometry.size.max(0.01);
    [
        line.geometry.indent,
        line.geometry.shortfall,
        line.geometry.size,
        line.geometry.room_above,
        f32::from(line.ending as u8),
        f32::from(line.has_year),
        f32::from(line.label.is_some()),
        line.byte_length as f32,
        line.first_shape.map_or(0.0, |shape| f32::from(shape as u8)),
        size_ratio,
    ]
}

/// What is read only of the line that the row describes.
fn own_line_features(line: &LineFacts) -> [f32; 6] {
    [
        line.geometry.leading,
        line.geometry.size_below,
        line.geometry.lines_below as f32,
        line.geometry.lines_above as f32,
        line.number_share,
        line.lower_case_share,
    ]
}

fn paragraph_features(paragraph: &Paragraph) -> [f32; 7] {
    [
        paragraph.mean_list,
        paragraph.mean_note,
        paragraph.line_count as f32,
        paragraph.lines_above as f32,
        paragraph.first_line_list,
        paragraph.first_line_start,
        f32::from(paragraph.has_year),
    ]
}

fn numbering_features(numbering: &Numbering) -> [f32; 5] {
    let distance = |lines: Option<usize>| lines.map_or(NO_NUMBERED_LINE, |lines| lines as f32);
    [
        distance(numbering.to_previous_number),
        distance(numbering.to_next_number),
        distance(numbering.to_number_above),
        numbering.numbered_lines_nearby as f32,
        numbering.punctuation.map_or(NO_PUNCTUATION, |key| {
            key.min(LARGEST_PUNCTUATION_KEY) as f32
        }),
    ]
}

fn clear_start_features(starts: &ClearStarts) -> [f32; 6] {
    [
        starts.alphabet_from_above.unwrap_or(NO_ALPHABET_STEP),
        starts.alphabet_to_below.unwrap_or(NO_ALPHABET_STEP),
        starts.alphabet_across.unwrap_or(NO_ALPHABET_STEP),
        starts.lines_from_above as f32,
        starts.lines_to_below as f32,
        f32::from(starts.has_year_above),
    ]
}

fn add_likeness_features(row: &mut Vec<f32>, likeness: &Likeness) {
    let by_layout = likeness.by_layout();
    let by_text = [likeness.same_ending_above, likeness.same_opening];
    for alike in by_layout.iter().chain(&by_text) {
        row.extend([alike.start_rate, alike.share_of_starts]);
    }

    let layout_rates = by_layout.map(|alike| alike.start_rate);
    let highest_rate = layout_rates.into_iter().fold(0.0, f32::max);
    let lowest_rate = layout_rates.into_iter().fold(1.0, f32::min);
    row.extend([likeness.usual_start_rate, highest_rate, lowest_rate]);
}

//! How a line fits the lines around it: its paragraph, the numbering and the alphabet.
//!
//! Each type here is worked out for the line at `index` among the facts of all lines.

use super::facts::{LineFacts, NumberLabel};

/// A paragraph is followed for at most so many lines in either direction.
const PARAGRAPH_LINES: usize = 20;
/// More extra space above a line than this opens a paragraph.
const PARAGRAPH_GAP_EMS: f32 = 0.25;
/// So does more unused room than this at the end of the line above.
const PARAGRAPH_ROOM_EMS: f32 = 2.0;

/// The next and the previous number are sought within so many lines.
const SERIES_LINES: usize = 25;
/// Numbered lines are counted, and clear starts sought, within so many lines.
const NEARBY_LINES: usize = 15;
/// A line without a number may belong to a reference whose number is up to so many lines above.
const REFERENCE_LINES: usize = 8;

/// A line clearly starts a reference if its probability of that is above this.
const CLEAR_START: f32 = 0.6;

/// Up to `count` lines above the one at `index`, nearest first.
fn above(facts: &[LineFacts], index: usize, count: usize) -> impl Iterator<Item = &LineFacts> {
    facts[..index].iter().rev().take(count)
}

/// Up to `count` lines below the one at `index`, nearest first.
fn below(facts: &[LineFacts], index: usize, count: usize) -> impl Iterator<Item = &LineFacts> {
    facts[index + 1..].iter().take(count)
}

/// The wording of the paragraph that a line is in, as gaps and short lines bound it.
pub struct Paragraph {
    /// The mean probability that its lines are in a list.
    pub mean_list: f32,
    /// The mean probability that its lines cite in a note.
    pub mean_note: f32,
    pub line_count: usize,
    /// How many of its lines are above this one.
    pub lines_above: usize,
    pub first_line_list: f32,
    pub first_line_start: f32,
    pub has_year: bool,
}

impl Paragraph {
    pub fn of(facts: &[LineFacts], index: usize) -> Paragraph {
        let earliest = index.saturating_sub(PARAGRAPH_LINES);
        let first = (earliest..=index)
            .rfind(|&other| opens_paragraph(&facts[other]))
            .unwrap_or(earliest);
        let lines_below = below(facts, index, PARAGRAPH_LINES)
            .take_while(|line| !opens_paragraph(line))
            .count();
        let lines = &facts[first..=index + lines_below];

        Paragraph {
            mean_list: lines.iter().map(|line| line.list).sum::<f32>() / lines.len() as f32,
            mean_note: lines.iter().map(|line| line.note).sum::<f32>() / lines.len() as f32,
            line_count: lines.len(),
            lines_above: index - first,
            first_line_list: facts[first].list,
            first_line_start: facts[first].start,
            has_year: lines.iter().any(|line| line.has_year),
        }
    }
}

fn opens_paragraph(line: &LineFacts) -> bool {
    line.geometry.is_set_off_by(PARAGRAPH_GAP_EMS) || line.geometry.room_above > PARAGRAPH_ROOM_EMS
}

/// Whether a line's number is in a series, and how near other numbered lines are.
pub struct Numbering {
    /// How many lines lie between it and the line above whose number is one less.
    pub to_previous_number: Option<usize>,
    /// The same for the line below whose number is one more.
    pub to_next_number: Option<usize>,
    /// The same for the nearest line above with any number.
    pub to_number_above: Option<usize>,
    pub numbered_lines_nearby: usize,
    /// The punctuation around its number, or around that of the reference that it may be in.
    pub punctuation: Option<u64>,
}

impl Numbering {
    pub fn of(facts: &[LineFacts], index: usize) -> Numbering {
        let label = facts[index].label;
        let is_numbered = |line: &LineFacts| line.label.is_some();
        let is_step_away = |line: &LineFacts, step: i32| {
            label.is_some_and(|label| {
                let number = label.number.wrapping_add_signed(step);
                line.label == Some(NumberLabel { number, ..label })
            })
        };
        let nearby = above(facts, index, NEARBY_LINES).chain(below(facts, index, NEARBY_LINES));
        let reference_label =
            label.or_else(|| above(facts, index, REFERENCE_LINES).find_map(|line| line.label));

        Numbering {
            to_previous_number: above(facts, index, SERIES_LINES)
                .position(|line| is_step_away(line, -1)),
            to_next_number: below(facts, index, SERIES_LINES)
                .position(|line| is_step_away(line, 1)),
            to_number_above: above(facts, index, SERIES_LINES).position(is_numbered),
            numbered_lines_nearby: nearby.filter(|line| is_numbered(line)).count(),
            punctuation: reference_label.map(|label| label.punctuation),
        }
    }
}

/// How a line fits between the nearest lines above and below that clearly start references.
pub struct ClearStarts {
    /// How far on in the alphabet the line is from the start above.
    pub alphabet_from_above: Option<f32>,
    /// How far on in the alphabet the start below is from the line.
    pub alphabet_to_below: Option<f32>,
    /// How far on in the alphabet the start below is from the start above.
    pub alphabet_across: Option<f32>,
    /// How many lines lie between it and the start above, or the end of the search.
    pub lines_from_above: usize,
    /// The same for the start below.
    pub lines_to_below: usize,
    /// Whether the reference above has its year already.
    pub has_year_above: bool,
}

impl ClearStarts {
    pub fn of(facts: &[LineFacts], index: usize) -> ClearStarts {
        let is_start = |line: &&LineFacts| line.listed_start() > CLEAR_START;
        let start_above = above(facts, index, NEARBY_LINES).find(is_start);
        let start_below = below(facts, index, NEARBY_LINES).find(is_start);
        let lines_from_above = above(facts, index, NEARBY_LINES)
            .take_while(|line| !is_start(line))
            .count();
        let lines_to_below = below(facts, index, NEARBY_LINES)
            .take_while(|line| !is_start(line))
            .count();

        let line = Some(&facts[index]);
        ClearStarts {
            alphabet_from_above: alphabet_step(start_above, line),
            alphabet_to_below: alphabet_step(line, start_below),
            alphabet_across: alphabet_step(start_above, start_below),
            lines_from_above,
            lines_to_below,
            has_year_above: above(facts, index, lines_from_above + 1).any(|line| line.has_year),
        }
    }
}

fn alphabet_step(from: Option<&LineFacts>, to: Option<&LineFacts>) -> Option<f32> {
    Some(to?.alphabet_position - from?.alphabet_position)
}

//! What is gathered once over a whole document: its headings, and where it reads like references.

use std::ops::Range;

use super::facts::{Ending, LineFacts};
use crate::document::Line;
use crate::finder::headings::Heading;

/// The densest stretch of list is sought among stretches of this many lines.
const STRETCH_LINES: usize = 12;
/// A line reads like a list if its probability of that is above this.
const LIST_LIKE: f32 = 0.8;
/// A line reads like a note if its probability of that is above this.
const NOTE_LIKE: f32 = 0.5;

/// A title has more extra space above it than this.
const TITLE_GAP_EMS: f32 = 0.7;
/// A title's font is larger than this share of the body's, or else the title is short.
const TITLE_SIZE: f32 = 1.1;
const SHORT_TITLE_BYTES: usize = 40;

/// The running sums of a value of each line, which give its mean over any lines at once.
pub struct RunningSums(Vec<f64>);

impl RunningSums {
    fn of(values: impl Iterator<Item = f32>) -> RunningSums {
        let mut sum = 0.0;
        let mut sums = vec![sum];
        for value in values {
            sum += f64::from(value);
            sums.push(sum);
        }
        RunningSums(sums)
    }

    /// Zero if there are no lines.
    pub fn mean(&self, lines: Range<usize>) -> f32 {
        let sum = self.0[lines.end] - self.0[lines.start];
        (sum / lines.len().max(1) as f64) as f32
    }

    /// The largest sum of `length` lines in a row.
    fn largest_sum(&self, length: usize) -> f32 {
        let sums = self
            .0
            .windows(length + 1)
            .map(|stretch| stretch[length] - stretch[0]);
        sums.fold(0.0, f64::max) as f32
    }
}

/// The indices of the last headings at or above some line.
#[derive(Clone, Copy, Default)]
pub struct LastHeadings {
    pub list: Option<usize>,
    pub notes: Option<usize>,
    pub other: Option<usize>,
    /// The last line that is set like a title, whatever it says.
    pub title: Option<usize>,
    /// The font size of the line that followed a list's heading.
    pub list_font_size: Option<f32>,
}

/// The shape of a whole document.
pub struct Outline {
    /// Of the probabilities of being in a list.
    pub list_sums: RunningSums,
    /// Of the probabilities of citing in a note.
    pub note_sums: RunningSums,
    /// For each line.
    pub last_headings: Vec<LastHeadings>,
    /// How many lines of list its densest stretch is expected to have.
    pub densest_list: f32,
    pub list_like_lines: usize,
    pub note_like_lines: usize,
}

impl Outline {
    pub fn of(lines: &[Line], facts: &[LineFacts]) -> Outline {
        let list_sums = RunningSums::of(facts.iter().map(|line| line.list));
        Outline {
            densest_list: list_sums.largest_sum(STRETCH_LINES),
            list_sums,
            note_sums: RunningSums::of(facts.iter().map(|line| line.note)),
            last_headings: last_headings(lines, facts),
            list_like_lines: facts.iter().filter(|line| line.list > LIST_LIKE).count(),
            note_like_lines: facts.iter().filter(|line| line.note > NOTE_LIKE).count(),
        }
    }
}

fn last_headings(lines: &[Line], facts: &[LineFacts]) -> Vec<LastHeadings> {
    let mut last = LastHeadings::default();
    let mut for_each_line = Vec::with_capacity(lines.len());
    for (index, line) in lines.iter().enumerate() {
        if !line.is_wrapped {
            match Heading::of(&line.text) {
                Some(Heading::List) => last.list = Some(index),
                Some(Heading::Notes) => last.notes = Some(index),
                Some(Heading::Other) => last.other = Some(index),
                None => {}
            }
        }
        if is_set_like_title(&facts[index]) {
            last.title = Some(index);
        }
        if last.list.is_some_and(|heading| heading + 1 == index) {
            last.list_font_size = Some(line.size);
        }
        for_each_line.push(last);
    }
    for_each_line
}

fn is_set_like_title(line: &LineFacts) -> bool {
    let is_large = line.geometry.size > TITLE_SIZE;
    let is_short = line.byte_length < SHORT_TITLE_BYTES && line.ending == Ending::Word;
    line.geometry.is_set_off_by(TITLE_GAP_EMS) && line.list < 0.5 && (is_large || is_short)
}

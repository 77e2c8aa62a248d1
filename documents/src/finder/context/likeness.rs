//! Lets a list teach its own layout.
//!
//! If the lines nearby with this indent mostly read like the starts of references, this line
//! probably starts one too, whatever its words. The same goes for other ways of being alike.

use super::facts::LineFacts;

/// A list's layout is learned from this many lines on either side.
const NEIGHBOUR_LINES: usize = 30;
/// Indents and shifts that differ by less than this are alike.
const INDENT_TOLERANCE_EMS: f32 = 0.35;
/// A gap above a line that is no larger than this is no gap.
const GAP_TOLERANCE_EMS: f32 = 0.12;

/// How the lines nearby that are like this one in some way read.
#[derive(Clone, Copy)]
pub struct AlikeLines {
    /// The share of them that start references, among those in a list.
    pub start_rate: f32,
    /// Their share of all the starts nearby.
    pub share_of_starts: f32,
}

/// For several ways of being like one line: how the lines nearby that are so read.
pub struct Likeness {
    pub same_indent: AlikeLines,
    pub same_shift: AlikeLines,
    pub same_gap: AlikeLines,
    /// The lines above them are short if and only if the line above this one is.
    pub same_room_above: AlikeLines,
    pub same_ending_above: AlikeLines,
    pub same_opening: AlikeLines,
    /// The share of all listed lines nearby that start references.
    pub usual_start_rate: f32,
}

/// The expected numbers of listed lines, and of starts, among some lines.
#[derive(Default)]
struct Tally {
    listed: f32,
    starts: f32,
}

impl Tally {
    fn add_if(&mut self, is_alike: bool, line: &LineFacts) {
        if is_alike {
            self.listed += line.list;
            self.starts += line.listed_start();
        }
    }

    /// The share of starts, drawn towards one half where there are few lines.
    fn usual_start_rate(&self) -> f32 {
        (self.starts + 0.05) / (self.listed + 0.1)
    }

    /// Half a line of the usual kind is added, so that a few lines do not give an extreme rate.
    fn among(&self, all: &Tally) -> AlikeLines {
        AlikeLines {
            start_rate: (self.starts + 0.5 * all.usual_start_rate()) / (self.listed + 0.5),
            share_of_starts: self.starts / (all.starts + 0.1),
        }
    }
}

/// The tallies of all the lines near one line, and of those that are like it in each way.
#[derive(Default)]
struct Tallies {
    all: Tally,
    indent: Tally,
    shift: Tally,
    gap: Tally,
    room_above: Tally,
    ending_above: Tally,
    opening: Tally,
}

impl Tallies {
    /// Counts the line at `other_index` wherever it is like the one at `index`.
    fn add(&mut self, facts: &[LineFacts], index: usize, other_index: usize) {
        let line = &facts[index];
        let other = &facts[other_index];
        let ending_above = facts[index.saturating_sub(1)].ending;
        let indent_difference = other.geometry.indent - line.geometry.indent;
        let has_same_room =
            other.geometry.follows_short_line() == line.geometry.follows_short_line();

        self.all.add_if(true, other);
        self.indent
            .add_if(indent_difference.abs() < INDENT_TOLERANCE_EMS, other);
        self.shift
            .add_if(shift_sign(other) == shift_sign(line), other);
        self.gap.add_if(gap_sign(other) == gap_sign(line), other);
        self.room_above.add_if(has_same_room, other);
        self.ending_above
            .add_if(facts[other_index - 1].ending == ending_above, other);
        self.opening.add_if(other.opening == line.opening, other);
    }
}

impl Likeness {
    /// For the line at `index` among the facts of all lines.
    pub fn of(facts: &[LineFacts], index: usize) -> Likeness {
        // The document's first line has no line above it to compare.
        let first = index.saturating_sub(NEIGHBOUR_LINES).max(1);
        let end = facts.len().min(index + NEIGHBOUR_LINES);
        let mut tallies = Tallies::default();
        for other_index in (first..end).filter(|&other_index| other_index != index) {
            tallies.add(facts, index, other_index);
        }

        let all = &tallies.all;
        Likeness {
            same_indent: tallies.indent.among(all),
            same_shift: tallies.shift.among(all),
            same_gap: tallies.gap.among(all),
            same_room_above: tallies.room_above.among(all),
            same_ending_above: tallies.ending_above.among(all),
            same_opening: tallies.opening.among(all),
            usual_start_rate: all.usual_start_rate(),
        }
    }

    /// The ways of being alike that depend on the layout, and not on the text.
    pub fn by_layout(&self) -> [AlikeLines; 4] {
        [
            self.same_indent,
            self.same_shift,
            self.same_gap,
            self.same_room_above,
        ]
    }
}

/// 1, 0 or -1, where values within `tolerance` of zero count as zero.
fn sign(value: f32, tolerance: f32) -> i8 {
    i8::from(value > tolerance) - i8::from(value < -tolerance)
}

/// `None` for the first line of a column.
fn gap_sign(line: &LineFacts) -> Option<i8> {
    line.geometry.gap.map(|gap| sign(gap, GAP_TOLERANCE_EMS))
}

/// `None` for the first line of a column.
fn shift_sign(line: &LineFacts) -> Option<i8> {
    let has_line_above = line.geometry.gap.is_some();
    has_line_above.then(|| sign(line.geometry.shift, INDENT_TOLERANCE_EMS))
}

//! The layouts of a list, and which lines start a reference in each.

use super::labels::Label;
use super::text_line::{TextLine, boundary_log_odds, may_be_wrapped, wrapped_run_end};

/// How many lines from a possible start the model may be shown.
const MAX_LINES_AHEAD: usize = 12;
/// The log-odds above which a line with no label starts a reference in a labelled list.
const UNLABELLED_START_LOG_ODDS: f32 = 3.0;
/// The log-odds above which a line that follows a full one starts a reference in a wrapped list.
const WRAPPED_START_LOG_ODDS: f32 = 0.5;

/// What marks the start of a reference.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    /// One reference a line.
    Lines,
    /// Lines indented by this much or more continue a reference.
    Hanging { indent: usize },
    /// Only the first line of a reference is indented, by this much.
    FirstIndented { indent: usize },
    /// A blank line stands between references.
    BlankSeparated,
    /// Each reference starts with a label of this form.
    Labelled { form: char },
    /// Nothing marks a start. A line that had room for the next word ends a reference, and the
    /// model judges the rest.
    Wrapped { width: usize },
}

impl Layout {
    /// The indices of the lines that start a reference, beginning with 0.
    pub fn starts(self, lines: &[TextLine]) -> Vec<usize> {
        let Some(first) = lines.first() else {
            return Vec::new();
        };
        let mut starts = vec![0];
        let mut last_start = 0;
        let mut last_label = Label::of(&first.text);

        for (index, line) in lines.iter().enumerate().skip(1) {
            let log_odds = |width: usize| {
                let end = wrapped_run_end(lines, index, width, MAX_LINES_AHEAD);
                boundary_log_odds(&lines[last_start..index], &lines[index..end])
            };
            let is_start = match self {
                Layout::Lines => true,
                Layout::Hanging { indent } => line.indent < indent,
                Layout::FirstIndented { indent } => line.indent >= indent,
                Layout::BlankSeparated => line.follows_gap,
                // At a width of 0, the text that is judged runs on to the next gap.
                Layout::Labelled { form } => {
                    starts_labelled_item(line, form, &mut last_label, || log_odds(0))
                }
                Layout::Wrapped { width } => {
                    !may_be_wrapped(lines, index, width) || log_odds(width) > WRAPPED_START_LOG_ODDS
                }
            };
            if is_start {
                starts.push(index);
                last_start = index;
            }
        }
        starts
    }
}

/// Whether `line` starts an item in a list with labels of this `form`. If it does so with a label,
/// that becomes the `last_label`.
fn starts_labelled_item(
    line: &TextLine,
    form: char,
    last_label: &mut Option<Label>,
    log_odds: impl Fn() -> f32,
) -> bool {
    if let Some(label) = Label::of(&line.text)
        && label.form == form
    {
        // A volume or a year at the start of a line looks like a label, but is out of turn.
        let is_in_turn = last_label.is_some_and(|last| label.follows(last));
        if is_in_turn || log_odds() > 0.0 {
            *last_label = Some(label);
            return true;
        }
    }
    line.follows_gap && log_odds() > UNLABELLED_START_LOG_ODDS
}

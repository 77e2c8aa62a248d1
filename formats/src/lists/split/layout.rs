//! Decides how a list is laid out, and which of its lines start a reference.

use parsrec_reference::text::year_in;

use super::boundary::{self, CONTEXT_BYTES};
use super::labels::Label;
use super::{Written, joined};

/// Wrapped text is no wider or narrower than this.
const WRAP_WIDTHS: std::ops::RangeInclusive<usize> = 25..=200;
/// How many joins are checked before a layout is believed.
const CHECKS: usize = 60;
/// Log-odds of a boundary below which two lines plainly belong together, and above which plainly not.
const PLAINLY_JOINED: f32 = -2.0;
const PLAINLY_APART: f32 = 3.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    /// One reference a line.
    Lines,
    /// Lines indented by this much or more continue a reference.
    Hanging(usize),
    /// Only the first line of a reference is indented, by this much.
    FirstIndented(usize),
    BlankSeparated,
    /// Each reference starts with a label of this form.
    Labelled(char),
    /// Nothing marks a start. A line that had room for the next word ends a reference, and the model judges the rest.
    Wrapped {
        width: usize,
    },
}

/// The log-odds that the line at `at` starts a reference, when the last began at `start` and one ends before `end`.
fn odds(lines: &[Written], start: usize, at: usize, end: usize) -> f32 {
    let enough = |taken: &mut usize, line: &Written| {
        std::mem::replace(taken, *taken + line.text.len()) < CONTEXT_BYTES
    };
    let (mut back, mut ahead) = (0, 0);
    let first = at
        - lines[start..at]
            .iter()
            .rev()
            .take_while(|line| enough(&mut back, line))
            .count();
    boundary::log_odds(
        &joined(&lines[first..at]),
        &joined(
            lines[at..end]
                .iter()
                .take_while(|line| enough(&mut ahead, line)),
        ),
    )
}

/// Whether the word that starts `next` would not have fitted on `line`.
fn is_full(line: &Written, next: &Written, width: usize) -> bool {
    !next.is_set_off
        && line.width
            + 1
            + next
                .text
                .split(' ')
                .next()
                .map_or(0, |word| word.chars().count())
            > width
}

impl Layout {
    pub fn of(lines: &[Written]) -> Layout {
        let Some(first) = lines.first().filter(|_| lines.len() > 1) else {
            return Layout::Lines;
        };
        let mut deeper: Vec<usize> = lines
            .iter()
            .map(|line| line.indent)
            .filter(|&indent| indent > first.indent)
            .collect();
        deeper.sort_unstable();
        let marked = [
            deeper
                .get(deeper.len() / 2)
                .map(|&indent| Layout::Hanging(indent)),
            Label::of(&first.text).map(|label| Layout::Labelled(label.form)),
            lines[1..]
                .iter()
                .any(|line| line.is_set_off)
                .then_some(Layout::BlankSeparated),
            (first.indent > 0).then_some(Layout::FirstIndented(first.indent)),
        ];
        marked
            .into_iter()
            .flatten()
            .find(|layout| layout.is_borne_out(lines))
            .or_else(|| Layout::wrapped(lines))
            .unwrap_or(Layout::Lines)
    }

    /// Whether the lines that this layout joins do belong together, and those that it parts do not.
    fn is_borne_out(self, lines: &[Written]) -> bool {
        let (starts, mut joins, mut breaks) = (self.starts(lines), Vec::new(), Vec::new());
        let bounds: Vec<usize> = starts.into_iter().chain([lines.len()]).collect();
        let step = (lines.len() + 1 - bounds.len()).div_ceil(CHECKS).max(1);
        for (index, pair) in bounds.windows(2).enumerate() {
            joins.extend((pair[0] + 1..pair[1]).map(|at| (pair[0], at, pair[1])));
            breaks.extend(bounds.get(index + 2).map(|&end| (pair[0], pair[1], end)));
        }
        let share_apart = |places: &[(usize, usize, usize)], step: usize| {
            let sample = places.iter().step_by(step).take(CHECKS);
            sample
                .clone()
                .filter(|&&(start, at, end)| odds(lines, start, at, end) > 0.0)
                .count() as f32
                / sample.count() as f32
        };
        !joins.is_empty()
            && share_apart(&joins, step) < 0.2
            && (breaks.is_empty() && joins.len() < 6 || share_apart(&breaks, 1) > 0.3)
    }

    /// Text that was wrapped by counting characters has an exact width. In a PDF's, lines vary by a quarter.
    fn wrapped(lines: &[Written]) -> Option<Layout> {
        let widest = lines
            .iter()
            .filter(|line| line.text.contains(' '))
            .map(|line| line.width)
            .max()
            .filter(|width| WRAP_WIDTHS.contains(width))?;
        let judged = |width: usize, wider: usize| {
            let places = (1..lines.len()).filter(|&at| {
                is_full(&lines[at - 1], &lines[at], width)
                    && !is_full(&lines[at - 1], &lines[at], wider)
            });
            let start = |at: usize| {
                (1..at)
                    .rev()
                    .take(4)
                    .find(|&at| !is_full(&lines[at - 1], &lines[at], width))
                    .unwrap_or(at.saturating_sub(4))
            };
            let end = |at: usize| {
                (at + 1..lines.len())
                    .take(6)
                    .find(|&at| !is_full(&lines[at - 1], &lines[at], width))
                    .unwrap_or(lines.len().min(at + 6))
            };
            let is_evidence = |at: usize| {
                // After a full stop or a link, one odd line proves nothing; nor does text that is no reference.
                let may_be_whole = lines[at - 1].text.rsplit(' ').next().is_some_and(|word| {
                    word.len() > 3 && word.ends_with('.')
                        || word.contains('/') && !word.ends_with(['/', '-'])
                });
                let has_year = lines[start(at)..end(at)]
                    .iter()
                    .any(|line| year_in(&line.text).is_some());
                has_year
                    && odds(lines, start(at), at, end(at))
                        < PLAINLY_JOINED * if may_be_whole { 2.5 } else { 1.0 }
            };
            places.take(CHECKS).fold((0, 0), |(joins, all), at| {
                (joins + usize::from(is_evidence(at)), all + 1)
            })
        };
        let (loose, (exact_joins, exact), (loose_joins, nearly)) = (
            widest * 7 / 10,
            judged(widest, usize::MAX),
            judged(widest * 7 / 10, widest),
        );
        if loose_joins * 3 > nearly && (exact_joins + loose_joins) * 2 > exact + nearly {
            Some(Layout::Wrapped { width: loose })
        } else {
            (exact_joins * 3 > exact).then_some(Layout::Wrapped { width: widest })
        }
    }

    /// The lines that start a reference, beginning with the first.
    pub fn starts(self, lines: &[Written]) -> Vec<usize> {
        let mut starts: Vec<usize> = Vec::new();
        let mut last_label = lines.first().and_then(|line| Label::of(&line.text));
        for (at, line) in lines.iter().enumerate() {
            let judged = |width: usize| {
                let end = (at + 1..lines.len())
                    .take(12)
                    .find(|&next| !is_full(&lines[next - 1], &lines[next], width));
                odds(
                    lines,
                    starts.last().copied().unwrap_or(0),
                    at,
                    end.unwrap_or(lines.len().min(at + 12)),
                )
            };
            let is_start = match self {
                _ if at == 0 => true,
                Layout::Lines => true,
                Layout::Hanging(indent) => line.indent < indent,
                Layout::FirstIndented(indent) => line.indent >= indent,
                Layout::BlankSeparated => line.is_set_off,
                // A volume or a year at the start of a line looks like a label, but is out of turn.
                Layout::Labelled(form) => {
                    match Label::of(&line.text).filter(|label| label.form == form) {
                        Some(label)
                            if last_label.is_some_and(|last| label.follows(last))
                                || judged(0) > 0.0 =>
                        {
                            last_label = Some(label);
                            true
                        }
                        _ => line.is_set_off && judged(0) > PLAINLY_APART,
                    }
                }
                Layout::Wrapped { width } => {
                    !is_full(&lines[at - 1], line, width) || judged(width) > 0.5
                }
            };
            starts.extend(is_start.then_some(at));
        }
        starts
    }
}

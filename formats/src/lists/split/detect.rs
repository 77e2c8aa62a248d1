//! Decides how a list is laid out.

use std::ops::RangeInclusive;

use parsrec_reference::text::year_in;

use super::labels::Label;
use super::layout::Layout;
use super::text_line::{TextLine, boundary_log_odds, may_be_wrapped, wrapped_run_end};

/// How many line breaks of a kind the model judges before a layout is believed.
const MAX_CHECKS: usize = 60;
/// A layout is wrong if the model would part this share of the lines that it joins.
const MAX_PARTED_SHARE_OF_JOINS: f32 = 0.2;
/// A layout is wrong unless the model would part more than this share of the lines that it parts.
const MIN_PARTED_SHARE_OF_BREAKS: f32 = 0.3;
/// A layout may make one reference of all the lines, if there are no more than this.
const MAX_LINES_OF_LONE_REFERENCE: usize = 6;

/// So many lines that all have a year are one reference each.
const MIN_DATED_LINES: usize = 4;
/// Wrapped text is no wider or narrower than this, in characters.
const WRAP_WIDTHS: RangeInclusive<usize> = 25..=200;
/// In text from a PDF, a full line has at least this many tenths of the characters of the widest.
const LOOSE_WIDTH_TENTHS: usize = 7;
/// How many lines around a line break are read, to judge whether it wraps a reference.
const MAX_LINES_BEHIND: usize = 4;
const MAX_LINES_AHEAD: usize = 6;
/// The log-odds of a boundary below which two lines plainly belong together.
const JOINED_LOG_ODDS: f32 = -2.0;
/// The same after a full stop or a link, where one odd line proves nothing.
const JOINED_AFTER_STOP_LOG_ODDS: f32 = -5.0;

/// The first layout that the look of the lines suggests and the model confirms.
pub fn detect_layout(lines: &[TextLine]) -> Layout {
    if lines.len() < 2 {
        return Layout::Lines;
    }
    suggested_layouts(lines)
        .into_iter()
        .find(|&layout| is_confirmed(layout, lines))
        .or_else(|| wrapped_layout(lines))
        .unwrap_or(Layout::Lines)
}

/// The layouts that indents, labels and blank lines suggest, in order of preference.
fn suggested_layouts(lines: &[TextLine]) -> Vec<Layout> {
    let first = &lines[0];
    let mut deeper_indents: Vec<usize> = lines
        .iter()
        .map(|line| line.indent)
        .filter(|&indent| indent > first.indent)
        .collect();
    deeper_indents.sort_unstable();

    let mut layouts = Vec::new();
    if let Some(&median) = deeper_indents.get(deeper_indents.len() / 2) {
        layouts.push(Layout::Hanging { indent: median });
    }
    if let Some(label) = Label::of(&first.text) {
        layouts.push(Layout::Labelled { form: label.form });
    }
    if lines[1..].iter().any(|line| line.follows_gap) {
        layouts.push(Layout::BlankSeparated);
    }
    if first.indent > 0 {
        layouts.push(Layout::FirstIndented {
            indent: first.indent,
        });
    }
    layouts
}

/// A line break, with the lines on either side that the model is to read.
struct LineBreak<'a> {
    before: &'a [TextLine],
    after: &'a [TextLine],
}

impl<'a> LineBreak<'a> {
    /// The break above `lines[index]`.
    fn new(lines: &'a [TextLine], index: usize) -> LineBreak<'a> {
        let (before, after) = lines.split_at(index);
        LineBreak { before, after }
    }
}

/// Whether the lines that `layout` joins do belong together, and those that it parts do not.
fn is_confirmed(layout: Layout, lines: &[TextLine]) -> bool {
    let mut bounds = layout.starts(lines);
    bounds.push(lines.len());

    let mut joins = Vec::new();
    let mut breaks = Vec::new();
    for (index, &[start, end]) in bounds.array_windows().enumerate() {
        let reference = &lines[start..end];
        for offset in 1..reference.len() {
            joins.push(LineBreak::new(reference, offset));
        }
        if let Some(&next_end) = bounds.get(index + 2) {
            breaks.push(LineBreak::new(&lines[start..next_end], reference.len()));
        }
    }
    if joins.is_empty() {
        return false;
    }

    let spread_joins = joins.iter().step_by(joins.len().div_ceil(MAX_CHECKS));
    if parted_share(spread_joins) >= MAX_PARTED_SHARE_OF_JOINS {
        return false;
    }
    if breaks.is_empty() {
        return lines.len() <= MAX_LINES_OF_LONE_REFERENCE;
    }
    parted_share(breaks.iter()) > MIN_PARTED_SHARE_OF_BREAKS
}

/// The share of the first line breaks at which the model sees a boundary.
fn parted_share<'a>(line_breaks: impl Iterator<Item = &'a LineBreak<'a>>) -> f32 {
    let mut checked = 0_usize;
    let mut parted = 0_usize;
    for line_break in line_breaks.take(MAX_CHECKS) {
        checked += 1;
        if boundary_log_odds(line_break.before, line_break.after) > 0.0 {
            parted += 1;
        }
    }
    parted as f32 / checked as f32
}

/// How many line breaks were checked, and how many of them are plainly inside a reference.
#[derive(Default)]
struct WrapEvidence {
    checked: usize,
    joined: usize,
}

impl WrapEvidence {
    /// Checks the first of the line breaks above the lines with these `indices`.
    fn gather(lines: &[TextLine], indices: impl Iterator<Item = usize>, width: usize) -> Self {
        let mut evidence = WrapEvidence::default();
        for index in indices.take(MAX_CHECKS) {
            evidence.checked += 1;
            if is_plainly_joined(lines, index, width) {
                evidence.joined += 1;
            }
        }
        evidence
    }

    fn is_over_a_third(&self) -> bool {
        self.joined * 3 > self.checked
    }
}

/// Text that was wrapped by counting characters has an exact width. In the text of a PDF, full
/// lines vary by a quarter, so a looser width is tried too.
fn wrapped_layout(lines: &[TextLine]) -> Option<Layout> {
    // The model may not know the style, but wrapping does not leave a year on every line.
    if lines.len() >= MIN_DATED_LINES && lines.iter().all(has_year) {
        return None;
    }
    let exact_width = lines
        .iter()
        .filter(|line| line.text.contains(' '))
        .map(|line| line.width)
        .max()?;
    if !WRAP_WIDTHS.contains(&exact_width) {
        return None;
    }
    let loose_width = exact_width * LOOSE_WIDTH_TENTHS / 10;

    let is_exact = |index: usize| may_be_wrapped(lines, index, exact_width);
    let is_only_loose =
        |index: usize| may_be_wrapped(lines, index, loose_width) && !is_exact(index);
    let exact_breaks = (1..lines.len()).filter(|&index| is_exact(index));
    let loose_breaks = (1..lines.len()).filter(|&index| is_only_loose(index));
    let exact = WrapEvidence::gather(lines, exact_breaks, exact_width);
    let loose = WrapEvidence::gather(lines, loose_breaks, loose_width);

    let are_most_joined = (exact.joined + loose.joined) * 2 > exact.checked + loose.checked;
    if loose.is_over_a_third() && are_most_joined {
        Some(Layout::Wrapped { width: loose_width })
    } else if exact.is_over_a_third() {
        Some(Layout::Wrapped { width: exact_width })
    } else {
        None
    }
}

/// Whether line `index` plainly continues a reference, in text wrapped at `width`.
fn is_plainly_joined(lines: &[TextLine], index: usize, width: usize) -> bool {
    let earliest = index.saturating_sub(MAX_LINES_BEHIND);
    let start = (earliest + 1..index)
        .rfind(|&above| !may_be_wrapped(lines, above, width))
        .unwrap_or(earliest);
    let end = wrapped_run_end(lines, index, width, MAX_LINES_AHEAD);

    // Text that is no reference proves nothing.
    if !lines[start..end].iter().any(has_year) {
        return false;
    }
    let threshold = if may_end_reference(&lines[index - 1].text) {
        JOINED_AFTER_STOP_LOG_ODDS
    } else {
        JOINED_LOG_ODDS
    };
    boundary_log_odds(&lines[start..index], &lines[index..end]) < threshold
}

fn has_year(line: &TextLine) -> bool {
    year_in(&line.text).is_some()
}

/// Whether the text ends with a whole link, or with a full stop that is not that of an initial.
fn may_end_reference(text: &str) -> bool {
    let word = text.rsplit(' ').next().unwrap_or(text);
    let ends_sentence = word.len() > 3 && word.ends_with('.');
    let is_whole_link = word.contains('/') && !word.ends_with(['/', '-']);
    ends_sentence || is_whole_link
}

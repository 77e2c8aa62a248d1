//! From the odds of each line to the references of the lists.

use crate::document::Line;

/// What entering or leaving a list costs, in log-odds, so that one odd line neither breaks a list
/// nor makes one.
const SWITCH_COST: f32 = 1.0;
/// A reference may go on this many lines further down, past a stray line.
const LONGEST_SKIP_LINES: usize = 2;
/// At the turn of a page it may go on this many lines further down, past notes or a table.
const LONGEST_PAGE_TURN_LINES: usize = 60;
/// The lines of one reference differ in font size by less than this share.
const SIZE_TOLERANCE: f32 = 0.05;

/// Which lines are in a list, given the log-odds of each line by itself.
pub fn listed_lines(lines: &[Line], mut log_odds: Vec<f32>) -> Vec<bool> {
    average_paragraphs(lines, &mut log_odds);
    let mut is_listed = smooth(&log_odds);

    // The rest of a cut word belongs to the reference, however much its line reads like prose.
    for index in 1..lines.len() {
        if is_listed[index - 1] && finishes_cut_word(&lines[index - 1], &lines[index]) {
            is_listed[index] = true;
        }
    }
    is_listed
}

/// A paragraph is in a list or out of it as a whole.
fn average_paragraphs(lines: &[Line], log_odds: &mut [f32]) {
    let mut start = 0;
    for paragraph in lines.chunk_by(|_, lower| lower.is_wrapped) {
        let log_odds = &mut log_odds[start..start + paragraph.len()];
        let mean = log_odds.iter().sum::<f32>() / paragraph.len() as f32;
        log_odds.fill(mean);
        start += paragraph.len();
    }
}

/// The most likely choice of listed lines, when each entry to a list and each exit has a cost.
fn smooth(log_odds: &[f32]) -> Vec<bool> {
    // How much better it is to be in a list than out of one, after each line.
    let mut lead = -SWITCH_COST;
    let mut leads = Vec::with_capacity(log_odds.len());
    for line_log_odds in log_odds {
        lead = lead.clamp(-SWITCH_COST, SWITCH_COST) + line_log_odds;
        leads.push(lead);
    }

    // Going back, a line follows the one below it unless its lead pays for a switch.
    let mut is_listed = vec![false; leads.len()];
    let mut is_in_list = lead > 0.0;
    for (index, lead) in leads.into_iter().enumerate().rev() {
        if lead.abs() > SWITCH_COST {
            is_in_list = lead > 0.0;
        }
        is_listed[index] = is_in_list;
    }
    is_listed
}

fn finishes_cut_word(upper: &Line, lower: &Line) -> bool {
    let Some(before_hyphen) = upper.text.strip_suffix(['-', '\u{ad}']) else {
        return false;
    };
    before_hyphen.ends_with(char::is_alphabetic)
        && lower.text.starts_with(char::is_lowercase)
        && (upper.size - lower.size).abs() < SIZE_TOLERANCE * upper.size
}

/// The indices of the lines of each reference.
///
/// `start_log_odds` gives the log-odds that the listed line with some index starts a reference.
pub fn references(
    lines: &[Line],
    is_listed: &[bool],
    start_log_odds: impl Fn(usize) -> f32,
) -> Vec<Vec<usize>> {
    let mut references: Vec<Vec<usize>> = Vec::new();
    for index in (0..lines.len()).filter(|&index| is_listed[index]) {
        if let Some(reference) = references.last_mut()
            && can_go_on(lines, reference[reference.len() - 1], index)
            && (lines[index].is_wrapped || start_log_odds(index) < 0.0)
        {
            reference.push(index);
        } else {
            references.push(vec![index]);
        }
    }
    references
}

/// Whether the line `next` is near enough to go on with a reference that has reached `last`.
fn can_go_on(lines: &[Line], last: usize, next: usize) -> bool {
    let distance = next - last;
    if distance <= LONGEST_SKIP_LINES {
        return true;
    }
    distance <= LONGEST_PAGE_TURN_LINES
        && lines[last..=next]
            .windows(2)
            .any(|pair| pair[1].turns_from(&pair[0]))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_odd_line_neither_breaks_a_list_nor_makes_one() {
        assert_eq!(smooth(&[5.0, -1.5, 5.0]), [true; 3]);
        assert_eq!(smooth(&[-5.0, 1.5, -5.0]), [false; 3]);
        assert_eq!(smooth(&[5.0, -2.5, 5.0]), [true, false, true]);
    }
}

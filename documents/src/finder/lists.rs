//! From the odds of each line to the references of the lists.

use crate::Line;

/// The log-odds that entering or leaving a list costs, so that one odd line neither breaks a list nor makes one.
const SWITCH_COST: f32 = 1.0;
/// A reference may go on after this many lines of notes, tables or furniture at the turn of a page.
const LONGEST_INTERRUPTION: usize = 60;

/// Which lines are in a list, on the best path.
pub fn members(log_odds: &[f32]) -> Vec<bool> {
    // How much better it is to be in a list than out of one, after each line.
    let mut lead = -SWITCH_COST;
    let mut leads = Vec::with_capacity(log_odds.len());
    for odds in log_odds {
        lead = lead.clamp(-SWITCH_COST, SWITCH_COST) + odds;
        leads.push(lead);
    }
    let (mut members, mut is_member) = (vec![false; leads.len()], lead > 0.0);
    for (member, lead) in members.iter_mut().zip(leads).rev() {
        is_member = if lead.abs() > SWITCH_COST {
            lead > 0.0
        } else {
            is_member
        };
        *member = is_member;
    }
    members
}

/// Takes in the line after one that stops in the middle of a word, however much it reads like prose.
pub fn finish_references(lines: &[Line], members: &mut [bool]) {
    for at in 1..lines.len() {
        let (upper, lower) = (&lines[at - 1], &lines[at]);
        let is_cut = upper
            .text
            .strip_suffix(['-', '\u{ad}'])
            .is_some_and(|text| text.ends_with(char::is_alphabetic));
        let goes_on = lower.text.starts_with(char::is_lowercase)
            && (upper.size - lower.size).abs() < 0.05 * upper.size;
        members[at] |= members[at - 1] && is_cut && goes_on;
    }
}

/// The lines of each reference. `start` gives the log-odds that a member starts one.
pub fn references(
    lines: &[Line],
    members: &[bool],
    start: impl Fn(usize) -> f32,
) -> Vec<Vec<usize>> {
    let mut references: Vec<Vec<usize>> = Vec::new();
    for at in (0..lines.len()).filter(|&at| members[at]) {
        let can_go_on = |open: &&mut Vec<usize>| {
            let last = open[open.len() - 1];
            let turns = || {
                lines[last..=at]
                    .windows(2)
                    .any(|pair| pair[1].turns_from(&pair[0]))
            };
            at - last <= 2 || at - last <= LONGEST_INTERRUPTION && turns()
        };
        match references.last_mut().filter(can_go_on) {
            Some(open) if lines[at].is_wrapped || start(at) < 0.0 => open.push(at),
            _ => references.push(vec![at]),
        }
    }
    references
}

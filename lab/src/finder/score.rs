//! Scores found references against the right ones, whole and by token.

use std::collections::HashMap;
use std::fmt;
use std::ops::AddAssign;

use parsrec_documents::train::LabelledReference;
use parsrec_reference::text::fold;
use parsrec_reference::tokens::tokenize;

/// Two references are alike if so many tenths of their letters and digits agree, in order.
const ALIKE_TENTHS: usize = 9;

/// How many things were found, how many should have been, and how many are both.
#[derive(Clone, Copy, Default)]
pub struct Counts {
    right: usize,
    found: usize,
    wanted: usize,
}

impl AddAssign for Counts {
    fn add_assign(&mut self, other: Counts) {
        self.right += other.right;
        self.found += other.found;
        self.wanted += other.wanted;
    }
}

impl fmt::Display for Counts {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let right = self.right as f32;
        let found = self.found as f32;
        let wanted = self.wanted as f32;

        let precision = right / found;
        let recall = right / wanted;
        let f1 = 2.0 * right / (found + wanted);
        write!(
            formatter,
            "precision {precision:.3}, recall {recall:.3}, F1 {f1:.3}, of {wanted}"
        )
    }
}

/// Where a reference stands in its document.
#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    List,
    Note,
}

impl Place {
    pub fn of(reference: &LabelledReference) -> Place {
        if reference.is_in_note {
            Place::Note
        } else {
            Place::List
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Place::List => "list",
            Place::Note => "note",
        }
    }
}

/// The wanted references of one document, matched with those that were found.
pub struct Comparison<'a> {
    /// Wanted and found.
    matched: Vec<&'a LabelledReference>,
    /// Wanted and not found.
    pub missed: Vec<&'a LabelledReference>,
    /// Found and not wanted.
    pub spurious: Vec<&'a LabelledReference>,
}

impl<'a> Comparison<'a> {
    pub fn of(wanted: &'a [LabelledReference], found: &'a [LabelledReference]) -> Comparison<'a> {
        let mut matched = Vec::new();
        let mut missed = Vec::new();
        let mut unmatched: Vec<&LabelledReference> = found.iter().collect();
        for reference in wanted {
            match unmatched
                .iter()
                .position(|found| is_alike(&reference.text, &found.text))
            {
                Some(index) => {
                    unmatched.remove(index);
                    matched.push(reference);
                }
                None => missed.push(reference),
            }
        }
        Comparison {
            matched,
            missed,
            spurious: unmatched,
        }
    }

    /// The whole references in lists, or those in notes. A right one counts where it is wanted.
    pub fn counts(&self, place: Place) -> Counts {
        let count = |references: &[&LabelledReference]| {
            references
                .iter()
                .filter(|reference| Place::of(reference) == place)
                .count()
        };
        let right = count(&self.matched);
        Counts {
            right,
            found: right + count(&self.spurious),
            wanted: right + count(&self.missed),
        }
    }
}

fn is_alike(left: &str, right: &str) -> bool {
    let left: Vec<char> = fold(left).chars().collect();
    let right: Vec<char> = fold(right).chars().collect();
    if left == right {
        return true;
    }

    // Each common letter counts once on either side.
    let is_enough = |common: usize| 10 * 2 * common >= ALIKE_TENTHS * (left.len() + right.len());
    let could_be_enough = is_enough(left.len().min(right.len()));
    could_be_enough && is_enough(longest_common_subsequence(&left, &right))
}

fn longest_common_subsequence(left: &[char], right: &[char]) -> usize {
    // For each prefix of `right`, the answer for the part of `left` that was read so far.
    let mut lengths = vec![0; right.len() + 1];
    for left_letter in left {
        let mut diagonal = 0;
        for (index, right_letter) in right.iter().enumerate() {
            let above = lengths[index + 1];
            lengths[index + 1] = if left_letter == right_letter {
                diagonal + 1
            } else {
                above.max(lengths[index])
            };
            diagonal = above;
        }
    }
    lengths[right.len()]
}

/// The words that the two sides share, wherever they are cut into references.
pub fn by_token<'a>(
    wanted: impl Iterator<Item = &'a str>,
    found: impl Iterator<Item = &'a str>,
) -> Counts {
    let wanted = count_words(wanted);
    let found = count_words(found);

    let mut right = 0;
    for (word, wanted_count) in &wanted {
        if let Some(found_count) = found.get(word) {
            right += wanted_count.min(found_count);
        }
    }
    Counts {
        right,
        found: found.values().sum(),
        wanted: wanted.values().sum(),
    }
}

/// How often each word occurs, by its hash. Hyphens are dropped, since line breaks add them.
fn count_words<'a>(texts: impl Iterator<Item = &'a str>) -> HashMap<u64, usize> {
    let mut counts = HashMap::new();
    for text in texts {
        for token in tokenize(&text.replace("- ", "").replace('-', "")) {
            *counts.entry(token.word).or_default() += 1;
        }
    }
    counts
}

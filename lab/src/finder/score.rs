//! Scores found references against the right ones, whole and by token.

use std::collections::HashMap;

use parsrec_reference::text::fold;
use parsrec_reference::tokens::tokenize;

/// The counts of right, found and wanted things.
#[derive(Clone, Copy, Default)]
pub struct Counts([usize; 3]);

impl Counts {
    pub fn add(&mut self, other: Counts) {
        self.0 = std::array::from_fn(|at| self.0[at] + other.0[at]);
    }
}

impl std::fmt::Display for Counts {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let [right, found, wanted] = self.0.map(|count| count as f32);
        let (precision, recall, f1) = (
            right / found,
            right / wanted,
            2.0 * right / (found + wanted),
        );
        write!(
            formatter,
            "precision {precision:.3}, recall {recall:.3}, F1 {f1:.3}, of {wanted}"
        )
    }
}

/// Whether nine tenths of their letters and digits agree, in order.
pub fn is_alike(left: &str, right: &str) -> bool {
    let (left, right): (Vec<char>, Vec<char>) =
        (fold(left).chars().collect(), fold(right).chars().collect());
    let is_enough = |common: usize| 20 * common >= 9 * (left.len() + right.len());
    if left == right || !is_enough(left.len().min(right.len())) {
        return left == right;
    }
    let mut longest = vec![0; right.len() + 1];
    for letter in &left {
        let mut diagonal = 0;
        for (at, other) in right.iter().enumerate() {
            let next = if letter == other {
                diagonal + 1
            } else {
                longest[at].max(longest[at + 1])
            };
            diagonal = std::mem::replace(&mut longest[at + 1], next);
        }
    }
    is_enough(longest[right.len()])
}

/// The references that were missed and those that were wrongly found, each with whether it is in a note.
pub type Errors<'a> = [Vec<&'a (String, bool)>; 2];

pub fn errors<'a>(wanted: &'a [(String, bool)], found: &'a [(String, bool)]) -> Errors<'a> {
    let (mut missed, mut spare) = (Vec::new(), found.iter().collect::<Vec<_>>());
    for reference in wanted {
        match spare
            .iter()
            .position(|found| is_alike(&reference.0, &found.0))
        {
            Some(at) => drop(spare.remove(at)),
            None => missed.push(reference),
        }
    }
    [missed, spare]
}

/// For lists or for notes. A right reference counts where the gold has it.
pub fn whole(wanted: &[(String, bool)], [missed, spare]: &Errors<'_>, in_notes: bool) -> Counts {
    let count = |references: &mut dyn Iterator<Item = &(String, bool)>| {
        references
            .filter(|(_, is_in_note)| *is_in_note == in_notes)
            .count()
    };
    let right = count(&mut wanted.iter()) - count(&mut missed.iter().copied());
    Counts([
        right,
        right + count(&mut spare.iter().copied()),
        count(&mut wanted.iter()),
    ])
}

/// The words that the two sides share, wherever they are cut into references.
pub fn by_token(wanted: &[(String, bool)], found: &[(String, bool)]) -> Counts {
    let mut words = HashMap::<u64, [usize; 2]>::new();
    for (side, references) in [found, wanted].into_iter().enumerate() {
        for (text, _) in references {
            tokenize(&text.replace("- ", "").replace('-', ""))
                .iter()
                .for_each(|token| words.entry(token.word).or_default()[side] += 1);
        }
    }
    let mut counts = Counts::default();
    words
        .into_values()
        .for_each(|[found, wanted]| counts.add(Counts([found.min(wanted), found, wanted])));
    counts
}

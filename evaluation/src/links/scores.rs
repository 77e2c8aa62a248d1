//! Scores links against the DOIs that references are known to cite.

use std::fmt;

use serde::Serialize;

const BINS: usize = 10;

/// What a linker made of one reference. DOIs are in lower case.
pub struct Answer {
    pub linked: Option<String>,
    /// Every candidate with its probability, the likeliest first.
    pub ranked: Vec<(Option<String>, f32)>,
}

/// The ranks are over the references whose work is in the catalogue.
#[derive(Debug, Serialize)]
pub struct Scores {
    pub system: String,
    pub references: usize,
    pub precision: f64,
    pub recall: f64,
    pub f1: f64,
    /// Counts a reference that was rightly left unlinked too.
    pub accuracy: f64,
    pub top_1: f64,
    pub top_3: f64,
    pub top_5: f64,
    pub mean_reciprocal_rank: f64,
    /// The mean distance between the best candidate's probability and how often it is right, over ten bins.
    pub calibration_error: f64,
}

/// `gold` has `None` where the catalogue lacks the work.
pub fn score(system: &str, gold: &[Option<String>], answers: &[Answer]) -> Scores {
    let pairs = || gold.iter().zip(answers);
    let share = |part: f64, whole: usize| part / whole.max(1) as f64;
    let (wanted, given) = (
        gold.iter().flatten().count(),
        answers
            .iter()
            .filter(|answer| answer.linked.is_some())
            .count(),
    );
    let right = pairs()
        .filter(|(gold, answer)| gold.is_some() && answer.linked == **gold)
        .count() as f64;
    let rank = |(gold, answer): (&Option<String>, &Answer)| {
        answer
            .ranked
            .iter()
            .position(|(doi, _)| gold.is_some() && doi == gold)
    };
    let top = |most| {
        share(
            pairs().filter_map(rank).filter(|&rank| rank < most).count() as f64,
            wanted,
        )
    };
    let mut excess = [0.0; BINS];
    for pair in pairs() {
        let probability = pair
            .1
            .ranked
            .first()
            .map_or(0.0, |&(_, probability)| f64::from(probability));
        excess[((probability * BINS as f64) as usize).min(BINS - 1)] +=
            probability - f64::from(rank(pair) == Some(0));
    }
    Scores {
        system: system.to_owned(),
        references: gold.len(),
        precision: share(right, given),
        recall: share(right, wanted),
        f1: share(2.0 * right, wanted + given),
        accuracy: share(
            pairs()
                .filter(|(gold, answer)| answer.linked == **gold)
                .count() as f64,
            gold.len(),
        ),
        top_1: top(1),
        top_3: top(3),
        top_5: top(5),
        mean_reciprocal_rank: share(
            pairs()
                .filter_map(rank)
                .map(|rank| 1.0 / (rank + 1) as f64)
                .sum(),
            wanted,
        ),
        calibration_error: share(excess.map(f64::abs).iter().sum(), gold.len()),
    }
}

pub struct Table<'a>(pub &'a [Scores]);

impl fmt::Display for Table<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = [
            "precision",
            "recall",
            "F1",
            "accuracy",
            "top-1",
            "top-3",
            "top-5",
            "MRR",
            "ECE",
        ];
        writeln!(
            out,
            "{:12}{}",
            "Parse mode",
            names.map(|name| format!("{name:>10}")).concat()
        )?;
        self.0.iter().try_for_each(|row| {
            let (ranks, error) = (
                [row.top_1, row.top_3, row.top_5, row.mean_reciprocal_rank],
                row.calibration_error,
            );
            let figures = [row.precision, row.recall, row.f1, row.accuracy]
                .into_iter()
                .chain(ranks)
                .chain([error]);
            writeln!(
                out,
                "{:12}{}",
                row.system,
                figures
                    .map(|figure| format!("{figure:10.4}"))
                    .collect::<String>()
            )
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_worked_example() {
        let doi = |name: &str| Some(name.to_owned()).filter(|name| !name.is_empty());
        let answer = |linked, ranked: &[&str]| Answer {
            linked: doi(linked),
            ranked: ranked.iter().map(|name| (doi(name), 0.5)).collect(),
        };
        let answers = [
            answer("a", &["a"]),
            answer("x", &["x", "b"]),
            answer("", &["y"]),
            answer("", &[]),
            answer("", &["z"]),
        ];
        let scores = score("", &["a", "b", "c", "d", ""].map(doi), &answers);
        assert_eq!(
            [scores.precision, scores.recall, scores.accuracy],
            [0.5, 0.25, 0.4]
        );
        assert_eq!(
            [
                scores.top_1,
                scores.top_3,
                scores.mean_reciprocal_rank,
                scores.calibration_error
            ],
            [0.25, 0.5, 0.375, 0.2]
        );
    }
}

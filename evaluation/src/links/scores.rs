//! The figures of a linker.

use serde::Serialize;

use super::answer::Answer;
use super::gold::GoldLink;
use crate::ratio::ratio;

const CALIBRATION_BINS: usize = 10;

/// The figures of one linker. The ranks are over the references whose work is in the catalogue.
#[derive(Debug, Serialize)]
#[non_exhaustive]
pub struct LinkScores {
    /// The name of what was scored, such as a parse mode.
    pub system: String,
    /// How many references were scored.
    pub references: usize,
    /// The share of the links given that are right.
    pub precision: f64,
    /// The share of the right links that were given.
    pub recall: f64,
    /// The harmonic mean of precision and recall.
    pub f1: f64,
    /// The share of references that were rightly linked, or rightly left unlinked.
    pub accuracy: f64,
    /// How often the right work is the first candidate.
    pub top_1: f64,
    /// How often it is among the first three.
    pub top_3: f64,
    /// How often it is among the first five.
    pub top_5: f64,
    /// The mean of one over the right work's rank, with zero where it is no candidate.
    pub mean_reciprocal_rank: f64,
    /// The mean distance between the best candidate's probability and how often it is right, over
    /// ten bins.
    pub calibration_error: f64,
}

impl LinkScores {
    /// Scores `answers`, which has one entry for each of `gold`.
    pub fn of(system: &str, gold: &[GoldLink], answers: &[Answer]) -> LinkScores {
        let mut wanted = 0;
        let mut given = 0;
        let mut right_answers = 0;
        let mut right_links = 0;
        let mut ranks = Vec::new();
        for (link, answer) in gold.iter().zip(answers) {
            let is_right = answer.linked == link.doi;
            wanted += usize::from(link.doi.is_some());
            given += usize::from(answer.linked.is_some());
            right_answers += usize::from(is_right);
            right_links += usize::from(is_right && link.doi.is_some());
            if let Some(rank) = answer.rank_of(link) {
                ranks.push(rank);
            }
        }

        let top = |count: usize| ratio(ranks.iter().filter(|&&rank| rank < count).count(), wanted);
        let reciprocal_ranks: f64 = ranks.iter().map(|rank| 1.0 / (rank + 1) as f64).sum();

        LinkScores {
            system: system.to_owned(),
            references: gold.len(),
            precision: ratio(right_links, given),
            recall: ratio(right_links, wanted),
            f1: ratio(2 * right_links, wanted + given),
            accuracy: ratio(right_answers, gold.len()),
            top_1: top(1),
            top_3: top(3),
            top_5: top(5),
            mean_reciprocal_rank: reciprocal_ranks / wanted.max(1) as f64,
            calibration_error: calibration_error(gold, answers),
        }
    }
}

fn calibration_error(gold: &[GoldLink], answers: &[Answer]) -> f64 {
    // For each bin, how many more right answers the probabilities promise than there are.
    let mut excess = [0.0; CALIBRATION_BINS];
    for (link, answer) in gold.iter().zip(answers) {
        let probability = answer.best_probability();
        let is_right = answer.rank_of(link) == Some(0);
        let bin = ((probability * CALIBRATION_BINS as f64) as usize).min(CALIBRATION_BINS - 1);
        excess[bin] += probability - f64::from(is_right);
    }
    excess.into_iter().map(f64::abs).sum::<f64>() / gold.len().max(1) as f64
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::links::answer::Candidate;

    fn answer(linked: Option<&str>, candidates: &[&str]) -> Answer {
        let candidate = |&doi: &&str| Candidate {
            doi: Some(doi.into()),
            probability: 0.5,
        };
        Answer::new(
            linked.map(str::to_owned),
            candidates.iter().map(candidate).collect(),
        )
    }

    #[test]
    fn a_worked_example() {
        let gold = [Some("a"), Some("b"), Some("c"), Some("d"), None].map(|doi| GoldLink {
            text: String::new(),
            doi: doi.map(str::to_owned),
        });
        let answers = [
            answer(Some("a"), &["a"]),
            answer(Some("x"), &["x", "b"]),
            answer(None, &["y"]),
            answer(None, &[]),
            answer(None, &["z"]),
        ];

        let scores = LinkScores::of("", &gold, &answers);
        assert_eq!(scores.precision, 0.5);
        assert_eq!(scores.recall, 0.25);
        assert_eq!(scores.accuracy, 0.4);
        assert_eq!(scores.top_1, 0.25);
        assert_eq!(scores.top_3, 0.5);
        assert_eq!(scores.mean_reciprocal_rank, 0.375);
        assert_eq!(scores.calibration_error, 0.2);
    }
}

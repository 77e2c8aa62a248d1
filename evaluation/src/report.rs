//! Everything that an evaluation found, as plain data. Its serialised form is `evaluate --json`.

use std::collections::BTreeMap;

use parsrec_datasets::import::paired::SCORED;
use parsrec_reference::Field;
use parsrec_reference::labels::Tally;
use serde::Serialize;

use crate::calibration::Calibration;
use crate::gold::Gold;
use crate::score::total;
use crate::significance::{bootstrap, f1_of, paired_t_test};
use crate::systems::{Kind, System};

/// The system whose confidence, confusions and errors are shown.
pub const SUBJECT: &str = "field";

/// The results of an evaluation.
#[derive(Debug, Serialize)]
pub struct Report {
    pub(crate) references: usize,
    pub(crate) documents: usize,
    /// How the references were used, if not all for testing.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub protocol: Option<String>,
    pub(crate) systems: Vec<Scores>,
    pub(crate) comparisons: Vec<Comparison>,
    pub(crate) calibration: Calibration,
    /// Tokens, by their right field and then by the field found.
    pub(crate) confusion: BTreeMap<&'static str, BTreeMap<&'static str, usize>>,
    #[serde(skip)]
    pub(crate) mistakes: Vec<Mistake>,
}

#[derive(Debug, Serialize)]
pub struct Scores {
    pub name: String,
    pub kind: Kind,
    /// The mean over corpora.
    pub f1: f64,
    pub micro_f1: f64,
    /// The 95% bootstrap interval of `micro_f1`, over documents.
    pub interval: [f64; 2],
    pub precision: f64,
    pub recall: f64,
    pub token_f1: Option<f64>,
    pub wholly_right: f64,
    /// On one thread: the measured time of the parsers asked, and of choosing and normalising.
    pub references_per_second: Option<f64>,
    pub tp: usize,
    pub fp: usize,
    #[serde(rename = "fn")]
    pub false_negatives: usize,
    pub fields: BTreeMap<&'static str, f64>,
    pub corpora: BTreeMap<String, f64>,
    /// The share of scored values that each parser gave.
    pub chosen: BTreeMap<String, f64>,
}

#[derive(Debug, Serialize)]
pub struct Comparison {
    pub system: String,
    pub against: String,
    pub f1_gain: f64,
    pub interval: [f64; 2],
    pub fewer_false_positives: f64,
    pub fewer_false_negatives: f64,
    /// Of a paired t-test over each document's F1.
    pub p_value: Option<f64>,
}

/// A reference, with each wrong field's name, right value, found value and confidence.
#[derive(Debug)]
pub struct Mistake {
    pub corpus: String,
    pub text: String,
    pub fields: Vec<(&'static str, String, String, f32)>,
}

fn ratio(part: usize, whole: usize) -> f64 {
    part as f64 / whole.max(1) as f64
}

fn grouped<'a, Key: Ord>(
    gold: &'a [Gold],
    system: &System,
    key: impl Fn(&'a Gold) -> Key,
) -> BTreeMap<Key, Tally> {
    let mut groups = BTreeMap::<Key, Tally>::new();
    for (gold, outcome) in gold.iter().zip(&system.outcomes) {
        let sum = groups.entry(key(gold)).or_default();
        *sum = [*sum, total(&outcome.row)].into_iter().sum();
    }
    groups
}

fn by_document(gold: &[Gold], system: &System) -> Vec<Tally> {
    grouped(gold, system, |gold| (&gold.corpus, &gold.example.document))
        .into_values()
        .collect()
}

impl Report {
    pub(crate) fn new(
        gold: &[Gold],
        systems: &[System],
        panel_of: &dyn Fn(&System) -> Vec<String>,
    ) -> Report {
        let named = |name: &str| {
            systems
                .iter()
                .rfind(|system| system.name == name)
                .expect("every way of choosing is run")
        };
        let subject = named(SUBJECT);
        let pairs = ["ref", "field-before", SUBJECT]
            .into_iter()
            .flat_map(|system| ["best", "hybrid", "vote"].map(|against| (system, against)));
        let mut confusion = BTreeMap::<_, BTreeMap<_, usize>>::new();
        for &(right, found) in subject.outcomes.iter().flat_map(|outcome| &outcome.tokens) {
            *confusion
                .entry(right.map_or("none", Field::name))
                .or_default()
                .entry(found.map_or("none", Field::name))
                .or_default() += 1;
        }
        let mistakes = gold.iter().zip(&subject.outcomes).map(|(gold, outcome)| {
            let wrong = (0..SCORED.len())
                .map(|column| (column, &outcome.row[column]))
                .filter(|(_, cell)| cell.tally.errors() > 0);
            let fields = wrong.map(|(column, cell)| {
                (
                    SCORED[column],
                    gold.values[column].clone().unwrap_or_default(),
                    cell.found.clone(),
                    cell.confidence,
                )
            });
            Mistake {
                corpus: gold.corpus.clone(),
                text: gold.example.text.clone(),
                fields: fields.collect(),
            }
        });
        Report {
            references: gold.len(),
            documents: by_document(gold, subject).len(),
            protocol: None,
            systems: systems
                .iter()
                .map(|system| Scores::of(gold, system, &panel_of(system)))
                .collect(),
            comparisons: pairs
                .map(|(system, against)| Comparison::of(gold, named(system), named(against)))
                .collect(),
            calibration: Calibration::of(subject.outcomes.iter().flat_map(|outcome| &outcome.row)),
            confusion,
            mistakes: mistakes
                .filter(|mistake| !mistake.fields.is_empty())
                .collect(),
        }
    }
}

impl Scores {
    fn of(gold: &[Gold], system: &System, panel: &[String]) -> Scores {
        let (outcomes, documents) = (&system.outcomes, by_document(gold, system));
        let sum: Tally = documents.iter().copied().sum();
        let corpora: BTreeMap<String, f64> = grouped(gold, system, |gold| &gold.corpus)
            .into_iter()
            .map(|(name, tally)| (name.clone(), tally.f1()))
            .collect();
        let fields = SCORED.into_iter().enumerate().map(|(column, name)| {
            (
                name,
                outcomes
                    .iter()
                    .map(|outcome| outcome.row[column].tally)
                    .sum::<Tally>(),
            )
        });
        let tokens = outcomes
            .iter()
            .flat_map(|outcome| &outcome.tokens)
            .map(|&(right, found)| Tally {
                right: usize::from(right == found && right.is_some()),
                false_positives: usize::from(right != found && found.is_some()),
                false_negatives: usize::from(right != found && right.is_some()),
            });
        let givers: Vec<usize> = outcomes
            .iter()
            .flat_map(|outcome| outcome.givers.iter().copied())
            .filter(|_| system.kind != Kind::Parser)
            .collect();
        let share = |parser: usize| {
            ratio(
                givers.iter().filter(|&&giver| giver == parser).count(),
                givers.len(),
            )
        };
        let is_real = system.kind != Kind::Oracle;
        Scores {
            name: system.name.clone(),
            kind: system.kind,
            f1: corpora.values().sum::<f64>() / corpora.len().max(1) as f64,
            micro_f1: sum.f1(),
            interval: bootstrap(documents.len(), |drawn| f1_of(&documents, drawn)),
            precision: ratio(sum.right, sum.right + sum.false_positives),
            recall: ratio(sum.right, sum.right + sum.false_negatives),
            token_f1: is_real.then(|| tokens.sum::<Tally>().f1()),
            wholly_right: ratio(
                outcomes
                    .iter()
                    .filter(|outcome| total(&outcome.row).errors() == 0)
                    .count(),
                outcomes.len(),
            ),
            references_per_second: is_real.then(|| {
                1e6 * outcomes.len() as f64
                    / outcomes
                        .iter()
                        .map(|outcome| f64::from(outcome.microseconds))
                        .sum::<f64>()
            }),
            tp: sum.right,
            fp: sum.false_positives,
            false_negatives: sum.false_negatives,
            fields: fields
                .filter(|(_, tally)| *tally != Tally::default())
                .map(|(name, tally)| (name, tally.f1()))
                .collect(),
            corpora,
            chosen: panel
                .iter()
                .enumerate()
                .filter(|_| !givers.is_empty())
                .map(|(parser, name)| (name.clone(), share(parser)))
                .collect(),
        }
    }
}

impl Comparison {
    fn of(gold: &[Gold], system: &System, against: &System) -> Comparison {
        let (own, other) = (by_document(gold, system), by_document(gold, against));
        let [own_sum, other_sum] =
            [&own, &other].map(|documents| documents.iter().copied().sum::<Tally>());
        let fewer = |own: usize, other: usize| (other as f64 - own as f64) / other.max(1) as f64;
        Comparison {
            system: system.name.clone(),
            against: against.name.clone(),
            f1_gain: own_sum.f1() - other_sum.f1(),
            interval: bootstrap(own.len(), |drawn| f1_of(&own, drawn) - f1_of(&other, drawn)),
            fewer_false_positives: fewer(own_sum.false_positives, other_sum.false_positives),
            fewer_false_negatives: fewer(own_sum.false_negatives, other_sum.false_negatives),
            p_value: paired_t_test(&own, &other),
        }
    }
}

//! Everything that an evaluation found, as plain data. Its serialised form is `evaluate --json`.

use std::collections::BTreeMap;

use parsrec_datasets::import::paired::SCORED;
use parsrec_meta_models::MetaModel;
use parsrec_meta_models::fit::{Answers, FitWarning};
use parsrec_reference::Field;
use serde::Serialize;

use crate::calibration::Calibration;
use crate::comparison::Comparison;
use crate::gold::Gold;
use crate::outcome::{Outcome, tally_by_document};
use crate::system_scores::SystemScores;
use crate::systems::{self, BASELINES, COMPARED_RECOMMENDERS, DEFAULT_SYSTEM, System};

/// The name in a [`Confusion`] for tokens outside every field.
pub const NO_FIELD: &str = "none";

/// Counts of tokens, by their right field and then by the field found.
pub type Confusion = BTreeMap<&'static str, BTreeMap<&'static str, usize>>;

/// The results of an evaluation. It displays as tables, and serialises as JSON.
#[derive(Debug, Serialize)]
pub struct Report {
    references: usize,
    documents: usize,
    /// How the references were used, if not all for testing.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) protocol: Option<String>,
    systems: Vec<SystemScores>,
    pub(crate) comparisons: Vec<Comparison>,
    pub(crate) calibration: Calibration,
    pub(crate) confusion: Confusion,
    #[serde(skip)]
    pub(crate) mistakes: Vec<Mistake>,
    #[serde(skip)]
    pub(crate) warnings: Vec<FitWarning>,
}

/// A reference with at least one wrong field.
#[derive(Debug)]
pub struct Mistake {
    pub corpus: String,
    pub text: String,
    pub fields: Vec<WrongField>,
}

/// An empty value is an absent one.
#[derive(Debug)]
pub struct WrongField {
    pub name: &'static str,
    pub right: String,
    pub found: String,
    pub confidence: f32,
}

impl Report {
    /// How many references were scored.
    pub fn references(&self) -> usize {
        self.references
    }

    /// How many documents they come from.
    pub fn documents(&self) -> usize {
        self.documents
    }

    /// The figures of each parser, then of each baseline and recommender, and last of the oracle.
    pub fn systems(&self) -> &[SystemScores] {
        &self.systems
    }

    /// The figures of a parser, or of a mode such as `field`. A mode wins over a parser that has
    /// the same name.
    pub fn system(&self, name: &str) -> Option<&SystemScores> {
        self.systems.iter().rfind(|system| system.name == name)
    }

    /// What was worked around, if meta-models were fitted for the evaluation.
    pub fn warnings(&self) -> &[FitWarning] {
        &self.warnings
    }
}

/// Scores every parser in `answers`, the baselines, the recommenders and the oracle. The answers
/// must cover `gold`.
pub fn evaluate(gold: &[Gold], answers: &[Answers], meta: &MetaModel) -> Report {
    let systems = systems::run_all(gold, answers, meta);

    let mut comparisons = Vec::new();
    for recommender in COMPARED_RECOMMENDERS {
        for baseline in BASELINES {
            let baseline = mode(&systems, baseline);
            comparisons.push(Comparison::of(gold, mode(&systems, recommender), baseline));
        }
    }

    let outcomes = &mode(&systems, DEFAULT_SYSTEM).outcomes;
    Report {
        references: gold.len(),
        documents: tally_by_document(gold, outcomes).len(),
        protocol: None,
        systems: systems
            .iter()
            .map(|system| SystemScores::of(gold, system))
            .collect(),
        comparisons,
        calibration: Calibration::of(outcomes.iter().flat_map(|outcome| &outcome.fields)),
        confusion: confusion(outcomes),
        mistakes: gold
            .iter()
            .zip(outcomes)
            .filter_map(|(gold, found)| mistake(gold, found))
            .collect(),
        warnings: Vec::new(),
    }
}

/// Searches from the end, since the parsers come first and one may have the name of a mode.
fn mode<'a>(systems: &'a [System], name: &str) -> &'a System {
    systems
        .iter()
        .rfind(|system| system.name == name)
        .expect("every way of choosing is run")
}

fn confusion(outcomes: &[Outcome]) -> Confusion {
    let mut confusion = Confusion::new();
    for token in outcomes.iter().flat_map(|outcome| &outcome.tokens) {
        let right = token.right.map_or(NO_FIELD, Field::name);
        let found = token.found.map_or(NO_FIELD, Field::name);
        *confusion
            .entry(right)
            .or_default()
            .entry(found)
            .or_default() += 1;
    }
    confusion
}

/// `None` if every field is right.
fn mistake(gold: &Gold, outcome: &Outcome) -> Option<Mistake> {
    let mut fields = Vec::new();
    for (column, field) in outcome.fields.iter().enumerate() {
        if field.tally.errors() > 0 {
            fields.push(WrongField {
                name: SCORED[column],
                right: gold.values[column].clone().unwrap_or_default(),
                found: field.found.clone(),
                confidence: field.confidence,
            });
        }
    }
    if fields.is_empty() {
        return None;
    }
    Some(Mistake {
        corpus: gold.corpus.clone(),
        text: gold.example.text.clone(),
        fields,
    })
}

#[cfg(test)]
mod tests {
    use parsrec_meta_models::Strategy;
    use parsrec_reference::labels::{Example, Span};
    use parsrec_reference::{Input, Labelling, ParseError, Parser};

    use super::*;
    use crate::measurement::measure;

    /// Takes the first ten bytes for the title.
    struct TenBytes;

    impl Parser for TenBytes {
        fn name(&self) -> &str {
            "ten-bytes"
        }

        fn parse_batch(&self, inputs: &[&Input<'_>]) -> Vec<Result<Labelling, ParseError>> {
            let mut labelling = Labelling::new();
            labelling.set(Field::Title, 0..10, 0.9);
            vec![Ok(labelling); inputs.len()]
        }
    }

    fn title(text: &str, corpus: &str) -> Gold {
        let spans = vec![Span::new(Field::Title, 0..text.len())];
        Gold::of(
            Example {
                text: text.into(),
                spans,
                document: text.into(),
            },
            corpus,
        )
    }

    #[test]
    fn a_report_and_a_measurement_give_the_same_f1() {
        let gold = [
            title("Deep moats", "small"),
            title("Deep weirs", "large"),
            title("Deep moats and weirs", "large"),
        ];
        let examples: Vec<&Example> = gold.iter().map(|gold| &gold.example).collect();
        let answers = [Answers::of(&TenBytes, &examples, &|_| {})];
        let meta = MetaModel::default();

        let report = evaluate(&gold, &answers, &meta);
        let scores = report.system("ten-bytes").unwrap();
        assert_eq!(scores.f1, 0.75);
        assert_eq!(scores.wholly_right, 2.0 / 3.0);
        assert_eq!(scores.errors(), 2);

        let measurement = measure(&gold, &answers, &meta, &Strategy::Everyone);
        assert_eq!(measurement.f1, scores.f1);
        assert_eq!(measurement.tally.errors(), scores.errors());
    }
}

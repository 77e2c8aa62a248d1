//! Everything that an evaluation found, as plain data. Its serialised form is `evaluate --json`.

use parsrec_meta_models::MetaModel;
use parsrec_meta_models::fit::{Answers, FitWarning};
use serde::Serialize;

use crate::calibration::Calibration;
use crate::comparison::Comparison;
use crate::confusion::{self, Confusion};
use crate::gold::Gold;
use crate::mistakes::{self, Mistake};
use crate::outcome::tally_by_document;
use crate::system_scores::SystemScores;
use crate::systems::{self, BASELINES, COMPARED_RECOMMENDERS, DEFAULT_SYSTEM, System};
use crate::typing::DecideType;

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
pub fn evaluate(
    gold: &[Gold],
    answers: &[Answers],
    meta: &MetaModel,
    decide_type: DecideType<'_>,
) -> Report {
    let systems = systems::run_all(gold, answers, meta, decide_type);
    let outcomes = &find_mode(&systems, DEFAULT_SYSTEM).outcomes;
    Report {
        references: gold.len(),
        documents: tally_by_document(gold, outcomes).len(),
        protocol: None,
        systems: systems
            .iter()
            .map(|system| SystemScores::of(gold, system))
            .collect(),
        comparisons: compare_with_baselines(gold, &systems),
        calibration: Calibration::of(outcomes.iter().flat_map(|outcome| &outcome.fields)),
        confusion: confusion::count(outcomes),
        mistakes: mistakes::find(gold, outcomes),
        warnings: Vec::new(),
    }
}

fn compare_with_baselines(gold: &[Gold], systems: &[System]) -> Vec<Comparison> {
    let mut comparisons = Vec::new();
    for recommender in COMPARED_RECOMMENDERS {
        let recommender = find_mode(systems, recommender);
        for baseline in BASELINES {
            let baseline = find_mode(systems, baseline);
            comparisons.push(Comparison::of(gold, recommender, baseline));
        }
    }
    comparisons
}

/// Searches from the end, since the parsers come first and one may have the name of a mode.
fn find_mode<'a>(systems: &'a [System], name: &str) -> &'a System {
    systems
        .iter()
        .rfind(|system| system.name == name)
        .expect("every way of choosing is run")
}

#[cfg(test)]
mod tests {
    use parsrec_meta_models::Strategy;
    use parsrec_reference::labels::{Example, Span};
    use parsrec_reference::{
        Field, Input, ItemType, Labelling, MAX_REFERENCE_BYTES, ParseError, Parser, Reference,
    };

    use super::*;
    use crate::measurement::measure;
    use crate::typing::keep_type;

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
        let example = Example {
            text: text.into(),
            spans,
            document: text.into(),
            item_type: None,
        };
        Gold::of(example, corpus)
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

        let report = evaluate(&gold, &answers, &meta, &keep_type);
        let scores = report.system("ten-bytes").unwrap();
        assert_eq!(scores.f1, 0.75);
        assert_eq!(scores.wholly_right, 2.0 / 3.0);
        assert_eq!(scores.errors(), 2);

        let measurement = measure(&gold, &answers, &meta, &Strategy::Everyone, &keep_type);
        assert_eq!(measurement.f1, scores.f1);
        assert_eq!(measurement.tally.errors(), scores.errors());
    }

    #[test]
    fn a_record_is_wrong_for_its_type_alone_and_if_it_cannot_be_parsed() {
        let mut patent = title("Deep weirs", "").example;
        patent.item_type = Some(ItemType::Patent);
        let gold = [
            title("Deep moats", "small"),
            title("Deep dykes", "large"),
            title("Deep wells", "large"),
            Gold::of(patent, "large"),
            title(&"m".repeat(MAX_REFERENCE_BYTES + 1), "large"),
        ];
        let examples: Vec<&Example> = gold.iter().map(|gold| &gold.example).collect();
        let answers = [Answers::of(&TenBytes, &examples, &|_| {})];
        let meta = MetaModel::default();

        let report = evaluate(&gold, &answers, &meta, &keep_type);
        for system in report.systems() {
            let records = &system.whole_records;
            assert_eq!(records.right, 0.75, "{}", system.name);
            assert_eq!(records.corpora["large"], 0.5);
            assert_eq!(records.parts, [("title", 0.8), ("type", 0.0)].into());
        }
        assert!(report.to_html().contains("<dt>type</dt><dd>right: patent"));

        let measurement = measure(&gold, &answers, &meta, &Strategy::Everyone, &keep_type);
        assert_eq!(measurement.whole_records, 0.75);
    }

    #[test]
    fn the_type_that_is_scored_is_the_one_that_the_caller_decides() {
        let mut patent = title("Deep weirs", "").example;
        patent.item_type = Some(ItemType::Patent);
        let answers = [Answers::of(&TenBytes, &[&patent], &|_| {})];
        let gold = [Gold::of(patent, "")];
        let meta = MetaModel::default();
        let as_patent =
            |found: &mut [Reference], _: &[&Input<'_>]| found[0].set_type(ItemType::Patent, 1.0);

        for system in evaluate(&gold, &answers, &meta, &as_patent).systems() {
            assert_eq!(system.whole_records.right, 1.0, "{}", system.name);
        }
        let measurement = measure(&gold, &answers, &meta, &Strategy::Cascade, &as_patent);
        assert_eq!(measurement.whole_records, 1.0);
    }
}

//! The report as text, in sentences and tables that the page uses too.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use parsrec_datasets::import::paired::SCORED;

use crate::calibration::SURE_CONFIDENCE;
use crate::report::Report;
use crate::system_scores::SystemScores;
use crate::systems::DEFAULT_SYSTEM;
use crate::table::Table;

/// Stands in a cell that has no figure.
pub const NO_FIGURE: &str = "-";
/// A smaller p-value is shown only as being below this.
const SMALLEST_SHOWN_P_VALUE: f64 = 0.001;

impl fmt::Display for Report {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "{}\n", summary(self))?;
        writeln!(out, "{}", overview(self))?;
        writeln!(out, "{}", f1_by_field(self))?;
        if let Some(table) = f1_by_corpus(self) {
            writeln!(out, "{table}")?;
        }
        writeln!(out, "{}", gains(self))?;
        writeln!(out, "{}", confidence_summary(self))
    }
}

/// What was scored, in a sentence or two.
pub fn summary(report: &Report) -> String {
    let scored = format!(
        "Scored on {} references from {} documents. F1 and whole records are means over corpora.",
        report.references(),
        report.documents()
    );
    match &report.protocol {
        Some(protocol) => format!("{protocol} {scored}"),
        None => scored,
    }
}

/// The main figures of each system.
pub fn overview(report: &Report) -> Table {
    let columns = [
        "whole records",
        "F1",
        "micro F1",
        "95% interval",
        "precision",
        "recall",
        "token F1",
        "wholly right",
        "refs/s",
    ];
    let mut table = Table::new("", columns);
    for system in report.systems() {
        let speed = match system.references_per_second {
            Some(speed) => format!("{speed:.0}"),
            None => NO_FIGURE.to_owned(),
        };
        let cells = [
            figure(system.whole_records.right),
            figure(system.f1),
            figure(system.micro_f1),
            format!("{:.3}-{:.3}", system.interval.low, system.interval.high),
            figure(system.precision),
            figure(system.recall),
            optional_figure(system.token_f1),
            percent(system.wholly_right),
            speed,
        ];
        table.push(&system.name, cells);
    }
    table
}

/// Each system's F1 for each scored field.
pub fn f1_by_field(report: &Report) -> Table {
    let mut table = Table::new("F1 by field", SCORED);
    for system in report.systems() {
        let cells = SCORED.map(|name| optional_figure(system.fields.get(name).copied()));
        table.push(&system.name, cells);
    }
    table
}

/// Each system's F1 on each corpus; `None` if there is only one corpus.
pub fn f1_by_corpus(report: &Report) -> Option<Table> {
    by_corpus(report, "F1 by corpus", |system| &system.corpora)
}

/// The parts that are judged for any system: the scored fields, and then the others.
pub fn judged_parts(report: &Report) -> Vec<&'static str> {
    let mut judged = BTreeSet::new();
    for system in report.systems() {
        judged.extend(system.whole_records.parts.keys().copied());
    }
    let mut parts = SCORED.to_vec();
    parts.retain(|name| judged.contains(name));
    parts.extend(judged.into_iter().filter(|name| !SCORED.contains(name)));
    parts
}

/// The share of each part that each system gets right.
pub fn records_by_part(report: &Report) -> Table {
    let parts = judged_parts(report);
    let mut table = Table::new("Right by part", parts.iter().copied());
    for system in report.systems() {
        let shares = &system.whole_records.parts;
        let cells = parts
            .iter()
            .map(|name| optional_figure(shares.get(name).copied()));
        table.push(&system.name, cells);
    }
    table
}

/// The share of each corpus's whole records that each system gets right; `None` if there is only
/// one corpus.
pub fn records_by_corpus(report: &Report) -> Option<Table> {
    by_corpus(report, "Right by corpus", |system| {
        &system.whole_records.corpora
    })
}

/// A table of `figures_of` each system; `None` if there is only one corpus.
fn by_corpus(
    report: &Report,
    title: &str,
    figures_of: fn(&SystemScores) -> &BTreeMap<String, f64>,
) -> Option<Table> {
    let corpora = figures_of(report.systems().first()?).keys();
    if corpora.len() < 2 {
        return None;
    }
    let mut table = Table::new(title, corpora);
    for system in report.systems() {
        let figures = figures_of(system).values().copied();
        table.push(&system.name, figures.map(figure));
    }
    Some(table)
}

/// What each recommender gains over each baseline.
pub fn gains(report: &Report) -> Table {
    let columns = [
        "micro F1",
        "95% interval",
        "fewer FP",
        "fewer FN",
        "t-test p",
    ];
    let mut table = Table::new("", columns);
    for gain in &report.comparisons {
        let cells = [
            format!("{:+.4}", gain.f1_gain),
            format!("{:+.4} to {:+.4}", gain.interval.low, gain.interval.high),
            percent(gain.fewer_false_positives),
            percent(gain.fewer_false_negatives),
            p_value(gain.p_value),
        ];
        table.push(&format!("{} against {}", gain.system, gain.against), cells);
    }
    table
}

/// How well the default mode's confidence is calibrated, in two sentences.
pub fn confidence_summary(report: &Report) -> String {
    let error = report.calibration.expected_error;
    let sure = percent(report.calibration.sure_share);
    let right = percent(report.calibration.sure_accuracy);
    format!(
        "The confidence of \"{DEFAULT_SYSTEM}\" has an expected calibration error of {error:.4}. \
         {sure} of its values have {SURE_CONFIDENCE} or more, and {right} of those are right."
    )
}

fn figure(value: f64) -> String {
    format!("{value:.4}")
}

fn optional_figure(value: Option<f64>) -> String {
    value.map_or(NO_FIGURE.to_owned(), figure)
}

fn p_value(value: Option<f64>) -> String {
    match value {
        None => NO_FIGURE.to_owned(),
        Some(value) if value < SMALLEST_SHOWN_P_VALUE => format!("<{SMALLEST_SHOWN_P_VALUE}"),
        Some(value) => format!("{value:.3}"),
    }
}

fn percent(share: f64) -> String {
    format!("{:.1}%", 100.0 * share)
}

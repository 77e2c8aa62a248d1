//! The report as text, and the tables that the page shares with it.

use std::fmt;

use parsrec_datasets::import::paired::SCORED;

use crate::calibration::SURE;
use crate::report::{Report, SUBJECT, Scores};

/// Rows of cells under a heading row. The first cell of a row names it.
pub struct Table(pub Vec<Vec<String>>);

fn table(headings: &[&str], rows: impl Iterator<Item = Vec<String>>) -> Table {
    Table(
        std::iter::once(headings.iter().map(|&heading| heading.to_owned()).collect())
            .chain(rows)
            .collect(),
    )
}

fn score(value: Option<f64>) -> String {
    value.map_or("-".to_owned(), |value| format!("{value:.4}"))
}

fn percent(share: f64) -> String {
    format!("{:.1}%", 100.0 * share)
}

impl Report {
    pub(crate) fn summary(&self) -> String {
        let tested = format!(
            "Scored on {} references from {} documents. F1 is the mean over corpora.",
            self.references, self.documents
        );
        self.protocol
            .iter()
            .fold(tested, |tested, protocol| format!("{protocol} {tested}"))
    }

    pub(crate) fn overview(&self) -> Table {
        let row = |system: &Scores| {
            let [low, high] = system.interval;
            let speed = system
                .references_per_second
                .map_or("-".to_owned(), |speed| format!("{speed:.0}"));
            let [f1, micro, precision, recall] =
                [system.f1, system.micro_f1, system.precision, system.recall]
                    .map(|value| score(Some(value)));
            vec![
                system.name.clone(),
                f1,
                micro,
                format!("{low:.3}-{high:.3}"),
                precision,
                recall,
                score(system.token_f1),
                percent(system.wholly_right),
                speed,
            ]
        };
        table(
            &[
                "",
                "F1",
                "micro F1",
                "95% interval",
                "precision",
                "recall",
                "token F1",
                "wholly right",
                "refs/s",
            ],
            self.systems.iter().map(row),
        )
    }

    pub(crate) fn by_field(&self) -> Table {
        let row = |system: &Scores| {
            std::iter::once(system.name.clone())
                .chain(SCORED.map(|name| score(system.fields.get(name).copied())))
                .collect()
        };
        table(
            &[&["F1 by field"], &SCORED[..]].concat(),
            self.systems.iter().map(row),
        )
    }

    pub(crate) fn by_corpus(&self) -> Option<Table> {
        let headings: Vec<&str> = std::iter::once("F1 by corpus")
            .chain(self.systems[0].corpora.keys().map(String::as_str))
            .collect();
        let row = |system: &Scores| {
            std::iter::once(system.name.clone())
                .chain(system.corpora.values().map(|&f1| score(Some(f1))))
                .collect()
        };
        (headings.len() > 2).then(|| table(&headings, self.systems.iter().map(row)))
    }

    pub(crate) fn gains(&self) -> Table {
        let rows = self.comparisons.iter().map(|gain| {
            let [low, high] = gain.interval;
            let p = gain.p_value.map_or("-".to_owned(), |p| {
                if p < 0.001 {
                    "<0.001".to_owned()
                } else {
                    format!("{p:.3}")
                }
            });
            let name = format!("{} against {}", gain.system, gain.against);
            vec![
                name,
                format!("{:+.4}", gain.f1_gain),
                format!("{low:+.4} to {high:+.4}"),
                percent(gain.fewer_false_positives),
                percent(gain.fewer_false_negatives),
                p,
            ]
        });
        table(
            &[
                "",
                "micro F1",
                "95% interval",
                "fewer FP",
                "fewer FN",
                "t-test p",
            ],
            rows,
        )
    }

    pub(crate) fn confidence(&self) -> String {
        let (error, share, right) = (
            self.calibration.expected_error,
            percent(self.calibration.sure_share),
            percent(self.calibration.sure_accuracy),
        );
        format!(
            "The confidence of \"{SUBJECT}\" has an expected calibration error of {error:.4}. {share} of its values have {SURE} or more, and {right} of those are right."
        )
    }
}

impl fmt::Display for Table {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let width = |column: usize| {
            self.0
                .iter()
                .map(|row| row[column].chars().count())
                .max()
                .unwrap_or(0)
        };
        for row in &self.0 {
            write!(
                formatter,
                "{:1$}",
                row[0].replace(char::is_control, " "),
                width(0)
            )?;
            (1..row.len()).try_for_each(|column| {
                write!(
                    formatter,
                    "  {:>1$}",
                    row[column].replace(char::is_control, " "),
                    width(column)
                )
            })?;
            writeln!(formatter)?;
        }
        Ok(())
    }
}

impl fmt::Display for Report {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(formatter, "{}\n", self.summary())?;
        [
            Some(self.overview()),
            Some(self.by_field()),
            self.by_corpus(),
            Some(self.gains()),
        ]
        .iter()
        .flatten()
        .try_for_each(|table| writeln!(formatter, "{table}"))?;
        writeln!(formatter, "{}", self.confidence())
    }
}

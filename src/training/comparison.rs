//! What fitting gains, measured on references that were kept out of it.

use std::fmt;

use parsrec_datasets::split;
use parsrec_evaluation::gold::Gold;
use parsrec_evaluation::{Interval, Measurement, measure};
use parsrec_meta_models::fit::{self, Answers, FitError};
use parsrec_meta_models::{MetaModel, Strategy};
use parsrec_parsers::item_type;
use parsrec_reference::labels::Example;

use super::answers::FOLDS;

/// With fewer references, a held-out quarter says nothing.
const MIN_REFERENCES: usize = 20;

/// Each parser and the panel, before and after fitting on three quarters of the documents, scored
/// on the rest. It displays as a table.
#[derive(Clone, Debug)]
pub struct Comparison {
    /// `None` if there were too few references.
    table: Option<Table>,
}

#[derive(Clone, Debug)]
struct Table {
    references: usize,
    single_parsers: Vec<Row>,
    before: Row,
    after: Row,
    gain_interval: Interval,
}

#[derive(Clone, Debug)]
struct Row {
    name: String,
    measured: Measurement,
}

impl Comparison {
    /// `fitted_names` are the parsers that `start` uses.
    pub(super) fn measure(
        examples: &[&Example],
        answers: &[Answers],
        start: &MetaModel,
        fitted_names: &[&str],
        progress: &dyn Fn(),
    ) -> Result<Comparison, FitError> {
        if examples.len() < MIN_REFERENCES {
            return Ok(Comparison { table: None });
        }
        let (held_out, rest) = split::hold_out(examples, FOLDS, 0);
        let held_out = held_out.into_iter();
        let gold: Vec<Gold> = held_out
            .map(|example| Gold::of(example.clone(), ""))
            .collect();

        let mut single_parsers = Vec::new();
        for one in answers {
            let name = format!("{} alone", one.name());
            single_parsers.push(Row::measure(&name, &gold, std::slice::from_ref(one), start));
        }

        let mut panel_before = answers.to_vec();
        panel_before.retain(|answers| fitted_names.contains(&answers.name()));
        if panel_before.is_empty() {
            panel_before = answers.to_vec();
        }
        let fitted = fit::fit_panel(&rest, answers, start, progress)?.model;
        let before = Row::measure("the panel before fitting", &gold, &panel_before, start);
        let after = Row::measure("the fitted panel", &gold, answers, &fitted);
        let table = Table {
            references: gold.len(),
            gain_interval: after.measured.gain_over(&before.measured, &gold),
            single_parsers,
            before,
            after,
        };
        Ok(Comparison { table: Some(table) })
    }

    /// The fitted panel's F1 less that of the panel before. `None` with fewer than 20 references.
    pub fn gain(&self) -> Option<f64> {
        self.table.as_ref().map(Table::gain)
    }
}

impl Table {
    fn gain(&self) -> f64 {
        self.after.f1() - self.before.f1()
    }

    /// What to do if the fit does not surely gain; `None` if it does.
    fn advice(&self) -> Option<&'static str> {
        let Interval { low, high } = self.gain_interval;
        if low > 0.0 {
            None
        } else if high < 0.0 {
            Some(
                "The fitted panel is worse. Do not use this model. Check that the labels follow \
                 parsrec's rules, and fit on more documents.",
            )
        } else {
            Some(
                "The interval reaches zero, so any gain may be chance: keep the panel that you had. \
                 To gain, label more of the references that it gets wrong, or add a parser that \
                 reads them, such as one from `train`.",
            )
        }
    }
}

impl Row {
    fn measure(name: &str, gold: &[Gold], answers: &[Answers], meta: &MetaModel) -> Row {
        Row {
            name: name.to_owned(),
            measured: measure(
                gold,
                answers,
                meta,
                &Strategy::Cascade,
                &item_type::decide_in_list,
            ),
        }
    }

    fn f1(&self) -> f64 {
        self.measured.tally.f1()
    }

    fn errors(&self) -> usize {
        self.measured.tally.errors()
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(table) = &self.table else {
            return writeln!(
                out,
                "With fewer than {MIN_REFERENCES} references, the gain cannot be measured. Label more before you rely on this model."
            );
        };

        let title = format!("On {} held-out references", table.references);
        writeln!(
            out,
            "{title:28} {:>6} {:>7} {:>9}",
            "F1", "errors", "µs each"
        )?;
        for row in table
            .single_parsers
            .iter()
            .chain([&table.before, &table.after])
        {
            writeln!(
                out,
                "{:28} {:6.4} {:7} {:9.0}",
                row.name,
                row.f1(),
                row.errors(),
                row.measured.microseconds
            )?;
        }
        writeln!(
            out,
            "Gain: {:+.4} F1 (95% interval {:+.4} to {:+.4}), with {} errors where there were {}.",
            table.gain(),
            table.gain_interval.low,
            table.gain_interval.high,
            table.after.errors(),
            table.before.errors()
        )?;
        match table.advice() {
            Some(advice) => writeln!(out, "{advice}"),
            None => Ok(()),
        }
    }
}

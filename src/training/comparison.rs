//! What fitting gains, measured on references that were kept out of it.

use std::fmt;

use parsrec_datasets::split;
use parsrec_evaluation::gold::Gold;
use parsrec_evaluation::measure;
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
}

#[derive(Clone, Debug)]
struct Row {
    name: String,
    f1: f64,
    errors: usize,
    microseconds: f32,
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
        let table = Table {
            references: gold.len(),
            single_parsers,
            before: Row::measure("the panel before fitting", &gold, &panel_before, start),
            after: Row::measure("the fitted panel", &gold, answers, &fitted),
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
        self.after.f1 - self.before.f1
    }
}

impl Row {
    fn measure(name: &str, gold: &[Gold], answers: &[Answers], meta: &MetaModel) -> Row {
        let measured = measure(gold, answers, meta, &Strategy::Cascade, &item_type::decide);
        Row {
            name: name.to_owned(),
            f1: measured.tally.f1(),
            errors: measured.tally.errors(),
            microseconds: measured.microseconds,
        }
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(table) = &self.table else {
            return writeln!(
                out,
                "With fewer than {MIN_REFERENCES} references, the gain cannot be measured."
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
                row.name, row.f1, row.errors, row.microseconds
            )?;
        }
        writeln!(
            out,
            "Gain: {:+.4} F1, with {} errors where there were {}.",
            table.gain(),
            table.after.errors,
            table.before.errors
        )
    }
}

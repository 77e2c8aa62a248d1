//! How the parsers are chosen among.

use anyhow::Result;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use crate::{Mode, Select};

#[derive(clap::Args)]
pub struct ModeOptions {
    /// How to choose among the parsers
    #[arg(long, default_value_t = Mode::Field, value_parser = modes(), ignore_case = true)]
    mode: Mode,
    /// When `--mode field` chooses
    #[arg(long, default_value = "after", value_parser = selections(), ignore_case = true)]
    select: Select,
}

impl ModeOptions {
    pub fn mode(&self) -> Result<Mode> {
        Ok(self.mode.select(self.select)?)
    }
}

fn modes() -> impl TypedValueParser<Value = Mode> {
    let values = Mode::ALL
        .iter()
        .map(|&mode| PossibleValue::new(mode.name()).help(help(mode)));
    PossibleValuesParser::new(values).try_map(|name| name.parse::<Mode>())
}

fn help(mode: Mode) -> &'static str {
    match mode {
        Mode::Field => "Per field, asking more parsers while a field is in doubt",
        Mode::Accurate => "Per field, after asking every parser",
        Mode::Fast => "The quickest of the accurate parsers",
        Mode::Reference => "One parser for each reference",
        Mode::Document => "One parser for each file",
        Mode::Corpus => "One parser for all the files",
        Mode::Best => "Baseline: the parser that is best on the whole",
        Mode::Hybrid => "Baseline: for each field, the parser that is best at it on the whole",
        Mode::Vote => "Baseline: the values that three parsers agree on",
        Mode::FieldBefore => "The same as field with --select before",
    }
}

fn selections() -> impl TypedValueParser<Value = Select> {
    let values = [
        PossibleValue::new("after").help("After parsers have run, among their candidates"),
        PossibleValue::new("before")
            .help("Before any parser runs, from the string alone, as ParsRec was published"),
    ];
    PossibleValuesParser::new(values).try_map(|name| name.parse::<Select>())
}

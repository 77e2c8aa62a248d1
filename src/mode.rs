//! The ways of choosing among parsers, and their names.

use std::fmt;
use std::str::FromStr;

use crate::error::Error;

/// How a [`Recommender`](crate::Recommender) chooses among its parsers.
///
/// ```
/// use parsrec::Mode;
///
/// assert_eq!("ref".parse::<Mode>()?, Mode::Reference);
/// assert_eq!(Mode::FieldBefore.name(), "field-before");
/// # Ok::<(), parsrec::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Mode {
    /// Per field: ask the most promising parser, then others while a field is in doubt.
    #[default]
    Field,
    /// Per field, from the string alone, before any parser runs: ParsRec as published.
    FieldBefore,
    /// One parser for each reference.
    Reference,
    /// One parser for all the references of a batch or, in a pipeline, of a document.
    Document,
    /// The parser that was best on the whole.
    Best,
    /// For each field, the parser that was best at it on the whole.
    Hybrid,
    /// The values that three parsers agree on.
    Vote,
    /// The quickest of the accurate parsers.
    Fast,
    /// Per field, after asking every parser.
    Accurate,
    /// One parser for all the references of a batch or, in a pipeline, of all its sources.
    Corpus,
}

impl Mode {
    /// Every mode.
    pub const ALL: &'static [Mode] = &[
        Mode::Field,
        Mode::Accurate,
        Mode::Fast,
        Mode::Reference,
        Mode::Document,
        Mode::Corpus,
        Mode::Best,
        Mode::Hybrid,
        Mode::Vote,
        Mode::FieldBefore,
    ];

    /// The mode's name on the command line, in the server and in Python.
    pub const fn name(self) -> &'static str {
        match self {
            Mode::Field => "field",
            Mode::FieldBefore => "field-before",
            Mode::Reference => "ref",
            Mode::Document => "document",
            Mode::Best => "best",
            Mode::Hybrid => "hybrid",
            Mode::Vote => "vote",
            Mode::Fast => "fast",
            Mode::Accurate => "accurate",
            Mode::Corpus => "corpus",
        }
    }

    /// The mode that this one becomes with `--select`.
    ///
    /// # Errors
    /// If [`Select::Before`] is given to a mode that does not choose per field.
    pub fn select(self, select: Select) -> Result<Mode, Error> {
        match (self, select) {
            (mode, Select::After) => Ok(mode),
            (Mode::Field | Mode::FieldBefore, Select::Before) => Ok(Mode::FieldBefore),
            (_, Select::Before) => Err(Error::InvalidOption {
                option: "select",
                problem: "before goes with the mode field",
            }),
        }
    }
}

impl fmt::Display for Mode {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

impl FromStr for Mode {
    type Err = Error;

    fn from_str(name: &str) -> Result<Mode, Error> {
        by_name("mode", name, Mode::ALL, Mode::name)
    }
}

/// When [`Mode::Field`] chooses its parsers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Select {
    /// After parsers have run, among their candidates.
    #[default]
    After,
    /// Before any parser runs, from the string alone.
    Before,
}

impl Select {
    const fn name(self) -> &'static str {
        match self {
            Select::After => "after",
            Select::Before => "before",
        }
    }
}

impl FromStr for Select {
    type Err = Error;

    fn from_str(name: &str) -> Result<Select, Error> {
        let choices = [Select::After, Select::Before];
        by_name("selection", name, &choices, Select::name)
    }
}

/// The choice with this name, in any letter case.
fn by_name<Choice: Copy>(
    kind: &'static str,
    name: &str,
    choices: &[Choice],
    name_of: fn(Choice) -> &'static str,
) -> Result<Choice, Error> {
    let choices = choices.iter().copied();
    choices
        .clone()
        .find(|&choice| name_of(choice).eq_ignore_ascii_case(name))
        .ok_or_else(|| Error::UnknownName {
            kind,
            name: name.to_owned(),
            available: choices.map(name_of).collect(),
        })
}

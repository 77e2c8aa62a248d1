//! The toy parsers, and the references that they are fitted on.

use std::ops::Range;
use std::sync::Arc;

use parsrec_reference::labels::{Example, Span};
use parsrec_reference::{Field, Input, Labelling, ParseError, Parser};

use crate::fit::{Answers, FitError, Fitted, fit_panel};
use crate::model::MetaModel;

/// "Deep moats 7, 1999", and in every second reference a semicolon for the comma.
pub fn examples() -> Vec<Example> {
    (0..400).map(example).collect()
}

fn example(index: usize) -> Example {
    let title = format!("Deep moats {index}");
    let separator = [',', ';'][index % 2];
    let text = format!("{title}{separator} 1999");
    let spans = vec![
        Span::new(Field::Title, 0..title.len()),
        Span::new(Field::Date, year_of(&text)),
    ];
    Example {
        text,
        spans,
        document: String::new(),
        item_type: None,
    }
}

fn year_of(text: &str) -> Range<usize> {
    text.len() - "1999".len()..text.len()
}

/// Always right about the date, and right about the title only where the text holds `separator`.
struct Toy {
    name: String,
    separator: char,
    /// The fields of whose absence it is certain. It is undecided about any other.
    ruled_out: Vec<Field>,
}

impl Toy {
    fn parse(&self, text: &str) -> Labelling {
        let title_end = text.find(self.separator).unwrap_or("Deep".len());
        let mut labelling = Labelling::new();
        labelling.set(Field::Title, 0..title_end, 0.8);
        labelling.set(Field::Date, year_of(text), 0.8);
        for &field in &self.ruled_out {
            labelling.set(field, 0..0, 1.0);
        }
        labelling
    }
}

impl Parser for Toy {
    fn name(&self) -> &str {
        &self.name
    }

    fn parse_batch(&self, inputs: &[&Input<'_>]) -> Vec<Result<Labelling, ParseError>> {
        inputs
            .iter()
            .map(|input| Ok(self.parse(input.text())))
            .collect()
    }
}

/// The panel that [`fitted`] is fitted for.
pub fn toys() -> Vec<Arc<dyn Parser>> {
    vec![toy("commas", ',', &[]), toy("semicolons", ';', &[])]
}

/// Toys that are certain that `fields` are absent. They have the names of the first two parsers of
/// `model`, so that its weights apply to them.
pub fn toys_ruling_out(model: &MetaModel, fields: &[Field]) -> Vec<Arc<dyn Parser>> {
    let parsers = model.parsers();
    vec![
        toy(&parsers[0].name, ',', fields),
        toy(&parsers[1].name, ';', fields),
    ]
}

fn toy(name: &str, separator: char, ruled_out: &[Field]) -> Arc<dyn Parser> {
    Arc::new(Toy {
        name: name.to_owned(),
        separator,
        ruled_out: ruled_out.to_vec(),
    })
}

/// Gives the same results whatever it is asked.
pub struct Fixed(pub Vec<Result<Labelling, ParseError>>);

impl Parser for Fixed {
    fn name(&self) -> &str {
        "fixed"
    }

    fn parse_batch(&self, _: &[&Input<'_>]) -> Vec<Result<Labelling, ParseError>> {
        self.0.clone()
    }
}

/// Fits the meta-models of the toy parsers.
pub fn fit_toys(examples: &[Example], start: &MetaModel) -> Result<Fitted, FitError> {
    let examples: Vec<&Example> = examples.iter().collect();
    let answers: Vec<Answers> = toys()
        .iter()
        .map(|parser| Answers::of(&**parser, &examples, &|_| {}))
        .collect();
    fit_panel(&examples, &answers, start, &|| {})
}

/// The meta-models of the toy parsers, fitted from nothing.
pub fn fitted() -> MetaModel {
    fit_toys(&examples(), &MetaModel::default()).unwrap().model
}

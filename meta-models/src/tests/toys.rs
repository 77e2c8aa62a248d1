//! The toy parsers, and the references that they are fitted on.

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
        Span::new(Field::Date, text.len() - 4..text.len()),
    ];
    Example {
        text,
        spans,
        document: String::new(),
    }
}

/// Always right about the date, and right about the title only where the text holds `separator`.
struct Toy {
    name: &'static str,
    separator: char,
}

impl Toy {
    fn parse(&self, text: &str) -> Labelling {
        let title_end = if text.contains(self.separator) {
            text.len() - 6
        } else {
            4
        };
        let mut labelling = Labelling::new();
        labelling.set(Field::Title, 0..title_end, 0.8);
        labelling.set(Field::Date, text.len() - 4..text.len(), 0.8);
        labelling
    }
}

impl Parser for Toy {
    fn name(&self) -> &str {
        self.name
    }

    fn parse_batch(&self, inputs: &[&Input<'_>]) -> Vec<Result<Labelling, ParseError>> {
        inputs
            .iter()
            .map(|input| Ok(self.parse(input.text())))
            .collect()
    }
}

pub fn toys() -> Vec<Arc<dyn Parser>> {
    vec![
        Arc::new(Toy {
            name: "commas",
            separator: ',',
        }),
        Arc::new(Toy {
            name: "semicolons",
            separator: ';',
        }),
    ]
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

pub fn fitted() -> MetaModel {
    fit_toys(&examples(), &MetaModel::default()).unwrap().model
}

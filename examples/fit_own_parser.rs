//! Fits meta-models for a parser of your own, so that it is trusted where it is right.
//!
//!     cargo run --release --example fit_own_parser

use parsrec::{Field, Input, Labelling, Labels, MetaTrainer, ParseError, Parser, Recommender};

const SEPARATOR: &str = " :: ";

/// Reads `title :: author :: year`, and abstains on anything else.
struct HouseStyle;

impl Parser for HouseStyle {
    fn name(&self) -> &str {
        "house-style"
    }

    fn parse_batch(&self, inputs: &[&Input<'_>]) -> Vec<Result<Labelling, ParseError>> {
        inputs.iter().map(|input| Ok(label(input.text()))).collect()
    }
}

fn label(text: &str) -> Labelling {
    let mut labelling = Labelling::new();
    let parts: Vec<&str> = text.split(SEPARATOR).collect();
    if parts.len() != 3 {
        return labelling;
    }

    let fields = [Field::Title, Field::Author, Field::Date];
    let mut start = 0;
    for (field, part) in fields.into_iter().zip(parts) {
        labelling.set(field, start..start + part.len(), 0.9);
        start += part.len() + SEPARATOR.len();
    }
    labelling
}

fn main() -> Result<(), parsrec::Error> {
    let labels = Labels::read(["examples/house-style.labels.jsonl"])?;
    let panel = Recommender::builder().parser(HouseStyle);
    let fitted = MetaTrainer::new(panel.clone()).fit(&labels)?;
    println!("{}", fitted.comparison);

    // `fitted.model.save(path)` would keep the model for `Model::load`.
    let recommender = panel.model(fitted.model).build()?;
    let reference = recommender.parse("Tide mills of the estuary :: Vance, J. :: 1987");
    for value in reference.values() {
        let field = value.field().name();
        println!("{field:8} {:28} from {}", value.text(), value.parser());
    }
    Ok(())
}

//! A panel of toy parsers with known weaknesses, which the meta-models must discover.

use std::sync::Arc;

use parsrec_reference::labels::{Example, Span, Tally};
use parsrec_reference::{Field, Input, Labelling, ParseError, Parser};

use crate::fit::{Answers, fit};
use crate::{MetaModel, MetaModelError, Panel, Strategy};

/// "Deep moats 7, 1999" or the same with a semicolon.
fn examples() -> Vec<Example> {
    let example = |index: usize| {
        let title = format!("Deep moats {index}");
        let spans = vec![
            Span::new(Field::Title, 0..title.len()),
            Span::new(Field::Date, title.len() + 2..title.len() + 6),
        ];
        Example {
            text: format!("{title}{} 1999", [',', ';'][index % 2]),
            spans,
            document: String::new(),
        }
    };
    (0..400).map(example).collect()
}

/// Right about `field` where the reference holds `separator`, and about the other field where it does not.
struct Toy {
    name: &'static str,
    separator: char,
}

impl Parser for Toy {
    fn name(&self) -> &str {
        self.name
    }

    fn parse_batch(&self, inputs: &[&Input<'_>]) -> Vec<Result<Labelling, ParseError>> {
        let parse = |input: &&Input<'_>| {
            let (mut labelling, end) = (Labelling::new(), input.text().len());
            let is_at_home = input.text().contains(self.separator);
            labelling.set(Field::Title, 0..if is_at_home { end - 6 } else { 4 }, 0.8);
            labelling.set(Field::Date, end - 4..end, 0.8);
            Ok(labelling)
        };
        inputs.iter().map(parse).collect()
    }
}

struct Broken(Vec<Result<Labelling, ParseError>>);

impl Parser for Broken {
    fn name(&self) -> &str {
        "broken"
    }

    fn parse_batch(&self, _: &[&Input<'_>]) -> Vec<Result<Labelling, ParseError>> {
        self.0.clone()
    }
}

fn toys() -> Vec<Arc<dyn Parser>> {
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

fn fitted() -> MetaModel {
    let examples = examples();
    let examples: Vec<&Example> = examples.iter().collect();
    let record = |parser: Arc<dyn Parser>| Answers::of(&*parser, &examples, &|_| {});
    fit(
        &examples,
        &toys().into_iter().map(record).collect::<Vec<_>>(),
        &MetaModel::default(),
        &|| {},
    )
}

fn errors(panel: &Panel, strategy: &Strategy) -> usize {
    let tally = |example: &Example| {
        let deliberation = panel
            .deliberate(&[&Input::new(&example.text).unwrap()], strategy)
            .remove(0);
        example.tally(&deliberation.labelling(), &Field::MAIN)
    };
    examples().iter().map(tally).sum::<Tally>().errors()
}

#[test]
fn recommending_beats_any_fixed_choice() {
    let panel = Panel::new(toys(), &fitted());
    for strategy in [
        Strategy::Cascade,
        Strategy::Everyone,
        Strategy::FieldFromString,
        Strategy::PerReference,
    ] {
        assert_eq!(errors(&panel, &strategy), 0, "{strategy:?}");
    }
    for strategy in [panel.best(), panel.fast(), Strategy::Hybrid, Strategy::Vote] {
        assert_eq!(errors(&panel, &strategy), 400, "{strategy:?}");
    }
}

#[test]
fn a_list_gets_the_parser_of_its_style() {
    let panel = Panel::new(toys(), &fitted());
    assert_eq!(
        panel.for_list(["Deep weirs 1; 2001", "Deep weirs 2; 2002"]),
        Strategy::Ranked(vec![1, 0])
    );
}

#[test]
fn the_cascade_asks_more_parsers_only_while_in_doubt() {
    let asked = |doubt| {
        let mut model = fitted();
        model.doubt = doubt;
        Panel::new(toys(), &model)
            .deliberate(
                &[&Input::new("Deep weirs 1; 2001").unwrap()],
                &Strategy::Cascade,
            )
            .remove(0)
            .asked
    };
    assert_eq!((asked(0.5), asked(1.1)), (vec![1], vec![1, 0]));
}

#[test]
fn a_broken_parser_costs_only_its_own_answers() {
    let mut outside = Labelling::new();
    outside.set(Field::Title, 5..500, 1.0);
    for results in [
        vec![],
        vec![Err(ParseError::Failed("down".into()))],
        vec![Ok(outside)],
    ] {
        let mut parsers = toys();
        parsers.push(Arc::new(Broken(results)));
        assert_eq!(
            errors(&Panel::new(parsers, &fitted()), &Strategy::Cascade),
            0
        );
    }
}

#[test]
fn a_model_is_read_back_and_a_newer_or_misshapen_one_refused() {
    let model = fitted();
    let json = String::from_utf8(model.to_json()).unwrap();
    assert_eq!(MetaModel::from_json(json.as_bytes()), Ok(model));
    assert_eq!(
        MetaModel::from_json(br#"{"version": 7}"#),
        Err(MetaModelError::Newer(7))
    );
    let misshapen = json.replace("\"ngrams\":[", "\"ngrams\":[\"A,I\",");
    assert!(matches!(
        MetaModel::from_json(misshapen.as_bytes()),
        Err(MetaModelError::Damaged(_))
    ));
}

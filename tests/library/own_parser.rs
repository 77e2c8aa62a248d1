//! A user's parser in the panel.

use parsrec::{Error, Field, Input, Labelling, ParseError, Parser, Recommender};

/// Takes a manuscript's shelfmark for the note.
struct Shelfmarks;

impl Parser for Shelfmarks {
    fn name(&self) -> &str {
        "shelfmarks"
    }

    fn parse_batch(&self, inputs: &[&Input<'_>]) -> Vec<Result<Labelling, ParseError>> {
        inputs.iter().map(|input| Ok(label(input.text()))).collect()
    }
}

fn label(text: &str) -> Labelling {
    let mut labelling = Labelling::new();
    if let Some(start) = text.find("MS ") {
        labelling.set(Field::Note, start..text.len(), 0.9999);
    }
    labelling
}

#[test]
fn it_is_asked_and_can_be_shared_between_threads() {
    let builder = Recommender::builder().parser(Shelfmarks);
    let recommender = builder.only(["shelfmarks", "rules"]).build().unwrap();
    let reference = std::thread::scope(|threads| {
        let parsing = threads.spawn(|| recommender.parse("Moat rolls, MS 41"));
        parsing.join().unwrap()
    });

    let note = reference.get(Field::Note).unwrap();
    assert_eq!(note.text(), "MS 41");
    assert_eq!(note.parser(), "shelfmarks");
}

#[test]
fn it_joins_the_default_panel() {
    let recommender = Recommender::builder().parser(Shelfmarks).build().unwrap();
    assert!(recommender.parser_names().any(|name| name == "shelfmarks"));
    assert!(recommender.parser_names().any(|name| name == "crf"));
}

#[test]
fn a_name_must_belong_to_exactly_one_parser() {
    let unknown = Recommender::builder().only(["nobody"]).build();
    assert!(matches!(unknown, Err(Error::UnknownParser { .. })));

    let twice = Recommender::builder().parser(Shelfmarks).parser(Shelfmarks);
    assert!(matches!(twice.build(), Err(Error::DuplicateParser(_))));
}

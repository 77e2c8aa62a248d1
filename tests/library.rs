//! The library as its users see it.

use parsrec::{
    Error, Field, Input, Labelling, MAX_REFERENCE_BYTES, Mode, Name, ParseError, Parser,
    Recommender, Reference,
};
use serde_json::Value;

const EXAMPLES: &str = include_str!("../examples/references.txt");
const MODES: [Mode; 9] = [
    Mode::Field,
    Mode::FieldBefore,
    Mode::Reference,
    Mode::Document,
    Mode::Best,
    Mode::Hybrid,
    Mode::Vote,
    Mode::Fast,
    Mode::Accurate,
];

/// A value as `faults.jsonl` writes it: names inverted, dates as their year.
fn written(reference: &Reference, key: &str) -> Option<String> {
    let inverted = |name: &Name| {
        let family = format!(
            "{} {}",
            name.particle.as_deref().unwrap_or_default(),
            name.sort_name()
        );
        [
            Some(family.trim()),
            name.given.as_deref(),
            name.suffix.as_deref(),
        ]
        .into_iter()
        .flatten()
        .collect::<Vec<_>>()
        .join(", ")
    };
    match key {
        "type" => Some(reference.item_type().csl_name().to_owned()),
        "year-suffix" => Some(reference.get(Field::Date)?.date()?.suffix?.to_string()),
        _ => reference
            .get(*Field::ALL.iter().find(|field| field.name() == key).unwrap())
            .map(|value| match value.date() {
                Some(date) => date.year.to_string(),
                None if value.field().is_names() => value
                    .names()
                    .iter()
                    .map(inverted)
                    .collect::<Vec<_>>()
                    .join("; "),
                None => value.text().to_owned(),
            }),
    }
}

/// The references and their values are invented and model-labelled.
#[test]
fn each_kind_of_fault_that_users_report_is_parsed_right() {
    let mut wrong = Vec::new();
    for line in include_str!("faults.jsonl").lines() {
        let case: serde_json::Map<String, Value> = serde_json::from_str(line).unwrap();
        let reference = parsrec::parse(case["text"].as_str().unwrap());
        for (key, want) in case
            .iter()
            .filter(|(key, _)| !matches!(key.as_str(), "kind" | "text"))
        {
            if written(&reference, key).as_deref() != want.as_str() {
                wrong.push(format!(
                    "{}\n  {key}: wanted {want}, got {:?}",
                    reference.raw(),
                    written(&reference, key)
                ));
            }
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn every_mode_reads_a_regular_reference() {
    for mode in MODES {
        let reference = Recommender::builder()
            .mode(mode)
            .build()
            .unwrap()
            .parse(EXAMPLES.lines().next().unwrap());
        let found = [
            Field::Title,
            Field::Container,
            Field::Volume,
            Field::Pages,
            Field::Doi,
        ]
        .map(|field| reference.text(field).unwrap_or_default());
        assert_eq!(
            found,
            [
                "Deep moats and the villages that dug them",
                "Journal of Earthworks",
                "4",
                "31-49",
                "10.5555/jew.1999.0042"
            ],
            "{mode:?}"
        );
    }
}

#[test]
fn any_string_gives_one_result_with_sound_spans() {
    let odd = [
        "\0",
        "\n",
        "\u{301}",
        "\u{ad}",
        "\u{202e}",
        "👩‍🔬",
        "«",
        "»",
        "\"",
        "(",
        ")",
        "<i>",
        "</i>",
        "&amp;",
        "*",
        "_",
        "10.5555/",
        "http://",
        "-\n",
        "¿",
        "ǅ",
        "９",
        "½",
        "], ",
        "Jr.",
        " y ",
        "et al.",
    ];
    let pieces: Vec<&str> = EXAMPLES
        .split_inclusive([' ', '.', ','])
        .chain(odd.repeat(12))
        .collect();
    let mut random = fastrand::Rng::with_seed(1);
    let mut text = |_| {
        let mut text = if random.bool() {
            random
                .choice(EXAMPLES.lines().collect::<Vec<_>>())
                .unwrap()
                .to_owned()
        } else {
            String::new()
        };
        (0..random.usize(..14)).for_each(|_| {
            text.insert_str(
                text.floor_char_boundary(random.usize(..=text.len())),
                pieces[random.usize(..pieces.len())],
            )
        });
        text
    };
    let texts: Vec<String> = (0..1500).map(&mut text).collect();
    for mode in [Mode::Field, Mode::Hybrid, Mode::Fast] {
        let references = Recommender::builder()
            .mode(mode)
            .build()
            .unwrap()
            .parse_batch(&texts);
        assert!(references.iter().map(Reference::raw).eq(&texts));
        for reference in &references {
            let mut end = 0;
            for value in reference.values() {
                let span = value.span();
                assert!(
                    end <= span.start
                        && reference
                            .raw()
                            .get(span.clone())
                            .is_some_and(|text| !text.is_empty()),
                    "{reference:?}"
                );
                assert!(
                    (0.0..=1.0).contains(&value.confidence())
                        && value
                            .names()
                            .iter()
                            .all(|name| reference.raw().get(name.span.clone()).is_some())
                );
                end = span.end;
            }
            assert!(serde_json::from_str::<Value>(&parsrec::to_csl_json(reference, "id")).is_ok());
        }
    }
}

#[test]
fn a_batch_gives_what_its_references_give_alone() {
    let (recommender, texts) = (
        Recommender::builder().mode(Mode::Accurate).build().unwrap(),
        EXAMPLES.lines().collect::<Vec<_>>(),
    );
    assert_eq!(
        recommender.parse_batch(&texts),
        texts
            .iter()
            .map(|text| recommender.parse(text))
            .collect::<Vec<_>>()
    );
}

#[test]
fn a_bare_number_after_the_volume_is_a_page_when_there_is_no_title() {
    let reference = parsrec::parse("K. Orr, et al., Dig. Res. C, 311 7, (1999)");
    assert_eq!(
        [Field::Volume, Field::Issue, Field::Pages].map(|field| reference.text(field)),
        [Some("311"), None, Some("7")]
    );
}

#[test]
fn text_that_is_no_reference_has_low_confidence() {
    for text in [
        "",
        "!!!",
        "hello world",
        "The moat was drained in the spring of that year.",
        "Please send the report by Friday, 12 March 2021.",
    ] {
        assert!(parsrec::parse(text).confidence() < 0.4, "{text}");
    }
}

#[test]
fn thousands_of_authors_are_read_and_more_than_the_limit_is_refused() {
    let long = format!(
        "{}Ito, M. (1999). Deep moats. Journal of Earthworks, 4(2), 31–49.",
        "Orr, K. T., Vance, J., Quist, R., ".repeat(1000)
    );
    let references = parsrec::parse_batch(&[long, "x".repeat(MAX_REFERENCE_BYTES + 1)]);
    assert_eq!(
        (references[0].authors().len(), references[0].title()),
        (3001, Some("Deep moats"))
    );
    assert_eq!(references[1].error(), Some(&ParseError::TooLong));
}

struct Shelfmarks;

impl Parser for Shelfmarks {
    fn name(&self) -> &str {
        "shelfmarks"
    }

    fn parse_batch(&self, inputs: &[&Input<'_>]) -> Vec<Result<Labelling, ParseError>> {
        let parse =
            |input: &&Input<'_>| {
                let mut labelling = Labelling::new();
                input.text().find("MS ").into_iter().for_each(|start| {
                    labelling.set(Field::Note, start..input.text().len(), 0.9999)
                });
                Ok(labelling)
            };
        inputs.iter().map(parse).collect()
    }
}

#[test]
fn a_parser_of_ones_own_is_asked_and_can_be_shared_between_threads() {
    let recommender = Recommender::builder()
        .parser(Shelfmarks)
        .only(["shelfmarks", "rules"])
        .build()
        .unwrap();
    let reference = std::thread::scope(|threads| {
        threads
            .spawn(|| recommender.parse("Moat rolls, MS 41"))
            .join()
            .unwrap()
    });
    assert_eq!(
        reference
            .get(Field::Note)
            .map(|note| (note.text(), note.parser())),
        Some(("MS 41", "shelfmarks"))
    );
    assert!(
        Recommender::builder()
            .parser(Shelfmarks)
            .build()
            .unwrap()
            .parser_names()
            .any(|name| name == "shelfmarks")
    );
    assert!(matches!(
        Recommender::builder().only(["nobody"]).build(),
        Err(Error::UnknownParser { .. })
    ));
    assert!(matches!(
        Recommender::builder()
            .parser(Shelfmarks)
            .parser(Shelfmarks)
            .build(),
        Err(Error::DuplicateParser(_))
    ));
}

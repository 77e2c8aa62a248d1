use std::collections::HashSet;

use parsrec_reference::ItemType;
use parsrec_reference::text::fold;

use super::*;
use parsrec_formats::records::Person;

const VALUES: [(Field, &str); 6] = [
    (Field::Title, "Deep moats of the north"),
    (Field::Container, "Earthworks Review"),
    (Field::Date, "1999"),
    (Field::Volume, "41"),
    (Field::Issue, "2"),
    (Field::Pages, "305-419"),
];

fn generator(settings: GeneratorSettings) -> Generator {
    let mut record = Record::new(ItemType::JournalArticle);
    record.authors = vec![
        Person {
            family: "Orr".into(),
            given: "Karin".into(),
        },
        Person {
            family: "Ito".into(),
            given: "Mei".into(),
        },
    ];
    VALUES
        .iter()
        .for_each(|&(field, value)| record.set(field, value));
    Generator::new(vec![vec![record]], None, settings).unwrap()
}

#[test]
fn spans_in_csl_styles_hold_exactly_the_records_values() {
    let generator = generator(GeneratorSettings {
        is_faithful: true,
        damage: 0.0,
        ..GeneratorSettings::default()
    });
    let examples: Vec<Example> = (0..100)
        .flat_map(|number| generator.document(number))
        .collect();
    assert!(
        examples.len() > 600,
        "only {} of 800 were traced",
        examples.len()
    );
    for (example, (field, value)) in examples
        .iter()
        .flat_map(|example| VALUES.map(|value| (example, value)))
        .filter(|(_, (field, _))| *field != Field::Date)
    {
        for written in example
            .spans_of(field)
            .map(|bytes| fold(&example.text[bytes]))
        {
            assert!(
                written == fold(value) || field == Field::Pages && written == "305",
                "{field} in {example:?}"
            );
        }
    }
}

#[test]
fn every_language_and_field_is_generated_with_sound_spans() {
    let generator = generator(GeneratorSettings {
        damage: 0.5,
        ..GeneratorSettings::default()
    });
    let (mut fields, mut found_languages) = (HashSet::new(), HashSet::new());
    for example in (0..1500).flat_map(|number| generator.document(number)) {
        let mut end = 0;
        for span in &example.spans {
            assert!(
                end <= span.bytes.start
                    && example
                        .text
                        .get(span.bytes.clone())
                        .is_some_and(|text| !text.is_empty()),
                "{example:?}"
            );
            end = span.bytes.end;
            fields.extend(span.labels.single());
        }
        found_languages.extend(example.document.split('-').nth(2).map(str::to_owned));
    }
    assert_eq!(
        (fields.len(), found_languages.len()),
        (Field::COUNT, languages().count())
    );
}

#[test]
fn the_seed_decides_the_output() {
    let document = |seed| {
        generator(GeneratorSettings {
            seed,
            ..GeneratorSettings::default()
        })
        .document(3)
    };
    assert_eq!(document(5), document(5));
    assert_ne!(document(5), document(6));
}

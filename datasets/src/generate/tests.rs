//! Tests of the generator as a whole.

use std::collections::HashSet;

use parsrec_formats::records::{Person, Record};
use parsrec_reference::labels::Example;
use parsrec_reference::text::fold;
use parsrec_reference::{Field, ItemType};

use super::generator::{Generator, GeneratorSettings, languages};

/// The values of the one record, apart from its names and its date.
const VALUES: [(Field, &str); 5] = [
    (Field::Title, "Deep moats of the north"),
    (Field::Container, "Earthworks Review"),
    (Field::Volume, "41"),
    (Field::Issue, "2"),
    (Field::Pages, "305-419"),
];

fn person(family: &str, given: &str) -> Person {
    Person {
        family: family.into(),
        given: given.into(),
    }
}

fn generate(settings: GeneratorSettings, document_count: usize) -> Vec<Example> {
    let mut record = Record::new(ItemType::JournalArticle);
    record.authors = vec![person("Orr", "Karin"), person("Ito", "Mei")];
    record.set(Field::Date, "1999");
    for (field, value) in VALUES {
        record.set(field, value);
    }

    let generator = Generator::new(vec![vec![record]], None, settings).unwrap();
    (0..document_count)
        .flat_map(|number| generator.document(number))
        .collect()
}

/// The longest code that follows the number in the name of the example's document.
fn language_of(example: &Example) -> &'static str {
    let rest = example.document.splitn(3, '-').last().unwrap();
    let codes = languages().filter(|code| rest.starts_with(&format!("{code}-")));
    codes.max_by_key(|code| code.len()).unwrap()
}

fn assert_spans_are_sound(example: &Example) {
    let mut previous_end = 0;
    for span in &example.spans {
        assert!(previous_end <= span.bytes.start, "{example:?}");
        let text = example.text.get(span.bytes.clone());
        assert!(text.is_some_and(|text| !text.is_empty()), "{example:?}");
        previous_end = span.bytes.end;
    }
}

#[test]
fn spans_in_csl_styles_hold_exactly_the_records_values() {
    let settings = GeneratorSettings {
        is_faithful: true,
        damage: 0.0,
        ..GeneratorSettings::default()
    };
    let examples = generate(settings, 100);

    let count = examples.len();
    assert!(count > 600, "only {count} of 800 were traced");
    for example in &examples {
        for (field, value) in VALUES {
            for bytes in example.spans_of(field) {
                let written = fold(&example.text[bytes]);
                let is_first_page = field == Field::Pages && written == "305";
                assert!(
                    written == fold(value) || is_first_page,
                    "{field} in {example:?}"
                );
            }
        }
    }
}

#[test]
fn every_language_and_field_is_generated_with_sound_spans() {
    let settings = GeneratorSettings {
        damage: 0.5,
        ..GeneratorSettings::default()
    };
    let examples = generate(settings, 3000);

    let mut found_languages = HashSet::new();
    for example in &examples {
        assert_spans_are_sound(example);
        found_languages.insert(language_of(example));
    }
    assert_eq!(found_languages, languages().collect());

    for &item_type in ItemType::ALL {
        let has_type = |example: &Example| example.item_type == Some(item_type);
        assert!(
            examples.iter().any(has_type),
            "no {item_type:?} was generated"
        );
    }
    for &field in Field::ALL {
        let has_field = |example: &Example| example.spans_of(field).next().is_some();
        assert!(examples.iter().any(has_field), "no {field} was generated");
    }
}

#[test]
fn the_seed_decides_the_output() {
    let examples_of = |seed| {
        let settings = GeneratorSettings {
            seed,
            ..GeneratorSettings::default()
        };
        generate(settings, 4)
    };
    assert_eq!(examples_of(5), examples_of(5));
    assert_ne!(examples_of(5), examples_of(6));
}

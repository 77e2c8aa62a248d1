//! Tests of what all formats share. `tests/cli` reads each format back with other tools.

mod et_al;
mod fields;

use std::path::Path;

use parsrec_reference::link::{Candidate, Difference, Link, Status};
use parsrec_reference::{Choice, Field, Input, Reference};

use super::format::Format;
use super::item::Item;
use super::options::LeadingColumns;
use super::renderer::Renderer;
use super::style::Style;
use super::writer::Writer;
use crate::csl::{Extras, FieldCandidate, LinkOutput, SpanUnit};

const TEXT: &str = "Ørn, K. (1999). Deep moats. Earthworks, 4.";

fn article() -> Reference {
    let mut choices = Vec::new();
    for (field, text) in [
        (Field::Author, "Ørn, K."),
        (Field::Date, "1999"),
        (Field::Title, "Deep moats"),
        (Field::Container, "Earthworks"),
        (Field::Volume, "4"),
    ] {
        let start = TEXT.find(text).unwrap();
        choices.push(Choice {
            field,
            bytes: start..start + text.len(),
            parser: "crf".into(),
            confidence: 0.5,
        });
    }
    Reference::assemble(&Input::new(TEXT).unwrap(), choices)
}

fn item<'a>(reference: &'a Reference, extras: Extras<'a>) -> Item<'a> {
    Item {
        reference,
        position: 1,
        document: "",
        extras,
    }
}

fn written(renderer: impl Into<Renderer>, items: &[Item<'_>]) -> String {
    let renderer = renderer.into();
    let mut writer = Writer::new(&renderer, Vec::new()).unwrap();
    for item in items {
        let mut rendered = Vec::new();
        renderer.render(item, &mut rendered).unwrap();
        writer.push(&rendered).unwrap();
    }
    String::from_utf8(writer.finish().unwrap()).unwrap()
}

#[track_caller]
fn assert_contains(output: &str, part: &str) {
    assert!(output.contains(part), "{part} is not in {output}");
}

fn link_with(status: Status) -> Link {
    let mut best = Candidate::new("Ørn 1998".into(), 0.912_345, Vec::new());
    best.doi = Some("10.5555/moat".into());
    best.sources = vec!["index".into()];
    best.is_retracted = true;
    best.differences = vec![Difference::new(Field::Date, "1999".into(), "1998".into())];
    let second = Candidate::new("Ito 2001".into(), 0.25, Vec::new());
    let third = Candidate::new("Vance 2002".into(), 0.125, Vec::new());
    Link::new(status, Some(best), vec![second, third], None)
}

#[test]
fn a_format_is_found_by_its_name_and_by_each_of_its_endings() {
    for &format in Format::ALL {
        assert_eq!(format.name().to_uppercase().parse(), Ok(format));
        for ending in format.definition().file_endings {
            let file_name = format!("list{}", ending.to_uppercase());
            assert_eq!(Format::from_path(Path::new(&file_name)), Some(format));
        }
    }
    assert_eq!(Format::from_path(Path::new("list.docx")), None);
    let message = "word".parse::<Format>().unwrap_err().to_string();
    assert_contains(
        &message,
        r#"no format named "word"; choose from csl, jsonl"#,
    );
}

#[test]
fn a_csl_array_has_a_line_for_each_item() {
    assert_eq!(written(Format::Csl, &[]), "[]\n");

    let reference = article();
    let item = item(&reference, Extras::default());
    let line = written(Format::JsonLines, &[item]);
    let object = line.trim_end();
    let expected = format!("[\n{object},\n{object}\n]\n");
    assert_eq!(written(Format::Csl, &[item, item]), expected);
}

#[test]
fn a_repeated_bibtex_key_gets_a_number() {
    let reference = article();
    let output = written(Format::BibTeX, &[item(&reference, Extras::default()); 2]);
    let openings: Vec<&str> = output
        .lines()
        .filter(|line| line.starts_with('@'))
        .collect();
    assert_eq!(openings[1], openings[0].replace(',', "-2,"));
}

/// A new row in the table of fields must pass this with no change to any writer.
#[test]
fn no_format_drops_a_field() {
    // JATS and the label format only mark the reference's own text, so they drop none of it.
    let formats = Format::ALL
        .iter()
        .filter(|format| !matches!(format, Format::Jats | Format::Labels));
    for &format in formats {
        for &field in Field::ALL {
            if field == Field::CitationNumber {
                continue;
            }
            let mut reference = Reference::assemble(&Input::new("x").unwrap(), Vec::new());
            let names = parsrec_reference::names::split("Quist", 0..5);
            reference.supply(field, "Quist".into(), names, "link", 1.0);
            let output = written(format, &[item(&reference, Extras::default())]);
            assert!(output.contains("Quist"), "{format} drops {field}: {output}");
        }
    }
}

#[test]
fn a_value_without_a_place_is_named_in_the_remarks() {
    let reference = article();
    let volume = reference.get(Field::Volume).unwrap();
    let remarks = item(&reference, Extras::default()).remarks(&[volume]);
    assert_eq!(remarks.as_deref(), Some("volume: 4"));
}

#[test]
fn only_a_linked_work_stands_at_the_top_of_the_link() {
    let work = concat!(
        r#""DOI":"10.5555/moat","#,
        r#""differences":[{"cited":"1999","field":"issued","record":"1998"}],"#,
        r#""probability":0.9123,"record":"Ørn 1998","retracted":true"#,
    );
    let runners_up = r#""runners-up":[{"probability":0.25,"record":"Ito 2001","sources":[]}]"#;
    let json = |status| {
        let output = LinkOutput {
            link: &link_with(status),
            max_runners_up: 1,
            enriched: &[],
        };
        serde_json::to_string(&output).unwrap()
    };

    let expected = format!(r#"{{{work},{runners_up},"sources":["index"],"status":"linked"}}"#);
    assert_eq!(json(Status::Linked), expected);

    let nearest = format!(r#""nearest":{{{work},"sources":["index"]}}"#);
    let rest = r#""sources":[],"status":"mismatch""#;
    let expected = format!(r#"{{{nearest},"probability":0.9123,{runners_up},{rest}}}"#);
    assert_eq!(json(Status::Mismatch), expected);
}

#[test]
fn a_csv_starts_with_the_inputs_columns_and_the_link() {
    let reference = article();
    let link = LinkOutput {
        link: &link_with(Status::Linked),
        max_runners_up: 0,
        enriched: &[Field::Doi],
    };
    let extras = Extras {
        columns: &[("ID".into(), "=1+1".into())],
        link: Some(link),
        ..Extras::default()
    };
    let renderer = Renderer::from(Format::Csv).with_columns(LeadingColumns {
        input: vec!["ID".into()],
        has_origins: false,
        has_links: true,
    });

    let output = written(renderer, &[item(&reference, extras)]);
    let heading = "ID,link-status,link-DOI,link-probability,link-enriched,parsed-id,type,";
    assert!(output.starts_with(heading), "{output}");
    assert_contains(
        &output,
        r#"'=1+1,linked,10.5555/moat,0.9123,"[""DOI""]",ref-1,"#,
    );
}

#[test]
fn spans_count_bytes_or_characters() {
    let reference = article();
    let candidates = [FieldCandidate {
        field: Field::Author,
        parser: "rules".into(),
        probability: 1.0,
        span: Some(0..4),
    }];
    let extras = Extras {
        candidates: Some(&candidates),
        ..Extras::default()
    };
    let items = [item(&reference, extras)];

    let in_bytes = written(Format::JsonLines, &items);
    let candidate = r#""parser":"rules","probability":1.0,"span":[0,4],"text":"Ørn"}"#;
    assert_contains(&in_bytes, candidate);
    assert_contains(&in_bytes, r#""confidence":0.5,"span":[0,8]"#);

    let renderer = Renderer::from(Format::JsonLines).with_span_unit(SpanUnit::Characters);
    let in_characters = written(renderer, &items);
    assert_contains(&in_characters, r#""span":[0,3],"text":"Ørn""#);
    assert_contains(&in_characters, r#""confidence":0.5,"span":[0,7]"#);
}

#[test]
fn a_table_has_colours_only_on_request() {
    let reference = article();
    let items = [item(&reference, Extras::default())];
    let plain = written(Format::Table, &items);
    assert_contains(&plain, "  title            0.50  Deep moats\n");
    assert!(!plain.contains('\x1b'));

    let coloured = written(Renderer::from(Format::Table).with_colours(), &items);
    assert_contains(&coloured, "\x1b[1mDeep moats\x1b[0m");
}

#[test]
fn a_style_is_loaded_by_its_name() {
    let reference = article();
    let style = Style::load("IEEE").unwrap();
    let output = written(style, &[item(&reference, Extras::default())]);
    assert!(output.starts_with("[1] K. Ørn, “Deep moats"), "{output}");

    let message = Style::load("nosuch").unwrap_err().to_string();
    assert_contains(&message, r#"there is no style "nosuch""#);
}

#[test]
fn a_style_that_has_no_settings_for_names_prints_the_authors() {
    let reference = article();
    let style = Style::load("vancouver").unwrap();
    let output = written(style, &[item(&reference, Extras::default())]);
    assert!(output.starts_with("1. Ørn K. Deep moats."), "{output}");
}

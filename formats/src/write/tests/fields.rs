//! Where each field and each type goes in each format.

use std::collections::HashSet;

use parsrec_reference::{Choice, Field, Input, ItemType, Reference};

use super::{assert_contains, item, written};
use crate::csl::Extras;
use crate::write::format::Format::{self, BibLaTeX, BibTeX, Jats, Ris, Tei};
use crate::write::renderer::Renderer;
use crate::write::style::Style;

/// A reference of this type whose text is these values, with commas between them.
pub(super) fn assembled(item_type: ItemType, values: &[(Field, impl AsRef<str>)]) -> Reference {
    let mut text = String::new();
    let mut choices = Vec::new();
    for (field, value) in values {
        let start = text.len();
        text += value.as_ref();
        choices.push(Choice {
            field: *field,
            bytes: start..text.len(),
            parser: "crf".into(),
            confidence: 0.5,
        });
        text += ", ";
    }
    let reference = Reference::assemble(&Input::new(&text).unwrap(), choices);
    for (field, _) in values {
        assert!(reference.get(*field).is_some(), "{field:?} in {text}");
    }
    reference.with_type(item_type, 0.75)
}

pub(super) fn output(renderer: impl Into<Renderer>, reference: &Reference) -> String {
    written(renderer, &[item(reference, Extras::default())])
}

/// A value that `field` accepts, and that is no part of any other field's value.
fn sample(field: Field) -> String {
    let index = Field::ALL.iter().position(|&other| other == field).unwrap() as u8;
    match field {
        Field::Doi => "10.5555/moat".into(),
        Field::Arxiv => "2101.00001".into(),
        Field::Pmid => "7654321".into(),
        Field::Pmcid => "PMC2345678".into(),
        Field::Isbn => "978-1-23456-789-7".into(),
        Field::Issn => "1234-5679".into(),
        Field::Url => "https://example.org/fen".into(),
        _ if field.is_date() => (1800 + u32::from(index)).to_string(),
        _ => format!(
            "Qu{}{}st",
            char::from(b'a' + index / 26),
            char::from(b'a' + index % 26)
        ),
    }
}

/// Every field but the citation number, which belongs to the list and not to the work.
fn fields_of_a_work() -> impl Iterator<Item = Field> {
    let fields = Field::ALL.iter().copied();
    fields.filter(|&field| field != Field::CitationNumber)
}

fn with_samples(item_type: ItemType, fields: impl Iterator<Item = Field>) -> Reference {
    let values: Vec<_> = fields.map(|field| (field, sample(field))).collect();
    assembled(item_type, &values)
}

/// The names of the fields of a BibTeX entry, or the tags of a RIS record.
fn keys(output: &str) -> Vec<&str> {
    let lines = output.lines().skip(1);
    let first_words = lines.filter_map(|line| line.split_whitespace().next());
    first_words.collect()
}

/// Some fields take another's place when it is free, so each one is left out in turn.
#[test]
fn no_type_loses_a_field_or_writes_two_under_one_key() {
    for &item_type in ItemType::ALL {
        for &absent in Field::ALL {
            let fields = fields_of_a_work().filter(|&field| field != absent);
            let reference = with_samples(item_type, fields);
            for format in [BibTeX, BibLaTeX, Ris, Tei] {
                let output = output(format, &reference);
                // TEI repeats the whole text at its end.
                let fields = output.split("raw_reference").next().unwrap();
                for value in reference.values() {
                    assert_contains(fields, value.text());
                }
                let keys = keys(&output);
                assert_eq!(keys.len(), HashSet::<_>::from_iter(&keys).len(), "{output}");
            }
        }
    }
}

#[test]
fn jats_tags_every_field() {
    for field in fields_of_a_work() {
        let reference = assembled(ItemType::Book, &[(field, sample(field))]);
        assert_contains(&output(Jats, &reference), &format!(">{}</", sample(field)));
    }
}

#[test]
fn every_type_has_its_name_in_each_format() {
    // CSL, BibTeX, BibLaTeX, RIS and JATS.
    let table = "\
        article-journal    article       article       JOUR    journal
        paper-conference   inproceedings inproceedings CPAPER  confproc
        chapter            incollection  incollection  CHAP    book
        book               book          book          BOOK    book
        thesis             phdthesis     thesis        THES    thesis
        report             techreport    report        RPRT    report
        article            misc          online        UNPB    preprint
        webpage            misc          online        ELEC    webpage
        dataset            misc          dataset       DATA    data
        patent             misc          patent        PAT     patent
        document           misc          misc          GEN     other
        article-newspaper  article       article       NEWS    newspaper
        article-magazine   article       article       MGZN    magazine
        speech             misc          unpublished   SLIDE   confproc
        post-weblog        misc          online        BLOG    blog
        entry-encyclopedia incollection  inreference   ENCYC   book
        entry-dictionary   incollection  inreference   DICT    book
        software           misc          software      COMP    software
        standard           misc          standard      STAND   standard
        legal_case         misc          jurisdiction  CASE    legal-case
        legislation        misc          legislation   STAT    legislation
        treaty             misc          legal         STAT    treaty
        manuscript         unpublished   unpublished   MANSCPT manuscript
        interview          misc          misc          PCOMM   interview
        motion_picture     misc          movie         MPCT    film
        map                misc          misc          MAP     map";
    assert_eq!(table.lines().count(), ItemType::ALL.len());
    for row in table.lines() {
        let names: Vec<&str> = row.split_whitespace().collect();
        let item_type = ItemType::from_csl_name(names[0]).unwrap();
        let reference = assembled(item_type, &[(Field::Title, "Moats")]);
        for (format, part) in [
            (Format::Csl, format!(r#""type":"{}""#, names[0])),
            (Format::Labels, format!(r#""type":"{}""#, names[0])),
            (Format::Csv, format!("ref-1,{},", names[0])),
            (
                Format::Table,
                format!("type             0.75  {}\n", names[0]),
            ),
            (Tei, format!(r#" type="{}">"#, names[0])),
            (BibTeX, format!("@{}{{", names[1])),
            (BibLaTeX, format!("@{}{{", names[2])),
            (Ris, format!("TY  - {}\r", names[3])),
            (Jats, format!(r#"publication-type="{}""#, names[4])),
        ] {
            assert_contains(&output(format, &reference), &part);
        }
    }
}

#[test]
fn a_field_goes_where_its_type_has_a_place_for_it() {
    use Field::{Authority, Container, EventDate, EventTitle, Medium, Number, Version};
    use ItemType::*;
    #[rustfmt::skip]
    let cases = [
        (Report, Number, "TR-7", BibTeX, "  number = {TR-7},\n}"),
        (Report, Number, "TR-7", Ris, "SN  - TR-7"),
        (Report, Number, "TR-7", Tei, r#"<idno type="docNumber">TR-7<"#),
        (Patent, Number, "7,654", BibTeX, "number = {7,654},\n  note = {No. 7,654}"),
        (Patent, Number, "7,654", BibLaTeX, "number = {7,654},\n}"),
        (Patent, Number, "7,654", Jats, "<patent>7,654<"),
        (Patent, Authority, "Fen Office", Ris, "A2  - Fen Office"),
        (JournalArticle, Number, "7", BibLaTeX, "note = {No. 7}"),
        (LegalCase, Number, "04-17", Ris, "SV  - 04-17"),
        (LegalCase, Authority, "Moat Court", Ris, "PB  - Moat Court"),
        (LegalCase, Authority, "Moat Court", BibLaTeX, "institution = {Moat Court}"),
        (LegalCase, Container, "Fen Reports", Ris, "A2  - Fen Reports"),
        (NewspaperArticle, Container, "Fen Post", BibTeX, "journal = {Fen Post}"),
        (NewspaperArticle, Container, "Fen Post", BibLaTeX, "entrysubtype = {newspaper}"),
        (NewspaperArticle, Container, "Fen Post", Tei, r#"<title level="j">Fen Post<"#),
        (ConferencePaper, EventTitle, "Moat Days", BibTeX, "booktitle = {{Moat Days}}"),
        (Talk, EventTitle, "Moat Days", BibTeX, "howpublished = {{Moat Days}}"),
        (Talk, EventTitle, "Moat Days", BibLaTeX, "eventtitle = {{Moat Days}}"),
        (Talk, EventTitle, "Moat Days", Ris, "T2  - Moat Days"),
        (Talk, EventTitle, "Moat Days", Tei, "<meeting>Moat Days<"),
        (Talk, EventTitle, "Moat Days", Jats, "<conf-name>Moat Days<"),
        (Book, EventTitle, "Moat Days", BibTeX, "note = {Presented at Moat Days}"),
        (Talk, EventDate, "3 May 1999", BibLaTeX, "eventdate = {1999-05-03}"),
        (Talk, EventDate, "3 May", BibLaTeX, "note = {3 May}"),
        (Talk, EventDate, "3-5 May 1999", BibLaTeX, "note = {3-5 May 1999}"),
        (Talk, EventDate, "3-5 May 1999", Format::Csl, r#"]],"raw":"3-5 May 1999"}"#),
        (Software, Version, "2.1", BibTeX, "note = {Version 2.1}"),
        (Software, Version, "2.1", Ris, "ET  - 2.1"),
        (Webpage, Medium, "EB/OL", BibTeX, "mark = {EB},\n  medium = {OL}"),
        (Film, Medium, "DVD", BibTeX, "note = {DVD}"),
    ];
    for (item_type, field, text, format, part) in cases {
        let reference = assembled(item_type, &[(field, text)]);
        assert_contains(&output(format, &reference), part);
    }
}

#[test]
fn csv_columns_keep_their_places() {
    let heading = "id,type,author,editor,translator,title,container-title,collection-title,issued,\
        volume,issue,page,edition,publisher,publisher-place,genre,DOI,arxiv,PMID,ISBN,URL,accessed,\
        citation-number,note,unclaimed,confidence,error,raw,other-columns,type-confidence,et-al,\
        number,event-title,event-place,event-date,original-date,original-title,container-author,\
        version,medium,number-of-volumes,number-of-pages,authority,section,locator,status,archive,\
        archive_location,language,ISSN,PMCID";
    let output = output(
        Format::Csv,
        &with_samples(ItemType::Book, fields_of_a_work()),
    );
    assert!(output.starts_with(heading), "{output}");

    let mut reader = csv::Reader::from_reader(output.as_bytes());
    let names = reader.headers().unwrap().clone();
    let row = reader.records().next().unwrap().unwrap();
    let cell = |name| &row[names.iter().position(|other| other == name).unwrap()];
    assert_eq!(cell("type-confidence"), "0.7500");
    for field in fields_of_a_work() {
        assert_eq!(cell(field.name()), sample(field));
    }
}

#[test]
fn labels_are_read_back_with_every_field() {
    let reference = with_samples(ItemType::Treaty, fields_of_a_work());
    let example = crate::labels::parse(&output(Format::Labels, &reference)).unwrap();
    assert_eq!(example.item_type, Some(ItemType::Treaty));
    for value in reference.values() {
        assert_eq!(example.spans_of(value.field()).next(), Some(value.span()));
    }
}

#[test]
fn every_style_keeps_a_number_and_an_event_as_they_are() {
    let values = [
        (Field::Author, "Orr, K."),
        (Field::Title, "Moats"),
        (Field::Date, "1997"),
        (Field::Number, "07,654,321"),
        (Field::EventTitle, "Moat Days"),
        (Field::Medium, "EB/OL"),
    ];
    for name in ["apa", "ieee", "vancouver", "chicago-author-date"] {
        let renderer = Renderer::from(Style::load(name).unwrap());
        for &item_type in ItemType::ALL {
            let output = output(renderer.clone(), &assembled(item_type, &values));
            assert_contains(&output, "07,654,321");
            assert_contains(&output, "Moat Days");
            assert!(!output.contains("EB/OL"), "{output}");
        }
    }
}

#[test]
fn a_style_without_rules_for_cases_keeps_the_reporter_and_the_court() {
    let values = [
        (Field::Title, "Orr v. Fen Board"),
        (Field::Container, "Moat Reports"),
        (Field::Authority, "Moat Court"),
        (Field::EventDate, "2019-06-03/2019-06-05"),
    ];
    let output = output(
        Style::load("ieee").unwrap(),
        &assembled(ItemType::LegalCase, &values),
    );
    assert_contains(&output, "[In Moat Reports; Moat Court");
}

#[test]
fn a_style_is_given_every_field_of_every_type() {
    let renderer = Renderer::from(Style::load("apa").unwrap());
    for &item_type in ItemType::ALL {
        let reference = with_samples(item_type, fields_of_a_work());
        let output = output(renderer.clone(), &reference);
        assert!(
            !output.contains(reference.raw().trim()),
            "not restyled: {output}"
        );
        for field in [
            Field::Authority,
            Field::Version,
            Field::OriginalDate,
            Field::Locator,
        ] {
            assert_contains(&output, &sample(field));
        }
    }
}

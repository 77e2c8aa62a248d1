//! Parsing strings with the embedded models.

use parsrec::{Entries, Field, Item, MAX_REFERENCE_BYTES, Mode, ParseError, Pipeline};

use crate::fixtures::{EXAMPLES, recommender};

#[test]
fn every_mode_reads_a_regular_reference() {
    let wanted = [
        (Field::Title, "Deep moats and the villages that dug them"),
        (Field::Container, "Journal of Earthworks"),
        (Field::Volume, "4"),
        (Field::Pages, "31-49"),
        (Field::Doi, "10.5555/jew.1999.0042"),
    ];
    for &mode in Mode::ALL {
        let reference = recommender(mode).parse(EXAMPLES.lines().next().unwrap());
        for (field, text) in wanted {
            assert_eq!(reference.text(field), Some(text), "{mode}");
        }
    }
}

#[test]
fn a_batch_gives_what_its_references_give_alone() {
    let recommender = recommender(Mode::Accurate);
    let texts: Vec<&str> = EXAMPLES.lines().collect();
    let alone: Vec<_> = texts.iter().map(|text| recommender.parse(text)).collect();
    assert_eq!(recommender.parse_batch(&texts), alone);
}

#[test]
fn a_bare_number_after_the_volume_is_a_page_when_there_is_no_title() {
    let reference = parsrec::parse("K. Orr, et al., Dig. Res. C, 311 7, (1999)");
    assert_eq!(reference.text(Field::Volume), Some("311"));
    assert_eq!(reference.text(Field::Issue), None);
    assert_eq!(reference.text(Field::Pages), Some("7"));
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
    let authors = "Orr, K. T., Vance, J., Quist, R., ".repeat(1000);
    let long = format!("{authors}Ito, M. (1999). Deep moats. Journal of Earthworks, 4(2), 31–49.");
    let references = parsrec::parse_batch(&[long, "x".repeat(MAX_REFERENCE_BYTES + 1)]);
    assert_eq!(references[0].authors().len(), 3001);
    assert_eq!(references[0].title(), Some("Deep moats"));
    assert_eq!(references[1].error(), Some(&ParseError::TooLong));
}

#[test]
fn a_list_gives_what_the_pipeline_gives_for_it() {
    let mut texts: Vec<&str> = EXAMPLES.lines().collect();
    let too_long = "x".repeat(MAX_REFERENCE_BYTES + 1);
    texts.insert(3, &too_long);
    texts.push("———. (2003). High walls. Leeds: Fell Press.");

    let mut references = recommender(Mode::Field).parse_list(&texts);
    assert_eq!(references.remove(3).error(), Some(&ParseError::TooLong));
    texts.remove(3);
    let items = Pipeline::default().parse(Entries::list(texts)).unwrap();
    assert!(items.iter().map(Item::reference).eq(&references));
}

#[test]
fn the_confidence_falls_with_any_part_of_the_record() {
    let confidence = |text| parsrec::parse(text).confidence();
    assert!(
        confidence("Orr, K., & Ito, M. (1999). Deep moats. Journal of Earthworks, 4(2), 31–49.")
            > 0.9
    );
    for text in [
        // A name that is half a name, a publisher that may be anything, and text that is left over.
        "Orr, K., Ito, & Vance, J. (1999). Deep moats. Journal of Earthworks, 4(2), 31–49.",
        "Orr, K., & Ito, M. (1999). Deep moats. Fell Tarn Leat, Upper Weir, Sluice.",
        "Orr, K., & Ito, M. (1999). Deep moats. Journal of Earthworks, 4(2), 31–49, 77 Leeds 12 x 4.",
    ] {
        assert!(confidence(text) < 0.9, "{text}");
    }
}

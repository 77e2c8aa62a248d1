//! How each format says that a list of names is cut short.

use parsrec_reference::{Field, ItemType, Reference};

use super::assert_contains;
use super::fields::{assembled, output};
use crate::write::format::Format;
use crate::write::style::Style;

fn book(field: Field, names: &str) -> Reference {
    let values = [
        (field, names),
        (Field::Title, "Moats"),
        (Field::Date, "1999"),
    ];
    assembled(ItemType::Book, &values)
}

#[test]
fn only_a_list_that_is_cut_short_is_marked() {
    let marks = [
        (Format::Csl, r#""et-al":true"#),
        (Format::BibTeX, "Orr, K. and others}"),
        (Format::BibLaTeX, "Orr, K. and others}"),
        (Format::Ris, "N1  - The list of names ends in et al."),
        (Format::Jats, "<etal/></person-group>"),
        (Format::Tei, r#"<note type="et-al">"#),
        (Format::Csv, ",0.7500,true,"),
        (Format::Table, "Orr, K.; et al.\n"),
    ];
    for field in [Field::Author, Field::Editor] {
        for (format, mark) in marks {
            assert_contains(&output(format, &book(field, "Orr, K. et al.")), mark);
            let whole = output(format, &book(field, "Orr, K."));
            assert!(!whole.contains(mark), "{whole}");
        }
    }
}

#[test]
fn the_editors_of_a_work_with_authors_do_not_mark_the_item() {
    let values = [
        (Field::Author, "Ito, M."),
        (Field::Editor, "Orr, K. et al."),
    ];
    let chapter = assembled(ItemType::Chapter, &values);
    assert!(!output(Format::Csl, &chapter).contains("et-al"));
    assert_contains(
        &output(Format::BibTeX, &chapter),
        "editor = {Orr, K. and others}",
    );
}

#[test]
fn a_style_ends_the_list_with_one_et_al() {
    let five = "Orr K, Ito M, Fox A, Lee B, Roy C, et al.";
    let cases = [
        ("apa", "Orr, K. et al.", "Orr, K., et al. (1999). Moats"),
        (
            "vancouver",
            "Orr K, Ito M, et al.",
            "Orr K, Ito M, et al. Moats",
        ),
        // These styles cut a list of seven names themselves.
        ("vancouver", five, "Lee B, Roy C, et al. Moats"),
        ("ieee", five, "[1] K. Orr et al., Moats"),
    ];
    for (style, names, part) in cases {
        let style = Style::load(style).unwrap();
        assert_contains(&output(style, &book(Field::Author, names)), part);
    }
}

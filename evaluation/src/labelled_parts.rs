//! Takes the parts of a whole record from span labels, as far as they settle them.

use std::ops::Range;

use parsrec_reference::labels::Example;
use parsrec_reference::{Field, names};

use crate::pages::last_page;
use crate::parts::{Part, family_names, last_words};

/// The fields that hold a part.
const PART_FIELDS: [Field; 6] = [
    Field::Author,
    Field::Editor,
    Field::Pages,
    Field::Publisher,
    Field::Place,
    Field::Url,
];

/// The parts that `example` settles.
pub fn labelled_parts(example: &Example) -> Vec<Part> {
    let mut parts = Vec::new();
    if let Some(item_type) = example.item_type {
        parts.push(Part::Type(vec![item_type.csl_name().to_owned()]));
    }
    for field in PART_FIELDS {
        parts.extend(labelled_part(example, field));
    }
    parts
}

fn labelled_part(example: &Example, field: Field) -> Option<Part> {
    let spans: Vec<Range<usize>> = example.spans_of(field).collect();
    if spans.is_empty() {
        // Authors or pages that are made up are already a wrong first author or first page.
        let is_absent = !field.is_main() && example.judge(field, None) == Some(true);
        return is_absent.then_some(Part::Absent(field));
    }
    if may_go_on(example, field) {
        return None;
    }
    if field.is_names() {
        return fullest_list(example, field, &spans);
    }

    // A reference has one value for a field, and nothing says which of several spans it is.
    let [bytes] = spans.as_slice() else {
        return None;
    };
    let text = field.normalize(&example.text[bytes.clone()])?;
    if field != Field::Pages {
        return Some(Part::Text { field, text });
    }
    let last = last_page(&text);
    let is_range = last != text;
    is_range.then(|| Part::LastPage(last.to_owned()))
}

/// Whether a span of `field` touches words that may belong to it, so that its end is unknown.
fn may_go_on(example: &Example, field: Field) -> bool {
    for pair in example.spans.windows(2) {
        let left = &pair[0];
        let right = &pair[1];
        let may_both_be_field = left.labels.contains(field) && right.labels.contains(field);
        let is_one_open = left.labels.is_settled() != right.labels.is_settled();
        let between = example.text.get(left.bytes.end..right.bytes.start);
        let are_apart = between.is_some_and(|text| text.contains(char::is_alphanumeric));
        if may_both_be_field && is_one_open && !are_apart {
            return true;
        }
    }
    false
}

/// The longest list of names, if any other repeats its start, as the heading of a GOST entry does.
fn fullest_list(example: &Example, field: Field, spans: &[Range<usize>]) -> Option<Part> {
    let mut lists = Vec::new();
    for bytes in spans {
        lists.push(family_names(&names::split(&example.text, bytes.clone())));
    }
    let families = lists.iter().max_by_key(|list| list.len())?.clone();
    let words = last_words(&families);
    let do_lists_agree = lists
        .iter()
        .all(|list| words.starts_with(&last_words(list)));
    (do_lists_agree && !families.is_empty()).then_some(Part::Names { field, families })
}

#[cfg(test)]
mod tests {
    use parsrec_reference::Field::{Author, Editor, Note, Pages, Place, Publisher, Title, Url};
    use parsrec_reference::ItemType;

    use super::*;
    use crate::fixtures::{example, names, text, types};

    #[test]
    fn full_labels_settle_every_part() {
        let mut chapter = example(
            "Orr, K. and Ito, M. Moats, 714–23. Leeds: Fell",
            &[
                (&[Author], "Orr, K. and Ito, M"),
                (&[Title], "Moats"),
                (&[Pages], "714–23"),
                (&[Place], "Leeds"),
                (&[Publisher], "Fell"),
            ],
        );
        chapter.item_type = Some(ItemType::Chapter);
        let parts = [
            types(&["chapter"]),
            names(Author, &["Orr", "Ito"]),
            Part::Absent(Editor),
            Part::LastPage("723".into()),
            text(Publisher, "Fell"),
            text(Place, "Leeds"),
            Part::Absent(Url),
        ];
        assert_eq!(labelled_parts(&chapter), parts);
    }

    #[test]
    fn a_part_that_the_labels_leave_open_is_not_scored() {
        let fell = (&[Publisher][..], "Fell");
        let open = (&[Publisher, Note][..], "Sons");
        let cases = [
            (Publisher, example("Moats. Sons", &[open])),
            (Publisher, example("Fell & Sons", &[fell, open])),
            (
                Publisher,
                example("Fell; Tarn", &[fell, (&[Publisher], "Tarn")]),
            ),
            (Pages, example("Moats, 14", &[(&[Pages], "14")])),
            (
                Author,
                example(
                    "K. Orr with M. Ito",
                    &[(&[Author], "K. Orr"), (&[Author], "M. Ito")],
                ),
            ),
        ];
        for (field, example) in cases {
            assert_eq!(labelled_part(&example, field), None, "{}", example.text);
        }

        let apart = example("Fell, 1999. Sons", &[fell, open]);
        let publisher = labelled_part(&apart, Publisher);
        assert_eq!(publisher, Some(text(Publisher, "Fell")));
    }

    #[test]
    fn of_a_list_that_is_given_twice_the_longer_is_right() {
        let book = example(
            "Orr, K. Moats / K. Orr, M. Ito",
            &[(&[Author], "Orr, K"), (&[Author], "K. Orr, M. Ito")],
        );
        let authors = labelled_part(&book, Author);
        assert_eq!(authors, Some(names(Author, &["Orr", "Ito"])));
    }
}

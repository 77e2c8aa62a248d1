//! Takes the parts of a whole record from span labels, as far as they settle them.

use std::ops::Range;

use parsrec_reference::labels::Example;
use parsrec_reference::{Choice, Field, Input, Reference, names};

use crate::pages::last_page;
use crate::parts::{Part, family_names, last_words};

/// The parts that `example` settles: its type, and every field beyond the eight scored values.
pub fn labelled_parts(example: &Example) -> Vec<Part> {
    let mut parts = Vec::new();
    if let Some(item_type) = example.item_type {
        parts.push(Part::Type(vec![item_type.csl_name().to_owned()]));
    }
    let right = match Input::new(&example.text) {
        Ok(input) => labelled_reference(&input, example),
        Err(error) => Reference::failed(&example.text, error),
    };
    for &field in Field::ALL {
        // Of the main fields, only these hold more than their scored value.
        if !field.is_main() || matches!(field, Field::Author | Field::Pages) {
            parts.extend(labelled_part(example, &right, field));
        }
    }
    parts
}

/// The reference that a parser gives if it marks the first labelled span of each field. Its values
/// are normalised as an answer's are, so an answer with the right spans is right. `input` is the text
/// of `example`.
pub fn labelled_reference(input: &Input<'_>, example: &Example) -> Reference {
    let mut choices = Vec::new();
    for &field in Field::ALL {
        if let Some(bytes) = example.spans_of(field).next() {
            choices.push(Choice {
                field,
                bytes,
                parser: "".into(),
                confidence: 1.0,
            });
        }
    }
    Reference::assemble(input, choices)
}

/// `right` is the [`labelled_reference`] of `example`.
fn labelled_part(example: &Example, right: &Reference, field: Field) -> Option<Part> {
    let spans: Vec<Range<usize>> = example.spans_of(field).collect();
    if spans.is_empty() {
        let is_absent = example.judge(field, None) == Some(true) && right.get(field).is_none();
        // Authors or pages that are made up are already a wrong first author or first page.
        return (is_absent && !field.is_main()).then_some(Part::Absent(field));
    }
    if may_go_on(example, field) {
        return None;
    }
    if field.is_names() {
        return fullest_list(example, field, &spans);
    }

    // A reference has one value for a field, and nothing says which of several spans it is.
    if spans.len() > 1 {
        return None;
    }
    let text = right.get(field)?.text().to_owned();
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
    use parsrec_reference::Field::{
        Author, Note, Number, Pages, Place, Publisher, Title, Translator, Url,
    };
    use parsrec_reference::ItemType;

    use super::*;
    use crate::fixtures::{example, names, text, types};

    fn part_of(example: &Example, field: Field) -> Option<Part> {
        let input = Input::new(&example.text).unwrap();
        labelled_part(example, &labelled_reference(&input, example), field)
    }

    #[test]
    fn full_labels_settle_every_part() {
        let mut chapter = example(
            "Orr, K. and Ito, M. Moats, tr. A. Roe, TR-7, 714–23. Leeds: Fell",
            &[
                (&[Author], "Orr, K. and Ito, M"),
                (&[Title], "Moats"),
                (&[Translator], "A. Roe"),
                (&[Number], "TR-7"),
                (&[Pages], "714–23"),
                (&[Place], "Leeds"),
                (&[Publisher], "Fell"),
            ],
        );
        chapter.item_type = Some(ItemType::Chapter);
        let parts = [
            types(&["chapter"]),
            names(Author, &["Orr", "Ito"]),
            names(Translator, &["Roe"]),
            Part::LastPage("723".into()),
            text(Publisher, "Fell"),
            text(Place, "Leeds"),
            text(Number, "TR-7"),
        ];
        let (absent, present): (Vec<_>, Vec<_>) = labelled_parts(&chapter)
            .into_iter()
            .partition(|part| matches!(part, Part::Absent(_)));
        assert_eq!(present, parts);
        for field in [Url, Note, Field::EventTitle] {
            assert!(absent.contains(&Part::Absent(field)), "{field}");
        }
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
            assert_eq!(part_of(&example, field), None, "{}", example.text);
        }

        let apart = example("Fell, 1999. Sons", &[fell, open]);
        let publisher = part_of(&apart, Publisher);
        assert_eq!(publisher, Some(text(Publisher, "Fell")));
    }

    #[test]
    fn of_a_list_that_is_given_twice_the_longer_is_right() {
        let book = example(
            "Orr, K. Moats / K. Orr, M. Ito",
            &[(&[Author], "Orr, K"), (&[Author], "K. Orr, M. Ito")],
        );
        let authors = part_of(&book, Author);
        assert_eq!(authors, Some(names(Author, &["Orr", "Ito"])));
    }
}

//! ParsRec's metric. A field is right when its type and its whole value match, ignoring case,
//! accents, punctuation and spaces. A wrong value is both a false positive and a false negative.

use parsrec_datasets::import::paired::SCORED;
use parsrec_reference::labels::Tally;
use parsrec_reference::{Field, Reference, Value};

use crate::folding::folded;
use crate::gold::{Gold, OTHER_SOURCES};
use crate::pages::first_page;

/// Sources disagree on whether these belong to the family name.
const PARTICLES: [&str; 15] = [
    "van", "von", "de", "der", "den", "del", "della", "di", "da", "dos", "du", "la", "le", "ten",
    "ter",
];

/// One scored field of one reference.
#[derive(Clone, Debug, Default)]
pub struct FieldScore {
    /// The value that was given; empty if none was.
    pub found: String,
    pub confidence: f32,
    pub tally: Tally,
}

/// The scored fields of one reference, in the order of [`Field::MAIN`] and of [`SCORED`].
pub type FieldScores = [FieldScore; SCORED.len()];

/// Scores a parsed reference. A field that the gold does not settle counts for nothing.
pub fn score(gold: &Gold, reference: &Reference) -> FieldScores {
    std::array::from_fn(|column| match &gold.values[column] {
        Some(right) => score_field(Field::MAIN[column], right, reference),
        None => FieldScore::default(),
    })
}

fn score_field(field: Field, right: &str, reference: &Reference) -> FieldScore {
    let wanted = comparable(field, right);
    let value = value_to_score(field, &wanted, reference);
    let found = value
        .and_then(|value| scored_part(field, value))
        .unwrap_or_default();
    let given = comparable(field, &found);
    let is_right = given == wanted;
    FieldScore {
        found,
        confidence: value.map_or(0.0, Value::confidence),
        tally: Tally {
            right: usize::from(is_right && !given.is_empty()),
            false_positives: usize::from(!is_right && !given.is_empty()),
            false_negatives: usize::from(!is_right && !wanted.is_empty()),
        },
    }
}

/// The value of `field`. A series or an event may stand for a missing source if it is the `wanted`
/// one, so it is never counted as a wrong source.
fn value_to_score<'a>(field: Field, wanted: &str, reference: &'a Reference) -> Option<&'a Value> {
    let value = reference.get(field);
    if value.is_some() || field != Field::Container {
        return value;
    }
    OTHER_SOURCES
        .iter()
        .filter_map(|&other| reference.get(other))
        .find(|value| comparable(field, value.text()) == wanted)
}

/// The first author's name, the year, the first page, or else the whole value.
fn scored_part(field: Field, value: &Value) -> Option<String> {
    match field {
        Field::Author => Some(value.names().first()?.sort_name().to_owned()),
        Field::Date => match value.date() {
            Some(date) => Some(date.year.to_string()),
            None => first_four_digits(value.text()).map(str::to_owned),
        },
        Field::Pages => first_page(value.text()).map(str::to_owned),
        _ => Some(value.text().to_owned()),
    }
}

/// The year of a date that could not be read, as when a note's number is joined to it.
fn first_four_digits(date: &str) -> Option<&str> {
    date.split(|character: char| !character.is_ascii_digit())
        .find_map(|digits| digits.get(.."YYYY".len()))
}

/// `value` without the differences that the metric ignores.
fn comparable(field: Field, value: &str) -> String {
    let mut value = value.trim();
    if field == Field::Author {
        value = without_particles(value);
    }
    folded(value)
}

fn without_particles(mut name: &str) -> &str {
    while let Some((first, rest)) = name.split_once(char::is_whitespace)
        && is_particle(first)
    {
        name = rest.trim_start();
    }
    name
}

fn is_particle(word: &str) -> bool {
    PARTICLES
        .iter()
        .any(|particle| word.eq_ignore_ascii_case(particle))
}

#[cfg(test)]
mod tests {
    use parsrec_reference::labels::Example;
    use parsrec_reference::{Choice, Input};

    use super::*;
    use crate::fixtures::reference;

    fn tally(right: usize, false_positives: usize, false_negatives: usize) -> Tally {
        Tally {
            right,
            false_positives,
            false_negatives,
        }
    }

    #[test]
    fn values_are_compared_as_the_metric_says() {
        let input = Input::new("Van Weiß K. Deep moats. Dig Papers 4, e12-9").unwrap();
        let spans = [
            (Field::Author, 0..11),
            (Field::Title, 13..17),
            (Field::Series, 25..35),
            (Field::Issue, 36..37),
            (Field::Pages, 39..44),
        ];
        let choices = spans.map(|(field, bytes)| Choice {
            field,
            bytes,
            parser: "".into(),
            confidence: 1.0,
        });
        let reference = Reference::assemble(&input, choices.to_vec());

        // The right value of each scored field, and how the reference fares against it.
        let cases = [
            (Some("WEISS"), tally(1, 0, 0)),
            (Some("Deep moats"), tally(0, 1, 1)),
            (Some("Dig papers."), tally(1, 0, 0)),
            (None, tally(0, 0, 0)),
            (Some("4"), tally(0, 0, 1)),
            (Some(""), tally(0, 1, 0)),
            (Some("e12"), tally(1, 0, 0)),
            (Some(""), tally(0, 0, 0)),
        ];
        let gold = Gold {
            example: Example::default(),
            corpus: String::new(),
            values: cases.map(|(value, _)| value.map(str::to_owned)),
            parts: Vec::new(),
        };
        let tallies = score(&gold, &reference).map(|field| field.tally);
        assert_eq!(tallies, cases.map(|(_, tally)| tally));
    }

    #[test]
    fn an_event_is_the_source_only_where_the_gold_says_so() {
        let text = "Dig Days. Moat Papers";
        let event = (Field::EventTitle, "Dig Days");
        let series = (Field::Series, "Moat Papers");
        let container = (Field::Container, "Moat Papers");
        let cases = [
            (vec![event], "dig days", tally(1, 0, 0)),
            (vec![event, series], "Dig Days", tally(1, 0, 0)),
            (vec![event], "Weir Week", tally(0, 0, 1)),
            (vec![event], "", tally(0, 0, 0)),
            (vec![event, container], "Dig Days", tally(0, 1, 1)),
        ];
        for (fields, right, want) in cases {
            let found = score_field(Field::Container, right, &reference(text, &fields));
            assert_eq!(found.tally, want, "{fields:?} against {right:?}");
        }
    }

    #[test]
    fn a_date_that_cannot_be_read_is_scored_by_its_first_four_digits() {
        let joined = reference("Moats 19993", &[(Field::Date, "19993")]);
        assert_eq!(score_field(Field::Date, "1999", &joined).tally.right, 1);
    }
}

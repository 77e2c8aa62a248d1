//! ParsRec's metric. A field is right when its type and its whole value match, ignoring case, accents, punctuation
//! and spaces. A wrong value is both a false positive and a false negative.

use parsrec_reference::labels::Tally;
use parsrec_reference::text::{fold, year_in};
use parsrec_reference::{Field, Reference};

use crate::gold::Gold;

/// Sources disagree on whether these belong to the family name.
const PARTICLES: [&str; 15] = [
    "van", "von", "de", "der", "den", "del", "della", "di", "da", "dos", "du", "la", "le", "ten",
    "ter",
];

/// One scored field of one reference.
#[derive(Clone, Debug, Default)]
pub struct Cell {
    pub found: String,
    pub confidence: f32,
    pub tally: Tally,
}

pub type Row = [Cell; 8];

pub fn total(row: &Row) -> Tally {
    row.iter().map(|cell| cell.tally).sum()
}

/// The first word that holds a digit or is a roman numeral.
pub fn first_page(pages: &str) -> Option<&str> {
    let is_page = |word: &&str| {
        word.contains(char::is_numeric)
            || !word.is_empty() && word.chars().all(|letter| "ivxlcIVXLC".contains(letter))
    };
    pages
        .split(|character: char| !character.is_alphanumeric())
        .find(is_page)
}

fn folded(field: Field, value: &str) -> String {
    let mut value = value.trim();
    while let Some((_, rest)) = value.split_once(char::is_whitespace).filter(|(first, _)| {
        field == Field::Author
            && PARTICLES
                .iter()
                .any(|particle| first.eq_ignore_ascii_case(particle))
    }) {
        value = rest.trim_start();
    }
    fold(value).replace('ß', "ss").replace('ς', "σ")
}

pub fn score(gold: &Gold, reference: &Reference) -> Row {
    std::array::from_fn(|column| {
        let field = Field::MAIN[column];
        let Some(wanted) = gold.values[column]
            .as_ref()
            .map(|wanted| folded(field, wanted))
        else {
            return Cell::default();
        };
        let series = || {
            reference.get(Field::Series).filter(|series| {
                field == Field::Container && folded(field, series.text()) == wanted
            })
        };
        let value = reference.get(field).or_else(series);
        let found = value.and_then(|value| match field {
            Field::Author => Some(value.names().first()?.sort_name().to_owned()),
            Field::Date => value
                .date()
                .map(|date| date.year.to_string())
                .or_else(|| year_in(value.text()).map(str::to_owned)),
            Field::Pages => first_page(value.text()).map(str::to_owned),
            _ => Some(value.text().to_owned()),
        });
        let (found, confidence) = (
            found.unwrap_or_default(),
            value.map_or(0.0, |value| value.confidence()),
        );
        let given = folded(field, &found);
        let count = |is_met: bool, value: &str| usize::from(is_met && !value.is_empty());
        let tally = Tally {
            right: count(given == wanted, &given),
            false_positives: count(given != wanted, &given),
            false_negatives: count(given != wanted, &wanted),
        };
        Cell {
            found,
            confidence,
            tally,
        }
    })
}

#[cfg(test)]
mod tests {
    use parsrec_reference::labels::Example;
    use parsrec_reference::{Choice, Input};

    use super::*;

    #[test]
    fn values_are_compared_as_the_metric_says() {
        let text = "Van Weiß K. Deep moats. Dig Papers 4, e12-9";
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
        let values = [
            Some("WEISS"),
            Some("Deep moats"),
            Some("Dig papers."),
            None,
            Some("4"),
            Some(""),
            Some("e12"),
            Some(""),
        ];
        let gold = Gold {
            example: Example::default(),
            corpus: String::new(),
            values: values.map(|value| value.map(str::to_owned)),
        };
        let row = score(
            &gold,
            &Reference::assemble(&Input::new(text).unwrap(), choices.to_vec()),
        );
        let tallies = row.map(|cell| {
            (
                cell.tally.right,
                cell.tally.false_positives,
                cell.tally.false_negatives,
            )
        });
        assert_eq!(
            tallies,
            [
                (1, 0, 0),
                (0, 1, 1),
                (1, 0, 0),
                (0, 0, 0),
                (0, 0, 1),
                (0, 1, 0),
                (1, 0, 0),
                (0, 0, 0)
            ]
        );
    }
}

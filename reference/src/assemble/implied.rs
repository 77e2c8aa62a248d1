//! Adds what a reference says in another field, or between its fields.
//!
//! A value that is added here has an empty span, since its text belongs to another.

use super::doi::{FORM, FORM_CONFIDENCE};
use crate::field::Field;
use crate::normalize::Date;
use crate::parser::Input;
use crate::tokens::{Cues, Shape, Token, bytes_of, doi_start, tokens_in};
use crate::value::{Choice, Value};

/// What publishers put after the DOI in the address of an article.
const PAGE_ENDINGS: [&str; 8] = [
    "/full",
    "/abstract",
    "/pdf",
    "/epdf",
    "/meta",
    "/html",
    ".pdf",
    "/",
];

/// Completes `values`, which are in the order of the text.
pub(super) fn complete(input: &Input<'_>, values: &mut Vec<Value>) {
    add_month_from_repeated_date(input, values);
    let end = input.text().len();
    values.extend(doi_in_address(values, end));
    values.extend(year_of_event(values, end));
}

fn find(values: &[Value], field: Field) -> Option<&Value> {
    values.iter().find(|value| value.field() == field)
}

fn implied_value(field: Field, text: String, source: &str, confidence: f32, end: usize) -> Value {
    let choice = Choice {
        field,
        bytes: end..end,
        parser: source.into(),
        confidence,
    };
    Value::new(choice, text, Vec::new())
}

/// The DOI in an address such as "example.org/doi/10.5555/ab/full".
fn doi_in_address(values: &[Value], end: usize) -> Option<Value> {
    if find(values, Field::Doi).is_some() {
        return None;
    }
    let address = find(values, Field::Url)?.text();
    let start = doi_start(address).filter(|&start| address[..start].ends_with(['/', '=']))?;
    let mut written = address[start..].split(['?', '#', '&']).next()?;
    for ending in PAGE_ENDINGS {
        written = written.strip_suffix(ending).unwrap_or(written);
    }
    let doi = Field::Doi.normalize(written)?;
    Some(implied_value(Field::Doi, doi, FORM, FORM_CONFIDENCE, end))
}

/// A paper with no other date was issued in the year of its meeting.
fn year_of_event(values: &[Value], end: usize) -> Option<Value> {
    if find(values, Field::Date).is_some() {
        return None;
    }
    let event = find(values, Field::EventDate)?;
    let year = event.date()?.year.to_string();
    Some(implied_value(
        Field::Date,
        year,
        event.parser(),
        event.confidence(),
        end,
    ))
}

/// Some styles give the year, and later the whole date: "2011. Moats. Dig 2, 1 (Mar. 2011)".
fn add_month_from_repeated_date(input: &Input<'_>, values: &mut [Value]) {
    let Some(index) = values.iter().position(|value| value.field() == Field::Date) else {
        return;
    };
    let Some(date) = values[index].date().filter(|date| date.month.is_none()) else {
        return;
    };

    let tokens = input.tokens();
    for pair in values.windows(2) {
        let between = &tokens[tokens_in(tokens, &(pair[0].span().end..pair[1].span().start))];
        if let Some(repeated) = read_date(input.text(), between)
            && repeated.year == date.year
        {
            values[index].date = Some(Date {
                suffix: date.suffix,
                ..repeated
            });
            return;
        }
    }
}

/// The date that `tokens` are, if they name a month and a year, and hold nothing else.
fn read_date(text: &str, tokens: &[Token]) -> Option<Date> {
    let is_date = tokens
        .iter()
        .all(|token| token.is_number() || token.is(Cues::MONTH))
        && tokens.iter().any(|token| token.is(Cues::MONTH))
        && tokens.iter().any(|token| token.shape == Shape::Year);
    if !is_date {
        return None;
    }
    Date::read(&text[bytes_of(tokens)?])
}

#[cfg(test)]
mod tests {
    use crate::field::Field;
    use crate::reference::tests::assemble;

    #[test]
    fn a_meeting_gives_its_year_to_a_paper_without_one() {
        let days = (Field::EventDate, "5–8 June 2010");
        assert_eq!(
            assemble("Moat Days, 5–8 June 2010", &[days]).year(),
            Some(2010)
        );
        let dated = assemble(
            "Moat Days, 5–8 June 2010. 2011",
            &[days, (Field::Date, "2011")],
        );
        assert_eq!(dated.year(), Some(2011));
    }

    #[test]
    fn a_repeated_date_adds_its_month_and_is_not_left_over() {
        let fields = [
            (Field::Date, "2011"),
            (Field::Issue, "7"),
            (Field::Pages, "3–9"),
        ];
        let reference = assemble("2011. 7 (Mar. 2011), 3–9", &fields);
        let date = reference.get(Field::Date).unwrap().date().unwrap();
        assert_eq!(date.month, Some(3));
        assert!(reference.unclaimed().is_empty());
    }
}

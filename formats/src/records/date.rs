//! The parts of a record's date.

use std::fmt;

use parsrec_reference::text::{folded_hash, year_in};
use parsrec_reference::tokens::{month_number, tokenize};

const LAST_MONTH: u8 = 12;
const LAST_DAY: u8 = 31;
const MAX_PART_DIGITS: usize = 2;

/// A date, as precise as the record gives it. It is displayed as in ISO 8601: "2014-02-05".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DateParts {
    /// The year.
    pub year: u16,
    /// The month, from 1.
    pub month: Option<u8>,
    /// The day of the month. There is none without a month.
    pub day: Option<u8>,
}

impl DateParts {
    /// The date of three values as databases give them: the month may be a number or a name. A
    /// month or day that cannot be read is left out. `None` if `year` is not just a number.
    pub fn of(year: &str, month: &str, day: &str) -> Option<DateParts> {
        let month = month.trim();
        let month = part_up_to(month, LAST_MONTH).or_else(|| month_number(folded_hash(month)));
        Some(DateParts {
            year: year.trim().parse().ok()?,
            month,
            day: month.and(part_up_to(day.trim(), LAST_DAY)),
        })
    }

    /// Reads "2014-02-05" or "5 February 2014". Of any other form, only the year is certain.
    pub(super) fn read(text: &str) -> Option<DateParts> {
        let year = year_in(text)?;
        if let Some(after_year) = text.strip_prefix(year)
            && let Some(month_and_day) = after_year.strip_prefix('-')
        {
            // A time follows a "T", and the end of a range a slash.
            let mut parts = month_and_day.split(['-', 'T', '/']);
            let month = parts.next().unwrap_or_default();
            return DateParts::of(year, month, parts.next().unwrap_or_default());
        }

        let tokens = tokenize(text);
        let mut words = tokens.iter().map(|token| &text[token.bytes()]);
        let day = words.find(|word| part_up_to(word, LAST_DAY).is_some());
        let month = tokens
            .iter()
            .find(|token| month_number(token.word).is_some())
            .map(|token| &text[token.bytes()]);
        DateParts::of(year, month.unwrap_or_default(), day.unwrap_or_default())
    }
}

fn part_up_to(text: &str, last: u8) -> Option<u8> {
    let number = text.parse().ok()?;
    (text.len() <= MAX_PART_DIGITS && (1..=last).contains(&number)).then_some(number)
}

/// The value to store for a date in three parts. A year such as "2004b" is kept as it is.
pub(super) fn joined(year: &str, month: &str, day: &str) -> String {
    match DateParts::of(year, month, day) {
        Some(date) => date.to_string(),
        None => year.to_owned(),
    }
}

impl fmt::Display for DateParts {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}", self.year)?;
        for part in [self.month, self.day].into_iter().flatten() {
            write!(formatter, "-{part:02}")?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dates_are_read_as_far_as_they_are_certain() {
        let cases = [
            ("2014-02-05T10:00", Some("2014-02-05")),
            ("2014-2", Some("2014-02")),
            ("2014-02-05/2014-02-07", Some("2014-02-05")),
            ("1998-1999", Some("1998")),
            ("14–15 November 2013", Some("2013-11-14")),
            ("03/04/2010", Some("2010")),
            ("2004b", Some("2004")),
            ("in press", None),
        ];
        for (text, want) in cases {
            let date = DateParts::read(text).map(|date| date.to_string());
            assert_eq!(date.as_deref(), want, "{text}");
        }
    }
}

//! Reads a calendar date from its text.

use std::ops::Range;

use crate::text::folded_hash;
use crate::tokens::{Mark, Shape, Token, month_number, tokenize};

/// The numbers that may be the year, if the text has no [`Shape::Year`].
const POSSIBLE_YEARS: Range<u32> = 1000..2200;
const LAST_MONTH: u8 = 12;
const LAST_DAY: u8 = 31;
/// "Month" in Chinese and Japanese, and in Korean.
const MONTH_SIGNS: [&str; 2] = ["月", "월"];

/// A date, as precise as the reference gives it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Date {
    /// The year; of a range, the first.
    pub year: u16,
    /// The month, from 1.
    pub month: Option<u8>,
    /// The day of the month.
    pub day: Option<u8>,
    /// The letter that tells an author's works of one year apart: the "b" of "2004b".
    pub suffix: Option<char>,
}

impl Date {
    /// Reads a date in any usual order. "03/04/2010" gives only the year, since the order of the
    /// rest is unknown.
    pub(crate) fn read(written: &str) -> Option<Date> {
        let tokens = tokenize(written);
        let year_index = find_year(&tokens)?;
        let mut date = Date {
            year: tokens[year_index].number as u16,
            month: None,
            day: None,
            suffix: tokens
                .get(year_index + 1)
                .and_then(|next| year_suffix(written, next)),
        };
        if let Some(found) = find_month_and_day(&tokens, year_index)
            && (1..=LAST_MONTH).contains(&found.month)
        {
            date.month = Some(found.month);
            date.day = found.day.filter(|day| (1..=LAST_DAY).contains(day));
        }
        Some(date)
    }
}

/// The index of the token that is the year.
fn find_year(tokens: &[Token]) -> Option<usize> {
    let may_be_year = |token: &Token| {
        token.is_number() && token.length == 4 && POSSIBLE_YEARS.contains(&token.number)
    };
    let usual_year = tokens.iter().position(|token| token.shape == Shape::Year);
    usual_year.or_else(|| tokens.iter().position(may_be_year))
}

/// The small ASCII letter that `after_year` is, if it touches the year.
fn year_suffix(written: &str, after_year: &Token) -> Option<char> {
    if after_year.shape != Shape::LowerLetter || !after_year.before.is_empty() {
        return None;
    }
    written[after_year.bytes()]
        .chars()
        .next()
        .filter(char::is_ascii)
}

/// A month and a day as they are written, which may be out of range.
struct MonthAndDay {
    month: u8,
    day: Option<u8>,
}

fn find_month_and_day(tokens: &[Token], year_index: usize) -> Option<MonthAndDay> {
    if let Some(month) = tokens.iter().find_map(|token| month_number(token.word)) {
        let day = tokens.iter().find_map(small_number);
        return Some(MonthAndDay { month, day });
    }

    let before_year: Vec<u8> = tokens[..year_index]
        .iter()
        .filter_map(small_number)
        .collect();
    let after_year: Vec<u8> = tokens[year_index + 1..]
        .iter()
        .filter_map(small_number)
        .collect();
    match (before_year.as_slice(), after_year.as_slice()) {
        ([], &[month, day]) => Some(MonthAndDay {
            month,
            day: Some(day),
        }),
        // "1910-11" is a range of years, so a lone number is a month only where the text says so.
        ([], &[month]) if has_month_sign(tokens) => Some(MonthAndDay { month, day: None }),
        (&[first, second], []) => order_day_and_month(first, second, &tokens[year_index]),
        _ => None,
    }
}

/// Tells which of the two numbers before `year` is the day, where that is certain.
fn order_day_and_month(first: u8, second: u8, year: &Token) -> Option<MonthAndDay> {
    // Dates with dots have the day first: "09.06.2013".
    let is_dotted = year.before.has(Mark::Dot) && second <= LAST_MONTH;
    if first > LAST_MONTH || first == second || is_dotted {
        Some(MonthAndDay {
            month: second,
            day: Some(first),
        })
    } else if second > LAST_MONTH {
        Some(MonthAndDay {
            month: first,
            day: Some(second),
        })
    } else {
        None
    }
}

/// The value of a number of one or two digits.
fn small_number(token: &Token) -> Option<u8> {
    (token.is_number() && token.length <= 2).then_some(token.number as u8)
}

fn has_month_sign(tokens: &[Token]) -> bool {
    let signs = MONTH_SIGNS.map(folded_hash);
    tokens.iter().any(|token| signs.contains(&token.word))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn date(year: u16, month: Option<u8>, day: Option<u8>) -> Date {
        Date {
            year,
            month,
            day,
            suffix: None,
        }
    }

    #[test]
    fn dates_are_read_as_far_as_they_are_certain() {
        let cases = [
            (
                "2004b",
                Date {
                    suffix: Some('b'),
                    ..date(2004, None, None)
                },
            ),
            ("2018, November 5", date(2018, Some(11), Some(5))),
            ("3 févr. 2015", date(2015, Some(2), Some(3))),
            ("09.06.2013", date(2013, Some(6), Some(9))),
            ("2021-03-17", date(2021, Some(3), Some(17))),
            ("12/25/1999", date(1999, Some(12), Some(25))),
            ("03/04/2010", date(2010, None, None)),
            ("1910-11", date(1910, None, None)),
            ("1998年4月", date(1998, Some(4), None)),
        ];
        for (written, want) in cases {
            assert_eq!(Date::read(written), Some(want), "{written:?}");
        }
        assert_eq!(Date::read("in press"), None);
    }
}

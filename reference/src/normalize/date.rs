use crate::text::folded_hash;
use crate::tokens::{Mark, Shape, Token, month_number, tokenize};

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
    /// Reads a date in any usual order. "03/04/2010" gives only the year, since the order of the rest is unknown.
    pub(crate) fn read(written: &str) -> Option<Date> {
        let tokens = tokenize(written);
        let four_digits = |token: &Token| {
            token.is_number() && token.length == 4 && (1000..2200).contains(&token.number)
        };
        let at = tokens
            .iter()
            .position(|token| token.shape == Shape::Year)
            .or_else(|| tokens.iter().position(four_digits))?;
        let letter = tokens
            .get(at + 1)
            .filter(|next| next.shape == Shape::LowerLetter && next.before.is_empty());
        let suffix = letter
            .and_then(|letter| written[letter.bytes()].chars().next())
            .filter(char::is_ascii);
        let (month, day) = month_and_day(&tokens, at);
        let month = month.filter(|month| (1..=12).contains(month));
        let day = day.filter(|day| month.is_some() && (1..=31).contains(day));
        Some(Date {
            year: tokens[at].number as u16,
            month,
            day,
            suffix,
        })
    }
}

fn month_and_day(tokens: &[Token], year: usize) -> (Option<u8>, Option<u8>) {
    let small =
        |token: &Token| (token.is_number() && token.length <= 2).then_some(token.number as u8);
    if let Some(month) = tokens.iter().find_map(|token| month_number(token.word)) {
        return (Some(month), tokens.iter().find_map(small));
    }
    let before: Vec<u8> = tokens[..year].iter().filter_map(small).collect();
    let after: Vec<u8> = tokens[year + 1..].iter().filter_map(small).collect();
    match (before.as_slice(), after.as_slice()) {
        ([], &[month, day]) => (Some(month), Some(day)),
        // "1910-11" is a range of years, so a lone number is a month only where the text says so.
        ([], &[month])
            if tokens
                .iter()
                .any(|token| ["月", "월"].map(folded_hash).contains(&token.word)) =>
        {
            (Some(month), None)
        }
        (&[day, month], [])
            if day > 12 || day == month || tokens[year].before.has(Mark::Dot) && month <= 12 =>
        {
            (Some(month), Some(day))
        }
        (&[month, day], []) if day > 12 => (Some(month), Some(day)),
        _ => (None, None),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dates_are_read_as_far_as_they_are_certain() {
        let cases = [
            ("2004b", Some((2004, None, None, Some('b')))),
            ("2018, November 5", Some((2018, Some(11), Some(5), None))),
            ("3 févr. 2015", Some((2015, Some(2), Some(3), None))),
            ("09.06.2013", Some((2013, Some(6), Some(9), None))),
            ("2021-03-17", Some((2021, Some(3), Some(17), None))),
            ("12/25/1999", Some((1999, Some(12), Some(25), None))),
            ("03/04/2010", Some((2010, None, None, None))),
            ("1910-11", Some((1910, None, None, None))),
            ("1998年4月", Some((1998, Some(4), None, None))),
            ("in press", None),
        ];
        for (written, want) in cases {
            let date =
                Date::read(written).map(|date| (date.year, date.month, date.day, date.suffix));
            assert_eq!(date, want, "{written:?}");
        }
    }
}

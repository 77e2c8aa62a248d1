//! Widens a year to the month and the day beside it.

use std::ops::Range;

use parsrec_reference::tokens::{Token, month_number};

use super::alignment::Alignment;
use crate::records::date::DateParts;

/// The parts of a date that a run of tokens has shown so far.
#[derive(Default)]
struct Shown {
    has_month_name: bool,
    has_month_number: bool,
    has_day: bool,
}

impl Shown {
    /// Notes the part of `date` that `token` is. False if it is none that is still lacking.
    fn take(&mut self, token: &Token, date: DateParts) -> bool {
        let lacks_month = !self.has_month_name && !self.has_month_number;
        let is_number =
            |part: Option<u8>| token.is_number() && part.map(u32::from) == Some(token.number);
        if lacks_month && date.month.is_some() && month_number(token.word) == date.month {
            self.has_month_name = true;
        } else if !self.has_day && is_number(date.day) {
            self.has_day = true;
        } else if lacks_month && is_number(date.month) {
            self.has_month_number = true;
        } else {
            return false;
        }
        true
    }

    /// One number beside a year is more often a volume than a month.
    fn is_date(&self) -> bool {
        self.has_month_name || (self.has_month_number && self.has_day)
    }
}

impl Alignment {
    /// The tokens of a `year`, with the unclaimed month and day of `date` if they stand beside it.
    pub(super) fn with_month_and_day(&self, year: Range<usize>, date: DateParts) -> Range<usize> {
        let mut shown = Shown::default();
        let mut take =
            |index: usize| self.is_token_free(index) && shown.take(&self.tokens[index], date);
        let mut run = year.clone();
        while run.start > 0 && take(run.start - 1) {
            run.start -= 1;
        }
        while run.end < self.tokens.len() && take(run.end) {
            run.end += 1;
        }
        if shown.is_date() { run } else { year }
    }
}

//! How far the year, volume, issue and pages agree.

use parsrec_reference::Field;

use super::measures::same;
use crate::query::Query;
use crate::text::words::{first_number, letters};
use crate::work::Work;

/// How far the numbers agree. "Page" is the first page, and "in text" is anywhere in the reference.
#[derive(Clone, Debug)]
pub struct NumberAgreement {
    pub years_apart: Option<u32>,
    pub year_in_text: Option<bool>,
    pub same_volume: Option<bool>,
    pub volume_in_text: Option<bool>,
    pub same_issue: Option<bool>,
    pub same_page: Option<bool>,
    pub page_in_text: Option<bool>,
    pub pages_apart: Option<u32>,
    /// Whether the last pages end in the same digit, which is all that "341-9" gives of it.
    pub same_last_page: Option<bool>,
    pub recorded_page_digits: usize,
    pub cited_page_digits: usize,
}

impl NumberAgreement {
    /// Compares the numbers of a reference with those of a work.
    pub fn of(query: &Query<'_>, work: &Work) -> NumberAgreement {
        let volume = first_number(&work.volume);
        let page = first_number(&work.pages);
        let cited_page = query.number(Field::Pages);
        let cited_year = query
            .reference
            .year()
            .map(|year| year.to_string())
            .unwrap_or_default();
        let year = work.text(Field::Date);

        NumberAgreement {
            years_apart: distance(&cited_year, &year),
            year_in_text: is_in_text(&year, query),
            same_volume: same(query.number(Field::Volume), volume),
            volume_in_text: is_in_text(volume, query),
            same_issue: same(query.number(Field::Issue), first_number(&work.issue)),
            same_page: same(cited_page, page),
            page_in_text: is_in_text(page, query),
            pages_apart: distance(cited_page, page),
            same_last_page: same(
                last_digit(query.field(Field::Pages)),
                last_digit(&work.pages),
            ),
            recorded_page_digits: page.len(),
            cited_page_digits: cited_page.len(),
        }
    }

    /// How many of the recorded year, volume and page the reference has.
    pub fn count_in_text(&self) -> usize {
        let answers = [self.year_in_text, self.volume_in_text, self.page_in_text];
        answers
            .iter()
            .filter(|&&answer| answer == Some(true))
            .count()
    }
}

fn distance(left: &str, right: &str) -> Option<u32> {
    let left: u32 = left.parse().ok()?;
    let right: u32 = right.parse().ok()?;
    Some(left.abs_diff(right))
}

/// Words are searched too, since a scanner may have made letters of the digits.
fn is_in_text(number: &str, query: &Query<'_>) -> Option<bool> {
    let wanted = letters(number);
    if wanted.is_empty() {
        return None;
    }
    Some(query.numbers.contains(&wanted) || query.words.contains(&wanted))
}

/// The last character of a range of pages; empty for a single page.
fn last_digit(pages: &str) -> &str {
    let Some((_, last_page)) = pages.split_once(['-', '–']) else {
        return "";
    };
    &last_page[last_page.floor_char_boundary(last_page.len().saturating_sub(1))..]
}

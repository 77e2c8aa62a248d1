//! Renders a record with one of a convention's templates.

use std::ops::Range;

use fastrand::Rng;
use parsrec_formats::records::Record;
use parsrec_reference::Field;
use parsrec_reference::labels::{Example, LabelSet};

use super::convention::Convention;
use super::writer::{FieldTexts, Writer, YEAR_PLACEHOLDER, invent_value};
use crate::generate::random::{one_in, pick};
use crate::generate::work_kinds::WorkKind;
use crate::scheme::Draft;

/// The year of a record that has none.
const DEFAULT_YEAR: &str = "2001";
const YEARS_OF_READING: Range<u32> = 2005..2026;
/// One reference in so many starts with its number or key in the list.
const LIST_LABEL_ONE_IN: u8 = 5;
/// One range of pages in so many is shortened, as in "305-19".
const SHORTENED_PAGES_ONE_IN: u8 = 4;
const PAGE_DASHES: [&str; 7] = ["-", "-", "-", "–", "–", " - ", "--"];

/// `None` if the template that is drawn needs a field that the record lacks.
pub fn render(convention: &Convention, record: &Record, random: &mut Rng) -> Option<Example> {
    let kind = WorkKind::of(record.item_type);
    let year = record.year().unwrap_or(DEFAULT_YEAR);

    let mut fields = plain_values(record);
    add_name_lists(&mut fields, convention, record, random);
    fields.insert(Field::Date, write_date(convention, kind, year, random));
    fields.insert(Field::Accessed, invent_day_of_reading(convention, random));
    if let Some(pages) = record.get(Field::Pages) {
        fields.insert(Field::Pages, write_pages(pages, random));
    }

    let mut writer = Writer::new(convention, &fields, year);
    if one_in(random, LIST_LABEL_ONE_IN) {
        writer.write_one_of("list-label", random).ok()?;
    }
    writer.write_one_of(kind.template_key, random).ok()?;

    let mut draft = Draft::new(writer.text.trim_end());
    for span in &writer.spans {
        draft.paint(&span.bytes, span.labels);
    }
    Some(draft.finish(LabelSet::NO_FIELD))
}

/// The record's values as they are, apart from its names.
fn plain_values(record: &Record) -> FieldTexts {
    let mut fields = FieldTexts::default();
    for &field in Field::ALL {
        if let Some(value) = record.get(field)
            && !field.is_names()
        {
            fields.insert(field, value.to_owned());
        }
    }
    fields
}

fn add_name_lists(
    fields: &mut FieldTexts,
    convention: &Convention,
    record: &Record,
    random: &mut Rng,
) {
    let author_format = pick(random, &convention.name_formats);
    let drawn_format = if random.bool() {
        author_format
    } else {
        pick(random, &convention.name_formats)
    };
    let editor_format = convention.editor_format.as_ref().unwrap_or(drawn_format);

    if let Some(list) = author_format.write(&record.authors, random) {
        fields.insert(Field::Author, list);
    }
    if let Some(list) = editor_format.write(&record.editors, random) {
        fields.insert(Field::Editor, list);
    }
    if let Some(list) = editor_format.write(&record.translators, random) {
        fields.insert(Field::Translator, list);
    }
}

/// Mostly the bare year; at times with a letter, a month or a day.
fn write_date(convention: &Convention, kind: &WorkKind, year: &str, random: &mut Rng) -> String {
    let percentile = random.u8(..100);
    let list = match percentile {
        0..6 => return format!("{year}{}", random.char('a'..='d')),
        6..16 if kind.may_have_full_date => "month-date",
        16..20 if kind.may_have_full_date => "day-date",
        _ => return year.to_owned(),
    };
    invent_value(convention, list, random).replace(YEAR_PLACEHOLDER, year)
}

fn invent_day_of_reading(convention: &Convention, random: &mut Rng) -> String {
    let date = invent_value(convention, "day-date", random);
    let year = random.u32(YEARS_OF_READING);
    date.replace(YEAR_PLACEHOLDER, &year.to_string())
}

fn write_pages(pages: &str, random: &mut Rng) -> String {
    let Some((first, mut last)) = pages.split_once('-') else {
        return pages.to_owned();
    };
    if one_in(random, SHORTENED_PAGES_ONE_IN) {
        last = shorten_last_page(first, last);
    }
    let dash = pick(random, &PAGE_DASHES);
    format!("{first}{dash}{last}")
}

/// `last` without the leading digits that it shares with `first`. Its final digit always stays.
fn shorten_last_page<'a>(first: &str, last: &'a str) -> &'a str {
    if first.len() != last.len() || !last.is_ascii() {
        return last;
    }
    let shared = first
        .bytes()
        .zip(last.bytes())
        .take_while(|(left, right)| left == right)
        .count();
    &last[shared.min(last.len().saturating_sub(1))..]
}

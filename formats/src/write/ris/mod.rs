//! RIS, as Zotero, EndNote and Mendeley import it.

mod tags;

use std::io::{self, Write};

use parsrec_reference::{Field, Value};

use self::tags::{tag_of, type_code};
use super::definition::{Definition, Layout, PLAIN_TEXT};
use super::item::Item;
use super::options::RenderOptions;
use super::text::{inverted_name, printable};
use crate::csl::has_et_al;

pub(super) const DEFINITION: Definition = Definition {
    name: "ris",
    description: "RIS (.ris)",
    file_endings: &[".ris"],
    media_type: PLAIN_TEXT,
    render,
    layout: Layout::BARE,
};

/// The fields that are not written as they stand under one tag. The citation number is left out,
/// since it belongs to the list and not to the work.
const HANDLED_APART: [Field; 6] = [
    Field::Date,
    Field::Accessed,
    Field::Pages,
    Field::Arxiv,
    Field::Note,
    Field::CitationNumber,
];

fn render(item: &Item<'_>, _: &RenderOptions, out: &mut Vec<u8>) -> io::Result<()> {
    write_line("TY", type_code(item.reference.item_type()), out)?;
    write_line("ID", &item.id(), out)?;

    let mut unplaced = Vec::new();
    for value in item.reference.values() {
        if let Some(tag) = tag_of(value.field(), item.reference) {
            write_value(tag, value, out)?;
        } else if !HANDLED_APART.contains(&value.field()) {
            unplaced.push(value);
        }
    }
    write_dates(item, out)?;
    write_pages(item, out)?;
    write_notes(item, &unplaced, out)?;
    out.write_all(b"ER  - \r\n\r\n")
}

fn write_line(tag: &str, text: &str, out: &mut Vec<u8>) -> io::Result<()> {
    write!(out, "{tag}  - {}\r\n", printable(text))
}

/// Each name gets a line of its own.
fn write_value(tag: &str, value: &Value, out: &mut Vec<u8>) -> io::Result<()> {
    if !value.field().is_names() {
        return write_line(tag, value.text(), out);
    }
    for name in value.names() {
        write_line(tag, &inverted_name(name), out)?;
    }
    Ok(())
}

fn write_dates(item: &Item<'_>, out: &mut Vec<u8>) -> io::Result<()> {
    let reference = item.reference;
    if let Some(year) = reference.year() {
        write_line("PY", &year.to_string(), out)?;
    } else if let Some(text) = reference.text(Field::Date) {
        write_line("PY", text, out)?;
    }

    // The whole date is given only if it says more than the year.
    if let Some(date) = item.date(Field::Date, '/')
        && date.contains('/')
    {
        write_line("DA", &date, out)?;
    }

    if let Some(text) = reference.text(Field::Accessed) {
        let date = item.date(Field::Accessed, '/');
        write_line("Y2", date.as_deref().unwrap_or(text), out)?;
    }
    Ok(())
}

fn write_pages(item: &Item<'_>, out: &mut Vec<u8>) -> io::Result<()> {
    let Some(pages) = item.page_range() else {
        return Ok(());
    };
    write_line("SP", pages.first, out)?;
    if let Some(last) = pages.last {
        write_line("EP", last, out)?;
    }
    Ok(())
}

fn write_notes(item: &Item<'_>, unplaced: &[&Value], out: &mut Vec<u8>) -> io::Result<()> {
    let mut notes = Vec::new();
    if let Some(remarks) = item.remarks(unplaced) {
        notes.push(remarks);
    }
    if let Some(identifier) = item.reference.text(Field::Arxiv) {
        notes.push(format!("arXiv:{identifier}"));
    }
    // As a name of its own, "et al." would be imported as a person.
    if has_et_al(item.reference) {
        notes.push("The list of names ends in et al.".to_owned());
    }
    if notes.is_empty() {
        return Ok(());
    }
    write_line("N1", &notes.join("; "), out)
}

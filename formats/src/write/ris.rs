//! RIS, as Zotero, EndNote and Mendeley import it.

use std::io::{self, Write};

use parsrec_reference::{Field, ItemType, Value};

use super::definition::{Definition, Layout, PLAIN_TEXT};
use super::item::Item;
use super::options::RenderOptions;
use super::text::{inverted_name, printable};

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
    let item_type = item.reference.item_type();
    write_line("TY", type_code(item_type), out)?;
    write_line("ID", &item.id(), out)?;

    let mut unplaced = Vec::new();
    for value in item.reference.values() {
        if let Some(tag) = tag_of(value.field(), item_type) {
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

fn type_code(item_type: ItemType) -> &'static str {
    match item_type {
        ItemType::JournalArticle => "JOUR",
        ItemType::ConferencePaper => "CPAPER",
        ItemType::Chapter => "CHAP",
        ItemType::Book => "BOOK",
        ItemType::Thesis => "THES",
        ItemType::Report => "RPRT",
        ItemType::Preprint => "UNPB",
        ItemType::Webpage => "ELEC",
        ItemType::Dataset => "DATA",
        ItemType::Patent => "PAT",
        _ => "GEN",
    }
}

fn tag_of(field: Field, item_type: ItemType) -> Option<&'static str> {
    let is_book = item_type == ItemType::Book;
    Some(match field {
        Field::Author => "AU",
        Field::Editor if is_book => "A3",
        Field::Editor => "A2",
        Field::Translator => "A4",
        Field::Title => "TI",
        Field::Container => "T2",
        Field::Series if is_book => "T2",
        Field::Series => "T3",
        Field::Volume => "VL",
        Field::Issue => "IS",
        Field::Edition => "ET",
        Field::Publisher => "PB",
        Field::Place => "CY",
        Field::Genre => "M3",
        Field::Doi => "DO",
        Field::Isbn => "SN",
        Field::Url => "UR",
        Field::Pmid => "AN",
        _ => return None,
    })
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
    if notes.is_empty() {
        return Ok(());
    }
    write_line("N1", &notes.join("; "), out)
}

//! RIS, as Zotero, EndNote and Mendeley import it.

use parsrec_reference::Field::*;
use parsrec_reference::ItemType;

use super::table::inverted;
use super::{Item, printable};

pub fn record(item: &Item<'_>) -> String {
    let (reference, mut record) = (item.reference, String::new());
    let mut add = |tag: &str, value: &str| record += &format!("{tag}  - {}\r\n", printable(value));
    let kind = match reference.item_type() {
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
    };
    add("TY", kind);
    add("ID", &item.id());
    let mut notes = Vec::from_iter(item.remarks());
    for value in reference.values() {
        let tag = match value.field() {
            Author => "AU",
            Editor if kind == "BOOK" => "A3",
            Editor => "A2",
            Translator => "A4",
            Title => "TI",
            Container => "T2",
            Series if kind == "BOOK" => "T2",
            Series => "T3",
            Volume => "VL",
            Issue => "IS",
            Edition => "ET",
            Publisher => "PB",
            Place => "CY",
            Genre => "M3",
            Doi => "DO",
            Isbn => "SN",
            Url => "UR",
            Pmid => "AN",
            Arxiv => {
                notes.push(format!("arXiv:{}", value.text()));
                continue;
            }
            _ => continue,
        };
        match value.field().is_names() {
            true => value
                .names()
                .iter()
                .for_each(|name| add(tag, &inverted(name))),
            false => add(tag, value.text()),
        }
    }
    let written = |field| {
        item.date(field, "/")
            .or(reference.text(field).map(str::to_owned))
    };
    let (first, last) = item.page_range().unzip();
    let others = [
        (
            "PY",
            reference
                .year()
                .map(|year| year.to_string())
                .or_else(|| written(Date)),
        ),
        ("DA", item.date(Date, "/").filter(|date| date.contains('/'))),
        ("Y2", written(Accessed)),
        ("SP", first.map(str::to_owned)),
        ("EP", last.flatten().map(str::to_owned)),
        ("N1", (!notes.is_empty()).then(|| notes.join("; "))),
    ];
    others
        .iter()
        .for_each(|(tag, value)| value.iter().for_each(|value| add(tag, value)));
    record + "ER  - \r\n\r\n"
}

//! BibTeX and BibLaTeX.

use std::io::{self, Write};

use parsrec_reference::text::fold;
use parsrec_reference::{Field, ItemType, Reference, Value};

use super::citation_key::citation_key;
use super::definition::{Definition, Layout};
use super::item::Item;
use super::latex::{braced, escaped, name_list, verbatim};

const MEDIA_TYPE: &str = "application/x-bibtex; charset=utf-8";
const LAYOUT: Layout = Layout {
    has_citation_keys: true,
    ..Layout::BARE
};

pub(super) const BIBTEX: Definition = Definition {
    name: "bibtex",
    description: "BibTeX (.bib)",
    file_endings: &[".bib", ".bibtex"],
    media_type: MEDIA_TYPE,
    render: |item, _, out| render(item, Dialect::BibTeX, out),
    layout: LAYOUT,
};

pub(super) const BIBLATEX: Definition = Definition {
    name: "biblatex",
    description: "BibLaTeX (.biblatex)",
    file_endings: &[".biblatex"],
    media_type: MEDIA_TYPE,
    render: |item, _, out| render(item, Dialect::BibLaTeX, out),
    layout: LAYOUT,
};

const MONTH_MACROS: [&str; 12] = [
    "jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec",
];

/// Parts of a folded genre that mark a master's thesis.
const MASTERS_WORDS: [&str; 6] = [
    "master", "msc", "mestrado", "maestria", "diplom", "magister",
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Dialect {
    BibTeX,
    BibLaTeX,
}

impl Dialect {
    /// This dialect's word, of the two that are given.
    fn choose(self, bibtex: &'static str, biblatex: &'static str) -> &'static str {
        match self {
            Dialect::BibTeX => bibtex,
            Dialect::BibLaTeX => biblatex,
        }
    }
}

fn render(item: &Item<'_>, dialect: Dialect, out: &mut Vec<u8>) -> io::Result<()> {
    let entry = Entry::new(item, dialect, &citation_key(item.reference));
    out.write_all(entry.finish().as_bytes())
}

/// An entry that more fields can be added to.
pub(super) struct Entry<'a> {
    item: &'a Item<'a>,
    dialect: Dialect,
    text: String,
    /// The values that BibTeX has no field for.
    unplaced: Vec<&'a Value>,
}

impl<'a> Entry<'a> {
    /// An entry with all the values of `item`.
    pub fn new(item: &'a Item<'a>, dialect: Dialect, key: &str) -> Entry<'a> {
        let mut entry = Entry {
            item,
            dialect,
            text: format!("@{}{{{key},\n", entry_type(item.reference, dialect)),
            unplaced: Vec::new(),
        };
        for value in item.reference.values() {
            entry.add_value(value);
        }
        if let Some(remarks) = item.remarks(&entry.unplaced) {
            entry.add("note", &escaped(&remarks));
        }
        entry
    }

    /// Adds a field whose value is escaped already.
    pub fn add(&mut self, name: &str, value: &str) {
        self.text.extend(["  ", name, " = {", value, "},\n"]);
    }

    /// Closes the entry.
    pub fn finish(mut self) -> String {
        // BibLaTeX has the month in its date. In BibTeX it is a macro, so it takes no braces.
        if self.dialect == Dialect::BibTeX
            && let Some(date) = self.item.reference.get(Field::Date).and_then(Value::date)
            && let Some(month) = date.month
        {
            let name = MONTH_MACROS[usize::from(month) - 1];
            self.text.extend(["  month = ", name, ",\n"]);
        }
        self.text + "}\n\n"
    }

    fn add_value(&mut self, value: &'a Value) {
        let dialect = self.dialect;
        let text = escaped(value.text());
        match value.field() {
            Field::Author => self.add("author", &name_list(value.names())),
            Field::Editor => self.add("editor", &name_list(value.names())),
            Field::Translator => self.add("translator", &name_list(value.names())),
            // The second pair of braces keeps styles from changing the case.
            Field::Title => self.add("title", &braced(&text)),
            Field::Container => self.add_container(&text),
            Field::Series => self.add("series", &braced(&text)),
            Field::Date => self.add_date(value),
            Field::Volume => self.add("volume", &text),
            Field::Issue => self.add("number", &text),
            Field::Pages => self.add("pages", &text.replace('-', "--")),
            Field::Edition => self.add("edition", &text),
            Field::Publisher => self.add_publisher(&text),
            Field::Place => self.add_list_of_one(dialect.choose("address", "location"), &text),
            Field::Genre => self.add("type", &text),
            Field::Doi => self.add("doi", &verbatim(value.text())),
            Field::Url => self.add("url", &verbatim(value.text())),
            Field::Isbn => self.add("isbn", &text),
            Field::Pmid => self.add("pmid", &text),
            Field::Arxiv => self.add_arxiv(value.text()),
            Field::Accessed => {
                let date = self.item.date(Field::Accessed, '-');
                self.add("urldate", &date.unwrap_or(text));
            }
            // The note is among the remarks, and the number belongs to the list, not to the work.
            Field::Note | Field::CitationNumber => {}
            _ => self.unplaced.push(value),
        }
    }

    fn add_container(&mut self, text: &str) {
        let dialect = self.dialect;
        match self.item.reference.item_type() {
            ItemType::JournalArticle => self.add(dialect.choose("journal", "journaltitle"), text),
            ItemType::Chapter | ItemType::ConferencePaper => self.add("booktitle", &braced(text)),
            _ => self.add(dialect.choose("howpublished", "booktitle"), &braced(text)),
        }
    }

    fn add_date(&mut self, value: &Value) {
        if self.dialect == Dialect::BibLaTeX
            && let Some(date) = self.item.date(Field::Date, '-')
        {
            self.add("date", &date);
        } else if let Some(date) = value.date() {
            self.add("year", &date.year.to_string());
        } else {
            self.add("year", &escaped(value.text()));
        }
    }

    fn add_publisher(&mut self, text: &str) {
        let name = match self.item.reference.item_type() {
            ItemType::Thesis => self.dialect.choose("school", "institution"),
            ItemType::Report => "institution",
            _ => "publisher",
        };
        self.add_list_of_one(name, text);
    }

    /// BibLaTeX reads publishers and places as lists, and would cut "Orr and Sons" in two.
    fn add_list_of_one(&mut self, name: &str, text: &str) {
        if self.dialect == Dialect::BibLaTeX && text.contains(" and ") {
            self.add(name, &braced(text));
        } else {
            self.add(name, text);
        }
    }

    fn add_arxiv(&mut self, identifier: &str) {
        self.add("eprint", identifier);
        match self.dialect {
            Dialect::BibTeX => self.add("archiveprefix", "arXiv"),
            Dialect::BibLaTeX => self.add("eprinttype", "arxiv"),
        }
    }
}

fn entry_type(reference: &Reference, dialect: Dialect) -> &'static str {
    match reference.item_type() {
        ItemType::JournalArticle => "article",
        ItemType::ConferencePaper => "inproceedings",
        ItemType::Chapter => "incollection",
        ItemType::Book => "book",
        ItemType::Thesis if is_masters(reference) => dialect.choose("mastersthesis", "thesis"),
        ItemType::Thesis => dialect.choose("phdthesis", "thesis"),
        ItemType::Report => dialect.choose("techreport", "report"),
        ItemType::Webpage | ItemType::Preprint => dialect.choose("misc", "online"),
        ItemType::Dataset => dialect.choose("misc", "dataset"),
        ItemType::Patent => dialect.choose("misc", "patent"),
        _ => "misc",
    }
}

fn is_masters(reference: &Reference) -> bool {
    let genre = fold(reference.text(Field::Genre).unwrap_or_default());
    MASTERS_WORDS.iter().any(|word| genre.contains(word))
}

//! One entry, field by field.

use parsrec_reference::text::is_dash;
use parsrec_reference::{Field, ItemType, Value};

use super::dialect::Dialect;
use super::names::field_name;
use crate::write::item::Item;
use crate::write::kinds::is_type_mark;
use crate::write::latex::{braced, escaped, name_list, verbatim};

const MONTH_MACROS: [&str; 12] = [
    "jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec",
];

/// An entry that more fields can be added to.
pub struct Entry<'a> {
    item: &'a Item<'a>,
    dialect: Dialect,
    text: String,
    /// The values that go in the note.
    unplaced: Vec<&'a Value>,
}

impl<'a> Entry<'a> {
    /// An entry with all the values of `item`.
    pub fn new(item: &'a Item<'a>, dialect: Dialect, key: &str) -> Entry<'a> {
        let mut entry = Entry {
            item,
            dialect,
            text: format!("@{}{{{key},\n", dialect.entry_type(item.reference)),
            unplaced: Vec::new(),
        };
        if let Some(subtype) = dialect.entry_subtype(item.reference.item_type()) {
            entry.add("entrysubtype", subtype);
        }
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
        match value.field() {
            Field::Date => self.add_date(value),
            Field::Accessed => {
                let date = self.item.date(Field::Accessed, '-');
                self.add("urldate", &date.unwrap_or_else(|| escaped(value.text())));
            }
            Field::Arxiv => self.add_arxiv(value.text()),
            Field::Medium if is_type_mark(value.text()) => self.add_type_mark(value.text()),
            // The note is among the remarks, and the number belongs to the list, not to the work.
            Field::Note | Field::CitationNumber => {}
            _ => self.add_under_its_name(value),
        }
    }

    fn add_under_its_name(&mut self, value: &'a Value) {
        let reference = self.item.reference;
        let Some(name) = field_name(value.field(), reference, self.dialect) else {
            return self.unplaced.push(value);
        };
        let Some(content) = self.content(name, value) else {
            return self.unplaced.push(value);
        };
        self.add(name, &content);

        let is_also_in_note = match value.field() {
            // BibTeX's styles print the number of a report, but not that of a patent.
            Field::Number => {
                self.dialect == Dialect::BibTeX && reference.item_type() != ItemType::Report
            }
            // Of a range of days, the field has only the first.
            Field::EventDate => value.text() != content && value.text().contains(is_dash),
            _ => false,
        };
        if is_also_in_note {
            self.unplaced.push(value);
        }
    }

    /// `value` as the field `name` holds it. BibLaTeX refuses a date that has no year.
    fn content(&self, name: &str, value: &Value) -> Option<String> {
        let field = value.field();
        if field.is_date() {
            return self.item.date(field, '-');
        }
        if field.is_names() {
            let ending = if value.has_et_al() { " and others" } else { "" };
            return Some(name_list(value.names()) + ending);
        }

        let text = escaped(value.text());
        Some(match name {
            // The second pair of braces keeps styles from changing the case.
            "title" | "booktitle" | "series" | "howpublished" | "eventtitle" | "origtitle" => {
                braced(&text)
            }
            // BibLaTeX reads these as lists, and would cut "Orr and Sons" in two.
            "publisher" | "institution" | "organization" | "location"
                if self.dialect == Dialect::BibLaTeX && text.contains(" and ") =>
            {
                braced(&text)
            }
            "pages" => text.replace('-', "--"),
            "doi" | "url" => verbatim(value.text()),
            _ => text,
        })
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

    fn add_arxiv(&mut self, identifier: &str) {
        self.add("eprint", identifier);
        match self.dialect {
            Dialect::BibTeX => self.add("archiveprefix", "arXiv"),
            Dialect::BibLaTeX => self.add("eprinttype", "arxiv"),
        }
    }

    /// The styles for GB/T 7714 take the two halves of "EB/OL" from two fields.
    fn add_type_mark(&mut self, text: &str) {
        let Some((mark, carrier)) = text.split_once('/') else {
            return self.add("mark", text);
        };
        self.add("mark", mark);
        self.add("medium", &escaped(carrier));
    }
}

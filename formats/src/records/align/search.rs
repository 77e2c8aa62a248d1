//! Looks for all the values of a record, in an order that keeps one from taking another's place.

use std::ops::Range;

use parsrec_reference::tokens::bytes_of;
use parsrec_reference::{Field, Labelling};

use super::alignment::Alignment;
use crate::records::record::Record;

/// Long values go first, so that a year or volume is not found inside the title.
const LONG_FIELDS: [Field; 6] = [
    Field::Title,
    Field::Container,
    Field::Series,
    Field::Doi,
    Field::Url,
    Field::Arxiv,
];
/// These go next if they are several words, since they may hold a place, a year or a number.
const PHRASE_FIELDS: [Field; 7] = [
    Field::OriginalTitle,
    Field::EventTitle,
    Field::EventDate,
    Field::Number,
    Field::Version,
    Field::ArchiveLocation,
    Field::Issn,
];
/// These go next. Then come the other lists of names, and last any field that is not listed.
const SHORT_FIELDS: [Field; 13] = [
    Field::Publisher,
    Field::Place,
    Field::Genre,
    Field::Pages,
    Field::Date,
    Field::Volume,
    Field::Issue,
    Field::Edition,
    Field::Isbn,
    Field::Pmid,
    Field::Accessed,
    Field::CitationNumber,
    Field::Note,
];
/// A shorter name of a language is a code, such as "en".
const MIN_LANGUAGE_NAME_BYTES: usize = 4;

impl Record {
    /// The record's values as spans of `text`. A value that the text does not contain is dropped.
    pub fn locate(&self, text: &str, confidence: f32) -> Labelling {
        let mut labelling = Labelling::new();
        for &field in Field::ALL {
            labelling.set(field, 0..0, confidence);
        }

        let alignment = Alignment::of(text, self);
        for (field, run) in alignment.found {
            let bytes = bytes_of(&alignment.tokens[run]).unwrap_or_default();
            labelling.set(field, bytes, confidence);
        }
        labelling
    }
}

impl Alignment {
    /// Looks for each value of `record` in `text`.
    pub fn of(text: &str, record: &Record) -> Alignment {
        let mut alignment = Alignment::new(text);
        match alignment.find_names(&record.authors) {
            Some(run) => alignment.found.push((Field::Author, run)),
            None if record.authors.is_empty() => {}
            None => alignment.missing = Field::Author.into(),
        }

        for field in LONG_FIELDS {
            alignment.place_value(record, field);
        }
        for field in PHRASE_FIELDS {
            alignment.place_phrase(record, field);
        }
        for field in SHORT_FIELDS {
            alignment.place_value(record, field);
        }
        for &field in Field::ALL.iter().filter(|&&field| field != Field::Author) {
            if let Some(run) = alignment.find_names(record.names(field)) {
                alignment.found.push((field, run));
            }
        }
        for &field in Field::ALL {
            alignment.place_value(record, field);
        }
        alignment.widen_dates(record);
        alignment
    }

    /// Claims the tokens of a value, or notes that it is missing, unless either was done before.
    fn place_value(&mut self, record: &Record, field: Field) {
        let Some(value) = record.get(field) else {
            return;
        };
        let is_found = self.found.iter().any(|(found, _)| *found == field);
        let is_code = field == Field::Language && is_language_code(value);
        if is_found || is_code || self.missing.contains(field) {
            return;
        }
        match self.find_value(field, value) {
            Some(run) => self.found.push((field, run)),
            None => self.missing = self.missing | field,
        }
    }

    /// Claims a value of several words, unless that would leave the reference without its year.
    fn place_phrase(&mut self, record: &Record, field: Field) {
        if let Some(value) = record.get(field)
            && let Some(run) = self.find_value(field, value)
            && run.len() > 1
            && !self.holds_only_year(record, &run)
        {
            self.found.push((field, run));
        }
    }

    fn holds_only_year(&self, record: &Record, run: &Range<usize>) -> bool {
        let Some(year) = record.year() else {
            return false;
        };
        let mut years = self.find(year).peekable();
        years.peek().is_some() && years.all(|year| run.contains(&year.start))
    }

    /// This comes last, so that a volume is not taken for a month.
    fn widen_dates(&mut self, record: &Record) {
        for index in 0..self.found.len() {
            let (field, run) = self.found[index].clone();
            if field.is_date()
                && run.len() == 1
                && let Some(date) = record.date(field)
            {
                self.found[index] = (field, self.with_month_and_day(run, date));
            }
        }
    }
}

/// Whether it is such as "en" or "pt-BR". No reference writes those, but some are words.
fn is_language_code(value: &str) -> bool {
    let language = value.split(['-', '_']).next().unwrap_or(value);
    language.is_ascii() && language.len() < MIN_LANGUAGE_NAME_BYTES
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::records::record::Person;

    #[test]
    fn values_are_found_as_the_text_writes_them_and_invented_ones_dropped() {
        let text = "Orr, K.T. (1999). Moats of 1999 and their main-tenance. Dig 4(4), 714–23. \
                    https://doi.org/10.5555/dig.4";
        let mut record = Record::default();
        record.authors.push(Person {
            family: "Orr".into(),
            given: "Karin T".into(),
        });
        record.set(Field::Title, "MOATS OF 1999 AND THEIR MAINTENANCE");
        record.set(Field::Date, "1999-05");
        record.set(Field::Pages, "714--723");
        record.set(Field::Doi, "10.5555/dig.4");
        record.set(Field::Publisher, "Fell Press");

        let labelling = record.locate(text, 1.0);
        let found: Vec<&str> = labelling.spans().map(|(_, bytes)| &text[bytes]).collect();
        let expected = [
            "Orr, K.T",
            "Moats of 1999 and their main-tenance",
            "1999",
            "714–23",
            "https://doi.org/10.5555/dig.4",
        ];
        assert_eq!(found, expected);
    }

    /// The text at which `field` is found, for a record with these values.
    fn found<'a>(text: &'a str, values: &[(Field, &str)], field: Field) -> Option<&'a str> {
        let mut record = Record::default();
        for &(field, value) in values {
            record.set(field, value);
        }
        Some(&text[record.locate(text, 1.0).span(field)?])
    }

    #[test]
    fn a_date_takes_in_its_month_and_day() {
        let cases = [
            ("Moats. 5 March 2019.", "5 March 2019"),
            ("Moats (2019, March 5).", "2019, March 5"),
            ("Moats. 05.03.2019.", "05.03.2019"),
            ("Moats. Dig 2019;3:7.", "2019"),
            ("Moats. April 2019.", "2019"),
        ];
        for (text, want) in cases {
            for field in [Field::Date, Field::EventDate, Field::OriginalDate] {
                assert_eq!(found(text, &[(field, "2019-03-05")], field), Some(want));
            }
        }
    }

    #[test]
    fn a_number_keeps_its_year_unless_it_is_the_only_one() {
        let values = [(Field::Number, "MR-2019-4"), (Field::Date, "2019")];
        assert_eq!(
            found("Moats. MR-2019-4, 2019.", &values, Field::Number),
            Some("MR-2019-4")
        );
        assert_eq!(
            found("Moats. MR-2019-4.", &values, Field::Date),
            Some("2019")
        );
    }

    #[test]
    fn the_code_of_a_language_is_not_looked_for() {
        let values = [(Field::Language, "en")];
        assert_eq!(
            found("Fosos. En: Castillos.", &values, Field::Language),
            None
        );
    }

    #[test]
    fn every_list_of_names_is_looked_for() {
        for &field in Field::ALL.iter().filter(|field| field.is_names()) {
            let mut record = Record::default();
            record.add_name(field, Person::literal("Quist"));
            assert_eq!(record.locate("See Quist.", 1.0).span(field), Some(4..9));
        }
    }

    /// A new row in the table of fields must pass this with no change here.
    #[test]
    fn every_field_of_a_record_is_looked_for() {
        for &field in Field::ALL.iter().filter(|field| !field.is_names()) {
            let mut record = Record::default();
            record.set(field, "Quist");
            let labelling = record.locate("See Quist.", 1.0);
            assert_eq!(labelling.span(field), Some(4..9), "{field}");
        }
    }
}

//! Makes the record to render: a real one where there is one, completed with invented values.

use fastrand::Rng;
use parsrec_formats::records::{Person, Record};
use parsrec_reference::Field::{self, Container, Date, Series, Title, Volume};
use parsrec_reference::ItemType::{self, Book, Chapter, ConferencePaper, JournalArticle};
use parsrec_reference::tokens::{Cues, tokenize};

use super::conventions::{ENGLISH, FieldSource, Script};
use super::random::{chance, index_below, pick};
use super::write::{Voice, draw_title, in_manner, invent_value};

/// How often a real record gives way to an invented one, unless it is in English.
const REPLACED_RECORD_PERCENT: u8 = 40;
/// How often a real value gives way to an invented one, which may have a rarer form.
const REPLACED_VALUE_PERCENT: u8 = 12;
/// The same for a journal or proceedings, of which the records have too few.
const REPLACED_CONTAINER_PERCENT: u8 = 45;

/// How often people are invented, and not taken from a record, in English and in other languages
/// of the Latin script.
const INVENTED_ENGLISH_NAMES_PERCENT: u8 = 25;
const INVENTED_NAMES_PERCENT: u8 = 70;
const NAME_COUNTS: [usize; 12] = [1, 1, 1, 1, 2, 2, 2, 3, 3, 4, 5, 7];
const MAX_EDITORS: usize = 4;
const NAME_SUFFIX_PERCENT: u8 = 2;
const NAME_SUFFIXES: [&str; 4] = [" Jr.", " Jr", " III", " Sr."];

const DECORATED_ENGLISH_TITLE_PERCENT: u8 = 12;
const DECORATED_TITLE_PERCENT: u8 = 30;
/// A title of this length or more is not decorated.
const LONG_TITLE_BYTES: usize = 100;
const CAPITALISED_TITLE_PERCENT: u8 = 15;

/// A work of this type, with the fields that its convention gives it.
pub(super) fn record(voice: Voice<'_>, item_type: ItemType, random: &mut Rng) -> Record {
    let voice = voice.of_work();
    let mut real = voice.material.pool.draw(voice.work.code, item_type, random);
    if !voice.work.is_english() && chance(random, REPLACED_RECORD_PERCENT) {
        real = None;
    }
    let year = match real.and_then(Record::year) {
        Some(year) => year.to_owned(),
        None => recent_year(voice, random).to_string(),
    };

    let mut inventor = Inventor {
        voice,
        real,
        year,
        random,
        record: Record::new(item_type),
    };
    inventor.record.set(Date, &inventor.year);
    for source in voice.work.fields_of(item_type) {
        inventor.fill(source);
    }
    inventor.vary();
    inventor.record
}

/// The latest of a few years, since recent works are cited more.
fn recent_year(voice: Voice<'_>, random: &mut Rng) -> u32 {
    let years: [u32; 4] = std::array::from_fn(|_| random.u32(voice.work.years()));
    years.into_iter().fold(0, u32::max)
}

/// A record that is being made, and what it is made from.
struct Inventor<'a> {
    voice: Voice<'a>,
    real: Option<&'a Record>,
    year: String,
    random: &'a mut Rng,
    record: Record,
}

impl Inventor<'_> {
    fn chance(&mut self, percent: u8) -> bool {
        chance(self.random, percent)
    }

    fn invent(&mut self, list: &str) -> String {
        invent_value(self.voice, list, &self.year, self.random)
    }

    /// Gives the record a field, with the chance of `source`, unless it has that field already.
    fn fill(&mut self, source: &FieldSource) {
        let field = source.field;
        let is_filled = self.record.get(field).is_some() || !self.record.names(field).is_empty();
        if is_filled || !self.chance(source.percent) {
            return;
        }
        if !field.is_names() {
            let value = self.value(source);
            self.record.set(field, &value);
            return;
        }
        let people = self.names(source);
        if let Some(names) = self.record.names_mut(field) {
            *names = people;
        }
    }

    fn value(&mut self, source: &FieldSource) -> String {
        let is_periodical = matches!(self.record.item_type, JournalArticle | ConferencePaper);
        let replaced_percent = match source.field {
            Title => 0,
            Container if is_periodical => REPLACED_CONTAINER_PERCENT,
            _ => REPLACED_VALUE_PERCENT,
        };
        let value = match self.real.and_then(|real| real.get(source.field)) {
            Some(value) if !self.chance(replaced_percent) => value.to_owned(),
            _ => self.invent(source.list),
        };
        if source.list == "real-title" {
            self.decorated(value)
        } else {
            value
        }
    }

    /// At times adds a subtitle or the like, since real titles hold the dots, commas, years and
    /// brackets that also divide fields.
    fn decorated(&mut self, mut title: String) -> String {
        let is_english = self.voice.work.is_english();
        let percent = if is_english {
            DECORATED_ENGLISH_TITLE_PERCENT
        } else {
            DECORATED_TITLE_PERCENT
        };
        let has_decorations = self.voice.work.templates("decoration").is_some();
        let is_suitable = title.len() < LONG_TITLE_BYTES && !title.ends_with('?');

        if has_decorations && is_suitable && self.chance(percent) {
            let other_title = draw_title(self.voice, &self.year, self.random);
            let decoration = self.invent("decoration");
            title = decoration
                .replace("OTHER", &other_title)
                .replace("TITLE", &title);
        }
        if is_english && self.chance(CAPITALISED_TITLE_PERCENT) {
            title = in_manner(&title, "capitalised");
        }
        title
    }

    fn names(&mut self, source: &FieldSource) -> Vec<Person> {
        let most = match source.list {
            "person" => 1,
            "people" if source.field == Field::Author => usize::MAX,
            "people" => MAX_EDITORS,
            organisations => return vec![Person::literal(&self.invent(organisations))],
        };
        let mut people = self.people(source.field);
        people.truncate(most);
        people
    }

    fn people(&mut self, field: Field) -> Vec<Person> {
        let invented_percent = match self.voice.work.script {
            Script::Latin if self.voice.work.is_english() => INVENTED_ENGLISH_NAMES_PERCENT,
            Script::Latin => INVENTED_NAMES_PERCENT,
            _ => 100,
        };
        if !self.chance(invented_percent) {
            let own = self.real.map_or(&[][..], |real| real.names(field));
            if !own.is_empty() {
                return own.to_vec();
            }
            let item_type = *pick(self.random, &[Book, Chapter, ConferencePaper]);
            let other = self
                .voice
                .material
                .pool
                .draw(ENGLISH, item_type, self.random);
            if let Some(other) = other.filter(|other| !other.authors.is_empty()) {
                return other.authors.clone();
            }
        }

        let count = *pick(self.random, &NAME_COUNTS);
        let mut people = Vec::new();
        for _ in 0..count {
            people.push(Person {
                family: self.invent("family"),
                given: self.invent("given"),
            });
        }
        people
    }

    fn vary(&mut self) {
        let author_count = self.record.authors.len();
        if self.voice.work.is_english() && author_count > 0 && self.chance(NAME_SUFFIX_PERCENT) {
            let author = &mut self.record.authors[index_below(self.random, author_count)];
            if !author.is_literal() {
                author.family += *pick(self.random, &NAME_SUFFIXES);
            }
        }

        let container = tokenize(self.record.get(Container).unwrap_or_default());
        let names_meeting = container.iter().any(|token| token.is(Cues::MEETING));
        if self.record.item_type == Chapter && names_meeting {
            self.record.item_type = ConferencePaper;
        }

        // Most books in a series have a number in it, and few others have a volume.
        let is_book = matches!(self.record.item_type, Book | Chapter | ConferencePaper);
        if is_book && self.record.get(Series).is_some() && self.random.bool() {
            let number = self.invent("series-number");
            self.record.set(Volume, &number);
        }
    }
}

//! Makes one record of a random kind, for a list in a given language.

use std::ops::Range;

use fastrand::Rng;
use parsrec_formats::records::{Person, Record};
use parsrec_reference::Field::{self, *};
use parsrec_reference::ItemType::{Book, Chapter, JournalArticle};

use super::pool::Pool;
use crate::generate::conventions::{Convention, ENGLISH, invent_value};
use crate::generate::random::{chance, index_below, one_in, pick};
use crate::generate::work_kinds::WorkKind;

/// Lists in every language of the Latin script cite works in English: one work in so many.
const ENGLISH_WORK_ONE_IN: u8 = 4;
/// One real record in so many that is not in English gives way to an invented one.
const REPLACED_RECORD_ONE_IN: u8 = 3;

/// How often a title or a list of names is invented in a language other than English.
const INVENTED_TITLE_PERCENT: u8 = 60;
const INVENTED_NAMES_PERCENT: u8 = 35;

const DECORATED_ENGLISH_TITLE_PERCENT: u8 = 12;
const DECORATED_TITLE_PERCENT: u8 = 35;
/// A title of this length or more is not decorated.
const LONG_TITLE_BYTES: usize = 90;

const TRANSLATOR_PERCENT: u8 = 7;
const PAGE_RANGE_PERCENT: u8 = 90;
const NAME_SUFFIX_PERCENT: u8 = 2;

const YEARS: Range<u32> = 1930..2026;
const FIRST_PAGES: Range<u32> = 1..600;
const FURTHER_PAGE_COUNTS: Range<u32> = 1..40;
const NAME_COUNTS: [usize; 8] = [1, 1, 1, 1, 2, 2, 3, 4];
const NAME_SUFFIXES: [&str; 4] = [" Jr.", " Jr", " III", " Sr."];

/// How often each field is left out of a record that has it.
const OMISSION_PERCENTS: &[(Field, u8)] = &[
    (Doi, 60),
    (Issue, 15),
    (Pages, 4),
    (Place, 8),
    (Publisher, 8),
    (Series, 40),
    (Isbn, 50),
    (Url, 30),
];

/// A real record if one is drawn, or else an invented one, with the fields that its kind needs.
pub fn record(pool: &Pool, convention: &Convention, random: &mut Rng) -> Record {
    let kind = WorkKind::draw(random);
    let work_language = if convention.has_latin_script && one_in(random, ENGLISH_WORK_ONE_IN) {
        ENGLISH
    } else {
        convention.language
    };
    let mut inventor = Inventor {
        pool,
        convention,
        work_language,
        kind,
        random,
        record: Record::new(kind.item_type),
    };

    match inventor.draw_real_record() {
        Some(record) => inventor.record = record,
        None => inventor.invent_main_fields(),
    }
    inventor.decorate(Title);
    if kind.item_type == Chapter {
        inventor.decorate(Container);
    }
    inventor.complete();
    inventor.vary();
    inventor.record
}

/// A record that is being made, and what it is made from.
struct Inventor<'a> {
    pool: &'a Pool,
    /// The convention of the list that cites the work.
    convention: &'a Convention,
    /// The language of the work itself.
    work_language: &'static str,
    kind: &'static WorkKind,
    random: &'a mut Rng,
    record: Record,
}

impl Inventor<'_> {
    fn chance(&mut self, percent: u8) -> bool {
        chance(self.random, percent)
    }

    fn invent(&mut self, list: &str) -> String {
        invent_value(self.convention, list, self.random)
    }

    fn has(&self, field: Field) -> bool {
        self.record.get(field).is_some()
    }

    fn remove(&mut self, field: Field) {
        self.record.set(field, "");
    }

    /// Fills `field` from the convention's `list`, with that chance, unless the record has it.
    fn fill(&mut self, field: Field, list: &str, percent: u8) {
        if !self.has(field) && self.chance(percent) {
            let value = self.invent(list);
            self.record.set(field, &value);
        }
    }

    fn draw_real_record(&mut self) -> Option<Record> {
        let item_type = self.kind.item_type;
        let record = self.pool.draw(self.work_language, item_type, self.random)?;
        if self.work_language != ENGLISH && one_in(self.random, REPLACED_RECORD_ONE_IN) {
            return None;
        }
        Some(record.clone())
    }

    fn invent_main_fields(&mut self) {
        let title = self.draw_title();
        self.record.set(Title, &title);
        let year = self.random.u32(YEARS);
        self.record.set(Date, &year.to_string());
        self.record.authors = self.draw_people();

        if self.kind.is_in_edited_book {
            let book_title = self.draw_title();
            self.record.set(Container, &book_title);
            self.record.editors = self.draw_people();
        }
    }

    /// The title of a real record, or an invented one. English has no list to invent titles from.
    fn draw_title(&mut self) -> String {
        let is_invented = self.work_language != ENGLISH && self.chance(INVENTED_TITLE_PERCENT);
        let item_type = *pick(self.random, &[JournalArticle, Book, Chapter]);
        let real = self.pool.draw(self.work_language, item_type, self.random);

        let source = match real {
            Some(record) if !is_invented => record,
            _ if self.convention.is_english() => self.pool.any(self.random),
            _ => return self.invent("title"),
        };
        source.get(Title).unwrap_or_default().to_owned()
    }

    /// The few invented names of a language would be learned by heart, so where the script allows
    /// it most are taken from real records.
    fn draw_people(&mut self) -> Vec<Person> {
        let are_invented = !self.convention.is_english()
            && (!self.convention.has_latin_script || self.chance(INVENTED_NAMES_PERCENT));
        if are_invented {
            return self.invent_people();
        }

        let item_type = *pick(self.random, &[Book, Chapter]);
        let source = match self.pool.draw(ENGLISH, item_type, self.random) {
            Some(record) => record,
            None => self.pool.any(self.random),
        };
        source.authors.clone()
    }

    fn invent_people(&mut self) -> Vec<Person> {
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

    /// At times adds a subtitle or the like, since real titles hold the dots, commas, years and
    /// brackets that also divide fields.
    fn decorate(&mut self, field: Field) {
        let Some(title) = self.record.get(field).map(str::to_owned) else {
            return;
        };
        let percent = if self.convention.is_english() {
            DECORATED_ENGLISH_TITLE_PERCENT
        } else {
            DECORATED_TITLE_PERCENT
        };
        let is_suitable = title.len() < LONG_TITLE_BYTES && !title.ends_with('?');

        if is_suitable && self.chance(percent) {
            let other_title = self.draw_title();
            let decorated = self
                .invent("decoration")
                .replace("OTHER", &other_title)
                .replace("TITLE", &title);
            self.record.set(field, &decorated);
        }
    }

    /// Adds the fields that works of the kind have.
    fn complete(&mut self) {
        let kind = self.kind;
        for fill in kind.fills {
            let percent = fill.percent_in(self.convention.language);
            self.fill(fill.field, fill.list, percent);
        }
        if kind.may_be_translated && self.chance(TRANSLATOR_PERCENT) {
            self.record.translators = self.draw_people();
        }
        if kind.has_page_range && !self.has(Pages) && self.chance(PAGE_RANGE_PERCENT) {
            let first = self.random.u32(FIRST_PAGES);
            let last = first + self.random.u32(FURTHER_PAGE_COUNTS);
            self.record.set(Pages, &format!("{first}-{last}"));
        }
        self.fill(Url, "url", kind.url_percent);

        if self.record.authors.is_empty() || self.chance(kind.organisation_percent) {
            let organisation = Person {
                family: self.invent("organisation"),
                given: String::new(),
            };
            self.record.authors = vec![organisation];
        }
    }

    /// Leaves fields out, and gives some the rarer forms that trip parsers.
    fn vary(&mut self) {
        for &(field, percent) in OMISSION_PERCENTS {
            if !self.kind.essential_fields.contains(&field) && self.chance(percent) {
                self.remove(field);
            }
        }

        if self.convention.is_english() && self.chance(NAME_SUFFIX_PERCENT) {
            let index = index_below(self.random, self.record.authors.len());
            let suffix = pick(self.random, &NAME_SUFFIXES);
            self.record.authors[index].family.push_str(suffix);
        }

        if self.kind.item_type == JournalArticle {
            self.replace(Issue, "rare-issue", 8);
            self.replace(Pages, "rare-pages", 10);
            self.replace(Volume, "rare-volume", 4);
        } else {
            // Only journals have issues, and any other volume is a number in a series.
            self.remove(Issue);
            if !self.has(Series) {
                self.remove(Volume);
            }
        }
    }

    /// Replaces `field` from the convention's `list`, with that chance, if the record has it.
    fn replace(&mut self, field: Field, list: &str, percent: u8) {
        if self.has(field) && self.chance(percent) {
            self.remove(field);
            self.fill(field, list, 100);
        }
    }
}

//! Makes a record of a chosen kind and language: a real one where there is one, completed with invented values.

use fastrand::Rng;
use parsrec_reference::Field::{self, *};
use parsrec_reference::ItemType::{self, *};

use super::convention::Convention;
use super::pick;
use super::pool::Pool;
use parsrec_formats::records::{Person, Record};

/// Each kind as often as it is drawn.
const KINDS: [(ItemType, usize); 10] = [
    (JournalArticle, 38),
    (Book, 22),
    (Chapter, 17),
    (ConferencePaper, 6),
    (Thesis, 4),
    (Report, 4),
    (Webpage, 5),
    (Preprint, 2),
    (Dataset, 1),
    (Patent, 1),
];

struct Inventor<'a> {
    convention: &'a Convention,
    random: &'a mut Rng,
    record: Record,
}

pub(super) fn record(pool: &Pool, convention: &Convention, random: &mut Rng) -> Record {
    let kinds: Vec<ItemType> = KINDS
        .iter()
        .flat_map(|&(kind, times)| std::iter::repeat_n(kind, times))
        .collect();
    let kind = *pick(random, &kinds);
    // Lists in every language cite works in English.
    let is_latin = !matches!(convention.language, "ru" | "zh" | "ja" | "ko");
    let language = if is_latin && random.u8(..4) == 0 {
        "en"
    } else {
        convention.language
    };
    let real = pool
        .draw(language, kind, random)
        .filter(|_| language == "en" || random.u8(..3) > 0);
    let mut inventor = Inventor {
        convention,
        record: real.cloned().unwrap_or_else(|| Record::new(kind)),
        random,
    };
    if real.is_none() {
        inventor.borrow_or_invent(pool, language, is_latin);
    }
    inventor.decorate_title(pool, language);
    inventor.complete(pool);
    inventor.vary();
    inventor.record
}

impl Inventor<'_> {
    fn chance(&mut self, percent: u8) -> bool {
        self.random.u8(..100) < percent
    }

    /// Fills `field` from the convention's `list`, with that chance, unless the record has it.
    fn fill(&mut self, field: Field, list: &str, percent: u8) {
        if self.record.get(field).is_none() && self.chance(percent) {
            let value = self.convention.draw(list, self.random);
            self.record.set(field, &value);
        }
    }

    fn title(&mut self, pool: &Pool, language: &'static str) -> String {
        let is_invented = language != "en" && self.chance(60);
        let real = pool
            .draw(
                language,
                *pick(self.random, &[JournalArticle, Book, Chapter]),
                self.random,
            )
            .filter(|_| !is_invented);
        match real.and_then(|record| record.get(Title)) {
            Some(title) => title.to_owned(),
            None if self.convention.language == "en" => pool
                .any(self.random)
                .get(Title)
                .unwrap_or_default()
                .to_owned(),
            None => self.convention.draw("title", self.random),
        }
    }

    fn people(&mut self) -> Vec<Person> {
        let count = *pick(self.random, &[1, 1, 1, 1, 2, 2, 3, 4]);
        (0..count)
            .map(|_| Person {
                family: self.convention.draw("family", self.random),
                given: self.convention.draw("given", self.random),
            })
            .collect()
    }

    /// The few invented names of a language would be learned by heart, so most are taken from real records.
    fn people_or_real(&mut self, pool: &Pool, may_borrow: bool) -> Vec<Person> {
        if self.convention.language != "en" && (!may_borrow || self.chance(35)) {
            return self.people();
        }
        let kind = *pick(self.random, &[Book, Chapter]);
        pool.draw("en", kind, self.random)
            .unwrap_or_else(|| pool.any(self.random))
            .authors
            .clone()
    }

    fn borrow_or_invent(&mut self, pool: &Pool, language: &'static str, is_latin: bool) {
        let title = self.title(pool, language);
        self.record.set(Title, &title);
        self.record
            .set(Date, &self.random.u32(1930..2026).to_string());
        self.record.authors = self.people_or_real(pool, is_latin);
        if matches!(self.record.item_type, Chapter | ConferencePaper) {
            let book = self.title(pool, language);
            self.record.set(Container, &book);
            self.record.editors = self.people_or_real(pool, is_latin);
        }
    }

    /// Real titles hold the dots, commas, years and brackets that also divide fields.
    fn decorate_title(&mut self, pool: &Pool, language: &'static str) {
        let percent = if self.convention.language == "en" {
            12
        } else {
            35
        };
        for field in [Title, Container] {
            let Some(title) = self
                .record
                .get(field)
                .map(str::to_owned)
                .filter(|title| title.len() < 90 && !title.ends_with('?'))
            else {
                continue;
            };
            if (field == Title || self.record.item_type == Chapter) && self.chance(percent) {
                let other = self.title(pool, language);
                let decorated = self
                    .convention
                    .draw("decoration", self.random)
                    .replace("OTHER", &other)
                    .replace("TITLE", &title);
                self.record.set(field, &decorated);
            }
        }
    }

    fn complete(&mut self, pool: &Pool) {
        let (kind, is_english) = (self.record.item_type, self.convention.language == "en");
        let is_latin = !matches!(self.convention.language, "ru" | "zh" | "ja" | "ko");
        match kind {
            JournalArticle => {
                self.fill(Container, "journal", 100);
                self.fill(Volume, "volume", 85);
                self.fill(Issue, "issue", if is_english { 30 } else { 65 });
                self.fill(Place, "place", if is_english { 0 } else { 50 });
                self.fill(
                    Publisher,
                    "publisher",
                    if self.convention.language == "ko" {
                        50
                    } else {
                        0
                    },
                );
                self.fill(Arxiv, "arxiv", 30);
                self.fill(Pmid, "pmid", 40);
            }
            Book | Chapter | ConferencePaper => {
                self.fill(Place, "place", 90);
                self.fill(Publisher, "publisher", 85);
                self.fill(Edition, "edition", 10);
                self.fill(Isbn, "isbn", if kind == Book { 8 } else { 0 });
                self.fill(Series, "series", if is_english { 0 } else { 12 });
                if kind == Book && self.chance(7) {
                    self.record.translators = self.people_or_real(pool, is_latin);
                }
            }
            Thesis | Report => {
                self.fill(
                    Genre,
                    if kind == Thesis {
                        "thesis-genre"
                    } else {
                        "report-genre"
                    },
                    100,
                );
                self.fill(Publisher, "institution", 100);
                self.fill(Place, "place", 60);
            }
            Webpage => self.fill(Container, "site", 40),
            Preprint => self.fill(Arxiv, "arxiv", 100),
            Dataset => {
                self.fill(Genre, "dataset-genre", 100);
                self.fill(Publisher, "organisation", 100);
                self.fill(Doi, "doi", 80);
            }
            _ => self.fill(Genre, "patent-genre", 100),
        }
        if matches!(kind, JournalArticle | Chapter | ConferencePaper)
            && self.record.get(Pages).is_none()
            && self.chance(90)
        {
            let first = self.random.u32(1..600);
            self.record.set(
                Pages,
                &format!("{first}-{}", first + self.random.u32(1..40)),
            );
        }
        self.fill(Url, "url", if kind == Webpage { 100 } else { 8 });
        if self.record.authors.is_empty()
            || self.chance(if matches!(kind, Report | Webpage | Dataset) {
                45
            } else {
                2
            })
        {
            self.record.authors = vec![Person {
                family: self.convention.draw("organisation", self.random),
                given: String::new(),
            }];
        }
    }

    /// Leaves fields out, and gives some the rarer forms that trip parsers.
    fn vary(&mut self) {
        for (field, percent) in [
            (Doi, 60),
            (Issue, 15),
            (Pages, 4),
            (Place, 8),
            (Publisher, 8),
            (Series, 40),
            (Isbn, 50),
            (Url, 30),
        ] {
            let is_essential = matches!(
                (field, self.record.item_type),
                (Url, Webpage) | (Publisher, Thesis | Report | Dataset)
            );
            if !is_essential && self.chance(percent) {
                self.record.set(field, "");
            }
        }
        if self.convention.language == "en" && self.chance(2) {
            let (person, suffix) = (
                self.random.u32(..self.record.authors.len() as u32),
                pick(self.random, &[" Jr.", " Jr", " III", " Sr."]),
            );
            self.record.authors[person as usize].family.push_str(suffix);
        }
        if self.record.item_type != JournalArticle {
            self.record.set(Issue, "");
            if self.record.get(Series).is_none() {
                self.record.set(Volume, "");
            }
        }
        for (field, list, percent) in [
            (Issue, "rare-issue", 8),
            (Pages, "rare-pages", 10),
            (Volume, "rare-volume", 4),
        ] {
            if self.record.get(field).is_some()
                && self.record.item_type == JournalArticle
                && self.chance(percent)
            {
                self.record.set(field, "");
                self.fill(field, list, 100);
            }
        }
    }
}

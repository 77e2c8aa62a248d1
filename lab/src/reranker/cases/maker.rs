//! Makes a case of a seed: writes the reference, gives it faults, and adds decoys.

use std::collections::HashMap;

use fastrand::Rng;
use parsrec_datasets::generate::{Generator, damage};
use parsrec_formats::records::Record;
use parsrec_linking::Work;
use parsrec_reference::labels::Example;
use parsrec_reference::{Field, ItemType};

use super::draws::{chance, pick};
use super::editing::{with_field, without_identifiers};
use super::look_alikes::look_alike;
use super::seed::Seed;
use super::slips::scanned;
use super::variants::variant;

const RENDERED_FIELDS: [Field; 7] = [
    Field::Title,
    Field::Container,
    Field::Date,
    Field::Volume,
    Field::Issue,
    Field::Pages,
    Field::Publisher,
];
const MAX_RENDERED_AUTHORS: usize = 12;
/// Some citation styles cannot render some records.
const MAX_STYLES_TRIED: usize = 4;
/// How much an invented reference takes from another work.
const BORROWED_TITLE_WORDS: usize = 5;
const BORROWED_AUTHORS: usize = 3;

/// A reference, and the records to weigh besides those that a search finds.
pub struct Case {
    pub text: String,
    /// `None` if the reference cites no real work.
    pub cited: Option<Work>,
    /// Works that it seems to cite, but does not.
    pub decoys: Vec<Work>,
    /// The identity of the catalogue's record that `cited` and `decoys` stand in for.
    pub seed_identity: String,
}

/// What cases are made with.
pub struct CaseMaker<'a> {
    /// The works that titles, authors and DOIs are borrowed from.
    pub works: &'a [Work],
    pub generator: &'a Generator,
    /// A journal's other name, by its folded name or abbreviation.
    pub journal_names: &'a HashMap<String, String>,
}

impl CaseMaker<'_> {
    /// `None` if the work cannot be rendered, or its reference lacks a field that is to be changed.
    pub fn case(&self, seed: &Seed<'_>, random: &mut Rng) -> Option<Case> {
        let mut work = seed.work.clone();
        let mut decoys = Vec::new();
        if chance(random, 30) {
            let mut decoy = look_alike(seed.work, self.works, random);
            // Errata and preprints are cited too, and the decoy is then the original.
            if seed.real_reference.is_none() && chance(random, 35) {
                std::mem::swap(&mut work, &mut decoy);
            }
            decoys.push(decoy);
        }

        let mut example = without_identifiers(match seed.real_reference {
            Some(reference) => reference.clone(),
            None => self.render(&self.variant(&work, random), random)?,
        });
        let is_found_by_place =
            !seed.work.volume.is_empty() && example.spans_of(Field::Pages).next().is_some();
        let mut is_invented = false;
        match random.u8(..100) {
            0..20 if is_found_by_place => example = with_field(&example, Field::Title, "")?,
            20..38 => {
                example = self.invented(&example, random)?;
                is_invented = true;
            }
            _ => {}
        }

        let mut text = perhaps_damaged(example, random);
        match random.u8(..100) {
            _ if work.doi.is_empty() => {}
            0..8 => text += &format!(" doi:{}", work.doi),
            8 if !is_invented => text = format!("https://doi.org/{}", work.doi),
            9 => text += &format!(" doi:{}", pick(random, self.works).doi),
            _ => {}
        }

        if chance(random, 30) {
            work = self.variant(&work, random);
        }
        let cited = if is_invented {
            decoys.push(work);
            None
        } else {
            Some(work)
        };
        Some(Case {
            text,
            cited,
            decoys,
            seed_identity: seed.work.identity(),
        })
    }

    fn variant(&self, work: &Work, random: &mut Rng) -> Work {
        variant(work, self.journal_names, self.works, random)
    }

    /// A reference to a work, in a citation style that is drawn at random.
    fn render(&self, work: &Work, random: &mut Rng) -> Option<Example> {
        let mut record = Record::new(item_type(work));
        record.authors = work
            .authors
            .iter()
            .take(MAX_RENDERED_AUTHORS)
            .cloned()
            .collect();
        for field in RENDERED_FIELDS {
            record.set(field, &work.text(field));
        }
        (0..MAX_STYLES_TRIED).find_map(|_| self.generator.cite(&record, random))
    }

    /// A reference to no real work: `example` with some parts of other works.
    fn invented(&self, example: &Example, random: &mut Rng) -> Option<Example> {
        let other = pick(random, self.works);
        match random.u8(..10) {
            0..5 => with_field(example, Field::Title, &other.title),
            5 | 6 => {
                let third = pick(random, self.works);
                let title = format!("{} {}", title_start(other), title_start(third));
                with_field(example, Field::Title, &title)
            }
            7 | 8 => with_field(example, Field::Author, &first_authors(other)),
            _ => with_place_of(other, example),
        }
    }
}

fn item_type(work: &Work) -> ItemType {
    if work.publisher.is_empty() || !work.volume.is_empty() {
        ItemType::JournalArticle
    } else if work.container.is_empty() {
        ItemType::Book
    } else {
        ItemType::Chapter
    }
}

fn perhaps_damaged(example: Example, random: &mut Rng) -> String {
    match random.u8(..100) {
        0..20 => scanned(&example.text, random),
        20..28 => damage(&example, random).text,
        _ => example.text,
    }
}

fn title_start(work: &Work) -> String {
    let words: Vec<&str> = work.title.split(' ').take(BORROWED_TITLE_WORDS).collect();
    words.join(" ")
}

fn first_authors(work: &Work) -> String {
    let mut shortened = work.clone();
    shortened.authors.truncate(BORROWED_AUTHORS);
    shortened.text(Field::Author)
}

/// The reference with the journal, volume, pages and year of another work, if it has all four.
fn with_place_of(other: &Work, example: &Example) -> Option<Example> {
    let mut example = example.clone();
    for field in [Field::Container, Field::Volume, Field::Pages, Field::Date] {
        example = with_field(&example, field, &other.text(field))?;
    }
    Some(example)
}

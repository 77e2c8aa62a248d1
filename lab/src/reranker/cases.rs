//! References whose work is known, with the faults and the look-alikes that make linking hard.

use std::collections::HashMap;

use fastrand::Rng;
use parsrec_datasets::generate::{Generator, damage};
use parsrec_formats::records::Record;
use parsrec_linking::{Work, WorkKind};
use parsrec_reference::labels::Example;
use parsrec_reference::text::fold;
use parsrec_reference::{Field, ItemType};

/// A reference, and the records to weigh besides those that a search finds.
pub struct Case {
    pub text: String,
    /// `None` if the reference cites no real work.
    pub cited: Option<Work>,
    pub others: Vec<Work>,
    /// The catalogue's records that `cited` and `others` stand in for.
    pub replaced: String,
}

pub struct Maker<'a> {
    pub works: &'a [Work],
    pub generator: &'a Generator,
    /// A journal's other name, by its folded name or abbreviation.
    pub journals: &'a HashMap<String, String>,
}

fn chance(random: &mut Rng, percent: u8) -> bool {
    random.u8(..100) < percent
}

fn pick<'a>(random: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[random.usize(..choices.len())]
}

/// The text with the span of `field` replaced. An empty value takes the punctuation after it along.
fn with_field(example: &Example, field: Field, value: &str) -> Option<Example> {
    let mut span = example.spans_of(field).next()?;
    if value.is_empty() {
        span.start = example.text[..span.start]
            .trim_end_matches(['"', '“', '‘', '«'])
            .len();
        span.end = example.text.len()
            - example.text[span.end..]
                .trim_start_matches(['"', '”', '’', '»', '.', ',', ':', ' '])
                .len();
    }
    let mut changed = example.clone();
    changed.text.replace_range(span.clone(), value);
    changed
        .spans
        .retain(|own| own.bytes.end <= span.start || own.bytes.start >= span.end);
    for own in changed
        .spans
        .iter_mut()
        .filter(|own| own.bytes.start >= span.end)
    {
        own.bytes =
            own.bytes.start - span.len() + value.len()..own.bytes.end - span.len() + value.len();
    }
    Some(changed)
}

/// Slips of a scanner or a typist all through the text.
fn scanned(text: &str, random: &mut Rng) -> String {
    let (rate, mut slipped) = (random.u8(2..22), String::new());
    for character in text.chars() {
        let slips: &[&str] = match character {
            'l' | 'i' | 'I' | '1' => &["l", "1", "I", "i", ""],
            'o' | 'O' | '0' => &["0", "O", "o", "a"],
            'e' | 'c' => &["c", "e", "o", ""],
            'm' => &["rn", "nn"],
            'h' | 'n' | 'u' => &["b", "n", "u", "ii"],
            ' ' => &["", "", "  "],
            'S' | '5' => &["S", "5"],
            'a'..='z' if chance(random, 15) => &["", "t", "f"],
            _ => &[],
        };
        match slips {
            [_, ..] if chance(random, rate) => slipped += pick(random, slips),
            _ => slipped.push(character),
        }
    }
    slipped
}

fn shifted_pages(work: &Work, by: u32) -> String {
    let first: u32 = work
        .pages
        .split('-')
        .next()
        .unwrap_or_default()
        .parse()
        .unwrap_or(100);
    format!(
        "{}-{}",
        first.saturating_add(by),
        first.saturating_add(by + 3 + by % 9)
    )
}

/// With a digit lost, changed or swapped, or as an article's number or its count of pages.
fn mistyped(pages: &str, random: &mut Rng) -> String {
    let mut characters: Vec<char> = pages.chars().collect();
    let at = random.usize(
        ..characters
            .iter()
            .take_while(|character| character.is_ascii_digit())
            .count()
            .max(1),
    );
    match random.u8(..5) {
        _ if characters.len() < 3 => return random.u32(100_000..999_999).to_string(),
        0 => _ = characters.remove(at),
        1 => characters[at] = random.digit(10),
        2 if at > 0 => characters.swap(at - 1, at),
        3 => return random.u32(100_000..999_999).to_string(),
        _ => return random.u8(4..25).to_string(),
    }
    characters.into_iter().collect()
}

impl Maker<'_> {
    fn any(&self, random: &mut Rng) -> &Work {
        &self.works[random.usize(..self.works.len())]
    }

    fn render(&self, work: &Work, random: &mut Rng) -> Option<Example> {
        let is_article = work.publisher.is_empty() || !work.volume.is_empty();
        let mut record = Record::new(match (is_article, work.container.is_empty()) {
            (true, _) => ItemType::JournalArticle,
            (false, true) => ItemType::Book,
            (false, false) => ItemType::Chapter,
        });
        record.authors = work.authors.iter().take(12).cloned().collect();
        let fields = [
            Field::Title,
            Field::Container,
            Field::Date,
            Field::Volume,
            Field::Issue,
            Field::Pages,
            Field::Publisher,
        ];
        fields
            .into_iter()
            .for_each(|field| record.set(field, &work.text(field)));
        (0..4).find_map(|_| self.generator.cite(&record, random))
    }

    /// The same work as another catalogue or another author has it.
    fn varied(&self, work: &Work, random: &mut Rng) -> Work {
        let mut work = work.clone();
        if let Some(other) = self
            .journals
            .get(&fold(&work.container))
            .filter(|_| chance(random, 45))
        {
            work.container.clone_from(other);
        }
        match random.u8(..100) {
            0..7 => {
                work.year = work
                    .year
                    .map(|year| if random.bool() { year + 1 } else { year - 1 })
            }
            7..11 => (work.volume, work.pages, work.issue) = Default::default(),
            11..14 => work.pages.clear(),
            14..16 => work.pages = format!("1-{}", random.u8(5..25)),
            16..21 => work.title.truncate(
                work.title
                    .find(": ")
                    .filter(|&at| at > 20)
                    .unwrap_or(work.title.len()),
            ),
            21..24 => work.authors.truncate(1),
            24 => work.authors.clear(),
            25 => work.container.clear(),
            26 => work.volume = random.u8(1..99).to_string(),
            27 => work.year = work.year.map(|year| year - random.u16(2..11)),
            28 => work
                .authors
                .iter_mut()
                .for_each(|author| std::mem::swap(&mut author.family, &mut author.given)),
            29..32 => (work.volume, work.pages, work.container) = Default::default(),
            _ => {}
        }
        if chance(random, 10) {
            work.title = self.misquoted(&work.title, random);
        }
        if chance(random, 6) {
            work.pages = mistyped(&work.pages, random);
        }
        work
    }

    /// A title from memory, or as it stood before the work was printed.
    fn misquoted(&self, title: &str, random: &mut Rng) -> String {
        let (mut words, spare): (Vec<&str>, Vec<&str>) = (
            title.split(' ').collect(),
            self.any(random).title.split(' ').collect(),
        );
        let most = words.len() / if chance(random, 20) { 2 } else { 5 };
        for _ in 0..random.usize(..=most).max(1).min(most) {
            let at = random.usize(..words.len());
            match random.u8(..3) {
                0 => _ = words.remove(at),
                1 => words.insert(at, pick(random, &spare)),
                _ => words[at] = pick(random, &spare),
            }
        }
        words.join(" ")
    }

    /// Another work that looks like this one.
    fn sibling(&self, work: &Work, random: &mut Rng) -> Work {
        let (mut sibling, other) = (
            Work {
                doi: format!("10.0/{}", random.u32(..)),
                ..work.clone()
            },
            self.any(random),
        );
        let later = |sibling: &mut Work, years: u16, random: &mut Rng| {
            sibling.year = work.year.map(|year| year + years);
            sibling.volume = work
                .volume
                .parse::<u16>()
                .map_or(work.volume.clone(), |volume| {
                    volume.saturating_add(years).to_string()
                });
            sibling.pages = shifted_pages(
                work,
                if random.bool() {
                    random.u32(1..25)
                } else {
                    random.u32(25..900)
                },
            );
        };
        let title = work.title.trim_end_matches('.');
        match random.u8(..9) {
            0 | 1 => {
                let form = pick(
                    random,
                    &[
                        "Erratum: #",
                        "Correction to: #",
                        "Corrigendum to “#”",
                        "Comment on \"#\"",
                        "# (Erratum)",
                        "Retraction Note: #",
                        "#",
                    ],
                );
                (sibling.title, sibling.kind) = (form.replace('#', title), WorkKind::Notice);
                later(&mut sibling, random.u16(..2), random);
            }
            2 | 3 => {
                (sibling.kind, sibling.year) = (
                    WorkKind::Preprint,
                    work.year.map(|year| year - random.u16(..3)),
                );
                (
                    sibling.volume,
                    sibling.issue,
                    sibling.pages,
                    sibling.publisher,
                ) = Default::default();
                sibling.container = pick(
                    random,
                    &[
                        "bioRxiv",
                        "arXiv",
                        "medRxiv",
                        "SSRN Electronic Journal",
                        "arXiv preprint",
                    ],
                )
                .into();
            }
            4 => {
                sibling.title = format!(
                    "{title}{}",
                    pick(
                        random,
                        &[" II", ". Part 2", ": an update", " revisited", ". III"]
                    )
                );
                later(&mut sibling, random.u16(..3), random);
            }
            5 => {
                let (mut words, spare): (Vec<&str>, Vec<&str>) =
                    (title.split(' ').collect(), other.title.split(' ').collect());
                for _ in 0..random.u8(2..5) {
                    let at = random.usize(..words.len());
                    words[at] = pick(random, &spare);
                }
                sibling.title = words.join(" ");
                later(&mut sibling, random.u16(..3), random);
            }
            6 => {
                sibling.title.clone_from(&other.title);
                later(&mut sibling, random.u16(..2), random);
            }
            7 => {
                sibling = Work {
                    authors: other.authors.clone(),
                    title: other.title.clone(),
                    pages: shifted_pages(work, random.u32(1..20)),
                    ..sibling
                }
            }
            // A talk and its article, or a new edition.
            _ => {
                sibling = Work {
                    authors: work.authors.clone(),
                    title: work.title.clone(),
                    doi: sibling.doi,
                    year: work.year.map(|year| year + random.u16(1..5)),
                    ..other.clone()
                }
            }
        }
        sibling
    }

    /// A reference with parts of two works.
    fn invented(&self, example: &Example, random: &mut Rng) -> Option<Example> {
        let other = self.any(random);
        match random.u8(..10) {
            0..5 => with_field(example, Field::Title, &other.title),
            5 | 6 => {
                let halves = [other, self.any(random)]
                    .map(|work| work.title.split(' ').take(5).collect::<Vec<_>>().join(" "));
                with_field(example, Field::Title, &halves.join(" "))
            }
            7 | 8 => with_field(
                example,
                Field::Author,
                &Work {
                    authors: other.authors.iter().take(3).cloned().collect(),
                    ..Work::default()
                }
                .text(Field::Author),
            ),
            _ => [Field::Container, Field::Volume, Field::Pages, Field::Date]
                .iter()
                .try_fold(example.clone(), |text, &field| {
                    with_field(&text, field, &other.text(field))
                }),
        }
    }

    /// `real` is a reference to `work` from a paper. Without one, it is rendered in a citation style.
    pub fn case(&self, work: &Work, real: Option<&Example>, random: &mut Rng) -> Option<Case> {
        let (mut cited, mut others) = (work.clone(), Vec::new());
        if chance(random, 30) {
            others.push(self.sibling(work, random));
            if real.is_none() && chance(random, 35) {
                std::mem::swap(&mut cited, &mut others[0]);
            }
        }
        let mut example = match real {
            Some(real) => real.clone(),
            None => self.render(&self.varied(&cited, random), random)?,
        };
        for field in [Field::Doi, Field::Pmid, Field::Url] {
            example = with_field(&example, field, "").unwrap_or(example);
        }
        example.text.truncate(
            example
                .text
                .trim_end_matches(['.', ' ', ':', '/'])
                .trim_end_matches("doi.org")
                .trim_end_matches("https://")
                .trim_end_matches("doi")
                .len(),
        );
        example
            .spans
            .retain(|span| span.bytes.end <= example.text.len());
        let mut is_real = true;
        match random.u8(..100) {
            0..20 if !work.volume.is_empty() && example.spans_of(Field::Pages).next().is_some() => {
                example = with_field(&example, Field::Title, "")?
            }
            20..38 => (example, is_real) = (self.invented(&example, random)?, false),
            _ => {}
        }
        let mut text = match random.u8(..100) {
            0..20 => scanned(&example.text, random),
            20..28 => damage(&example, random).text,
            _ => example.text,
        };
        match random.u8(..100) {
            _ if cited.doi.is_empty() => {}
            0..8 => text += &format!(" doi:{}", cited.doi),
            8 if is_real => text = format!("https://doi.org/{}", cited.doi),
            9 => text += &format!(" doi:{}", self.any(random).doi),
            _ => {}
        }
        if chance(random, 30) {
            cited = self.varied(&cited, random);
        }
        others.extend((!is_real).then(|| cited.clone()));
        Some(Case {
            text,
            cited: is_real.then_some(cited),
            others,
            replaced: work.identity(),
        })
    }
}

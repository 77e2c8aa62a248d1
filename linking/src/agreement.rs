//! How far a reference and a work agree, field by field.
//!
//! Most things are measured twice: against the parsed field, and against the whole text, in case the parse is wrong.

use parsrec_reference::Field;

use crate::query::first_number;
use crate::words::{Grams, Word, abbreviation, edits_within, letters, presence, words};
use crate::{Difference, Query, Work, WorkKind};

/// The reranker depends on the features and their order.
pub const WIDTH: usize = 44;

/// Measures are -1 where a side lacks the field.
#[derive(Clone, Debug)]
pub struct Agreement {
    pub features: [f32; WIDTH],
    title: f32,
    first_author: f32,
    authors: f32,
    container: f32,
    years_apart: f32,
    volume: f32,
    page: f32,
    pub(crate) is_same_doi: bool,
    is_same_kind: bool,
    has_telling_title: bool,
}

fn same(left: &str, right: &str) -> f32 {
    if left.is_empty() || right.is_empty() {
        -1.0
    } else {
        f32::from(left.eq_ignore_ascii_case(right))
    }
}

fn apart(left: &str, right: &str) -> f32 {
    left.parse::<u32>()
        .ok()
        .zip(right.parse::<u32>().ok())
        .map_or(-1.0, |(left, right)| left.abs_diff(right) as f32)
}

fn mean(values: impl Iterator<Item = f32>) -> f32 {
    let (sum, count) = values.fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    if count == 0.0 { -1.0 } else { sum / count }
}

fn last_page(pages: &str) -> &str {
    pages.split_once(['-', '–']).map_or("", |(_, last)| {
        &last[last.floor_char_boundary(last.len().saturating_sub(1))..]
    })
}

/// How many of `words` stand nowhere in `whole`: long ones, and the short ones and numbers that tell parts apart.
fn absent(words: &[Word], own: &[Word], whole: &[char]) -> [f32; 2] {
    let missing = words.iter().filter(|word| !own.contains(word));
    let is_far = |word: &&Word| word.len() > 3 && edits_within(word, whole) > word.len() / 5;
    let is_numeral = |word: &&Word| {
        word.len() <= 4
            && word
                .iter()
                .all(|letter| matches!(letter, 'i' | 'o' | 'v' | 'b' | '2'..='9'))
    };
    [
        missing.clone().filter(is_far).count() as f32,
        missing.filter(is_numeral).count() as f32,
    ]
}

impl Agreement {
    pub fn of(query: &Query<'_>, work: &Work) -> Agreement {
        let (title_words, container_words) = (
            words(&work.title[..work.title.floor_char_boundary(600)]),
            words(&work.container),
        );
        let (title, cited_title) = (title_words.concat(), query.title.concat());
        let families: Vec<Word> = work
            .authors
            .iter()
            .take(30)
            .map(|author| letters(&author.family))
            .collect();
        let title_share = query.grams.share(&title);
        // The dear measures of the title tell nothing more once it is plainly another.
        let is_near = title_share > 0.3 || title.len() < 30;
        let (title_in_text, cited_in_title) = if is_near {
            (
                presence(&title, &query.letters),
                presence(&cited_title, &title),
            )
        } else {
            (0.0, -2.0)
        };
        let ([lacked, lacked_numerals], [added, added_numerals]) =
            match is_near && !cited_title.is_empty() {
                true => (
                    absent(&title_words, &query.words, &query.letters),
                    absent(&query.title, &title_words, &title),
                ),
                false => ([-1.0; 2], [-1.0; 2]),
            };

        let alike = |left: &Word, right: &Word| {
            presence(left, right).max(if right.len() > 3 {
                presence(right, left)
            } else {
                -1.0
            })
        };
        let first_author = query
            .families
            .first()
            .zip(families.first())
            .map_or(-1.0, |(cited, own)| alike(cited, own));
        let opening = &query.letters[..query.letters.len().min(40)];
        let in_text = |family: &Word| f32::from(presence(family, &query.letters) > 0.82);
        let authors = mean(
            query
                .families
                .iter()
                .filter(|_| !families.is_empty())
                .map(|cited| f32::from(families.iter().any(|own| alike(cited, own) > 0.75))),
        );
        let initial = |given: &str| {
            letters(given)
                .first()
                .map(char::to_string)
                .unwrap_or_default()
        };
        let cited_initial = initial(
            query
                .reference
                .authors()
                .first()
                .and_then(|name| name.given.as_deref())
                .unwrap_or_default(),
        );

        let number = |field| first_number(query.field(field));
        let (year, cited_year) = (
            work.text(Field::Date),
            query
                .reference
                .year()
                .map(|year| year.to_string())
                .unwrap_or_default(),
        );
        let is_written = |number: &str| {
            let wanted = letters(number);
            if wanted.is_empty() {
                -1.0
            } else {
                f32::from(query.numbers.contains(&wanted) || query.words.contains(&wanted))
            }
        };
        let (volume, page) = (first_number(&work.volume), first_number(&work.pages));
        let container = abbreviation(&query.container, &container_words);
        let mut rest = query.words.iter();
        let shortens = |full: &Word, word: &Word| {
            full.starts_with(word) && word.len() > 2 || word.starts_with(full)
        };
        let container_in_text = mean(
            container_words
                .iter()
                .take(8)
                .filter(|word| word.len() > 3)
                .map(|full| {
                    let found = rest.clone().position(|word| shortens(full, word));
                    f32::from(found.map(|at| rest.nth(at)).is_some())
                }),
        );

        let given = work
            .authors
            .iter()
            .take(30)
            .flat_map(|author| [&author.family, &author.given, &author.family]);
        let record = given.chain([
            &work.title,
            &work.container,
            &year,
            &work.volume,
            &work.issue,
            &work.pages,
            &work.publisher,
        ]);
        let grams = Grams::of(&record.flat_map(|text| letters(text)).collect::<Word>());
        let held: Vec<bool> = grams.holds(&query.letters).collect();
        let unexplained = held
            .split(|&is_held| is_held)
            .map(<[bool]>::len)
            .max()
            .unwrap_or(0);

        let confidence = |field| {
            query
                .reference
                .get(field)
                .map_or(-1.0, |value| value.confidence())
        };
        let pmid = same(query.field(Field::Pmid), &work.text(Field::Pmid))
            .max(same(query.field(Field::Arxiv), &work.text(Field::Arxiv)));
        let identifier = same(&query.doi, &work.doi).max(pmid);
        let (years_apart, same_volume, same_page) = (
            apart(&cited_year, &year),
            same(number(Field::Volume), volume),
            same(number(Field::Pages), page),
        );
        let features = [
            title_share,
            title_in_text,
            cited_in_title,
            (1.0 - title_in_text) * title.len() as f32,
            Grams::of(&title).share(&cited_title),
            grams.share(&cited_title),
            title.len() as f32,
            cited_title.len() as f32,
            confidence(Field::Title),
            lacked,
            lacked_numerals,
            added,
            added_numerals,
            first_author,
            families
                .first()
                .map_or(-1.0, |family| presence(family, opening)),
            authors,
            mean(families.iter().take(3).map(in_text)),
            mean(
                families
                    .iter()
                    .take(query.families.len().max(1))
                    .map(in_text),
            ),
            query.families.len() as f32,
            query.families.len() as f32 - families.len().min(8) as f32,
            same(
                &cited_initial,
                &initial(work.authors.first().map_or("", |author| &author.given)),
            ),
            container,
            container_in_text,
            abbreviation(&query.title, &container_words),
            presence(&container_words.concat(), &query.letters),
            years_apart,
            is_written(&year),
            same_volume,
            is_written(volume),
            same_page,
            is_written(page),
            apart(number(Field::Pages), page),
            same(last_page(query.field(Field::Pages)), last_page(&work.pages)),
            page.len() as f32 - number(Field::Pages).len() as f32,
            same(number(Field::Issue), first_number(&work.issue)),
            [&year[..], volume, page]
                .into_iter()
                .map(|number| is_written(number).max(0.0))
                .sum(),
            unexplained as f32,
            grams.share(&query.letters),
            query.letters.len() as f32,
            f32::from(query.kind == work.kind),
            f32::from((query.kind == WorkKind::Notice) != (work.kind == WorkKind::Notice)),
            identifier,
            query.reference.confidence(),
            f32::from(!query.field(Field::Publisher).is_empty()),
        ];
        Agreement {
            features,
            title: if cited_title.is_empty() || title.is_empty() {
                -1.0
            } else {
                title_in_text.max(cited_in_title).max(0.0)
            },
            first_author,
            authors,
            container,
            years_apart,
            volume: same_volume,
            page: same_page,
            is_same_doi: same(&query.doi, &work.doi) == 1.0,
            is_same_kind: query.kind == work.kind,
            has_telling_title: title.len() >= if authors == 1.0 { 12 } else { 25 }
                && title_in_text > 0.9
                && (cited_in_title > 0.8 || title.len() > 60),
        }
    }

    /// Whether the reference has this work's DOI, or its title where that is long enough to be no accident.
    pub(crate) fn names_the_work(&self) -> bool {
        self.is_same_doi || self.has_telling_title
    }

    fn has_other_authors(&self) -> bool {
        (0.0..0.75).contains(&self.first_author) && self.authors < 0.6
    }

    /// The same authors' preprint of the cited article, its erratum, or the reverse.
    pub(crate) fn is_other_version(&self) -> bool {
        !self.is_same_kind && !self.has_other_authors() && self.title > 0.8
    }

    /// The fields that both sides have, and that plainly differ.
    pub(crate) fn differences(&self, query: &Query<'_>, work: &Work) -> Vec<Difference> {
        let differing = [
            (
                Field::Author,
                self.has_other_authors()
                    || query.families.len() > 1 && (0.0..0.5).contains(&self.authors),
            ),
            (Field::Title, (0.0..0.8).contains(&self.title)),
            (Field::Container, (0.0..0.5).contains(&self.container)),
            (Field::Date, self.years_apart > 1.0),
            (Field::Volume, self.volume == 0.0),
            (Field::Pages, self.page == 0.0),
            (Field::Doi, same(&query.doi, &work.doi) == 0.0),
        ];
        let difference =
            |(field, _)| Difference::new(field, query.field(field).to_owned(), work.text(field));
        differing
            .into_iter()
            .filter(|&(_, differs)| differs)
            .map(difference)
            .collect()
    }
}

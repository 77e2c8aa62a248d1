//! The agreement of a whole reference with a whole record, and what follows from it.

use parsrec_reference::Field;
use parsrec_reference::link::Difference;

use super::authors::{AuthorAgreement, MAX_RECORDED_NAMES};
use super::container::ContainerAgreement;
use super::measures::{is_above, is_below, same};
use super::numbers::NumberAgreement;
use super::title::TitleAgreement;
use crate::query::Query;
use crate::text::grams::Grams;
use crate::text::words::{Word, letters};
use crate::work::{Work, WorkKind};

/// Two titles that are less alike than this differ.
const SAME_TITLE: f32 = 0.8;
/// Two containers that are less alike than this differ.
const SAME_CONTAINER: f32 = 0.5;
/// A work is often online in one year, and printed in the next.
const MAX_YEARS_APART: u32 = 1;

/// A title of so many letters is not in a reference by accident.
const TELLING_LETTERS: usize = 25;
/// Fewer are enough if the record has every cited author.
const TELLING_LETTERS_WITH_AUTHORS: usize = 12;
/// A longer title counts even where the parser did not mark it as the title.
const TELLING_LETTERS_ANYWHERE: usize = 60;
/// A title that stands in the reference more nearly than this is quoted by it.
const QUOTED_TITLE: f32 = 0.9;

/// How far a reference and a work agree.
#[derive(Clone, Debug)]
pub struct Agreement {
    pub(super) title: TitleAgreement,
    pub(super) authors: AuthorAgreement,
    pub(super) container: ContainerAgreement,
    pub(super) numbers: NumberAgreement,
    /// The share of the reference's runs of letters that the record has.
    pub(super) text_in_record: Option<f32>,
    /// The longest stretch of the reference that the record lacks, in runs of letters.
    pub(super) longest_unexplained: usize,
    pub(super) is_same_kind: bool,
    /// Whether one side is a notice, and the other is not.
    pub(super) is_one_a_notice: bool,
    pub(super) same_doi: Option<bool>,
    /// Whether any of the DOI, PMID and arXiv identifier is the same, if both sides have one.
    pub(super) same_identifier: Option<bool>,
    /// The length of the reference.
    pub(super) text_letters: usize,
    /// How sure the parser is of the whole reference.
    pub(super) confidence: f32,
    pub(super) cites_publisher: bool,
}

impl Agreement {
    /// Compares a reference with a work.
    pub fn of(query: &Query<'_>, work: &Work) -> Agreement {
        let record_grams = Grams::of(&record_letters(work));
        let same_doi = same(&query.doi, &work.doi);
        let same_pmid = same(query.field(Field::Pmid), &work.text(Field::Pmid));
        let same_arxiv = same(query.field(Field::Arxiv), &work.text(Field::Arxiv));

        Agreement {
            title: TitleAgreement::of(query, work, &record_grams),
            authors: AuthorAgreement::of(query, work),
            container: ContainerAgreement::of(query, work),
            numbers: NumberAgreement::of(query, work),
            text_in_record: record_grams.share(&query.letters),
            longest_unexplained: record_grams.longest_gap(&query.letters),
            is_same_kind: query.kind == work.kind,
            is_one_a_notice: (query.kind == WorkKind::Notice) != (work.kind == WorkKind::Notice),
            same_doi,
            same_identifier: [same_doi, same_pmid, same_arxiv]
                .into_iter()
                .flatten()
                .max(),
            text_letters: query.letters.len(),
            confidence: query.reference.confidence(),
            cites_publisher: !query.field(Field::Publisher).is_empty(),
        }
    }

    pub(crate) fn is_same_doi(&self) -> bool {
        self.same_doi == Some(true)
    }

    /// Whether the reference has this work's DOI, or its title where that is long enough to be no
    /// accident.
    pub(crate) fn names_the_work(&self) -> bool {
        self.is_same_doi() || self.has_telling_title()
    }

    fn has_telling_title(&self) -> bool {
        let Some(near) = self.title.near else {
            return false;
        };
        let length = self.title.recorded_letters;
        let has_all_authors = self.authors.cited_in_record == Some(1.0);
        let min_length = if has_all_authors {
            TELLING_LETTERS_WITH_AUTHORS
        } else {
            TELLING_LETTERS
        };
        let is_cited_title = is_above(near.cited_in_title, SAME_TITLE);

        length >= min_length
            && is_above(near.in_text, QUOTED_TITLE)
            && (is_cited_title || length > TELLING_LETTERS_ANYWHERE)
    }

    /// The same authors' preprint of the cited article, its erratum, or the reverse.
    pub(crate) fn is_other_version(&self) -> bool {
        !self.is_same_kind
            && !self.authors.are_others()
            && is_above(self.title.likeness(), SAME_TITLE)
    }

    /// The fields that both sides have, and that plainly differ.
    pub(crate) fn differences(&self, query: &Query<'_>, work: &Work) -> Vec<Difference> {
        let numbers = &self.numbers;
        let comparisons = [
            (Field::Author, self.authors.differ()),
            (Field::Title, is_below(self.title.likeness(), SAME_TITLE)),
            (
                Field::Container,
                is_below(self.container.likeness, SAME_CONTAINER),
            ),
            (
                Field::Date,
                numbers
                    .years_apart
                    .is_some_and(|years| years > MAX_YEARS_APART),
            ),
            (Field::Volume, numbers.same_volume == Some(false)),
            (Field::Pages, numbers.same_page == Some(false)),
            (Field::Doi, self.same_doi == Some(false)),
        ];
        let mut differences = Vec::new();
        for (field, differs) in comparisons {
            if differs {
                let cited = query.field(field).to_owned();
                differences.push(Difference::new(field, cited, work.text(field)));
            }
        }
        differences
    }
}

/// All the fields of a record, run together.
fn record_letters(work: &Work) -> Word {
    let mut all = Word::new();
    for author in work.authors.iter().take(MAX_RECORDED_NAMES) {
        // On both sides of the given names, since a reference may have either order.
        let family = letters(&author.family);
        all.extend(&family);
        all.extend(letters(&author.given));
        all.extend(family);
    }
    let year = work.text(Field::Date);
    let texts = [
        &work.title,
        &work.container,
        &year,
        &work.volume,
        &work.issue,
        &work.pages,
        &work.publisher,
    ];
    for text in texts {
        all.extend(letters(text));
    }
    all
}

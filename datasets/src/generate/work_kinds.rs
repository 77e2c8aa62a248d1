//! The kinds of work that are generated, and the fields that each is given.

use fastrand::Rng;
use parsrec_reference::Field::{self, *};
use parsrec_reference::ItemType;

use super::random::{index_below, weighted_index};

/// What the generator knows about one kind of work.
pub(super) struct WorkKind {
    pub item_type: ItemType,
    /// The key of its templates in the files of conventions.
    pub template_key: &'static str,
    /// How often it is drawn, relative to the others.
    pub share: usize,
    /// The values to invent where a record lacks them, in the order in which they are drawn.
    pub fills: &'static [Fill],
    /// Fields that are never left out for variety.
    pub essential_fields: &'static [Field],
    /// Whether it is a part of a book, which has a title and editors of its own.
    pub is_in_edited_book: bool,
    pub has_page_range: bool,
    pub may_be_translated: bool,
    /// Whether its date may name a month or a day.
    pub may_have_full_date: bool,
    pub url_percent: u8,
    /// How often an organisation takes the place of its authors.
    pub organisation_percent: u8,
}

/// A field to invent from one of a convention's lists.
pub(super) struct Fill {
    pub field: Field,
    /// The key of the list in the files of conventions.
    pub list: &'static str,
    percent: u8,
    /// A language in which the chance differs, and the chance there.
    exception: Option<(&'static str, u8)>,
}

impl Fill {
    const fn new(field: Field, list: &'static str, percent: u8) -> Fill {
        Fill {
            field,
            list,
            percent,
            exception: None,
        }
    }

    const fn but_in(mut self, language: &'static str, percent: u8) -> Fill {
        self.exception = Some((language, percent));
        self
    }

    /// The chance that the field is invented in a reference in `language`.
    pub fn percent_in(&self, language: &str) -> u8 {
        match self.exception {
            Some((exceptional_language, percent)) if exceptional_language == language => percent,
            _ => self.percent,
        }
    }
}

const ALL: &[WorkKind] = &[
    ARTICLE, BOOK, CHAPTER, CONFERENCE, THESIS, REPORT, WEB, PREPRINT, DATASET, PATENT,
];

impl WorkKind {
    const fn new(item_type: ItemType, template_key: &'static str) -> WorkKind {
        WorkKind {
            item_type,
            template_key,
            share: 1,
            fills: &[],
            essential_fields: &[],
            is_in_edited_book: false,
            has_page_range: false,
            may_be_translated: false,
            may_have_full_date: false,
            url_percent: 8,
            organisation_percent: 2,
        }
    }

    /// The kind of a record. One of a type that is not generated is cited as a book.
    pub fn of(item_type: ItemType) -> &'static WorkKind {
        ALL.iter()
            .find(|kind| kind.item_type == item_type)
            .unwrap_or(&BOOK)
    }

    /// A kind, drawn as often as its share says.
    pub fn draw(random: &mut Rng) -> &'static WorkKind {
        let shares = ALL.iter().map(|kind| kind.share);
        let ticket = index_below(random, shares.clone().sum());
        let index = weighted_index(shares, ticket).expect("the ticket is below the sum of shares");
        &ALL[index]
    }

    pub fn is_template_key(key: &str) -> bool {
        ALL.iter().any(|kind| kind.template_key == key)
    }
}

const ARTICLE: WorkKind = WorkKind {
    share: 38,
    fills: &[
        Fill::new(Container, "journal", 100),
        Fill::new(Volume, "volume", 85),
        Fill::new(Issue, "issue", 65).but_in("en", 30),
        Fill::new(Place, "place", 50).but_in("en", 0),
        Fill::new(Publisher, "publisher", 0).but_in("ko", 50),
        Fill::new(Arxiv, "arxiv", 30),
        Fill::new(Pmid, "pmid", 40),
    ],
    has_page_range: true,
    may_have_full_date: true,
    ..WorkKind::new(ItemType::JournalArticle, "article")
};

const BOOK: WorkKind = WorkKind {
    share: 22,
    fills: &[
        Fill::new(Place, "place", 90),
        Fill::new(Publisher, "publisher", 85),
        Fill::new(Edition, "edition", 10),
        Fill::new(Isbn, "isbn", 8),
        Fill::new(Series, "series", 12).but_in("en", 0),
    ],
    may_be_translated: true,
    ..WorkKind::new(ItemType::Book, "book")
};

const PART_OF_BOOK_FILLS: &[Fill] = &[
    Fill::new(Place, "place", 90),
    Fill::new(Publisher, "publisher", 85),
    Fill::new(Edition, "edition", 10),
    // This never fills the field, but it takes a random number, so the output depends on it.
    Fill::new(Isbn, "isbn", 0),
    Fill::new(Series, "series", 12).but_in("en", 0),
];

const CHAPTER: WorkKind = WorkKind {
    share: 17,
    fills: PART_OF_BOOK_FILLS,
    is_in_edited_book: true,
    has_page_range: true,
    ..WorkKind::new(ItemType::Chapter, "chapter")
};

const CONFERENCE: WorkKind = WorkKind {
    share: 6,
    fills: PART_OF_BOOK_FILLS,
    is_in_edited_book: true,
    has_page_range: true,
    may_have_full_date: true,
    ..WorkKind::new(ItemType::ConferencePaper, "conference")
};

const THESIS: WorkKind = WorkKind {
    share: 4,
    fills: &[
        Fill::new(Genre, "thesis-genre", 100),
        Fill::new(Publisher, "institution", 100),
        Fill::new(Place, "place", 60),
    ],
    essential_fields: &[Publisher],
    ..WorkKind::new(ItemType::Thesis, "thesis")
};

const REPORT: WorkKind = WorkKind {
    share: 4,
    fills: &[
        Fill::new(Genre, "report-genre", 100),
        Fill::new(Publisher, "institution", 100),
        Fill::new(Place, "place", 60),
    ],
    essential_fields: &[Publisher],
    may_have_full_date: true,
    organisation_percent: 45,
    ..WorkKind::new(ItemType::Report, "report")
};

const WEB: WorkKind = WorkKind {
    share: 5,
    fills: &[Fill::new(Container, "site", 40)],
    essential_fields: &[Url],
    may_have_full_date: true,
    url_percent: 100,
    organisation_percent: 45,
    ..WorkKind::new(ItemType::Webpage, "web")
};

const PREPRINT: WorkKind = WorkKind {
    share: 2,
    fills: &[Fill::new(Arxiv, "arxiv", 100)],
    ..WorkKind::new(ItemType::Preprint, "preprint")
};

const DATASET: WorkKind = WorkKind {
    share: 1,
    fills: &[
        Fill::new(Genre, "dataset-genre", 100),
        Fill::new(Publisher, "organisation", 100),
        Fill::new(Doi, "doi", 80),
    ],
    essential_fields: &[Publisher],
    organisation_percent: 45,
    ..WorkKind::new(ItemType::Dataset, "dataset")
};

const PATENT: WorkKind = WorkKind {
    share: 1,
    fills: &[Fill::new(Genre, "patent-genre", 100)],
    ..WorkKind::new(ItemType::Patent, "patent")
};

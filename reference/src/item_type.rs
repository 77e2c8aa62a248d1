//! The kinds of work that references cite.

/// The kind of work that a reference cites.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ItemType {
    /// An article in a journal.
    JournalArticle,
    /// A paper in conference proceedings.
    ConferencePaper,
    /// A part of a book.
    Chapter,
    /// A whole book.
    Book,
    /// A thesis or dissertation.
    Thesis,
    /// A report or working paper.
    Report,
    /// A preprint.
    Preprint,
    /// A web page.
    Webpage,
    /// A data set.
    Dataset,
    /// A patent.
    Patent,
    /// Anything else, including text that is no reference.
    Document,
}

impl ItemType {
    /// The type's name in CSL 1.0.2.
    pub const fn csl_name(self) -> &'static str {
        match self {
            ItemType::JournalArticle => "article-journal",
            ItemType::ConferencePaper => "paper-conference",
            ItemType::Chapter => "chapter",
            ItemType::Book => "book",
            ItemType::Thesis => "thesis",
            ItemType::Report => "report",
            ItemType::Preprint => "article",
            ItemType::Webpage => "webpage",
            ItemType::Dataset => "dataset",
            ItemType::Patent => "patent",
            ItemType::Document => "document",
        }
    }
}

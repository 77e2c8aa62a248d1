use std::fmt;

use serde::{Deserialize, Serialize};

macro_rules! fields {
    ($($(#[$doc:meta])* $variant:ident = $name:literal,)*) => {
        /// A part of a reference.
        // Model files index their weights by this order, so new fields go at the end.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
        #[non_exhaustive]
        pub enum Field {
            $($(#[$doc])* #[serde(rename = $name)] $variant,)*
        }

        impl Field {
            /// Every field.
            pub const ALL: &'static [Field] = &[$(Field::$variant,)*];

            /// The field's name in label files and in output: its CSL variable, where CSL has one.
            pub const fn name(self) -> &'static str {
                match self {
                    $(Field::$variant => $name,)*
                }
            }
        }
    };
}

fields! {
    /// The list of authors.
    Author = "author",
    /// The list of editors.
    Editor = "editor",
    /// The list of translators.
    Translator = "translator",
    /// The title of the cited work, be it an article or a whole book.
    Title = "title",
    /// The journal, book, proceedings or site that holds the work.
    Container = "container-title",
    /// The series of a book or report.
    Series = "collection-title",
    /// The date of publication.
    Date = "issued",
    /// The volume.
    Volume = "volume",
    /// The issue.
    Issue = "issue",
    /// The pages, or the article number.
    Pages = "page",
    /// The edition.
    Edition = "edition",
    /// The publisher, or the institution behind a thesis or report.
    Publisher = "publisher",
    /// The place of publication.
    Place = "publisher-place",
    /// The kind of work as the reference words it, such as "PhD thesis".
    Genre = "genre",
    /// The DOI.
    Doi = "DOI",
    /// The arXiv identifier.
    Arxiv = "arxiv",
    /// The PubMed identifier.
    Pmid = "PMID",
    /// The ISBN.
    Isbn = "ISBN",
    /// The web address.
    Url = "URL",
    /// The date on which an online work was read.
    Accessed = "accessed",
    /// The reference's number or key in its list.
    CitationNumber = "citation-number",
    /// Any other remark.
    Note = "note",
}

impl Field {
    #[doc(hidden)]
    pub const COUNT: usize = Field::ALL.len();

    /// The fields that identify a work. They steer the choice of parsers and give a reference its confidence.
    #[doc(hidden)]
    pub const MAIN: [Field; 8] = [
        Field::Author,
        Field::Title,
        Field::Container,
        Field::Date,
        Field::Volume,
        Field::Issue,
        Field::Pages,
        Field::Doi,
    ];

    /// Whether the field holds a list of names.
    pub const fn is_names(self) -> bool {
        matches!(self, Field::Author | Field::Editor | Field::Translator)
    }
}

impl fmt::Display for Field {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

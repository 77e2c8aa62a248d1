//! The table of fields.
//!
//! A row is `Variant = "name", normaliser, properties;`, and may stand anywhere in the table. Its
//! name must never change, since label files and stored models refer to the field by it.
//!
//! A normaliser takes the text of a span. It returns a `String`, or an `Option<String>` if it can
//! find the text malformed.

use serde::{Deserialize, Serialize};

use super::properties::Comparison::{Normalized, Year};
use super::properties::FinalDot::{AfterAbbreviation, InAbbreviatedTitle};
use super::properties::Properties;
use crate::normalize::prose::tidy;
use crate::normalize::{edition, identifier, pages};

macro_rules! fields {
    ($($(#[$doc:meta])* $variant:ident = $name:literal, $normalizer:path, $properties:expr;)*) => {
        /// A part of a reference.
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

            /// The field with this [`name`](Field::name). Case matters.
            pub fn from_name(name: &str) -> Option<Field> {
                match name {
                    $($name => Some(Field::$variant),)*
                    _ => None,
                }
            }

            #[inline]
            pub(crate) const fn properties(self) -> Properties {
                match self {
                    $(Field::$variant => const { $properties },)*
                }
            }

            pub(super) fn run_normalizer(self, written: &str) -> Option<String> {
                match self {
                    $(Field::$variant => $normalizer(written).into(),)*
                }
            }
        }
    };
}

fields! {
    /// The list of authors.
    Author = "author", tidy, Properties::NAMES.main();
    /// The list of editors.
    Editor = "editor", tidy, Properties::NAMES;
    /// The list of translators.
    Translator = "translator", tidy, Properties::NAMES;
    /// The title of the cited work, be it an article or a whole book.
    Title = "title", tidy, Properties::PROSE.main().final_dot(AfterAbbreviation);
    /// The journal, book, proceedings or site that holds the work.
    Container = "container-title", tidy, Properties::PROSE.main().final_dot(InAbbreviatedTitle);
    /// The series of a book or report.
    Series = "collection-title", tidy, Properties::PROSE;
    /// The date of publication.
    Date = "issued", tidy, Properties::DATE.main().compare(Year);
    /// The volume.
    Volume = "volume", pages::plain_dashes, Properties::NUMBER.main();
    /// The issue.
    Issue = "issue", pages::plain_dashes, Properties::NUMBER.main();
    /// The pages, or the article number.
    Pages = "page", pages::normalize, Properties::NUMBER.main();
    /// The edition.
    Edition = "edition", edition::normalize, Properties::NUMBER;
    /// The publisher, or the institution behind a thesis or report.
    Publisher = "publisher", tidy, Properties::TEXT.final_dot(AfterAbbreviation);
    /// The place of publication.
    Place = "publisher-place", tidy, Properties::TEXT.final_dot(AfterAbbreviation);
    /// The kind of work as the reference words it, such as "PhD thesis".
    Genre = "genre", tidy, Properties::TEXT;
    /// The DOI.
    Doi = "DOI", identifier::doi, Properties::LINK.main().compare(Normalized);
    /// The arXiv identifier.
    Arxiv = "arxiv", identifier::arxiv, Properties::IDENTIFIER.not_in_csl().compare(Normalized);
    /// The PubMed identifier.
    Pmid = "PMID", identifier::pmid, Properties::IDENTIFIER.compare(Normalized);
    /// The ISBN.
    Isbn = "ISBN", identifier::isbn, Properties::IDENTIFIER;
    /// The web address.
    Url = "URL", identifier::url, Properties::LINK;
    /// The date on which an online work was read.
    Accessed = "accessed", tidy, Properties::DATE;
    /// The reference's number or key in its list.
    CitationNumber = "citation-number", tidy, Properties::NUMBER;
    /// Any other remark.
    Note = "note", tidy, Properties::PROSE;
    /// The number of a report, a patent, a standard, a docket or a law.
    Number = "number", tidy, Properties::NUMBER;
    /// The name of a meeting, where it is given apart from any proceedings.
    EventTitle = "event-title", tidy, Properties::PROSE;
    /// The place of a meeting.
    EventPlace = "event-place", tidy, Properties::TEXT.final_dot(AfterAbbreviation);
    /// The days of a meeting.
    EventDate = "event-date", tidy, Properties::DATE;
    /// The date on which a reprinted or translated work first appeared.
    OriginalDate = "original-date", tidy, Properties::DATE;
    /// The same title in another language.
    OriginalTitle = "original-title", tidy, Properties::PROSE;
    /// The authors of the book that holds the work.
    ContainerAuthor = "container-author", tidy, Properties::NAMES;
    /// The version of software or of a data set.
    Version = "version", tidy, Properties::NUMBER;
    /// The form or carrier of the work, such as "Computer software" or the `J` of `[J]`.
    Medium = "medium", tidy, Properties::TEXT;
    /// How many volumes the work has.
    NumberOfVolumes = "number-of-volumes", pages::plain_dashes, Properties::NUMBER;
    /// How many pages the work has.
    NumberOfPages = "number-of-pages", pages::plain_dashes, Properties::NUMBER;
    /// The court, or the office that issued the work.
    Authority = "authority", tidy, Properties::TEXT.final_dot(InAbbreviatedTitle);
    /// The section of a law or of a newspaper.
    Section = "section", tidy, Properties::NUMBER;
    /// The page or paragraph that is pointed at.
    Locator = "locator", pages::plain_dashes, Properties::NUMBER;
    /// The state of publication, such as "in press".
    Status = "status", tidy, Properties::TEXT;
    /// The archive, library or database that holds the work.
    Archive = "archive", tidy, Properties::TEXT.final_dot(AfterAbbreviation);
    /// The place of the work in its archive, such as a shelfmark.
    ArchiveLocation = "archive_location", tidy, Properties::TEXT;
    /// The language of the work, as the reference words it.
    Language = "language", tidy, Properties::TEXT;
    /// The ISSN.
    Issn = "ISSN", identifier::issn, Properties::IDENTIFIER.compare(Normalized);
    /// The PubMed Central identifier.
    Pmcid = "PMCID", identifier::pmcid, Properties::IDENTIFIER.compare(Normalized);
}

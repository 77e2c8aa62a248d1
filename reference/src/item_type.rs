//! The kinds of work that references cite.

macro_rules! item_types {
    ($($(#[$doc:meta])* $variant:ident = $name:literal;)*) => {
        /// The kind of work that a reference cites.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum ItemType {
            $($(#[$doc])* $variant,)*
        }

        impl ItemType {
            /// Every type.
            pub const ALL: &'static [ItemType] = &[$(ItemType::$variant,)*];

            /// The type's name in CSL 1.0.2.
            pub const fn csl_name(self) -> &'static str {
                match self {
                    $(ItemType::$variant => $name,)*
                }
            }

            /// The type with this [`csl_name`](ItemType::csl_name).
            pub fn from_csl_name(name: &str) -> Option<ItemType> {
                match name {
                    $($name => Some(ItemType::$variant),)*
                    _ => None,
                }
            }
        }
    };
}

item_types! {
    /// An article in a journal.
    JournalArticle = "article-journal";
    /// A paper in conference proceedings.
    ConferencePaper = "paper-conference";
    /// A part of a book.
    Chapter = "chapter";
    /// A whole book.
    Book = "book";
    /// A thesis or dissertation.
    Thesis = "thesis";
    /// A report or working paper.
    Report = "report";
    /// A preprint.
    Preprint = "article";
    /// A web page.
    Webpage = "webpage";
    /// A data set.
    Dataset = "dataset";
    /// A patent.
    Patent = "patent";
    /// Anything else, including text that is no reference.
    Document = "document";
    /// An article in a newspaper.
    NewspaperArticle = "article-newspaper";
    /// An article in a magazine.
    MagazineArticle = "article-magazine";
    /// A talk or a poster that has no proceedings.
    Talk = "speech";
    /// A post on a blog.
    BlogPost = "post-weblog";
    /// An entry in an encyclopedia.
    EncyclopediaEntry = "entry-encyclopedia";
    /// An entry in a dictionary.
    DictionaryEntry = "entry-dictionary";
    /// A program or a package.
    Software = "software";
    /// A standard, a specification or an RFC.
    Standard = "standard";
    /// A court's decision.
    LegalCase = "legal_case";
    /// A statute or a regulation.
    Legislation = "legislation";
    /// A treaty or a convention.
    Treaty = "treaty";
    /// An archival or unpublished work.
    Manuscript = "manuscript";
    /// An interview.
    Interview = "interview";
    /// A film or a video.
    Film = "motion_picture";
    /// A map.
    Map = "map";
}

//! The table of output formats.

use std::path::Path;
use std::str::FromStr;
use std::{fmt, io};

use super::definition::Definition;
use super::item::Item;
use super::options::RenderOptions;

/// Declares [`Format`], with a variant for each row, and ties each variant to its [`Definition`].
macro_rules! formats {
    ($($(#[$doc:meta])* $variant:ident = $definition:expr,)*) => {
        /// An output format.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Format {
            $($(#[$doc])* $variant,)*
        }

        impl Format {
            /// Every format.
            pub const ALL: &'static [Format] = &[$(Format::$variant,)*];

            pub(super) const fn definition(self) -> &'static Definition {
                match self {
                    $(Format::$variant => &$definition,)*
                }
            }

            /// Each arm calls a constant, so that no item costs a call through a pointer.
            pub(super) fn render(
                self,
                item: &Item<'_>,
                options: &RenderOptions,
                out: &mut Vec<u8>,
            ) -> io::Result<()> {
                match self {
                    $(Format::$variant => ($definition.render)(item, options, out),)*
                }
            }
        }
    };
}

formats! {
    /// A CSL-JSON array.
    Csl = super::csl_json::ARRAY,
    /// One CSL-JSON item a line.
    JsonLines = super::csl_json::LINES,
    /// A row for each field, for people to read.
    Table = super::table::DEFINITION,
    /// BibTeX.
    BibTeX = super::bibtex::BIBTEX,
    /// BibLaTeX.
    BibLaTeX = super::bibtex::BIBLATEX,
    /// RIS, as Zotero, EndNote and Mendeley import it.
    Ris = super::ris::DEFINITION,
    /// TEI, as GROBID writes it.
    Tei = super::tei::DEFINITION,
    /// JATS `mixed-citation`, which keeps the text as it was.
    Jats = super::jats::DEFINITION,
    /// A row for each reference, after the input's other columns.
    Csv = super::csv::DEFINITION,
    /// The spans of the fields, to correct and train on.
    Labels = super::labels::DEFINITION,
}

impl Format {
    /// The name that `--format` takes, such as `bibtex`. [`str::parse`] reads it in any case.
    pub const fn name(self) -> &'static str {
        self.definition().name
    }

    /// One line that describes the format, with its usual file extensions.
    pub const fn description(self) -> &'static str {
        self.definition().description
    }

    /// The value for a `Content-Type` header.
    pub const fn media_type(self) -> &'static str {
        self.definition().media_type
    }

    /// The format that a file's name asks for. The longest ending wins, so `a.jats.xml` is JATS
    /// though `a.xml` is TEI.
    pub fn from_path(path: &Path) -> Option<Format> {
        let file_name = path.file_name()?.to_string_lossy().to_lowercase();
        let mut best = None;
        let mut longest = 0;
        for &format in Format::ALL {
            for ending in format.definition().file_endings {
                if file_name.ends_with(ending) && ending.len() > longest {
                    best = Some(format);
                    longest = ending.len();
                }
            }
        }
        best
    }
}

impl fmt::Display for Format {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

impl FromStr for Format {
    type Err = UnknownFormat;

    fn from_str(name: &str) -> Result<Format, UnknownFormat> {
        let mut formats = Format::ALL.iter().copied();
        formats
            .find(|format| format.name().eq_ignore_ascii_case(name))
            .ok_or_else(|| UnknownFormat(name.to_owned()))
    }
}

/// No [`Format`] has the name that was given.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("there is no format named {0:?}; choose from {names}", names = format_names())]
pub struct UnknownFormat(String);

fn format_names() -> String {
    let names: Vec<&str> = Format::ALL.iter().map(|format| format.name()).collect();
    names.join(", ")
}

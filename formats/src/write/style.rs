//! Finds and loads CSL citation styles.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use hayagriva::archive::{self, ArchivedStyle};
use hayagriva::citationberg::{self, IndependentStyle, Locale};

use super::style_names::add_missing_name_elements;
use crate::decode::read_text;

/// Where Debian's package citation-style-language-styles puts its styles.
const SYSTEM_STYLES: &str = "/usr/share/citation-style-language/styles";

/// A citation style, such as APA. It is cheap to clone.
#[derive(Clone)]
pub struct Style {
    rules: Arc<IndependentStyle>,
    locales: Arc<[Locale]>,
}

/// Why a citation style could not be loaded.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum StyleError {
    /// No style is embedded or installed under the name, and it is not a file.
    #[error(
        "there is no style {name:?}; give a .csl file, or one of: {}",
        embedded_names()
    )]
    NotFound {
        /// The name that was given.
        name: String,
    },
    /// The style's file cannot be read.
    #[error("cannot read {}: {cause}", path.display())]
    Unreadable {
        /// The file.
        path: PathBuf,
        /// What went wrong.
        cause: String,
    },
    /// The file is not a CSL style.
    #[error("{} is not a CSL style that can be read: {cause}", path.display())]
    Malformed {
        /// The file.
        path: PathBuf,
        /// What is wrong with it.
        cause: String,
    },
    /// The style only points to another, and so does that one.
    #[error("the style {name:?} depends on another that has no rules of its own")]
    ParentWithoutRules {
        /// The name that was given.
        name: String,
    },
}

impl Style {
    /// An embedded style by its name, such as `apa`. No file is looked at.
    pub fn embedded(name: &str) -> Option<Style> {
        Style::with_own_rules(find_embedded(name)?.get())
    }

    /// An embedded or installed style by its name, or a `.csl` file by its path.
    pub fn load(name: &str) -> Result<Style, StyleError> {
        let mut style = find(name)?;
        // Many journals' styles only give the address of the style whose rules they share.
        if let citationberg::Style::Dependent(dependent) = &style {
            let address = &dependent.parent_link.href;
            style = find(address.rsplit('/').next().unwrap_or_default())?;
        }
        Style::with_own_rules(style).ok_or_else(|| StyleError::ParentWithoutRules {
            name: name.to_owned(),
        })
    }

    fn with_own_rules(style: citationberg::Style) -> Option<Style> {
        let citationberg::Style::Independent(mut rules) = style else {
            return None;
        };
        add_missing_name_elements(&mut rules);
        Some(Style {
            rules: Arc::new(rules),
            locales: archive::locales().into(),
        })
    }

    pub(super) fn rules(&self) -> &IndependentStyle {
        &self.rules
    }

    pub(super) fn locales(&self) -> &[Locale] {
        &self.locales
    }
}

impl fmt::Debug for Style {
    /// Shows only the title, since the rules fill pages.
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let title = &self.rules.info.title.value;
        formatter.debug_tuple("Style").field(title).finish()
    }
}

/// A file of that name comes first, then an embedded style, and then an installed one.
fn find(name: &str) -> Result<citationberg::Style, StyleError> {
    if Path::new(name).is_file() {
        return read(Path::new(name));
    }
    if let Some(style) = find_embedded(name) {
        return Ok(style.get());
    }
    let lower_case = name.to_lowercase();
    for subfolder in ["", "dependent/"] {
        let path = Path::new(SYSTEM_STYLES).join(format!("{subfolder}{lower_case}.csl"));
        if path.is_file() {
            return read(&path);
        }
    }
    Err(StyleError::NotFound {
        name: name.to_owned(),
    })
}

fn find_embedded(name: &str) -> Option<ArchivedStyle> {
    let lower_case = name.to_lowercase();
    ArchivedStyle::by_name(&lower_case)
        .or_else(|| ArchivedStyle::by_id(&format!("http://www.zotero.org/styles/{lower_case}")))
}

fn read(path: &Path) -> Result<citationberg::Style, StyleError> {
    let xml = read_text(path).map_err(|cause| StyleError::Unreadable {
        path: path.to_owned(),
        cause: cause.to_string(),
    })?;
    citationberg::Style::from_xml(&xml).map_err(|cause| StyleError::Malformed {
        path: path.to_owned(),
        cause: cause.to_string(),
    })
}

/// The shortest name of each embedded style.
fn embedded_names() -> String {
    let names: Vec<&str> = ArchivedStyle::all()
        .iter()
        .filter_map(|style| style.names().iter().copied().min_by_key(|name| name.len()))
        .collect();
    names.join(", ")
}

//! The CSL styles to draw from.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use fastrand::Rng;
use hayagriva::archive::{ArchivedStyle, locales};
use hayagriva::citationberg::{IndependentStyle, Locale, LocaleCode, Style};
use parsrec_formats::folder::files_under;

use crate::error::DatasetError;
use crate::generate::conventions::Convention;
use crate::generate::random::pick;

/// So many styles are drawn in the hope of one that suits the language.
const CANDIDATE_COUNT: usize = 6;
/// For a convention that names no locale.
const DEFAULT_LOCALE: &str = "en-US";

/// The embedded styles, or those of a folder.
pub struct Styles {
    styles: Vec<LazyStyle>,
    locales: Vec<Locale>,
}

/// A style with the locale to render it in.
pub struct LocalisedStyle<'a> {
    pub name: &'a str,
    /// `None` if the style is unreadable or depends on another.
    pub(super) definition: Option<&'a IndependentStyle>,
    pub(super) locale_code: LocaleCode,
    pub(super) locales: &'a [Locale],
}

impl Styles {
    pub fn embedded() -> Styles {
        let styles = ArchivedStyle::all()
            .iter()
            .map(|&style| LazyStyle::new(style.names()[0], StyleSource::Embedded(style)))
            .collect();
        Styles {
            styles,
            locales: locales(),
        }
    }

    /// The style in a file, or those in a folder.
    pub fn read(path: &Path) -> Result<Styles, DatasetError> {
        let mut styles = Vec::new();
        for file in files_under(path)? {
            if is_style_file(&file) {
                let name = file.file_stem().unwrap_or_default().to_string_lossy();
                styles.push(LazyStyle::new(&name, StyleSource::File(file.clone())));
            }
        }

        if styles.iter().all(|style| style.definition().is_none()) {
            return Err(DatasetError::Unusable {
                path: path.to_owned(),
                cause: "no independent CSL style (.csl) was found".into(),
            });
        }
        Ok(Styles {
            styles,
            locales: locales(),
        })
    }

    pub fn len(&self) -> usize {
        self.styles.len()
    }

    /// A style in the convention's locale; if a few draws find one, a style that suits that
    /// language.
    pub fn draw(&self, convention: &Convention, random: &mut Rng) -> LocalisedStyle<'_> {
        let candidates: Vec<&LazyStyle> = (0..CANDIDATE_COUNT)
            .map(|_| pick(random, &self.styles))
            .collect();
        let style = *candidates
            .iter()
            .find(|style| style.suits(convention.code))
            .unwrap_or(&candidates[0]);
        let locale = match convention.locales.as_slice() {
            [] => DEFAULT_LOCALE,
            locales => *pick(random, locales),
        };

        LocalisedStyle {
            name: &style.name,
            definition: style.definition(),
            locale_code: LocaleCode(locale.to_owned()),
            locales: &self.locales,
        }
    }
}

/// The CSL repository keeps the styles that only point to another in a folder named "dependent".
fn is_style_file(file: &Path) -> bool {
    let extension = file.extension().unwrap_or_default();
    let is_dependent = file
        .parent()
        .is_some_and(|folder| folder.ends_with("dependent"));
    extension.eq_ignore_ascii_case("csl") && !is_dependent
}

enum StyleSource {
    Embedded(ArchivedStyle),
    File(PathBuf),
}

/// A style is read when it is first drawn: there may be thousands.
struct LazyStyle {
    name: String,
    source: StyleSource,
    definition: OnceLock<Option<IndependentStyle>>,
}

impl LazyStyle {
    fn new(name: &str, source: StyleSource) -> LazyStyle {
        LazyStyle {
            name: name.to_owned(),
            source,
            definition: OnceLock::new(),
        }
    }

    fn definition(&self) -> Option<&IndependentStyle> {
        self.definition.get_or_init(|| self.read()).as_ref()
    }

    fn read(&self) -> Option<IndependentStyle> {
        let style = match &self.source {
            StyleSource::Embedded(style) => style.get(),
            StyleSource::File(path) => {
                let xml = std::fs::read_to_string(path).ok()?;
                Style::from_xml(&xml).ok()?
            }
        };
        match style {
            Style::Independent(style) => Some(style),
            Style::Dependent(_) => None,
        }
    }

    /// Whether the style was made for `language`, or for none in particular.
    fn suits(&self, language: &str) -> bool {
        let Some(definition) = self.definition() else {
            return false;
        };
        match &definition.default_locale {
            Some(LocaleCode(code)) => code.starts_with(language),
            None => true,
        }
    }
}

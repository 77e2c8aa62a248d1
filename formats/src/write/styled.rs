//! References as text in a CSL style.

use std::path::Path;

use hayagriva::archive::ArchivedStyle;
use hayagriva::citationberg::{self, IndependentStyle, Locale, json};
use hayagriva::{BibliographyDriver, BibliographyRequest, CitationItem, CitationRequest};
use parsrec_reference::{Field, ItemType};

use super::Item;
use crate::csl;
use crate::lists::read_text;

/// Where Debian's citation-style-language-styles puts its thousands.
const SYSTEM_STYLES: &str = "/usr/share/citation-style-language/styles";

/// A citation style.
pub struct Style {
    style: IndependentStyle,
    locales: Vec<Locale>,
}

fn embedded(name: &str) -> Option<ArchivedStyle> {
    let lower = name.to_lowercase();
    ArchivedStyle::by_name(&lower)
        .or_else(|| ArchivedStyle::by_id(&format!("http://www.zotero.org/styles/{lower}")))
}

fn named(name: &str) -> Result<citationberg::Style, String> {
    if let Some(style) = embedded(name).filter(|_| !Path::new(name).is_file()) {
        return Ok(style.get());
    }
    let lower = name.to_lowercase();
    let candidates = [
        name.into(),
        Path::new(SYSTEM_STYLES).join(format!("{lower}.csl")),
        Path::new(SYSTEM_STYLES).join(format!("dependent/{lower}.csl")),
    ];
    let Some(path) = candidates.iter().find(|path| path.is_file()) else {
        let names: Vec<&str> = ArchivedStyle::all()
            .iter()
            .filter_map(|style| style.names().iter().copied().min_by_key(|name| name.len()))
            .collect();
        return Err(format!(
            "there is no style {name:?}; give a .csl file, or one of: {}",
            names.join(", ")
        ));
    };
    let xml =
        read_text(path).map_err(|cause| format!("cannot read {}: {cause}", path.display()))?;
    citationberg::Style::from_xml(&xml).map_err(|cause| {
        format!(
            "{} is not a CSL style that can be read: {cause}",
            path.display()
        )
    })
}

impl Style {
    /// An embedded style. No file is looked at.
    pub fn embedded(name: &str) -> Option<Style> {
        let citationberg::Style::Independent(style) = embedded(name)?.get() else {
            return None;
        };
        Some(Style {
            style,
            locales: hayagriva::archive::locales(),
        })
    }

    /// An embedded or installed style by its name, or a `.csl` file.
    pub fn load(name: &str) -> Result<Style, String> {
        let style = match named(name)? {
            citationberg::Style::Dependent(style) => named(
                style
                    .parent_link
                    .href
                    .rsplit('/')
                    .next()
                    .unwrap_or_default(),
            )?,
            style => style,
        };
        match style {
            citationberg::Style::Independent(style) => Ok(Style {
                style,
                locales: hayagriva::archive::locales(),
            }),
            citationberg::Style::Dependent(_) => Err(format!(
                "the style {name:?} depends on another that has no rules of its own"
            )),
        }
    }

    /// Text that no field claimed follows in brackets. What cannot be restyled is given as it was.
    pub(super) fn render(&self, item: &Item<'_>) -> String {
        let reference = item.reference;
        let is_reference =
            reference.item_type() != ItemType::Document || reference.values().len() >= 3;
        let Some(text) = is_reference
            .then(|| self.restyled(item))
            .flatten()
            .filter(|text| !text.is_empty())
        else {
            return reference.raw().to_owned();
        };
        // Styles have no place for some fields.
        let homeless = [(Field::Arxiv, "arXiv:"), (Field::Note, "")]
            .into_iter()
            .filter_map(|(field, cue)| Some((reference.text(field)?, cue)));
        let rest: Vec<String> = homeless
            .filter(|(value, _)| !text.contains(value))
            .map(|(value, cue)| format!("{cue}{value}"))
            .chain(reference.unclaimed())
            .collect();
        if rest.is_empty() {
            text
        } else {
            format!("{text} [{}]", rest.join("; "))
        }
    }

    fn restyled(&self, item: &Item<'_>) -> Option<String> {
        let mut json = serde_json::to_value(csl::Item {
            reference: item.reference,
            id: "item",
            extras: Default::default(),
        })
        .ok()?;
        json.as_object_mut()?.retain(|key, value| {
            !matches!(key.as_str(), "custom" | "citation-number") && value.get("literal").is_none()
        });
        // Styles take initials apart by their dots and spaces, which "KT" lacks.
        let names = json
            .as_object_mut()?
            .values_mut()
            .filter_map(|value| value.as_array_mut())
            .flatten();
        for given in names.filter_map(|name| name.get_mut("given")) {
            if let Some(initials) = given
                .as_str()
                .filter(|given| given.chars().count() <= 4 && given.chars().all(char::is_uppercase))
            {
                *given = initials
                    .chars()
                    .map(|initial| format!("{initial}."))
                    .collect::<Vec<_>>()
                    .join(" ")
                    .into();
            }
        }
        let entry: json::Item = serde_json::from_value(json).ok()?;
        let mut driver = BibliographyDriver::new().with_citation_number_offset(item.position - 1);
        driver.citation(CitationRequest::new(
            vec![CitationItem::with_entry(&entry)],
            &self.style,
            None,
            &self.locales,
            Some(1),
        ));
        let rendered = driver.finish(BibliographyRequest::new(&self.style, None, &self.locales));
        let Some(bibliography) = rendered.bibliography else {
            return Some(format!("{:#}", rendered.citations.first()?.citation));
        };
        let entry = bibliography.items.first()?;
        let label = entry
            .first_field
            .as_ref()
            .map(|label| format!("{label:#}"))
            .unwrap_or_default();
        Some(
            format!("{} {:#}", label.trim(), entry.content)
                .trim()
                .to_owned(),
        )
    }
}

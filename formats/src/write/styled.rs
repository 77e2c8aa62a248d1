//! A reference as text in a citation style.

use hayagriva::citationberg::json;
use hayagriva::{BibliographyDriver, BibliographyRequest, CitationItem, CitationRequest};
use parsrec_reference::{Field, ItemType, Reference};
use serde_json::Value;

use super::item::Item;
use super::style::Style;
use crate::csl::CslItem;

/// Text of no known type and with fewer fields is seldom a reference.
const MIN_FIELDS_WITHOUT_TYPE: usize = 3;
/// A longer word in capitals is a name, and not a run of initials.
const MAX_INITIALS: usize = 4;

/// The fields that styles know. Whether to print one of these is the style's choice.
const STYLED_FIELDS: &[Field] = &[
    Field::Author,
    Field::Editor,
    Field::Translator,
    Field::Title,
    Field::Container,
    Field::Series,
    Field::Date,
    Field::Volume,
    Field::Issue,
    Field::Pages,
    Field::Edition,
    Field::Publisher,
    Field::Place,
    Field::Genre,
    Field::Doi,
    Field::Pmid,
    Field::Isbn,
    Field::Url,
    Field::Accessed,
    Field::CitationNumber,
];

/// The reference in `style`, followed in brackets by what the style has no place for. What cannot
/// be restyled is given as it was.
pub(super) fn text(item: &Item<'_>, style: &Style) -> String {
    let reference = item.reference;
    let Some(text) = restyled(item, style).filter(|text| !text.is_empty()) else {
        return reference.raw().to_owned();
    };
    let left_out = left_out(reference, &text);
    if left_out.is_empty() {
        text
    } else {
        format!("{text} [{}]", left_out.join("; "))
    }
}

/// The fields that styles do not know and `styled_text` lacks, and the text that no field claimed.
fn left_out(reference: &Reference, styled_text: &str) -> Vec<String> {
    let mut left_out = Vec::new();
    for &field in Field::ALL {
        let Some(text) = reference.text(field) else {
            continue;
        };
        if STYLED_FIELDS.contains(&field) || styled_text.contains(text) {
            continue;
        }
        left_out.push(match field {
            Field::Note => text.to_owned(),
            Field::Arxiv => format!("arXiv:{text}"),
            _ => format!("{field}: {text}"),
        });
    }
    left_out.extend(reference.unclaimed());
    left_out
}

fn restyled(item: &Item<'_>, style: &Style) -> Option<String> {
    let reference = item.reference;
    let has_type = reference.item_type() != ItemType::Document;
    if !has_type && reference.values().len() < MIN_FIELDS_WITHOUT_TYPE {
        return None;
    }

    let record = record_of(reference)?;
    let rules = style.rules();
    let locales = style.locales();
    let cited = vec![CitationItem::with_entry(&record)];
    let mut driver = BibliographyDriver::new().with_citation_number_offset(item.position - 1);
    driver.citation(CitationRequest::new(cited, rules, None, locales, Some(1)));
    let rendered = driver.finish(BibliographyRequest::new(rules, None, locales));

    // A style for footnotes may have no bibliography. `{:#}` gives text without escape codes.
    let Some(bibliography) = rendered.bibliography else {
        return Some(format!("{:#}", rendered.citations.first()?.citation));
    };
    let entry = bibliography.items.first()?;
    let label = match &entry.first_field {
        Some(label) => format!("{label:#}"),
        None => String::new(),
    };
    let text = format!("{} {:#}", label.trim(), entry.content);
    Some(text.trim().to_owned())
}

/// The reference as the CSL processor reads it, which is by way of JSON.
fn record_of(reference: &Reference) -> Option<json::Item> {
    let mut json = serde_json::to_value(CslItem::new(reference, "item")).ok()?;
    let variables = json.as_object_mut()?;
    variables.remove("custom");
    // The style numbers the list anew.
    variables.remove(Field::CitationNumber.name());
    // The processor cannot read a date like "in press".
    variables.retain(|_, value| value.get("literal").is_none());

    for names in variables.values_mut().filter_map(Value::as_array_mut) {
        for name in names {
            if let Some(Value::String(given)) = name.get_mut("given") {
                separate_initials(given);
            }
        }
    }
    serde_json::from_value(json).ok()
}

/// Turns "KT" into "K. T.", since styles take initials apart by their dots and spaces.
fn separate_initials(given: &mut String) {
    if given.chars().count() <= MAX_INITIALS && given.chars().all(char::is_uppercase) {
        let initials: Vec<String> = given.chars().map(|initial| format!("{initial}.")).collect();
        *given = initials.join(" ");
    }
}

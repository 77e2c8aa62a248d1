//! A reference as text in a citation style.

mod stand_ins;

use hayagriva::citationberg::json;
use hayagriva::{BibliographyDriver, BibliographyRequest, CitationItem, CitationRequest};
use parsrec_reference::text::fold;
use parsrec_reference::{Field, ItemType, Reference};
use serde_json::Value;

use super::item::Item;
use super::kinds::is_type_mark;
use super::remark::remark;
use super::style::Style;
use crate::csl::CslItem;

/// Text of no known type and with fewer fields is seldom a reference.
const MIN_FIELDS_WITHOUT_TYPE: usize = 3;
/// A longer word in capitals is a name, and not a run of initials.
const MAX_INITIALS: usize = 4;

/// Whether to print one of these is the style's choice. Any other is added if the style omits it.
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
    Field::NumberOfVolumes,
    Field::NumberOfPages,
    Field::Language,
    Field::Issn,
    Field::Pmcid,
];

/// The reference in `style`, followed in brackets by what the style has no place for. What cannot
/// be restyled is given as it was.
pub(super) fn text(item: &Item<'_>, style: &Style) -> String {
    let reference = item.reference;
    let Some(text) = restyled(item, style).filter(|text| !text.is_empty()) else {
        return reference.raw().to_owned();
    };
    let text = stand_ins::replace(reference, text);
    let left_out = left_out(reference, &text);
    if left_out.is_empty() {
        text
    } else {
        format!("{text} [{}]", left_out.join("; "))
    }
}

/// The values that `styled_text` should have and lacks, and the text that no field claimed.
fn left_out(reference: &Reference, styled_text: &str) -> Vec<String> {
    let styled_words = words(styled_text);
    let mut left_out = Vec::new();
    for value in reference.values() {
        let may_be_omitted = match value.field() {
            // A case is found by its reporter, which a style without rules for cases omits.
            Field::Container => reference.item_type() != ItemType::LegalCase,
            Field::Medium => is_type_mark(value.text()),
            field => STYLED_FIELDS.contains(&field),
        };
        if may_be_omitted {
            continue;
        }
        // A style may reword a date and shorten names, but it keeps the year and a family name.
        let kept_part = match (value.date(), value.names().first()) {
            (Some(date), _) => date.year.to_string(),
            (_, Some(name)) => name.sort_name().to_owned(),
            _ => value.text().to_owned(),
        };
        if !styled_words.contains(&words(&kept_part)) {
            left_out.push(remark(value));
        }
    }
    left_out.extend(reference.unclaimed());
    left_out
}

/// The folded words, with a space around each, so that "7" is not found in "1997".
fn words(text: &str) -> String {
    let mut words = " ".to_owned();
    for word in text.split(|character: char| !character.is_alphanumeric()) {
        if !word.is_empty() {
            words += &fold(word);
            words += " ";
        }
    }
    words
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
    // A style words the type in its own way.
    if reference.text(Field::Medium).is_some_and(is_type_mark) {
        variables.remove(Field::Medium.name());
    }
    // The processor cannot read a date like "in press".
    variables.retain(|_, value| value.get("literal").is_none());
    // It would prefer a date's text to its parts, and it panics on a range.
    for date in variables.values_mut().filter_map(Value::as_object_mut) {
        date.remove("raw");
    }

    for names in variables.values_mut().filter_map(Value::as_array_mut) {
        for name in names {
            if let Some(Value::String(given)) = name.get_mut("given") {
                separate_initials(given);
            }
        }
    }
    stand_ins::insert(reference, variables);
    serde_json::from_value(json).ok()
}

/// Turns "KT" or "K.T." into "K. T.", since styles take initials apart by their spaces.
fn separate_initials(given: &mut String) {
    let letters = || given.chars().filter(|&character| character != '.');
    if letters().count() <= MAX_INITIALS && letters().all(char::is_uppercase) {
        let initials: Vec<String> = letters().map(|initial| format!("{initial}.")).collect();
        *given = initials.join(" ");
    }
}

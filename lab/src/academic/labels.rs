//! Derives from a reference's labelled fields whether it cites a scholarly work.

use std::sync::LazyLock;

use parsrec_reference::Field;
use parsrec_reference::labels::Example;
use parsrec_reference::text::fold;
use regex::Regex;

use super::lists;
use crate::examples::first_value;

const IDENTIFIERS: [Field; 3] = [Field::Doi, Field::Arxiv, Field::Pmid];
const SCHOLARLY_FIELDS: [Field; 6] = [
    Field::Volume,
    Field::Pages,
    Field::Genre,
    Field::Isbn,
    Field::Series,
    Field::Editor,
];

/// Matches laws, court decisions, interviews and press releases.
static LAW_OR_INTERVIEW: LazyLock<Regex> = LazyLock::new(|| {
    let patterns = [
        r"^(?:Lei|Ley|Decreto|Portaria|Resolução|Directive|Regulation|Gesetz|Verordnung) ",
        r"Diário Oficial|BGBl|Drucksache|BVerfGE|U\.S\.C\.| Act,? [0-9]{4}",
        r"[Pp]ersonal communication|[Ii]nterview (?:with|by|mit)",
        r"[Pp]ress release|Pressemitteilung",
    ];
    Regex::new(&patterns.join("|")).expect("the pattern is valid")
});

static OUTLET_KEYS: LazyLock<Vec<String>> = LazyLock::new(|| {
    lists::entries("outlet")
        .into_iter()
        .map(outlet_key)
        .collect()
});

/// The name of a news outlet, in the form in which it is compared.
fn outlet_key(name: &str) -> String {
    fold(name).trim_start_matches("the").to_owned()
}

/// Whether the labelled fields show a scholarly work; `None` where they do not settle it.
pub fn is_academic(example: &Example) -> Option<bool> {
    let has = |field: Field| first_value(example, field).is_some();
    if IDENTIFIERS.into_iter().any(has) {
        return Some(true);
    }

    let container = first_value(example, Field::Container);
    let is_news = container.is_some_and(|name| OUTLET_KEYS.contains(&outlet_key(name)));
    let is_law_or_interview = LAW_OR_INTERVIEW.is_match(&example.text) && !has(Field::Volume);
    if is_news || is_law_or_interview {
        return Some(false);
    }
    if SCHOLARLY_FIELDS.into_iter().any(has) {
        return Some(true);
    }

    let has_imprint = has(Field::Publisher) || has(Field::Place);
    match (has_imprint, has(Field::Url)) {
        (true, false) => Some(true),
        (false, true) => Some(false),
        _ => None,
    }
}

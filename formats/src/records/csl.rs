use parsrec_reference::{Field, ItemType};
use serde_json::Value;

use super::{Person, Record};

/// An array of items, or one item a line.
pub fn read(content: &str) -> serde_json::Result<Vec<Record>> {
    let mut records = Vec::new();
    for value in serde_json::Deserializer::from_str(content).into_iter::<Value>() {
        match value? {
            Value::Array(items) => records.extend(items.iter().map(record)),
            item => records.push(record(&item)),
        }
    }
    Ok(records)
}

fn text(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Number(number) => number.to_string(),
        Value::Array(values) => values.first().map(text).unwrap_or_default(),
        Value::Object(date) => ["date-parts", "raw", "literal"]
            .iter()
            .find_map(|key| date.get(*key))
            .map(text)
            .unwrap_or_default(),
        _ => String::new(),
    }
}

pub fn record(item: &Value) -> Record {
    let mut record = Record::new(match item["type"].as_str().unwrap_or_default() {
        "article-journal" | "article-magazine" | "article-newspaper" => ItemType::JournalArticle,
        "paper-conference" => ItemType::ConferencePaper,
        "chapter" | "entry-encyclopedia" | "entry-dictionary" => ItemType::Chapter,
        "book" => ItemType::Book,
        "thesis" => ItemType::Thesis,
        "report" => ItemType::Report,
        "article" => ItemType::Preprint,
        "webpage" | "post-weblog" => ItemType::Webpage,
        "dataset" => ItemType::Dataset,
        "patent" => ItemType::Patent,
        _ => ItemType::Document,
    });
    for &field in Field::ALL.iter().filter(|field| !field.is_names()) {
        record.set(field, &text(&item[field.name()]));
    }
    if record.get(Field::Arxiv).is_none() {
        record.set(Field::Arxiv, &text(&item["custom"]["arxiv"]));
    }
    let people = |field: Field| {
        // Tools also give a name, or the whole list, as a plain string.
        let list = &item[field.name()];
        let names = list
            .as_array()
            .map_or(std::slice::from_ref(list), Vec::as_slice)
            .iter()
            .map(|name| {
                let family = [
                    "particle",
                    "dropping-particle",
                    "non-dropping-particle",
                    "family",
                    "literal",
                ]
                .map(|key| text(&name[key]));
                let family = name
                    .as_str()
                    .map_or(family.to_vec(), |whole| vec![whole.to_owned()]);
                Person {
                    family: family
                        .join(" ")
                        .split_whitespace()
                        .collect::<Vec<_>>()
                        .join(" "),
                    given: text(&name["given"]),
                }
            });
        names.filter(|person| !person.family.is_empty()).collect()
    };
    Record {
        authors: people(Field::Author),
        editors: people(Field::Editor),
        translators: people(Field::Translator),
        ..record
    }
}

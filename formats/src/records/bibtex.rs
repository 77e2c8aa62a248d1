use biblatex::{Bibliography, ChunksExt, Entry, EntryType, RawBibliography};
use parsrec_reference::Field::*;
use parsrec_reference::ItemType;
use rustc_hash::FxHashMap;

use super::{Person, Record};

/// Reads files that may use each other's `@string` macros and cross-references.
///
/// Entries are resolved one at a time, because real databases hold a few that no parser accepts.
pub fn read(files: &[&str]) -> Vec<Record> {
    let blocks = files.iter().flat_map(|content| blocks(content));
    let (mut macros, mut raw_entries) = (FxHashMap::default(), Vec::new());
    for raw in blocks.filter_map(|block| RawBibliography::parse(block).ok()) {
        macros.extend(
            raw.abbreviations
                .into_iter()
                .map(|pair| (pair.key.v.to_lowercase(), pair)),
        );
        raw_entries.extend(raw.entries);
    }
    let entries: Vec<Entry> = raw_entries
        .into_iter()
        .filter_map(|mut entry| {
            // A style file may define a macro, as it does for journals. Its name is better than no entry.
            for chunk in entry.v.fields.iter_mut().flat_map(|pair| &mut pair.value.v) {
                if let biblatex::RawChunk::Abbreviation(name) = chunk.v
                    && !macros.contains_key(&name.to_lowercase())
                {
                    chunk.v = biblatex::RawChunk::Normal(name);
                }
            }
            let mut abbreviations = Vec::new();
            let mut pending: Vec<_> = entry
                .v
                .fields
                .iter()
                .flat_map(|pair| &pair.value.v)
                .collect();
            while let Some(chunk) = pending.pop().filter(|_| abbreviations.len() < 256) {
                if let biblatex::RawChunk::Abbreviation(name) = &chunk.v
                    && let Some(pair) = macros.get(&name.to_lowercase())
                {
                    pending.extend(&pair.value.v);
                    abbreviations.push(pair.clone());
                }
            }
            // Macros that define each other would never finish expanding.
            let is_finite = abbreviations.len() < 256;
            let raw = RawBibliography {
                preamble: String::new(),
                entries: vec![entry],
                abbreviations,
            };
            is_finite
                .then(|| Bibliography::from_raw(raw).ok())??
                .into_vec()
                .pop()
        })
        .collect();
    let by_key: FxHashMap<&str, &Entry> = entries
        .iter()
        .map(|entry| (entry.key.as_str(), entry))
        .collect();
    let parent = |entry: &Entry| {
        by_key
            .get(entry.get("crossref")?.format_verbatim().as_str())
            .copied()
    };
    entries
        .iter()
        .map(|entry| record(entry, parent(entry)))
        .collect()
}

/// Whether the text starts as `@article{` does.
pub fn opens_entry(text: &[u8]) -> bool {
    let mut after_type = text
        .iter()
        .skip(1)
        .skip_while(|byte| byte.is_ascii_alphabetic() || byte.is_ascii_whitespace());
    text.starts_with(b"@") && matches!(after_type.next(), Some(b'{' | b'(') | None)
}

/// Cuts before each entry that starts a line or follows another.
pub fn blocks(content: &str) -> impl Iterator<Item = &str> {
    let cuts: Vec<usize> = [0]
        .into_iter()
        .chain(
            content
                .match_indices('@')
                .map(|(at, _)| at)
                .filter(|&at| {
                    content[..at]
                        .trim_end_matches([' ', '\t'])
                        .ends_with(['\n', '}'])
                })
                .filter(|&at| opens_entry(&content.as_bytes()[at..])),
        )
        .chain([content.len()])
        .collect();
    (1..cuts.len()).map(move |index| &content[cuts[index - 1]..cuts[index]])
}

fn record(entry: &Entry, parent: Option<&Entry>) -> Record {
    let mut record = Record::new(match entry.entry_type {
        EntryType::Article => ItemType::JournalArticle,
        EntryType::InProceedings => ItemType::ConferencePaper,
        EntryType::InCollection | EntryType::InBook => ItemType::Chapter,
        EntryType::Book | EntryType::Proceedings | EntryType::Collection => ItemType::Book,
        EntryType::PhdThesis | EntryType::MastersThesis | EntryType::Thesis => ItemType::Thesis,
        EntryType::TechReport | EntryType::Report => ItemType::Report,
        EntryType::Online => ItemType::Webpage,
        EntryType::Dataset => ItemType::Dataset,
        EntryType::Patent => ItemType::Patent,
        _ => ItemType::Document,
    });
    let get = |key: &str| {
        entry.get(key).or_else(|| {
            parent?.get(if key == "booktitle" && parent?.get(key).is_none() {
                "title"
            } else {
                key
            })
        })
    };
    let keys: [(_, &[&str]); 13] = [
        (Title, &["title"]),
        (Container, &["journal", "journaltitle", "booktitle"]),
        (Series, &["series"]),
        (Date, &["year", "date"]),
        (Volume, &["volume"]),
        (Issue, &["number", "issue"]),
        (Pages, &["pages"]),
        (Edition, &["edition"]),
        (
            Publisher,
            &["publisher", "school", "institution", "organization"],
        ),
        (Place, &["address", "location"]),
        (Doi, &["doi"]),
        (Isbn, &["isbn"]),
        (Url, &["url"]),
    ];
    for (field, keys) in keys {
        let value = keys
            .iter()
            .find_map(|key| get(key))
            .map(ChunksExt::format_verbatim)
            .unwrap_or_default();
        record.set(
            field,
            &if field == Pages {
                value.replace(['–', '—'], "-").replace("--", "-")
            } else {
                value
            },
        );
    }
    let people = |key| {
        let people = get(key)
            .and_then(|chunks| chunks.parse::<Vec<biblatex::Person>>().ok())
            .unwrap_or_default();
        let named = people
            .into_iter()
            .filter(|person| !person.name.is_empty() && person.name != "others");
        named
            .map(|person| Person {
                family: format!("{} {}", person.prefix, person.name)
                    .trim()
                    .to_owned(),
                given: person.given_name,
            })
            .collect()
    };
    Record {
        authors: people("author"),
        editors: people("editor"),
        translators: people("translator"),
        ..record
    }
}

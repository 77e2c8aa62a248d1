//! Reads BibTeX and BibLaTeX, passing over the entries that are malformed.

use biblatex::{
    Bibliography, ChunksExt, ChunksRef, Entry, EntryType, Pair, RawBibliography, RawChunk,
    RawEntry, Spanned,
};
use parsrec_reference::{Field, ItemType};
use rustc_hash::FxHashMap;

use super::record::{Person, Record};

/// An entry that needs this many expansions is dropped: macros that define each other would never
/// finish expanding.
const MAX_MACRO_EXPANSIONS: usize = 256;
/// The keys that may hold each field, in order of preference.
const FIELD_KEYS: [(Field, &[&str]); 13] = [
    (Field::Title, &["title"]),
    (Field::Container, &["journal", "journaltitle", "booktitle"]),
    (Field::Series, &["series"]),
    (Field::Date, &["year", "date"]),
    (Field::Volume, &["volume"]),
    (Field::Issue, &["number", "issue"]),
    (Field::Pages, &["pages"]),
    (Field::Edition, &["edition"]),
    (
        Field::Publisher,
        &["publisher", "school", "institution", "organization"],
    ),
    (Field::Place, &["address", "location"]),
    (Field::Doi, &["doi"]),
    (Field::Isbn, &["isbn"]),
    (Field::Url, &["url"]),
];

/// The `@string` definitions, by their names in lower case.
type Macros<'a> = FxHashMap<String, Pair<'a>>;

/// Reads files that may use each other's `@string` macros and cross-references.
///
/// Entries are resolved one at a time, because real databases hold a few that no parser accepts.
pub fn read(files: &[&str]) -> Vec<Record> {
    let mut macros = Macros::default();
    let mut raw_entries = Vec::new();
    for block in files.iter().flat_map(|content| blocks(content)) {
        let Ok(raw) = RawBibliography::parse(block) else {
            continue;
        };
        for definition in raw.abbreviations {
            macros.insert(definition.key.v.to_lowercase(), definition);
        }
        raw_entries.extend(raw.entries);
    }

    let entries: Vec<Entry> = raw_entries
        .into_iter()
        .filter_map(|entry| resolve(entry, &macros))
        .collect();
    let by_key: FxHashMap<&str, &Entry> = entries
        .iter()
        .map(|entry| (entry.key.as_str(), entry))
        .collect();

    let mut records = Vec::with_capacity(entries.len());
    for entry in &entries {
        let parent_key = entry.get("crossref").map(ChunksExt::format_verbatim);
        let parent = parent_key.and_then(|key| by_key.get(key.as_str()).copied());
        records.push(EntryWithParent { entry, parent }.to_record());
    }
    records
}

/// Whether the text starts as `@article{` does.
pub fn opens_entry(text: &[u8]) -> bool {
    let Some(rest) = text.strip_prefix(b"@") else {
        return false;
    };
    let after_type = rest
        .iter()
        .find(|byte| !byte.is_ascii_alphabetic() && !byte.is_ascii_whitespace());
    matches!(after_type, Some(b'{' | b'(') | None)
}

/// Cuts before each entry that starts a line or follows another.
pub fn blocks(content: &str) -> impl Iterator<Item = &str> {
    let mut blocks = Vec::new();
    let mut start = 0;
    for (offset, _) in content.match_indices('@') {
        let (before, after) = content.split_at(offset);
        let may_open = before.trim_end_matches([' ', '\t']).ends_with(['\n', '}']);
        if may_open && opens_entry(after.as_bytes()) {
            blocks.push(&content[start..offset]);
            start = offset;
        }
    }
    blocks.push(&content[start..]);
    blocks.into_iter()
}

/// The entry with its macros expanded and its LaTeX read, unless it is malformed.
fn resolve<'a>(mut entry: Spanned<RawEntry<'a>>, macros: &Macros<'a>) -> Option<Entry> {
    // A style file may define a macro, as it does for journals. Its name is better than no entry.
    for chunk in entry.v.fields.iter_mut().flat_map(|pair| &mut pair.value.v) {
        if let RawChunk::Abbreviation(name) = chunk.v
            && !macros.contains_key(&name.to_lowercase())
        {
            chunk.v = RawChunk::Normal(name);
        }
    }

    let raw = RawBibliography {
        preamble: String::new(),
        abbreviations: macros_used(&entry.v, macros)?,
        entries: vec![entry],
    };
    Bibliography::from_raw(raw).ok()?.into_vec().pop()
}

/// The macros that `entry` uses, also by way of other macros. `None` if there are too many.
fn macros_used<'a>(entry: &RawEntry<'a>, macros: &Macros<'a>) -> Option<Vec<Pair<'a>>> {
    let mut used = Vec::new();
    let mut pending: Vec<_> = entry.fields.iter().flat_map(|pair| &pair.value.v).collect();
    while let Some(chunk) = pending.pop() {
        if let RawChunk::Abbreviation(name) = &chunk.v
            && let Some(definition) = macros.get(&name.to_lowercase())
        {
            pending.extend(&definition.value.v);
            used.push(definition.clone());
            if used.len() >= MAX_MACRO_EXPANSIONS {
                return None;
            }
        }
    }
    Some(used)
}

/// An entry, and the one that its `crossref` names.
struct EntryWithParent<'a> {
    entry: &'a Entry,
    parent: Option<&'a Entry>,
}

impl EntryWithParent<'_> {
    fn to_record(&self) -> Record {
        let mut record = Record::new(item_type(&self.entry.entry_type));
        for (field, keys) in FIELD_KEYS {
            let Some(chunks) = keys.iter().find_map(|key| self.get(key)) else {
                continue;
            };
            let mut value = chunks.format_verbatim();
            if field == Field::Pages {
                value = value.replace(['–', '—'], "-").replace("--", "-");
            }
            record.set(field, &value);
        }

        record.authors = self.people("author");
        record.editors = self.people("editor");
        record.translators = self.people("translator");
        record
    }

    /// The entry's own value, or else the one that it inherits.
    fn get(&self, key: &str) -> Option<ChunksRef<'_>> {
        if let Some(value) = self.entry.get(key) {
            return Some(value);
        }
        let parent = self.parent?;
        match parent.get(key) {
            None if key == "booktitle" => parent.get("title"),
            inherited => inherited,
        }
    }

    fn people(&self, key: &str) -> Vec<Person> {
        let Some(Ok(names)) = self.get(key).map(ChunksExt::parse::<Vec<biblatex::Person>>) else {
            return Vec::new();
        };
        names.into_iter().filter_map(person).collect()
    }
}

/// `None` for the "others" that stands for "et al.".
fn person(name: biblatex::Person) -> Option<Person> {
    if name.name.is_empty() || name.name == "others" {
        return None;
    }
    let family = format!("{} {}", name.prefix, name.name);
    Some(Person {
        family: family.trim().to_owned(),
        given: name.given_name,
    })
}

fn item_type(entry_type: &EntryType) -> ItemType {
    match entry_type {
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
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn macros_that_define_each_other_cost_only_their_entry() {
        let records = read(&[
            "@string{ping = pong}\n@string{pong = ping}\n@string{fell = {Fell Press}}",
            "@book{a, title = ping}\n@book{b, title = {Moats}, publisher = fell}",
        ]);
        assert_eq!(records.len(), 1);
        assert_eq!(records[0].get(Field::Publisher), Some("Fell Press"));
    }
}

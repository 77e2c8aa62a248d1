//! Reads BibTeX and BibLaTeX, passing over the entries that are malformed.

use biblatex::{
    Bibliography, ChunksExt, Entry, Pair, RawBibliography, RawChunk, RawEntry, Spanned,
};
use rustc_hash::FxHashMap;

use super::bibtex_entry::EntryWithParent;
use super::record::Record;

/// An entry that needs this many expansions is dropped: macros that define each other would never
/// finish expanding.
const MAX_MACRO_EXPANSIONS: usize = 256;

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

#[cfg(test)]
mod tests {
    use parsrec_reference::{Field, ItemType};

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

    #[test]
    fn a_key_is_read_as_the_type_of_entry_means_it() {
        let cases = [
            ("@article{k, number = 4}", Field::Issue, "4"),
            ("@techreport{k, number = {TR-4}}", Field::Number, "TR-4"),
            ("@standard{k, number = {MS 12}}", Field::Number, "MS 12"),
            ("@thesis{k, type = {phdthesis}}", Field::Genre, "PhD thesis"),
            ("@book{k, year = 1999, month = may}", Field::Date, "1999-05"),
            ("@book{k, pagetotal = 312}", Field::NumberOfPages, "312"),
            (
                "@online{k, urldate = {2020-01-31}}",
                Field::Accessed,
                "2020-01-31",
            ),
            (
                "@misc{k, eprint = {2101.00001}, archivePrefix = {arXiv}}",
                Field::Arxiv,
                "2101.00001",
            ),
            (
                "@misc{k, eprint = {123456}, eprinttype = {pubmed}}",
                Field::Pmid,
                "123456",
            ),
            (
                "@jurisdiction{k, court = {Fen Ct.}}",
                Field::Authority,
                "Fen Ct.",
            ),
        ];
        for (entry, field, want) in cases {
            assert_eq!(read(&[entry])[0].get(field), Some(want), "{entry}");
        }
    }

    #[test]
    fn others_cut_the_list_of_authors() {
        let entry = "@software{k, author = {Orr, K. and others}, bookauthor = {Ito, M.}}";
        let record = &read(&[entry])[0];
        assert_eq!(record.item_type, ItemType::Software);
        assert_eq!(record.authors.len(), 1);
        assert_eq!(record.container_authors.len(), 1);
        assert!(record.has_et_al);
    }
}

//! What the types and keys of a BibTeX or BibLaTeX entry mean.

use biblatex::{ChunksExt, ChunksRef, Entry, EntryType};
use parsrec_reference::{Field, ItemType};

use super::date;
use super::record::{Person, Record};

/// The keys that may hold each field, in order of preference.
const FIELD_KEYS: &[(Field, &[&str])] = &[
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
    (Field::Genre, &["type"]),
    (Field::Accessed, &["urldate"]),
    (Field::Pmid, &["pmid"]),
    (Field::Pmcid, &["pmcid"]),
    (Field::Issn, &["issn"]),
    (Field::EventTitle, &["eventtitle"]),
    (Field::EventPlace, &["venue"]),
    (Field::EventDate, &["eventdate"]),
    (Field::OriginalDate, &["origdate", "origyear"]),
    (Field::OriginalTitle, &["origtitle"]),
    (Field::Version, &["version"]),
    (Field::Medium, &["medium"]),
    (Field::NumberOfVolumes, &["volumes"]),
    (Field::NumberOfPages, &["pagetotal", "numpages"]),
    (Field::Authority, &["court", "authority"]),
    (Field::Section, &["section"]),
    (Field::Status, &["pubstate"]),
    (Field::Archive, &["archive", "library"]),
    (Field::Language, &["language"]),
];
const NAME_KEYS: [(Field, &str); 4] = [
    (Field::Author, "author"),
    (Field::Editor, "editor"),
    (Field::Translator, "translator"),
    (Field::ContainerAuthor, "bookauthor"),
];
/// Values that BibLaTeX replaces with words.
const KEYWORDS: [(&str, &str); 5] = [
    ("phdthesis", "PhD thesis"),
    ("mathesis", "Master's thesis"),
    ("techreport", "Technical report"),
    ("resreport", "Research report"),
    ("inpress", "in press"),
];

/// An entry, and the one that its `crossref` names.
pub(super) struct EntryWithParent<'a> {
    pub entry: &'a Entry,
    pub parent: Option<&'a Entry>,
}

impl EntryWithParent<'_> {
    pub fn to_record(&self) -> Record {
        let mut record = Record::new(item_type(&self.entry.entry_type));
        for &(field, keys) in FIELD_KEYS {
            let value = self.text(keys);
            match field {
                Field::Pages => {
                    record.set(field, &value.replace(['–', '—'], "-").replace("--", "-"))
                }
                Field::Genre | Field::Status => record.set(field, spelled_out(&value)),
                Field::Date => {
                    let month = self.text(&["month"]);
                    record.set(field, &date::joined(&value, &month, &self.text(&["day"])));
                }
                _ => record.set(field, &value),
            }
        }
        if has_own_number(&record) {
            record.set(Field::Number, &self.text(&["number"]));
            record.set(Field::Issue, &self.text(&["issue"]));
        }
        self.add_eprint(&mut record);

        for (field, key) in NAME_KEYS {
            for person in self.people(key) {
                record.add_name(field, person);
            }
        }
        record.add_collaboration(&self.text(&["collaboration"]));
        record
    }

    fn add_eprint(&self, record: &mut Record) {
        let archive = self.text(&["eprinttype", "archiveprefix"]);
        let field = match archive.to_lowercase().as_str() {
            "arxiv" => Field::Arxiv,
            "pubmed" | "pmid" => Field::Pmid,
            "pmcid" => Field::Pmcid,
            _ => return,
        };
        if record.get(field).is_none() {
            record.set(field, &self.text(&["eprint"]));
        }
    }

    /// The value of the first of `keys` that the entry has. Empty if it has none.
    fn text(&self, keys: &[&str]) -> String {
        let chunks = keys.iter().find_map(|key| self.get(key));
        chunks.map(ChunksExt::format_verbatim).unwrap_or_default()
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

fn spelled_out(value: &str) -> &str {
    let keyword = KEYWORDS.iter().find(|(keyword, _)| *keyword == value);
    keyword.map_or(value, |(_, words)| words)
}

/// Whether `number` is that of the work itself, and not of an issue that holds it.
fn has_own_number(record: &Record) -> bool {
    matches!(
        record.item_type,
        ItemType::Report
            | ItemType::Patent
            | ItemType::Standard
            | ItemType::LegalCase
            | ItemType::Legislation
    )
}

fn person(name: biblatex::Person) -> Option<Person> {
    if name.name.is_empty() {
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
        EntryType::InCollection | EntryType::InBook | EntryType::BookInBook => ItemType::Chapter,
        EntryType::InReference => ItemType::EncyclopediaEntry,
        EntryType::Book
        | EntryType::Proceedings
        | EntryType::Collection
        | EntryType::Reference
        | EntryType::MvBook
        | EntryType::MvProceedings
        | EntryType::MvCollection
        | EntryType::MvReference => ItemType::Book,
        EntryType::PhdThesis | EntryType::MastersThesis | EntryType::Thesis => ItemType::Thesis,
        EntryType::TechReport | EntryType::Report => ItemType::Report,
        EntryType::Online => ItemType::Webpage,
        EntryType::Dataset => ItemType::Dataset,
        EntryType::Patent => ItemType::Patent,
        EntryType::Software => ItemType::Software,
        EntryType::Unpublished => ItemType::Manuscript,
        EntryType::Unknown(name) => non_standard_type(name),
        _ => ItemType::Document,
    }
}

/// The types that only some styles and reference managers have.
fn non_standard_type(name: &str) -> ItemType {
    match name {
        "standard" => ItemType::Standard,
        "jurisdiction" => ItemType::LegalCase,
        "legislation" => ItemType::Legislation,
        "legal" => ItemType::Treaty,
        "movie" | "video" | "film" => ItemType::Film,
        "presentation" | "talk" => ItemType::Talk,
        "newspaper" => ItemType::NewspaperArticle,
        "archive" | "letter" => ItemType::Manuscript,
        "map" => ItemType::Map,
        "webpage" => ItemType::Webpage,
        _ => ItemType::Document,
    }
}

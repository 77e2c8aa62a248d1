//! JATS `mixed-citation`: the reference as it was written, with tags around its fields.

use std::io::{self, Write};
use std::ops::Range;

use parsrec_reference::text::{is_dash, year_in};
use parsrec_reference::{Field, ItemType, Name, Reference, Value};

use super::definition::{Definition, Layout};
use super::item::Item;
use super::kinds::is_in_book;
use super::options::RenderOptions;
use super::text::family_with_particle;
use super::xml::{element, escaped, text_element};

pub(super) const DEFINITION: Definition = Definition {
    name: "jats",
    description: "JATS mixed-citation, which keeps the text as it was (.jats, .jats.xml)",
    file_endings: &[".jats", ".jats.xml"],
    media_type: "application/xml",
    render,
    layout: Layout {
        opening: concat!(
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n",
            "<ref-list xmlns:xlink=\"http://www.w3.org/1999/xlink\">\n",
        ),
        closing: "</ref-list>\n",
        ..Layout::BARE
    },
};

/// A stretch of the reference's text, some parts of which are replaced by markup.
struct Passage<'a> {
    raw: &'a str,
    bytes: Range<usize>,
    parts: Vec<Part>,
}

/// The markup that stands for some bytes of the reference's text.
struct Part {
    bytes: Range<usize>,
    markup: String,
}

/// Which one is meant, where a text occurs more than once.
#[derive(Clone, Copy)]
enum Occurrence {
    First,
    Last,
}

impl<'a> Passage<'a> {
    fn new(raw: &'a str, bytes: Range<usize>) -> Passage<'a> {
        Passage {
            raw,
            bytes,
            parts: Vec::new(),
        }
    }

    fn replace(&mut self, bytes: Range<usize>, markup: String) {
        self.parts.push(Part { bytes, markup });
    }

    /// Puts `text` in an element, if the passage has it. Gives the byte at which it starts.
    fn tag(&mut self, text: &str, occurrence: Occurrence, tag: &str) -> Option<usize> {
        if text.is_empty() {
            return None;
        }
        let passage = &self.raw[self.bytes.clone()];
        let offset = match occurrence {
            Occurrence::First => passage.find(text)?,
            Occurrence::Last => passage.rfind(text)?,
        };
        let start = self.bytes.start + offset;
        self.replace(start..start + text.len(), text_element(tag, text));
        Some(start)
    }

    /// The whole passage. A part that overlaps an earlier one is left as text.
    fn into_markup(mut self) -> String {
        self.parts.sort_by_key(|part| part.bytes.start);
        let mut markup = String::new();
        let mut written_to = self.bytes.start;
        for part in self.parts {
            let fits = written_to <= part.bytes.start && part.bytes.end <= self.bytes.end;
            if fits && !part.bytes.is_empty() {
                markup += &escaped(&self.raw[written_to..part.bytes.start]);
                markup += &part.markup;
                written_to = part.bytes.end;
            }
        }
        markup + &escaped(&self.raw[written_to..self.bytes.end])
    }
}

fn render(item: &Item<'_>, _: &RenderOptions, out: &mut Vec<u8>) -> io::Result<()> {
    let reference = item.reference;
    let mut passage = Passage::new(reference.raw(), 0..reference.raw().len());
    for value in reference.values() {
        passage.replace(value.span(), value_markup(item, value));
    }

    let publication_type = publication_type(reference.item_type());
    let citation_tag = format!(r#"mixed-citation publication-type="{publication_type}""#);
    let citation = element(&citation_tag, &passage.into_markup());
    writeln!(out, r#"<ref id="{}">{citation}</ref>"#, item.id())
}

fn publication_type(item_type: ItemType) -> &'static str {
    match item_type {
        ItemType::JournalArticle => "journal",
        ItemType::NewspaperArticle => "newspaper",
        ItemType::MagazineArticle => "magazine",
        ItemType::ConferencePaper | ItemType::Talk => "confproc",
        ItemType::Book => "book",
        _ if is_in_book(item_type) => "book",
        ItemType::BlogPost => "blog",
        ItemType::LegalCase => "legal-case",
        ItemType::Film => "film",
        ItemType::Preprint => "preprint",
        ItemType::Dataset => "data",
        ItemType::Document => "other",
        other => other.csl_name(),
    }
}

fn value_markup(item: &Item<'_>, value: &Value) -> String {
    let raw = item.reference.raw();
    let written = &raw[value.span()];
    match value.field() {
        field if field.is_names() => person_group(raw, value),
        Field::Date => date(raw, value),
        Field::Pages => pages(item, value),
        Field::Doi => identifier(raw, value, "doi"),
        Field::Pmid => identifier(raw, value, "pmid"),
        Field::Pmcid => identifier(raw, value, "pmcid"),
        Field::Arxiv => identifier(raw, value, "arxiv"),
        Field::Url => {
            let address = escaped(value.text());
            let tag = format!(r#"ext-link ext-link-type="uri" xlink:href="{address}""#);
            text_element(&tag, written)
        }
        Field::CitationNumber => escaped(written),
        field => match tag_of(field, item.reference) {
            Some(tag) => text_element(tag, written),
            None => text_element(&format!(r#"comment content-type="{field}""#), written),
        },
    }
}

/// The tag of a field whose whole text goes in one element, if JATS has one for it.
fn tag_of(field: Field, reference: &Reference) -> Option<&'static str> {
    Some(match field {
        Field::Title if is_in_book(reference.item_type()) => "chapter-title",
        Field::Title if reference.get(Field::Container).is_some() => "article-title",
        Field::Title | Field::Container => "source",
        Field::Series => "series",
        Field::Volume => "volume",
        Field::Issue => "issue",
        Field::Edition => "edition",
        Field::Publisher => "publisher-name",
        Field::Place => "publisher-loc",
        Field::Isbn => "isbn",
        Field::Accessed => r#"date-in-citation content-type="access-date""#,
        Field::Number => match reference.item_type() {
            ItemType::Patent => "patent",
            ItemType::Standard => r#"pub-id pub-id-type="std-designation""#,
            _ => r#"pub-id pub-id-type="other""#,
        },
        Field::EventTitle => "conf-name",
        Field::EventPlace => "conf-loc",
        Field::EventDate => "conf-date",
        Field::OriginalDate => r#"date-in-citation content-type="original-date""#,
        Field::OriginalTitle => "trans-title",
        Field::Version => "version",
        Field::NumberOfVolumes => r#"size units="volumes""#,
        Field::NumberOfPages => r#"size units="pages""#,
        Field::Authority => r#"institution content-type="authority""#,
        Field::Archive => r#"institution content-type="archive""#,
        Field::ArchiveLocation => r#"pub-id pub-id-type="archive""#,
        Field::Issn => "issn",
        Field::Genre | Field::Note => "comment",
        _ => return None,
    })
}

fn person_group(raw: &str, value: &Value) -> String {
    let mut passage = Passage::new(raw, value.span());
    for name in value.names() {
        passage.replace(name.span.clone(), person(raw, name));
    }
    let mut markup = passage.into_markup();
    if value.has_et_al() {
        markup += "<etal/>";
    }

    let tag = match value.field() {
        role @ (Field::Author | Field::Editor | Field::Translator) => {
            format!(r#"person-group person-group-type="{role}""#)
        }
        role => format!(r#"person-group person-group-type="custom" custom-type="{role}""#),
    };
    element(&tag, &markup)
}

fn person(raw: &str, name: &Name) -> String {
    let mut passage = Passage::new(raw, name.span.clone());
    let surname_start = tag_surname(&mut passage, name);
    if let Some(given) = &name.given {
        // An initial may also occur within the surname, so it is sought from the other end.
        let occurrence = if surname_start == Some(name.span.start) {
            Occurrence::Last
        } else {
            Occurrence::First
        };
        passage.tag(given, occurrence, "given-names");
    }
    if let Some(suffix) = &name.suffix {
        passage.tag(suffix, Occurrence::Last, "suffix");
    }

    let tag = match name.literal {
        Some(_) => "collab",
        None => "string-name",
    };
    element(tag, &passage.into_markup())
}

/// Tags the family name, with its particle if the two stand together. Gives where it starts.
fn tag_surname(passage: &mut Passage<'_>, name: &Name) -> Option<usize> {
    if name.particle.is_some()
        && let Some(start) = passage.tag(&family_with_particle(name), Occurrence::First, "surname")
    {
        return Some(start);
    }
    passage.tag(name.family.as_deref()?, Occurrence::First, "surname")
}

fn date(raw: &str, value: &Value) -> String {
    let written = &raw[value.span()];
    let Some(year) = year_in(written) else {
        return text_element("string-date", written);
    };
    let mut passage = Passage::new(raw, value.span());
    passage.tag(year, Occurrence::First, "year");
    passage.into_markup()
}

fn pages(item: &Item<'_>, value: &Value) -> String {
    let raw = item.reference.raw();
    let written = &raw[value.span()];
    let is_one_range = item.page_range().is_some_and(|pages| pages.last.is_some());
    if !is_one_range {
        let is_list = written.contains([',', ' ']);
        return text_element(if is_list { "page-range" } else { "fpage" }, written);
    }

    let mut passage = Passage::new(raw, value.span());
    let mut ends = written.split(is_dash).map(str::trim);
    if let Some(first) = ends.next() {
        passage.tag(first, Occurrence::First, "fpage");
    }
    if let Some(last) = ends.next_back() {
        passage.tag(last, Occurrence::Last, "lpage");
    }
    passage.into_markup()
}

/// Tags the identifier alone, without a prefix like "doi:", unless tidying has changed it.
fn identifier(raw: &str, value: &Value, scheme: &str) -> String {
    let written = &raw[value.span()];
    let tag = format!(r#"pub-id pub-id-type="{scheme}""#);
    if !written.contains(value.text()) {
        return text_element(&tag, written);
    }
    let mut passage = Passage::new(raw, value.span());
    passage.tag(value.text(), Occurrence::First, &tag);
    passage.into_markup()
}

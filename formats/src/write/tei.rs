//! TEI, in the shape of GROBID's `processCitationList`.

use std::io::{self, Write};

use parsrec_reference::{Field, Name, Value};

use super::definition::{Definition, Layout};
use super::item::Item;
use super::kinds::is_in_periodical;
use super::options::RenderOptions;
use super::text::{family_with_particle, one_line};
use super::xml::{element, escaped, text_element};
use crate::csl::has_et_al;

pub(super) const DEFINITION: Definition = Definition {
    name: "tei",
    description: "TEI, as GROBID writes it (.tei, .tei.xml, .xml)",
    file_endings: &[".tei", ".xml"],
    media_type: "application/xml",
    render,
    layout: Layout {
        opening: concat!(
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n",
            "<TEI xmlns=\"http://www.tei-c.org/ns/1.0\">",
            "<teiHeader/><text><front/><body/><back><div><listBibl>\n",
        ),
        closing: "</listBibl></div></back></text></TEI>\n",
        ..Layout::BARE
    },
};

/// The parts of a `biblStruct` that GROBID's routes may leave out.
#[derive(Clone, Copy)]
pub(super) struct OptionalParts {
    pub has_id: bool,
    pub has_raw: bool,
}

fn render(item: &Item<'_>, _: &RenderOptions, out: &mut Vec<u8>) -> io::Result<()> {
    let parts = OptionalParts {
        has_id: true,
        has_raw: true,
    };
    out.write_all(bibl_struct(item, parts).as_bytes())
}

/// One reference, on one line.
pub(super) fn bibl_struct(item: &Item<'_>, parts: OptionalParts) -> String {
    let mut values = Values::of(item);
    let mut content = analytic_and_monograph(&mut values);
    content += &values.element(Field::Genre, r#"note type="report_type""#);
    if let Some(remarks) = item.remarks(&[]) {
        content += &text_element("note", &remarks);
    }
    for value in values.unplaced {
        let tag = format!(r#"note type="{}""#, value.field());
        content += &text_element(&tag, &one_line(value));
    }
    if has_et_al(item.reference) {
        content += &text_element(r#"note type="et-al""#, "et al.");
    }
    if parts.has_raw {
        content += &text_element(r#"note type="raw_reference""#, item.reference.raw());
    }

    let mut tag = "biblStruct".to_owned();
    if parts.has_id {
        tag += &format!(r#" xml:id="b{}""#, item.position - 1);
    }
    tag += &format!(r#" type="{}""#, item.reference.item_type().csl_name());
    element(&tag, &content) + "\n"
}

/// Hands out the values of an item as elements, and keeps those that were never asked for.
struct Values<'a> {
    item: &'a Item<'a>,
    unplaced: Vec<&'a Value>,
}

impl<'a> Values<'a> {
    fn of(item: &'a Item<'a>) -> Values<'a> {
        // The note is among the remarks, and the number belongs to the list, not to the work.
        let needs_place =
            |value: &&Value| !matches!(value.field(), Field::Note | Field::CitationNumber);
        let unplaced = item.reference.values().iter().filter(needs_place).collect();
        Values { item, unplaced }
    }

    fn take(&mut self, field: Field) -> Option<&'a Value> {
        self.unplaced.retain(|value| value.field() != field);
        self.item.reference.get(field)
    }

    /// The text of `field` in an element, or nothing if the reference lacks it.
    fn element(&mut self, field: Field, tag: &str) -> String {
        match self.take(field) {
            Some(value) => text_element(tag, value.text()),
            None => String::new(),
        }
    }

    /// An element for each name in `field`.
    fn names(&mut self, field: Field, tag: &str) -> String {
        let names = self.take(field).map(Value::names).unwrap_or_default();
        names
            .iter()
            .map(|name| element(tag, &person(name)))
            .collect()
    }

    fn date(&mut self, field: Field, tag: &str) -> String {
        match self.item.date(field, '-') {
            Some(date) => self.element(field, &format!(r#"{tag} when="{date}""#)),
            None => self.element(field, tag),
        }
    }

    fn pages(&mut self) -> String {
        let item = self.item;
        if let Some(pages) = item.page_range()
            && let Some(last) = pages.last
        {
            self.take(Field::Pages);
            let from = escaped(pages.first);
            let to = escaped(last);
            return format!(r#"<biblScope unit="page" from="{from}" to="{to}"/>"#);
        }
        self.element(Field::Pages, r#"biblScope unit="page""#)
    }
}

/// A work within a container is the `analytic`, and the container is the `monogr`. A work that
/// stands alone is the `monogr` itself.
fn analytic_and_monograph(values: &mut Values<'_>) -> String {
    let reference = values.item.reference;
    if reference.get(Field::Container).is_none() {
        let work = cited_work(values, r#"title level="m" type="main""#);
        return element("monogr", &(work + &publication(values)));
    }

    let work = cited_work(values, r#"title level="a" type="main""#);
    let container_tag = if is_in_periodical(reference.item_type()) {
        r#"title level="j""#
    } else {
        r#"title level="m""#
    };
    let mut container = values.element(Field::Container, container_tag);
    container += &values.names(Field::ContainerAuthor, r#"author role="container-author""#);
    element("analytic", &work) + &element("monogr", &(container + &publication(values)))
}

/// The title, authors and identifiers.
fn cited_work(values: &mut Values<'_>, title_tag: &str) -> String {
    let mut markup = values.element(Field::Title, title_tag);
    markup += &values.names(Field::Author, "author");
    markup += &values.element(Field::Doi, r#"idno type="DOI""#);
    markup += &values.element(Field::Arxiv, r#"idno type="arXiv""#);
    markup += &values.element(Field::Pmid, r#"idno type="PMID""#);
    markup += &values.element(Field::Pmcid, r#"idno type="PMCID""#);
    markup += &values.element(Field::Isbn, r#"idno type="ISBN""#);
    markup += &values.element(Field::Number, r#"idno type="docNumber""#);
    if let Some(url) = values.take(Field::Url) {
        markup += &format!(r#"<ptr target="{}"/>"#, escaped(url.text()));
    }
    markup
}

/// What every `monogr` ends with.
fn publication(values: &mut Values<'_>) -> String {
    let mut markup = values.element(Field::Series, r#"title level="s""#);
    markup += &values.element(Field::Issn, r#"idno type="ISSN""#);
    markup += &values.names(Field::Editor, "editor");
    markup += &values.names(Field::Translator, r#"editor role="translator""#);
    markup += &meeting(values);
    markup += &unless_empty("authority", &values.element(Field::Authority, "orgName"));
    markup += &values.element(Field::Edition, "edition");

    let mut imprint = values.element(Field::Publisher, "publisher");
    imprint += &values.element(Field::Place, "pubPlace");
    imprint += &values.element(Field::Volume, r#"biblScope unit="volume""#);
    imprint += &values.element(Field::Issue, r#"biblScope unit="issue""#);
    imprint += &values.element(Field::Section, r#"biblScope unit="section""#);
    imprint += &values.pages();
    imprint += &values.date(Field::Date, r#"date type="published""#);
    imprint += &values.date(Field::Accessed, r#"date type="accessed""#);
    markup += &element("imprint", &imprint);

    let mut extent = values.element(Field::NumberOfVolumes, r#"measure unit="volumes""#);
    extent += &values.element(Field::NumberOfPages, r#"measure unit="pages""#);
    markup + &unless_empty("extent", &extent)
}

/// The name, place and days of the event.
fn meeting(values: &mut Values<'_>) -> String {
    let name = values.take(Field::EventTitle).map(Value::text);
    let mut markup = escaped(name.unwrap_or_default());
    markup += &unless_empty("address", &values.element(Field::EventPlace, "addrLine"));
    markup += &values.date(Field::EventDate, r#"date type="event""#);
    unless_empty("meeting", &markup)
}

fn unless_empty(tag: &str, markup: &str) -> String {
    if markup.is_empty() {
        return String::new();
    }
    element(tag, markup)
}

/// A name as TEI's `persName`, or as `orgName` for an organisation.
pub fn person(name: &Name) -> String {
    if let Some(literal) = &name.literal {
        return text_element("orgName", literal);
    }
    let mut markup = String::new();
    let mut forename_tag = r#"forename type="first""#;
    for forename in forenames(name.given.as_deref().unwrap_or_default()) {
        markup += &text_element(forename_tag, &forename);
        forename_tag = r#"forename type="middle""#;
    }
    markup += &text_element("surname", family_with_particle(name).trim());
    if let Some(suffix) = &name.suffix {
        markup += &text_element("genName", suffix);
    }
    element("persName", &markup)
}

/// "J.-P. Karl" has the forenames "J-P" and "Karl".
fn forenames(given: &str) -> Vec<String> {
    let mut forenames: Vec<String> = Vec::new();
    for part in given.split([' ', '.']).filter(|part| !part.is_empty()) {
        match forenames.last_mut() {
            Some(previous) if part.starts_with('-') => *previous += part,
            _ => forenames.push(part.to_owned()),
        }
    }
    forenames
}

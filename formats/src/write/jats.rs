//! JATS `mixed-citation`: the reference as it was written, with tags around its fields.

use std::ops::Range;

use parsrec_reference::Field::*;
use parsrec_reference::text::{is_dash, year_in};
use parsrec_reference::{ItemType, Name, Value};

use super::Item;
use super::xml::{element, escaped};

pub const OPENING: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<ref-list xmlns:xlink=\"http://www.w3.org/1999/xlink\">\n";
pub const CLOSING: &str = "</ref-list>\n";

/// `bytes` of `text`, with each of `parts` replaced by its markup. A part that overlaps an earlier one is left out.
fn marked(text: &str, bytes: Range<usize>, mut parts: Vec<(Range<usize>, String)>) -> String {
    parts.sort_by_key(|(part, _)| part.start);
    let (mut markup, mut at) = (String::new(), bytes.start);
    for (part, inner) in parts {
        if at <= part.start && !part.is_empty() && part.end <= bytes.end {
            markup.extend([escaped(&text[at..part.start]), inner]);
            at = part.end;
        }
    }
    markup + &escaped(&text[at..bytes.end])
}

/// Tags `part` where `bytes` of `text` have it, first or last.
fn found(
    text: &str,
    bytes: &Range<usize>,
    part: Option<&str>,
    is_last: bool,
    tag: &str,
) -> Option<(Range<usize>, String)> {
    let (part, within) = (part.filter(|part| !part.is_empty())?, &text[bytes.clone()]);
    let start = bytes.start
        + if is_last {
            within.rfind(part)
        } else {
            within.find(part)
        }?;
    Some((start..start + part.len(), element(tag, &escaped(part))))
}

fn name(text: &str, name: &Name) -> (Range<usize>, String) {
    let with_particle = name
        .particle
        .as_ref()
        .map(|particle| format!("{particle} {}", name.sort_name()));
    let family = [with_particle.as_deref(), name.family.as_deref()]
        .into_iter()
        .find_map(|family| found(text, &name.span, family, false, "surname"));
    let is_inverted = family
        .as_ref()
        .is_some_and(|(family, _)| family.start == name.span.start);
    let parts = [
        family,
        found(
            text,
            &name.span,
            name.given.as_deref(),
            is_inverted,
            "given-names",
        ),
        found(text, &name.span, name.suffix.as_deref(), true, "suffix"),
    ];
    let tag = if name.literal.is_some() {
        "collab"
    } else {
        "string-name"
    };
    (
        name.span.clone(),
        element(
            tag,
            &marked(
                text,
                name.span.clone(),
                parts.into_iter().flatten().collect(),
            ),
        ),
    )
}

fn value(item: &Item<'_>, value: &Value) -> String {
    let (text, bytes, kind) = (
        item.reference.raw(),
        value.span(),
        item.reference.item_type(),
    );
    let written = &text[bytes.clone()];
    let within = |parts: &[(Option<&str>, bool, &str)]| {
        marked(
            text,
            bytes.clone(),
            parts
                .iter()
                .filter_map(|&(part, is_last, tag)| found(text, &bytes, part, is_last, tag))
                .collect(),
        )
    };
    let identifier = |kind: &str| {
        let tag = format!("pub-id pub-id-type=\"{kind}\"");
        if written.contains(value.text()) {
            within(&[(Some(value.text()), false, &tag)])
        } else {
            element(&tag, &escaped(written))
        }
    };
    let tag = match value.field() {
        Author | Editor | Translator => {
            let names = marked(
                text,
                bytes.clone(),
                value.names().iter().map(|each| name(text, each)).collect(),
            );
            return element(
                &format!("person-group person-group-type=\"{}\"", value.field()),
                &names,
            );
        }
        Date if year_in(written).is_some() => return within(&[(year_in(written), false, "year")]),
        Pages if item.page_range().is_some_and(|(_, last)| last.is_some()) => {
            let mut ends = written.split(is_dash).map(str::trim);
            return within(&[
                (ends.next(), false, "fpage"),
                (ends.next_back(), true, "lpage"),
            ]);
        }
        Doi => return identifier("doi"),
        Pmid => return identifier("pmid"),
        Arxiv => return identifier("arxiv"),
        Url => &format!(
            "ext-link ext-link-type=\"uri\" xlink:href=\"{}\"",
            escaped(value.text())
        ),
        Title if kind == ItemType::Chapter => "chapter-title",
        Title if item.reference.get(Container).is_some() => "article-title",
        Title | Container => "source",
        Series => "series",
        Date => "string-date",
        Volume => "volume",
        Issue => "issue",
        Pages if written.contains([',', ' ']) => "page-range",
        Pages => "fpage",
        Edition => "edition",
        Publisher => "publisher-name",
        Place => "publisher-loc",
        Isbn => "isbn",
        Accessed => "date-in-citation content-type=\"access-date\"",
        CitationNumber => return escaped(written),
        _ => "comment",
    };
    element(tag, &escaped(written))
}

pub fn reference(item: &Item<'_>) -> String {
    let reference = item.reference;
    let kind = match reference.item_type() {
        ItemType::JournalArticle => "journal",
        ItemType::ConferencePaper => "confproc",
        ItemType::Chapter | ItemType::Book => "book",
        ItemType::Preprint => "preprint",
        ItemType::Dataset => "data",
        ItemType::Document => "other",
        other => other.csl_name(),
    };
    let parts = reference
        .values()
        .iter()
        .map(|each| (each.span(), value(item, each)))
        .collect();
    let citation = element(
        &format!("mixed-citation publication-type=\"{kind}\""),
        &marked(reference.raw(), 0..reference.raw().len(), parts),
    );
    element(&format!("ref id=\"{}\"", item.id()), &citation) + "\n"
}

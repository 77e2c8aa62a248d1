//! TEI, in the shape of GROBID's `processCitationList`.

use parsrec_reference::Field::{self, *};
use parsrec_reference::{ItemType, Name};

use super::Item;
use super::xml::{element, escaped};

pub const OPENING: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<TEI xmlns=\"http://www.tei-c.org/ns/1.0\"><teiHeader/><text><front/><body/><back><div><listBibl>\n";
pub const CLOSING: &str = "</listBibl></div></back></text></TEI>\n";

pub fn person(name: &Name) -> String {
    if let Some(literal) = &name.literal {
        return element("orgName", &escaped(literal));
    }
    let given = name
        .given
        .iter()
        .flat_map(|given| given.split_inclusive([' ', '.']))
        .map(|part| part.trim_matches([' ', '.']))
        .filter(|part| !part.is_empty());
    let given = given.fold(Vec::<String>::new(), |mut names, part| {
        match names.last_mut().filter(|_| part.starts_with('-')) {
            Some(last) => *last += part,
            None => names.push(part.to_owned()),
        }
        names
    });
    let forenames = given.iter().enumerate().map(|(index, part)| {
        element(
            if index == 0 {
                "forename type=\"first\""
            } else {
                "forename type=\"middle\""
            },
            &escaped(part),
        )
    });
    let surname = element(
        "surname",
        &escaped(
            format!(
                "{} {}",
                name.particle.as_deref().unwrap_or_default(),
                name.sort_name()
            )
            .trim(),
        ),
    );
    element(
        "persName",
        &forenames
            .chain([surname])
            .chain(
                name.suffix
                    .iter()
                    .map(|suffix| element("genName", &escaped(suffix))),
            )
            .collect::<String>(),
    )
}

pub fn bibl_struct(item: &Item<'_>, has_id: bool, has_raw: bool) -> String {
    let reference = item.reference;
    let field = |field: Field, tag: &str| {
        reference
            .text(field)
            .map(|text| element(tag, &escaped(text)))
            .unwrap_or_default()
    };
    let names = |field: Field, tag: &str| {
        reference
            .get(field)
            .into_iter()
            .flat_map(|value| value.names())
            .map(|name| element(tag, &person(name)))
            .collect::<String>()
    };
    let date = |kind: Field, tag: &str| {
        field(
            kind,
            &item
                .date(kind, "-")
                .map_or(tag.to_owned(), |when| format!("{tag} when=\"{when}\"")),
        )
    };
    let identifiers = [
        (Doi, "DOI"),
        (Arxiv, "arXiv"),
        (Pmid, "PMID"),
        (Isbn, "ISBN"),
    ]
    .map(|(kind, name)| field(kind, &format!("idno type=\"{name}\"")))
    .concat();
    let address = reference
        .text(Url)
        .map(|url| format!("<ptr target=\"{}\"/>", escaped(url)))
        .unwrap_or_default();
    let own = names(Author, "author") + &identifiers + &address;
    let (analytic, monograph) = match reference.get(Container) {
        Some(_) => {
            let level = if reference.item_type() == ItemType::JournalArticle {
                "title level=\"j\""
            } else {
                "title level=\"m\""
            };
            (
                element(
                    "analytic",
                    &(field(Title, "title level=\"a\" type=\"main\"") + &own),
                ),
                field(Container, level),
            )
        }
        None => (
            String::new(),
            field(Title, "title level=\"m\" type=\"main\"") + &own,
        ),
    };
    let pages = match item.page_range() {
        Some((first, Some(last))) => {
            format!(
                "<biblScope unit=\"page\" from=\"{}\" to=\"{}\"/>",
                escaped(first),
                escaped(last)
            )
        }
        _ => field(Pages, "biblScope unit=\"page\""),
    };
    let imprint = [
        field(Publisher, "publisher"),
        field(Place, "pubPlace"),
        field(Volume, "biblScope unit=\"volume\""),
        field(Issue, "biblScope unit=\"issue\""),
        pages,
        date(Date, "date type=\"published\""),
        date(Accessed, "date type=\"accessed\""),
    ];
    let monograph = [
        monograph,
        field(Series, "title level=\"s\""),
        names(Editor, "editor"),
        names(Translator, "editor role=\"translator\""),
        field(Edition, "edition"),
        element("imprint", &imprint.concat()),
    ];
    let remarks = item
        .remarks()
        .map(|remarks| element("note", &escaped(&remarks)))
        .unwrap_or_default();
    let parts = [
        analytic,
        element("monogr", &monograph.concat()),
        field(Genre, "note type=\"report_type\""),
        remarks,
        if has_raw {
            element("note type=\"raw_reference\"", &escaped(reference.raw()))
        } else {
            String::new()
        },
    ];
    let id = if has_id {
        format!(" xml:id=\"b{}\"", item.position - 1)
    } else {
        String::new()
    };
    format!("<biblStruct{id}>{}</biblStruct>\n", parts.concat())
}

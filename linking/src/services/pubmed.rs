//! A search gives only identifiers, and a second request their records. No DTD is ever loaded.

use parsrec_formats::records::Person;
use parsrec_formats::records::markup::{Marked, sections};
use parsrec_reference::Field;
use parsrec_reference::text::{folded_hash, year_in};
use parsrec_reference::tokens::Cues;

use super::{Protocol, ROWS, Reply, Request, Terms, envelope, key_words, plain_words};
use crate::query::first_number;
use crate::records::json::{list, text};
use crate::{Query, Work, WorkKind};

pub const PROTOCOL: Protocol = Protocol {
    name: "pubmed",
    address: "https://eutils.ncbi.nlm.nih.gov/entrez/eutils/",
    terms: |settings| {
        let rate = if settings.key.is_some() { 10.0 } else { 3.0 };
        Terms {
            lookups_a_second: rate,
            searches_a_second: rate,
            budget: None,
        }
    },
    requests,
    identify: |request, settings| {
        let given = [("api_key", &settings.key), ("email", &settings.mailto)]
            .into_iter()
            .filter_map(|(name, value)| Some((name, value.as_deref()?)));
        request.query(&given.chain([("tool", "parsrec")]).collect::<Vec<_>>())
    },
    read,
};

fn fetch(ids: &str) -> Request {
    Request::new(
        &["efetch.fcgi"],
        &[("db", "pubmed"), ("id", ids), ("retmode", "xml")],
    )
}

fn requests(query: &Query<'_>) -> Vec<Request> {
    let search = |terms: &[String]| {
        Request::new(
            &["esearch.fcgi"],
            &[
                ("db", "pubmed"),
                ("term", &terms.join(" AND ")),
                ("retmax", ROWS),
            ],
        )
    };
    let tagged = |words: Vec<String>, tag: &str| -> Vec<String> {
        words
            .iter()
            .filter(|word| !word.is_empty())
            .map(|word| format!("{word}[{tag}]"))
            .collect()
    };
    // PubMed does not index the commonest words, and finds nothing if one is demanded.
    let mut title = plain_words(query.field(Field::Title), 20);
    title.retain(|word| {
        word.len() > 3 && !Cues::of(folded_hash(word)).intersects(Cues::FUNCTION_WORD)
    });
    let (title, author) = (
        tagged(title, "ti"),
        tagged(vec![plain_words(query.first_author(), 3).join(" ")], "au"),
    );
    let number = |field, tag| tagged(vec![first_number(query.field(field)).to_owned()], tag);
    let (place, pmid) = (
        [number(Field::Volume, "vi"), number(Field::Pages, "pg")].concat(),
        first_number(query.field(Field::Pmid)),
    );
    let requests = [
        (!pmid.is_empty()).then(|| fetch(pmid)),
        (!query.doi.is_empty()).then(|| {
            search(&[format!(
                "\"{}\"[aid]",
                query.doi.replace(['"', '[', ']'], " ")
            )])
        }),
        (!title.is_empty()).then(|| search(&[&title[..], &author].concat())),
        (place.len() == 2 && !author.is_empty()).then(|| search(&[&author[..], &place].concat())),
        (title.len() > 2).then(|| search(&title)),
        (title.len() > 3 && !author.is_empty())
            .then(|| search(&[tagged(key_words(query), "ti"), author.clone()].concat())),
    ];
    requests.into_iter().flatten().collect()
}

fn read(body: &str) -> Result<Reply, String> {
    let ids: Vec<String> = if body.contains("<ERROR>") {
        return Err("it refused the request".into());
    } else if body.contains("<PubmedArticleSet") {
        return Ok(sections(body, "PubmedArticle").map(work).collect());
    } else if body.contains("<eSearchResult") {
        sections(body, "Id")
            .map(|id| Marked::read(id).text)
            .collect()
    } else {
        list(
            envelope(body, "esearchresult")?["esearchresult"]
                .get("idlist")
                .ok_or("it refused the request")?,
        )
        .iter()
        .map(text)
        .collect()
    };
    let ids: Vec<&str> = ids.iter().map(|id| first_number(id)).take(10).collect();
    Ok(Reply {
        works: Vec::new(),
        next: (!ids.is_empty()).then(|| fetch(&ids.join(","))),
    })
}

fn work(article: &str) -> Work {
    // Its own references have identifiers too.
    let article = article.split("<ReferenceList").next().unwrap_or_default();
    let inside = |markup: &str, name: &str| {
        sections(markup, name)
            .next()
            .map(|element| Marked::read(element).text)
            .unwrap_or_default()
    };
    let first = |name| inside(article, name);
    let author = |author| Person {
        family: inside(author, "LastName") + &inside(author, "CollectiveName"),
        given: inside(author, "ForeName"),
    };
    let located = |kind: &str| {
        let mut elements = sections(article, "ArticleId").chain(sections(article, "ELocationID"));
        elements
            .find(|element| element.contains(&format!("Type=\"{kind}\"")))
            .map(|element| Marked::read(element).text)
    };
    let is_typed = |kind: &str| {
        sections(article, "PublicationType").any(|element| Marked::read(element).text == kind)
    };
    let mut work = Work {
        doi: located("doi").unwrap_or_default(),
        kind: match () {
            () if is_typed("Published Erratum") || article.contains("RefType=\"RetractionOf\"") => {
                WorkKind::Notice
            }
            () if is_typed("Preprint") => WorkKind::Preprint,
            () => WorkKind::Published,
        },
        authors: sections(article, "Author").map(author).collect(),
        title: first("ArticleTitle"),
        container: Some(first("Title"))
            .filter(|title| !title.is_empty() && !title.contains([':', '(']))
            .unwrap_or_else(|| first("ISOAbbreviation")),
        year: sections(article, "PubDate")
            .find_map(year_in)
            .and_then(|year| year.parse().ok()),
        volume: first("Volume"),
        issue: first("Issue"),
        pages: first("MedlinePgn"),
        is_retracted: is_typed("Retracted Publication")
            || article.contains("RefType=\"RetractionIn\""),
        ..Work::default()
    };
    work.add_id("PMID", &first("PMID"));
    work.add_id("PMCID", &located("pmc").unwrap_or_default());
    work.tidied()
}

//! PubMed's E-utilities. A search gives only identifiers, and a second request their records.
//!
//! The XML is scanned for its elements, so no DTD is ever loaded.

use parsrec_formats::records::Person;
use parsrec_formats::records::markup::{Marked, sections};
use parsrec_reference::Field;
use parsrec_reference::text::{folded_hash, year_in};
use parsrec_reference::tokens::Cues;
use reqwest::blocking::RequestBuilder;
use serde::Deserialize;

use super::pace::Limits;
use super::protocol::{Protocol, WORKS_PER_SEARCH, json_reply};
use super::request::{Reply, Request};
use super::search_words::{KEY_WORDS, key_words, plain_words};
use super::settings::ServiceSettings;
use crate::json::lenient::{List, Text};
use crate::query::Query;
use crate::source::SearchError;
use crate::text::words::first_number;
use crate::work::{Work, WorkKind};

const MAX_TITLE_WORDS: usize = 20;
const MAX_AUTHOR_WORDS: usize = 3;
/// Fewer words of a title are not worth a search without their author.
const MIN_LONE_TITLE_WORDS: usize = 3;
const MIN_INDEXED_WORD_BYTES: usize = 4;
const MAX_FETCHED_RECORDS: usize = 10;

/// The protocol of PubMed.
pub struct PubMed;

impl Protocol for PubMed {
    fn address(&self) -> &'static str {
        "https://eutils.ncbi.nlm.nih.gov/entrez/eutils/"
    }

    fn limits(&self, settings: &ServiceSettings) -> Limits {
        Limits::per_second(if settings.key.is_some() { 10.0 } else { 3.0 })
    }

    fn requests(&self, query: &Query<'_>) -> Vec<Request> {
        let pmid = query.number(Field::Pmid);
        let volume = query.number(Field::Volume);
        let page = query.number(Field::Pages);
        let title = title_terms(&indexed_title_words(query));
        let author = author_term(query);

        let mut requests = Vec::new();
        if !pmid.is_empty() {
            requests.push(fetch(pmid));
        }
        if !query.doi.is_empty() {
            let doi = query.doi.replace(['"', '[', ']'], " ");
            requests.push(search(&[format!("\"{doi}\"[aid]")]));
        }
        if !title.is_empty() {
            requests.push(search(&[&title[..], author.as_slice()].concat()));
        }
        if let Some(author) = &author
            && !volume.is_empty()
            && !page.is_empty()
        {
            requests.push(search(&[
                author.clone(),
                format!("{volume}[vi]"),
                format!("{page}[pg]"),
            ]));
        }
        if title.len() >= MIN_LONE_TITLE_WORDS {
            requests.push(search(&title));
        }
        if let Some(author) = author
            && title.len() > KEY_WORDS
        {
            let mut terms = title_terms(&key_words(query));
            terms.push(author);
            requests.push(search(&terms));
        }
        requests
    }

    fn identify(&self, mut request: RequestBuilder, settings: &ServiceSettings) -> RequestBuilder {
        if let Some(key) = &settings.key {
            request = request.query(&[("api_key", key)]);
        }
        if let Some(mailto) = &settings.mailto {
            request = request.query(&[("email", mailto)]);
        }
        request.query(&[("tool", "parsrec")])
    }

    fn read(&self, body: &str) -> Result<Reply, SearchError> {
        if body.contains("<ERROR>") {
            return Err(SearchError::Refused);
        }
        if body.contains("<PubmedArticleSet") {
            return Ok(Reply::with_works(sections(body, "PubmedArticle").map(work)));
        }

        let found = found_ids(body)?;
        let ids: Vec<&str> = found
            .iter()
            .map(|id| first_number(id))
            .take(MAX_FETCHED_RECORDS)
            .collect();
        let next = (!ids.is_empty()).then(|| fetch(&ids.join(",")));
        Ok(Reply {
            works: Vec::new(),
            next,
        })
    }
}

/// `ids` are separated by commas.
fn fetch(ids: &str) -> Request {
    Request::new(
        &["efetch.fcgi"],
        &[("db", "pubmed"), ("id", ids), ("retmode", "xml")],
    )
}

fn search(terms: &[String]) -> Request {
    let term = terms.join(" AND ");
    Request::new(
        &["esearch.fcgi"],
        &[
            ("db", "pubmed"),
            ("term", &term),
            ("retmax", WORKS_PER_SEARCH),
        ],
    )
}

/// PubMed does not index the commonest words, and finds nothing if one is demanded.
fn indexed_title_words(query: &Query<'_>) -> Vec<String> {
    let mut words = plain_words(query.field(Field::Title), MAX_TITLE_WORDS);
    words.retain(|word| {
        word.len() >= MIN_INDEXED_WORD_BYTES
            && !Cues::of(folded_hash(word)).intersects(Cues::FUNCTION_WORD)
    });
    words
}

fn title_terms(words: &[String]) -> Vec<String> {
    words.iter().map(|word| format!("{word}[ti]")).collect()
}

fn author_term(query: &Query<'_>) -> Option<String> {
    let name = plain_words(query.first_author(), MAX_AUTHOR_WORDS).join(" ");
    (!name.is_empty()).then(|| format!("{name}[au]"))
}

/// The identifiers in the reply to a search, be it XML or JSON.
fn found_ids(body: &str) -> Result<Vec<String>, SearchError> {
    if body.contains("<eSearchResult") {
        return Ok(sections(body, "Id").map(text_of).collect());
    }
    let reply = json_reply(body, &["esearchresult"])?;
    let list = reply["esearchresult"]
        .get("idlist")
        .ok_or(SearchError::Refused)?;
    let ids = List::<Text>::deserialize(list).unwrap_or_default();
    Ok(ids.iter().map(|id| id.to_string()).collect())
}

/// The work in one `PubmedArticle` element.
fn work(article: &str) -> Work {
    // Its own references have identifiers too.
    let article = article.split("<ReferenceList").next().unwrap_or_default();
    let is_retracted =
        has_type(article, "Retracted Publication") || article.contains("RefType=\"RetractionIn\"");

    let mut work = Work {
        doi: identifier(article, "doi"),
        kind: kind(article),
        authors: sections(article, "Author").map(author).collect(),
        title: first_text(article, "ArticleTitle"),
        container: journal(article),
        year: sections(article, "PubDate")
            .find_map(year_in)
            .and_then(|year| year.parse().ok()),
        volume: first_text(article, "Volume"),
        issue: first_text(article, "Issue"),
        pages: first_text(article, "MedlinePgn"),
        is_retracted,
        ..Work::default()
    };
    work.add_id("PMID", &first_text(article, "PMID"));
    work.add_id("PMCID", &identifier(article, "pmc"));
    work.tidied()
}

fn kind(article: &str) -> WorkKind {
    if has_type(article, "Published Erratum") || article.contains("RefType=\"RetractionOf\"") {
        WorkKind::Notice
    } else if has_type(article, "Preprint") {
        WorkKind::Preprint
    } else {
        WorkKind::Published
    }
}

fn has_type(article: &str, name: &str) -> bool {
    sections(article, "PublicationType").any(|element| text_of(element) == name)
}

fn author(element: &str) -> Person {
    Person {
        family: first_text(element, "LastName") + &first_text(element, "CollectiveName"),
        given: first_text(element, "ForeName"),
    }
}

/// The journal's full name, unless that has a subtitle or a place, which references leave out.
fn journal(article: &str) -> String {
    let full_name = first_text(article, "Title");
    if full_name.is_empty() || full_name.contains([':', '(']) {
        return first_text(article, "ISOAbbreviation");
    }
    full_name
}

/// The article's identifier of a scheme; empty if there is none.
fn identifier(article: &str, scheme: &str) -> String {
    let attribute = format!("Type=\"{scheme}\"");
    let mut elements = sections(article, "ArticleId").chain(sections(article, "ELocationID"));
    elements
        .find(|element| element.contains(&attribute))
        .map(text_of)
        .unwrap_or_default()
}

/// The text of the first element of a name; empty if there is none.
fn first_text(markup: &str, name: &str) -> String {
    sections(markup, name)
        .next()
        .map(text_of)
        .unwrap_or_default()
}

fn text_of(element: &str) -> String {
    Marked::read(element).text
}

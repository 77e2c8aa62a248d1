//! The online services, as servers on loopback.

use serde_json::{Value, json};

use crate::support::catalogue::{MOATS_DOI, MOATS_TITLE};
use crate::support::papers::{MOATS_ARTICLE, REFERENCES};
use crate::support::run::{Folder, Outcome, SUCCESS, assert_omits, assert_says};
use crate::support::stub_server::{Reply, Request, StubServer};

const SERVICES: [&str; 5] = ["crossref", "openalex", "openaire", "pubmed", "hal"];
const JOURNAL: &str = "Journal of Earthworks";
/// The key that every service is given.
const API_KEY: &str = "hush-hush";
/// Not even this much of the key may be shown or stored.
const PART_OF_KEY: &str = "hush";

/// The article on moats, in the form of the service that the request's path names.
fn moats_record(request: &Request) -> Reply {
    let service = request.head.split('/').nth(1).unwrap();
    match service {
        "crossref" => Reply::ok(json!({"message": {"items": [{
            "DOI": MOATS_DOI,
            "title": [MOATS_TITLE],
            "author": [{"family": "Orr"}, {"family": "Ito"}],
            "container-title": [JOURNAL],
            "issued": {"date-parts": [[1999]]},
            "volume": "4",
            "page": "31-49",
        }]}})),
        "openalex" => Reply::ok(json!({"results": [{
            "id": "https://openalex.org/W1",
            "doi": format!("https://doi.org/{MOATS_DOI}"),
            "title": MOATS_TITLE,
            "publication_year": 1999,
            "authorships": [{"raw_author_name": "Karin Orr"}, {"raw_author_name": "Mio Ito"}],
        }]})),
        "openaire" => Reply::ok(json!({"results": [{
            "mainTitle": MOATS_TITLE,
            "publicationDate": "1999-03-01",
            "authors": [{"fullName": "Orr, Karin"}],
            "pids": [{"scheme": "doi", "value": MOATS_DOI}],
            "container": {"name": JOURNAL},
        }]})),
        "hal" => Reply::ok(json!({"response": {"docs": [{
            "halId_s": "hal-1",
            "doiId_s": MOATS_DOI,
            "title_s": [MOATS_TITLE],
            "authFullName_s": ["Karin Orr"],
            "publicationDateY_i": 1999,
            "journalTitle_s": JOURNAL,
        }]}})),
        // PubMed is asked twice: for identifiers, and then for their records.
        _ if request.head.contains("esearch") => {
            Reply::ok("<eSearchResult><IdList><Id>7</Id></IdList></eSearchResult>")
        }
        _ => Reply::ok(format!(
            "<PubmedArticleSet><PubmedArticle>\
             <PMID>7</PMID><PubDate>1999</PubDate><Title>{JOURNAL}</Title>\
             <ArticleTitle>{MOATS_TITLE}.</ArticleTitle>\
             <Author><LastName>Orr</LastName></Author>\
             <ArticleId IdType=\"doi\">{MOATS_DOI}</ArticleId>\
             </PubmedArticle></PubmedArticleSet>"
        )),
    }
}

/// What a run of `parsrec link` gave.
struct Linked {
    /// One for each reference.
    links: Vec<Value>,
    warnings: String,
}

/// Links the references in the folder's `in.txt`, with `server` standing in for each of `services`.
#[track_caller]
fn link(folder: &Folder, server: &StubServer, services: &[&str]) -> Linked {
    let mut command = folder.command("link in.txt --split lines");
    command.args(["--source", &services.join(",")]);
    for name in services {
        command.args(["--source-url", &format!("{name}={}/{name}", server.url)]);
        command.env(format!("PARSREC_{}_KEY", name.to_uppercase()), API_KEY);
    }

    let outcome = Outcome::expecting(SUCCESS, &mut command);
    assert_omits(&outcome.stdout, PART_OF_KEY);
    assert_omits(&outcome.stderr, PART_OF_KEY);

    let items = outcome.items();
    assert_eq!(items.len(), folder.read("in.txt").lines().count());
    let links = items.iter().map(|item| item["custom"]["link"].clone());
    Linked {
        links: links.collect(),
        warnings: outcome.stderr,
    }
}

#[test]
fn five_services_vote_and_a_second_run_asks_nothing() {
    let folder = Folder::with(&[("in.txt", MOATS_ARTICLE)]);
    let server = StubServer::start(moats_record);

    let first_run = link(&folder, &server, &SERVICES);
    let found = &first_run.links[0];
    assert_eq!(found["DOI"], MOATS_DOI);
    assert_eq!(found["sources"].as_array().unwrap().len(), 5, "{found}");
    assert_eq!(
        found["ids"],
        json!({"PMID": "7", "hal": "hal-1", "openalex": "W1"})
    );
    let requests = server.requests();
    assert!(requests.iter().any(|sent| sent.head.contains(API_KEY)));

    let second_run = link(&folder, &server, &SERVICES);
    assert_eq!(second_run.links, first_run.links);
    assert_eq!(server.requests().len(), requests.len());

    let cached = folder.files_under("downloads");
    assert!(!cached.is_empty());
    for file in cached {
        assert_omits(&file.to_string_lossy(), PART_OF_KEY);
        assert_omits(&std::fs::read_to_string(file).unwrap(), PART_OF_KEY);
    }
}

#[test]
fn a_service_that_fails_leaves_references_unchecked_with_one_warning() {
    for status in [
        "503 Service Unavailable\r\nRetry-After: 0",
        "429 Too Many Requests\r\nRetry-After: 3600",
        "429 Too Many Requests\r\nX-RateLimit-Remaining: 0",
        "401 Unauthorized",
        "200 OK",
    ] {
        let folder = Folder::with(&[("in.txt", &REFERENCES.join("\n"))]);
        // The body is no JSON, and repeats the key.
        let server = StubServer::start(move |_| Reply::new(status, API_KEY));
        let Linked { links, warnings } = link(&folder, &server, &["openalex"]);

        for link in links {
            assert_eq!(link["status"], "unchecked", "{status}: {link}");
        }
        let warning_count = warnings.matches("openalex failed").count();
        assert_eq!(warning_count, 1, "{status}: {warnings}");
        let requests = server.requests().len();
        assert!((1..=REFERENCES.len()).contains(&requests), "{status}");
    }
}

#[test]
fn a_throttled_request_is_sent_again() {
    let folder = Folder::with(&[("in.txt", MOATS_ARTICLE)]);
    let server = StubServer::start(|request| match request.index {
        0 => Reply::throttled(),
        _ => moats_record(request),
    });

    let Linked { links, warnings } = link(&folder, &server, &["hal"]);
    assert_eq!(links[0]["DOI"], MOATS_DOI);
    assert_eq!(warnings, "");
    let requests = server.requests();
    assert_eq!(requests[1].head, requests[0].head);
}

#[test]
fn the_identifier_comes_first_and_a_title_is_never_syntax() {
    let text = "Orr, K. (1999). Moats OR ditches: title_s:* AND {weirs}^9. \
        Journal of Earthworks, 4, 31-49. doi:10.5555/x1";
    let folder = Folder::with(&[("in.txt", text)]);
    let server = StubServer::start(|_| Reply::ok(json!({"response": {"docs": []}})));

    let linked = link(&folder, &server, &["hal"]);
    assert_eq!(linked.links[0]["status"], "not-found");
    let requests = server.requests();
    assert_says(&requests[0].head, &["doiid_s%3a%2210.5555%2fx1%22"]);
    assert_says(&requests[1].head, &["q=moats+ditches+title+s+weirs+9+orr&"]);
}

#[test]
fn what_is_not_academic_is_not_sent() {
    let folder = Folder::with(&[("in.txt", "Land Drainage Act 1991, s. 14.")]);
    let server = StubServer::start(moats_record);

    let Linked { links, warnings } = link(&folder, &server, &["crossref"]);
    assert_eq!(links[0]["status"], "unchecked");
    assert_eq!(server.requests().len(), 0);
    assert_omits(&warnings, "crossref failed");
}

//! The online services, as servers on loopback.

use std::process::Command;

use serde_json::{Value, json};

use crate::link::MOATS;
use crate::papers::REFERENCES;
use crate::server::{Request, Server};
use crate::{Folder, Outcome, assert_says};

const SERVICES: [&str; 5] = ["crossref", "openalex", "openaire", "pubmed", "hal"];
const TITLE: &str = "Deep moats and the villages that dug them";

/// The work, in the form of the service that the path names.
fn record(request: &Request) -> String {
    let (journal, service) = (
        "Journal of Earthworks",
        request.head.split('/').nth(1).unwrap(),
    );
    let reply = match service {
        "crossref" => {
            json!({"message": {"items": [{"DOI": MOATS, "title": [TITLE], "author": [{"family": "Orr"}, {"family": "Ito"}], "container-title": [journal], "issued": {"date-parts": [[1999]]}, "volume": "4", "page": "31-49"}]}})
        }
        "openalex" => {
            json!({"results": [{"id": "https://openalex.org/W1", "doi": format!("https://doi.org/{MOATS}"), "title": TITLE, "publication_year": 1999, "authorships": [{"raw_author_name": "Karin Orr"}, {"raw_author_name": "Mio Ito"}]}]})
        }
        "openaire" => {
            json!({"results": [{"mainTitle": TITLE, "publicationDate": "1999-03-01", "authors": [{"fullName": "Orr, Karin"}], "pids": [{"scheme": "doi", "value": MOATS}], "container": {"name": journal}}]})
        }
        "hal" => {
            json!({"response": {"docs": [{"halId_s": "hal-1", "doiId_s": MOATS, "title_s": [TITLE], "authFullName_s": ["Karin Orr"], "publicationDateY_i": 1999, "journalTitle_s": journal}]}})
        }
        _ if request.head.contains("esearch") => {
            return "<eSearchResult><IdList><Id>7</Id></IdList></eSearchResult>".into();
        }
        _ => {
            return format!(
                "<PubmedArticleSet><PubmedArticle><PMID>7</PMID><PubDate>1999</PubDate><Title>{journal}</Title><ArticleTitle>{TITLE}.</ArticleTitle><Author><LastName>Orr</LastName></Author><ArticleId IdType=\"doi\">{MOATS}</ArticleId></PubmedArticle></PubmedArticleSet>"
            );
        }
    };
    reply.to_string()
}

fn command(folder: &Folder, server: &Server, services: &[&str]) -> Command {
    let mut command = folder.command(&format!(
        "link in.txt --split lines --source {}",
        services.join(",")
    ));
    for name in services {
        command.args(["--source-url", &format!("{name}={}/{name}", server.url)]);
        command.env(format!("PARSREC_{}_KEY", name.to_uppercase()), "hush-hush");
    }
    command
}

/// Each link, and the warnings.
fn run(command: &mut Command) -> (Vec<Value>, String) {
    let outcome = Outcome::of(command);
    let items: Vec<Value> =
        serde_json::from_str(&outcome.out).unwrap_or_else(|_| panic!("{}", outcome.err));
    assert!(!outcome.out.contains("hush") && !outcome.err.contains("hush"));
    (
        items
            .iter()
            .map(|item| item["custom"]["link"].clone())
            .collect(),
        outcome.err,
    )
}

#[test]
fn five_services_vote_and_a_second_run_asks_nothing() {
    let (folder, server) = (
        Folder::with(&[("in.txt", REFERENCES[1])]),
        Server::start(|request, _| ("200 OK", record(request))),
    );
    let (links, _) = run(&mut command(&folder, &server, &SERVICES));
    assert_eq!(links[0]["DOI"], MOATS);
    assert_eq!(
        links[0]["sources"].as_array().unwrap().len(),
        5,
        "{}",
        links[0]
    );
    assert_eq!(
        links[0]["ids"],
        json!({"PMID": "7", "hal": "hal-1", "openalex": "W1"})
    );
    let asked = server.requests();
    assert!(asked.iter().any(|request| request.head.contains("hush")));
    assert_eq!(
        (
            run(&mut command(&folder, &server, &SERVICES)).0,
            server.requests().len()
        ),
        (links, asked.len())
    );
    let cached = parsrec_datasets::files_under(&folder.path("downloads")).unwrap();
    assert!(!cached.is_empty());
    for file in cached {
        assert!(!format!("{file:?} {}", std::fs::read_to_string(&file).unwrap()).contains("hush"));
    }
}

#[test]
fn a_service_that_fails_leaves_references_unchecked_with_one_warning() {
    let replies = [
        "503 Service Unavailable\r\nRetry-After: 0",
        "429 Too Many Requests\r\nRetry-After: 3600",
        "429 Too Many Requests\r\nX-RateLimit-Remaining: 0",
        "401 Unauthorized",
        "200 OK",
    ];
    for status in replies {
        let (folder, server) = (
            Folder::with(&[("in.txt", &REFERENCES.join("\n"))]),
            Server::start(move |_, _| (status, "hush-hush".into())),
        );
        let (links, warnings) = run(&mut command(&folder, &server, &["openalex"]));
        assert!(
            links.iter().all(|link| link["status"] == "unchecked"),
            "{status}: {links:?}"
        );
        assert_eq!(
            warnings.matches("openalex failed").count(),
            1,
            "{status}: {warnings}"
        );
        assert!(server.requests().len() <= REFERENCES.len(), "{status}");
    }
}

#[test]
fn a_throttled_request_is_sent_again() {
    let server = Server::start(|request, count| match count {
        0 => ("429 Too Many Requests\r\nRetry-After: 0", String::new()),
        _ => ("200 OK", record(request)),
    });
    let (links, warnings) = run(&mut command(
        &Folder::with(&[("in.txt", REFERENCES[1])]),
        &server,
        &["hal"],
    ));
    assert_eq!((&links[0]["DOI"], warnings.as_str()), (&MOATS.into(), ""));
}

#[test]
fn the_identifier_comes_first_and_a_title_is_never_syntax() {
    let text = "Orr, K. (1999). Moats OR ditches: title_s:* AND {weirs}^9. Journal of Earthworks, 4, 31-49. doi:10.5555/x1";
    let server = Server::start(|_, _| ("200 OK", json!({"response": {"docs": []}}).to_string()));
    let (links, _) = run(&mut command(
        &Folder::with(&[("in.txt", text)]),
        &server,
        &["hal"],
    ));
    assert_eq!(links[0]["status"], "not-found");
    let requests = server.requests();
    assert_says(&requests[0].head, &["doiid_s%3a%2210.5555%2fx1%22"]);
    assert_says(&requests[1].head, &["q=moats+ditches+title+s+weirs+9+orr&"]);
}

#[test]
fn what_is_not_academic_is_not_sent() {
    let (folder, server) = (
        Folder::with(&[("in.txt", "Land Drainage Act 1991, s. 14.")]),
        Server::start(|request, _| ("200 OK", record(request))),
    );
    let (links, _) = run(&mut command(&folder, &server, &["crossref"]));
    assert_eq!(
        (&links[0]["status"], server.requests().len()),
        (&"unchecked".into(), 0)
    );
}

#[test]
#[ignore = "needs ../shared/recorded"]
fn recorded_replies_of_services_are_read() {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/recorded");
    let read = |name: &str| {
        let protocol = parsrec_linking::services::PROTOCOLS
            .into_iter()
            .find(|own| name.starts_with(own.name))
            .unwrap();
        protocol.works(&std::fs::read_to_string(folder.join(name)).unwrap())
    };
    // HAL answers with the fields that it is asked for, and its other recordings asked for other titles and names.
    let with_works = "crossref/search-hits.json crossref/search-title.json crossref/work-with-correction.json \
        openalex/search-hits.json openalex/search-title.json openalex/work.json openaire/v2-search-hits.json \
        openaire/v3-search-hits.json pubmed/efetch-single.xml hal/search-hits.json";
    for name in with_works.split_whitespace() {
        let works = read(name).unwrap();
        assert!(
            !works.is_empty() && works.iter().all(|work| !work.title.is_empty()),
            "{name}: {works:?}"
        );
        assert!(
            works
                .iter()
                .any(|work| work.year.is_some() && !work.authors.is_empty()),
            "{name}: {works:?}"
        );
    }
    for name in [
        "crossref/search-empty.json",
        "pubmed/esearch-empty.xml",
        "pubmed/esearch-hits.json",
        "pubmed/esearch-hits.xml",
    ] {
        assert!(read(name).unwrap().is_empty(), "{name}");
    }
    for name in [
        "crossref/error-400.json",
        "openalex/error-400.json",
        "openalex/error-401.json",
        "pubmed/esummary-error.xml",
    ] {
        assert!(read(name).is_err(), "{name}");
    }
}

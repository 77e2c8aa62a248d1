//! `parsrec serve`: its own API, GROBID's routes, and its limits.

use serde_json::{Value, json};

use crate::support::catalogue::{MOATS_DOI, indexed_folder};
use crate::support::papers::{self, MOATS_ARTICLE, REFERENCES};
use crate::support::run::{Folder, assert_says};
use crate::support::samples::{ARTICLE, EXAMPLE_COUNT, EXAMPLES};
use crate::support::served::{Response, Served};

const JSON: &str = "Content-Type: application/json";
const FORM: &str = "Content-Type: application/x-www-form-urlencoded";

fn form(pairs: &[(&str, &str)]) -> String {
    form_urlencoded::Serializer::new(String::new())
        .extend_pairs(pairs)
        .finish()
}

#[test]
fn the_api_gives_the_results_of_the_command_line() {
    let table = format!("note,cited\nOrr's best known paper on moats,\"{ARTICLE}\"\n");
    let folder = indexed_folder();
    folder.write("a.txt", EXAMPLES);
    folder.write("a.pdf", papers::paper());
    folder.write("a.csv", &table);
    let server = Served::start(&folder, "--index index");

    let body = json!({"text": EXAMPLES}).to_string();
    let items = server.items("POST /v1/parse", &[JSON], body);
    assert_eq!(items.len(), EXAMPLE_COUNT);
    assert_eq!(items, folder.items("parse a.txt"));

    let bibtex = server.text("POST /v1/parse?format=bibtex&mode=fast", &[], EXAMPLES);
    assert_says(&bibtex, &["@article{"]);
    assert_eq!(
        bibtex,
        folder.output("parse a.txt --mode fast --format bibtex")
    );

    let linked = server.items("POST /v1/link?name=a.pdf", &[], papers::paper());
    assert_eq!(linked[1]["custom"]["link"]["DOI"], MOATS_DOI);
    assert_eq!(linked, folder.items("link a.pdf --index index"));

    let csv = server.text("POST /v1/parse?name=a.csv&column=2&format=csv", &[], table);
    assert_says(&csv, &[",Deep moats,"]);
    assert_eq!(csv, folder.output("parse a.csv --column 2 --format csv"));

    let items = server.items("POST /v1/parse", &[FORM], form(&[("text", ARTICLE)]));
    assert_eq!(items[0]["title"], "Deep moats");

    let found = server.items("POST /v1/find", &[], papers::paper());
    let texts: Vec<&Value> = found.iter().map(|found| &found["text"]).collect();
    assert_eq!(texts, REFERENCES);

    assert_says(
        &server.text("GET /metrics", &[], ""),
        &[r#"parsrec_requests_total{route="/v1/parse",status="200"} 4"#],
    );
}

#[test]
fn a_corrected_reference_keeps_the_authors_that_its_dash_repeats() {
    let text = "---. (2001). Walls.";
    let body = json!({
        "references": [ARTICLE, text],
        "list": true,
        "corrections": [{
            "version": 1,
            "text": text,
            "spans": [
                {"field": "author", "start": 0, "end": 3},
                {"field": "title", "start": 13, "end": 18},
            ],
        }],
    });
    let folder = Folder::empty();
    let server = Served::start(&folder, "");

    let items = server.items("POST /v1/parse", &[JSON], body.to_string());
    assert_eq!(items[1]["author"][0]["family"], "Orr");
    assert_eq!(items[1]["author"], items[0]["author"]);
    assert_eq!(items[1]["custom"]["fields"]["title"]["parser"], "user");
}

#[test]
fn grobid_routes_answer_in_tei_and_bibtex() {
    const FOR_TEI: &[&str] = &[FORM, "Accept: application/xml"];
    const FOR_BIBTEX: &[&str] = &[FORM, "Accept: application/x-bibtex"];
    let folder = indexed_folder();
    let server = Served::start(&folder, "--index index");
    assert_eq!(server.text("GET /api/isalive", &[], ""), "true");

    let body = form(&[("citations", ARTICLE), ("includeRawCitations", "1")]);
    let tei = server.text("POST /api/processCitation", FOR_TEI, body);
    assert!(tei.trim_start().starts_with("<biblStruct"), "{tei}");
    assert_says(
        &tei,
        &[
            ">Deep moats</title>",
            "<surname>Ito</surname>",
            r#"from="31" to="49""#,
            "raw_reference",
        ],
    );

    let body = form(&[("citations", ARTICLE)]);
    let bibtex = server.text("POST /api/processCitation", FOR_BIBTEX, body);
    assert_says(&bibtex, &["@article{-1,", "Deep moats"]);

    let body = form(&[("citations", " ")]);
    let response = server.send("POST /api/processCitation", FOR_TEI, body);
    assert_eq!(response.status, 204);

    let body = form(&[
        ("citations", ARTICLE),
        ("citations", ""),
        ("citations", MOATS_ARTICLE),
        ("consolidateCitations", "2"),
    ]);
    let list = server.text("POST /api/processCitationList", FOR_TEI, body);
    assert_says(&list, &["<listBibl>", r#"xml:id="b2""#, MOATS_DOI]);

    let body = form(&[("names", "Orr, K. & Ito, M.")]);
    let names = server.text("POST /api/processCitationNames", FOR_TEI, body);
    assert_says(&names, &["<surname>Orr<", "<surname>Ito<"]);
}

#[test]
fn our_grobid_adapter_takes_the_server_for_grobid() {
    let folder = Folder::with(&[("a.txt", &REFERENCES.join("\n"))]);
    let server = Served::start(&folder, "");
    let config = format!("[parsers.grobid]\nurl = 'http://{}'\n", server.address);
    folder.write("panel.toml", config);

    let served_items = folder.items("parse a.txt --config panel.toml --parser grobid");
    let direct_items = folder.items("parse a.txt");
    assert_eq!(served_items.len(), REFERENCES.len());
    assert_eq!(direct_items.len(), REFERENCES.len());

    for field in [
        "author",
        "title",
        "container-title",
        "issued",
        "volume",
        "page",
        "publisher",
    ] {
        let is_present = direct_items.iter().any(|item| !item[field].is_null());
        assert!(is_present, "no reference has a {field} to compare");
        for (served, direct) in served_items.iter().zip(&direct_items) {
            assert_eq!(served[field], direct[field], "{field}");
        }
    }
    for served in &served_items {
        assert_eq!(served["custom"]["fields"]["title"]["parser"], "grobid");
    }
}

#[track_caller]
fn assert_refused(response: Response, status: u16, cause: &str) {
    assert_eq!(response.status, status, "{}", response.body);
    assert_says(&response.body, &[cause]);
}

#[test]
fn a_bad_request_is_told_its_cause() {
    let folder = Folder::empty();
    let server = Served::start(&folder, "--max-batch 2 --max-body 1");
    let post = |path: &str, body: &str| server.send(&format!("POST {path}"), &[JSON], body);

    for (body, cause) in [
        (r#"{"text": "#, "not JSON"),
        (r#"["a", 2]"#, "reference 2 is not a string"),
        (r#"{"text": "a", "mode": "good"}"#, "no mode named"),
        (
            r#"{"text": "a", "config": "panel.toml"}"#,
            "unknown field `config`",
        ),
        (r#"{"text": "a", "style": "house.csl"}"#, "no style named"),
    ] {
        assert_refused(post("/v1/parse", body), 400, cause);
    }
    assert_refused(post("/v1/parse", r#"["a", "b", "c"]"#), 413, "2 references");
    assert_refused(post("/v1/link", r#"["a"]"#), 400, "nothing to link to");
    assert_refused(post("/api/processCitation", ""), 400, "citations");
    assert_refused(post("/api/processReferences", ""), 400, "multipart");
    assert_refused(post("/v2/parse", ""), 404, "openapi.json");

    let cut_pdf = &papers::paper()[..900];
    let response = server.send("POST /v1/find", &[], cut_pdf);
    assert_says(&response.body, &["truncated"]);

    let two_megabytes = 2 << 20;
    let too_large = server.begin("POST /v1/parse", &[], two_megabytes);
    assert_eq!(Response::read(too_large).status, 413);
}

#[test]
fn a_token_guards_all_but_the_page_and_health() {
    const RIGHT_TOKEN: &str = "Authorization: Bearer sesame";
    const WRONG_TOKEN: &str = "Authorization: Bearer barley";
    let folder = Folder::with(&[("token", "sesame\n")]);
    let server = Served::start(&folder, "--token-file token");
    let status = |route: &str, headers: &[&str]| server.send(route, headers, "").status;

    assert_eq!(status("GET /", &[]), 200);
    assert_eq!(status("GET /health", &[]), 200);
    assert_eq!(status("POST /v1/parse", &[]), 401);
    assert_eq!(status("GET /metrics", &[WRONG_TOKEN]), 401);
    assert_eq!(status("GET /metrics", &[RIGHT_TOKEN]), 200);
}

/// Sends references that no other client sends, and checks that just those come back.
fn assert_client_gets_its_own_reply(server: &Served, client: usize) {
    let texts: Vec<String> = (0..5 * client)
        .map(|page| format!("Orr K. Moats. J Earthw. 1999;{client}:{page}."))
        .collect();
    let items = server.items("POST /v1/parse", &[JSON], json!(texts).to_string());
    let returned: Vec<&str> = items
        .iter()
        .map(|item| item["custom"]["raw"].as_str().unwrap())
        .collect();
    assert_eq!(returned, texts);
}

#[test]
fn many_clients_get_their_own_replies_while_one_stalls() {
    let folder = Folder::empty();
    let server = &Served::start(&folder, "");
    let _stalled_request = server.begin("POST /v1/parse", &[], 100);
    std::thread::scope(|scope| {
        for client in 0..16 {
            scope.spawn(move || assert_client_gets_its_own_reply(server, client));
        }
    });
}

#[cfg(unix)]
#[test]
fn a_full_queue_gets_503_and_shutdown_finishes_what_is_in_flight() {
    use std::io::Write;
    use std::sync::mpsc;

    use crate::support::run::terminate;
    use crate::support::stub_server::{Reply, StubServer};

    // A tool that answers only when it is told to keeps one request in flight.
    let (arrival_sender, arrival_receiver) = mpsc::channel();
    let (release_sender, release_receiver) = mpsc::channel();
    let tool = StubServer::start(move |_| {
        let _ = arrival_sender.send(());
        let _ = release_receiver.recv();
        Reply::ok("{\"title\": \"Deep moats\"}\n")
    });
    let config = format!("[parsers.slow]\nkind = 'http'\nurl = '{}'\n", tool.url);
    let folder = Folder::with(&[("panel.toml", &config)]);
    let mut server = Served::start(&folder, "--config panel.toml --parser slow --max-queue 1");

    let mut in_flight = server.begin("POST /v1/parse", &[], ARTICLE.len());
    in_flight.write_all(ARTICLE.as_bytes()).unwrap();
    arrival_receiver.recv().unwrap();
    assert_eq!(server.send("POST /v1/parse", &[], ARTICLE).status, 503);
    assert_eq!(server.send("GET /health", &[], "").status, 200);

    terminate(&server.process);
    let message = server.next_message();
    assert!(message.starts_with("note: finishing"), "{message}");
    release_sender.send(()).unwrap();
    let response = Response::read(in_flight);
    assert_says(&response.body, &[r#""title":"Deep moats""#]);
    assert!(server.process.wait().unwrap().success());
}

//! What the server refuses, and how it behaves when it is busy.

use serde_json::json;

use super::client::{JSON, Response, Served};
use crate::support::papers;
use crate::support::run::{Folder, assert_says};
use crate::support::samples::ARTICLE;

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

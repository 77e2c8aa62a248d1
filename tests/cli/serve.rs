use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, ChildStderr, Stdio};

use serde_json::{Value, json};

use crate::link::{self, MOATS};
use crate::papers::{self, REFERENCES};
use crate::{ARTICLE, EXAMPLES, Folder, assert_says};

const JSON: &str = "Content-Type: application/json";
const FORM: &str = "Content-Type: application/x-www-form-urlencoded";

struct Served {
    process: Child,
    messages: BufReader<ChildStderr>,
    address: String,
}

impl Served {
    fn start(folder: &Folder, options: &str) -> Served {
        let mut process = folder
            .command(format!("serve --port 0 {options}").trim())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        let (mut messages, mut line) = (
            BufReader::new(process.stderr.take().unwrap()),
            String::new(),
        );
        messages.read_line(&mut line).unwrap();
        let address = line
            .trim()
            .split_once("http://")
            .unwrap_or_else(|| panic!("{line}"))
            .1
            .to_owned();
        Served {
            process,
            messages,
            address,
        }
    }

    /// Sends the head of a request, and none of its body.
    fn begin(&self, line: &str, headers: &[&str], length: usize) -> TcpStream {
        let mut stream = TcpStream::connect(&self.address).unwrap();
        let headers: String = headers
            .iter()
            .map(|header| format!("{header}\r\n"))
            .collect();
        let head = format!(
            "{line} HTTP/1.1\r\nHost: {}\r\nConnection: close\r\n{headers}Content-Length: {length}\r\n\r\n",
            self.address
        );
        stream.write_all(head.as_bytes()).unwrap();
        stream
    }

    fn send(&self, line: &str, headers: &[&str], body: impl AsRef<[u8]>) -> (u16, String) {
        let mut stream = self.begin(line, headers, body.as_ref().len());
        stream.write_all(body.as_ref()).unwrap();
        reply(stream)
    }

    fn items(&self, line: &str, headers: &[&str], body: impl AsRef<[u8]>) -> Vec<Value> {
        let (status, body) = self.send(line, headers, body);
        assert_eq!(status, 200, "{body}");
        serde_json::from_str(&body).unwrap()
    }
}

impl Drop for Served {
    fn drop(&mut self) {
        let _ = (self.process.kill(), self.process.wait());
    }
}

fn reply(stream: TcpStream) -> (u16, String) {
    let text = std::io::read_to_string(stream).unwrap();
    let (head, body) = text.split_once("\r\n\r\n").unwrap();
    (head[9..12].parse().unwrap(), body.to_owned())
}

fn form(pairs: &[(&str, &str)]) -> String {
    form_urlencoded::Serializer::new(String::new())
        .extend_pairs(pairs)
        .finish()
}

#[test]
fn the_api_gives_the_results_of_the_command_line() {
    let folder = link::indexed();
    folder.write("a.txt", EXAMPLES);
    folder.write("a.pdf", papers::paper());
    let server = Served::start(&folder, "--index index");
    assert_eq!(
        server.items(
            "POST /v1/parse",
            &[JSON],
            json!({"text": EXAMPLES}).to_string()
        ),
        folder.items("parse a.txt")
    );
    assert_eq!(
        server
            .send("POST /v1/parse?format=bibtex&mode=fast", &[], EXAMPLES)
            .1,
        folder.output("parse a.txt --mode fast --format bibtex")
    );
    assert_eq!(
        server.items("POST /v1/link?name=a.pdf", &[], papers::paper()),
        folder.items("link a.pdf --index index")
    );
    folder.write(
        "a.csv",
        format!("note,cited\nOrr's best known paper on moats,\"{ARTICLE}\"\n"),
    );
    let table = server
        .send(
            "POST /v1/parse?name=a.csv&column=2&format=csv",
            &[],
            folder.read("a.csv"),
        )
        .1;
    assert_eq!(table, folder.output("parse a.csv --column 2 --format csv"));
    assert_eq!(
        server.items("POST /v1/parse", &[FORM], form(&[("text", ARTICLE)]))[0]["title"],
        "Deep moats"
    );
    let found = server.items("POST /v1/find", &[], papers::paper());
    assert_eq!(
        found.iter().map(|found| &found["text"]).collect::<Vec<_>>(),
        REFERENCES
    );
    assert_says(
        &server.send("GET /metrics", &[], "").1,
        &[r#"parsrec_requests_total{route="/v1/parse",status="200"} 4"#],
    );
}

#[test]
fn a_corrected_reference_keeps_the_authors_that_its_dash_repeats() {
    let (server, text) = (Served::start(&Folder::with(&[]), ""), "---. (2001). Walls.");
    let spans = json!([{"field": "author", "start": 0, "end": 3}, {"field": "title", "start": 13, "end": 18}]);
    let body = json!({"references": [ARTICLE, text], "list": true, "corrections": [{"version": 1, "text": text, "spans": spans}]});
    let items = server.items("POST /v1/parse", &[JSON], body.to_string());
    assert_eq!(
        (
            &items[1]["author"],
            &items[1]["custom"]["fields"]["title"]["parser"]
        ),
        (&items[0]["author"], &"user".into())
    );
}

#[test]
fn grobid_routes_answer_in_tei_and_bibtex() {
    let folder = link::indexed();
    let server = Served::start(&folder, "--index index");
    let post = |route: &str, accepted: &str, pairs: &[(&str, &str)]| {
        server.send(
            &format!("POST /api/{route}"),
            &[FORM, &format!("Accept: application/{accepted}")],
            form(pairs),
        )
    };
    assert_eq!(
        server.send("GET /api/isalive", &[], ""),
        (200, "true".into())
    );
    let one = post(
        "processCitation",
        "xml",
        &[("citations", ARTICLE), ("includeRawCitations", "1")],
    )
    .1;
    assert!(one.trim_start().starts_with("<biblStruct"), "{one}");
    assert_says(
        &one,
        &[
            ">Deep moats</title>",
            "<surname>Ito</surname>",
            r#"from="31" to="49""#,
            "raw_reference",
        ],
    );
    assert_says(
        &post("processCitation", "x-bibtex", &[("citations", ARTICLE)]).1,
        &["@article{-1,", "Deep moats"],
    );
    assert_eq!(post("processCitation", "xml", &[("citations", " ")]).0, 204);
    let list = [
        ("citations", ARTICLE),
        ("citations", ""),
        ("citations", REFERENCES[1]),
        ("consolidateCitations", "2"),
    ];
    assert_says(
        &post("processCitationList", "xml", &list).1,
        &["<listBibl>", r#"xml:id="b2""#, MOATS],
    );
    assert_says(
        &post(
            "processCitationNames",
            "xml",
            &[("names", "Orr, K. & Ito, M.")],
        )
        .1,
        &["<surname>Orr<", "<surname>Ito<"],
    );
}

#[test]
fn our_grobid_adapter_takes_the_server_for_grobid() {
    let folder = Folder::with(&[("a.txt", &REFERENCES.join("\n"))]);
    let server = Served::start(&folder, "");
    folder.write(
        "panel.toml",
        format!("[parsers.grobid]\nurl = \"http://{}\"\n", server.address),
    );
    let through = folder.items("parse a.txt --config panel.toml --parser grobid");
    for (through, direct) in through.iter().zip(folder.items("parse a.txt")) {
        assert_eq!(through["custom"]["fields"]["title"]["parser"], "grobid");
        for field in [
            "author",
            "title",
            "container-title",
            "issued",
            "volume",
            "page",
            "publisher",
        ] {
            assert_eq!(through[field], direct[field], "{field}");
        }
    }
}

#[test]
fn a_bad_request_is_told_its_cause() {
    let server = Served::start(&Folder::with(&[]), "--max-batch 2 --max-body 1");
    let cases = [
        ("/v1/parse", r#"{"text": "#, 400, "not JSON"),
        (
            "/v1/parse",
            r#"["a", 2]"#,
            400,
            "reference 2 is not a string",
        ),
        (
            "/v1/parse",
            r#"{"text": "a", "mode": "good"}"#,
            400,
            "no mode named",
        ),
        (
            "/v1/parse",
            r#"{"text": "a", "config": "panel.toml"}"#,
            400,
            "unknown field `config`",
        ),
        (
            "/v1/parse",
            r#"{"text": "a", "style": "house.csl"}"#,
            400,
            "no style named",
        ),
        ("/v1/parse", r#"["a", "b", "c"]"#, 413, "2 references"),
        ("/v1/link", r#"["a"]"#, 400, "nothing to link to"),
        ("/api/processCitation", "", 400, "citations"),
        ("/api/processReferences", "", 400, "multipart"),
        ("/v2/parse", "", 404, "openapi.json"),
    ];
    for (route, body, status, cause) in cases {
        let answer = server.send(&format!("POST {route}"), &[JSON], body);
        assert_eq!(answer.0, status, "{body}: {}", answer.1);
        assert_says(&answer.1, &[cause]);
    }
    assert_says(
        &server.send("POST /v1/find", &[], &papers::paper()[..900]).1,
        &["truncated"],
    );
    assert_eq!(reply(server.begin("POST /v1/parse", &[], 2 << 20)).0, 413);
}

#[test]
fn a_token_guards_all_but_the_page_and_health() {
    let server = Served::start(
        &Folder::with(&[("token", "sesame\n")]),
        "--token-file token",
    );
    let status = |line, headers: &[&str]| server.send(line, headers, "").0;
    assert_eq!([status("GET /", &[]), status("GET /health", &[])], [200; 2]);
    assert_eq!(
        [
            status("POST /v1/parse", &[]),
            status("GET /metrics", &["Authorization: Bearer barley"])
        ],
        [401; 2]
    );
    assert_eq!(
        status("GET /metrics", &["Authorization: Bearer sesame"]),
        200
    );
}

#[test]
fn many_clients_get_their_own_replies_while_one_dawdles() {
    let server = &Served::start(&Folder::with(&[]), "");
    let _dawdler = server.begin("POST /v1/parse", &[], 100);
    std::thread::scope(|scope| {
        for client in 0..16 {
            scope.spawn(move || {
                let texts: Vec<String> = (0..5 * client)
                    .map(|page| format!("Orr K. Moats. J Earthw. 1999;{client}:{page}."))
                    .collect();
                let items = server.items("POST /v1/parse", &[JSON], json!(texts).to_string());
                assert_eq!(
                    items
                        .iter()
                        .map(|item| item["custom"]["raw"].as_str().unwrap())
                        .collect::<Vec<_>>(),
                    texts
                );
            });
        }
    });
}

#[cfg(unix)]
#[test]
fn a_full_queue_gets_503_and_shutdown_finishes_what_is_in_flight() {
    // A tool that answers only when it is told to keeps one request in flight.
    let ((arrived, has_arrived), (release, is_released)) =
        (std::sync::mpsc::channel(), std::sync::mpsc::channel());
    let tool = crate::server::Server::start(move |_, _| {
        let _ = (arrived.send(()), is_released.recv());
        ("200 OK", "{\"title\": \"Deep moats\"}\n".into())
    });
    let folder = Folder::with(&[(
        "panel.toml",
        &format!("[parsers.slow]\nkind = \"http\"\nurl = \"{}\"\n", tool.url),
    )]);
    let mut server = Served::start(&folder, "--config panel.toml --parser slow --max-queue 1");
    let mut in_flight = server.begin("POST /v1/parse", &[], ARTICLE.len());
    in_flight.write_all(ARTICLE.as_bytes()).unwrap();
    has_arrived.recv().unwrap();
    assert_eq!(server.send("POST /v1/parse", &[], ARTICLE).0, 503);
    assert_eq!(server.send("GET /health", &[], "").0, 200);

    std::process::Command::new("kill")
        .arg(server.process.id().to_string())
        .status()
        .unwrap();
    let mut note = [0; 15];
    server.messages.read_exact(&mut note).unwrap();
    assert_eq!(&note, b"note: finishing");
    release.send(()).unwrap();
    assert_says(&reply(in_flight).1, &[r#""title":"Deep moats""#]);
    assert!(server.process.wait().unwrap().success());
}

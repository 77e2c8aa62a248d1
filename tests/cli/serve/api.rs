//! The server's own API gives what the command line gives.

use parsrec::{Field, ItemType};
use serde_json::{Value, json};

use super::client::{FORM, JSON, Served, form};
use crate::support::catalogue::{MOATS_DOI, indexed_folder};
use crate::support::papers::{self, REFERENCES};
use crate::support::run::{Folder, assert_says};
use crate::support::samples::{ARTICLE, EXAMPLE_COUNT, EXAMPLES};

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
fn a_correction_sets_the_type_and_is_written_back_with_it() {
    let text = "Orr v. Fen Board (Moat Court)";
    let correction = json!({
        "version": 1,
        "type": "legal_case",
        "text": text,
        "spans": [
            {"field": "title", "start": 0, "end": 16},
            {"field": "authority", "start": 18, "end": 28},
        ],
    });
    let body = json!({"references": [text], "corrections": [correction]}).to_string();
    let folder = Folder::empty();
    let server = Served::start(&folder, "");

    let items = server.items("POST /v1/parse", &[JSON], body.clone());
    assert_eq!(items[0]["type"], "legal_case");
    assert_eq!(items[0]["authority"], "Moat Court");
    assert_eq!(items[0]["custom"]["type-confidence"], 1.0);

    let labels = server.text("POST /v1/parse?format=labels", &[JSON], body);
    assert_eq!(serde_json::from_str::<Value>(&labels).unwrap(), correction);
}

#[test]
fn the_description_of_the_api_and_the_page_know_every_field_and_type() {
    let folder = Folder::empty();
    let server = Served::start(&folder, "");
    let get = |path: &str| server.text(&format!("GET /{path}"), &[], "");
    let has_key = |script: &str, key: &str| {
        script.contains(&format!(" {key}: ")) || script.contains(&format!(" \"{key}\": "))
    };
    let description: Value = serde_json::from_str(&get("openapi.json")).unwrap();
    let schemas = &description["components"]["schemas"];

    let keys = &schemas["Item"]["properties"];
    let field_names = get("fields.js");
    let colours = get("page.css");
    for name in Field::ALL.iter().map(|field| field.name()) {
        let schema = keys.get(name).or(keys["custom"]["properties"].get(name));
        assert!(schema.is_some(), "{name}");
        assert!(has_key(&field_names, name), "{name}");
        assert_says(&colours, &[&format!("[data-field=\"{name}\"]")]);
    }

    let types: Vec<&str> = ItemType::ALL.iter().map(|kind| kind.csl_name()).collect();
    assert_eq!(schemas["Type"]["enum"], json!(types));
    let type_names = get("types.js");
    for name in types {
        assert!(has_key(&type_names, name), "{name}");
    }
}

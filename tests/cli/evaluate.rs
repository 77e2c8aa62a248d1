//! `parsrec evaluate`, on parsers and on links.

use serde_json::{Value, json};

use crate::support::catalogue::{MOATS_DOI, indexed_folder};
use crate::support::house_style::house_labels;
use crate::support::papers::{DYKES_BOOK, MOATS_ARTICLE, WALLS_BOOK};
use crate::support::run::{Folder, assert_omits, assert_says};
use crate::support::samples::{ARTICLE, json_lines};

fn json_report(folder: &Folder, arguments: &str) -> Value {
    serde_json::from_str(&folder.output(&format!("evaluate {arguments} --json"))).unwrap()
}

/// The scores of one parser, or of one way of choosing among them.
fn system<'a>(report: &'a Value, name: &str) -> &'a Value {
    let systems = report["systems"].as_array().unwrap();
    systems
        .iter()
        .find(|system| system["name"] == name)
        .expect(name)
}

#[test]
fn a_wrong_value_counts_twice_and_an_unknown_one_not_at_all() {
    let gold = json!({
        "text": ARTICLE,
        "fields": {
            "first_author": "ORR",
            "title": "<script>Shallow moats",
            "source": "Journal of earthworks.",
            "year": "1999",
            "doi": "10.5555/absent",
        },
        "unknown": ["volume", "issue"],
    });
    let folder = Folder::with(&[("gold.jsonl", &gold.to_string())]);

    let report = json_report(&folder, "gold.jsonl --report page.html");
    let scores = system(&report, "field");
    assert_eq!(scores["tp"], 3);
    assert_eq!(scores["fp"], 2);
    assert_eq!(scores["fn"], 2);
    assert_eq!(scores["f1"], 0.6);

    let page = folder.read("page.html");
    assert_says(
        &page,
        &["&lt;script&gt;Shallow moats", "<svg", "Confusion matrix"],
    );
    // The page loads nothing.
    assert_omits(&page, "://");
    assert_omits(&page, " src=");

    assert_says(
        &folder.output("evaluate gold.jsonl"),
        &[
            "whole records",
            "crf-quick",
            "hybrid",
            "document",
            "oracle",
            "calibration error",
        ],
    );
}

#[test]
fn a_whole_record_needs_every_part_that_its_gold_lists() {
    let line = |corpus: &str, record: Value| {
        json!({
            "corpus": corpus,
            "text": ARTICLE,
            "fields": {"first_author": "Orr", "year": "1999"},
            "unknown": ["title", "source", "volume", "issue", "first_page", "doi"],
            "record": record,
        })
    };
    let gold = json_lines([
        line("moats", json!({"type": ["article-journal", "article"]})),
        line("weirs", json!({"type": ["article-journal"], "url": ""})),
        line("weirs", json!({"publisher": "Absent Press"})),
    ]);
    let misspelt = line("moats", json!({"publsher": "Fell"})).to_string();
    let folder = Folder::with(&[("gold.jsonl", &gold), ("misspelt.jsonl", &misspelt)]);

    let report = json_report(&folder, "gold.jsonl --report page.html");
    let scores = system(&report, "field");
    assert_eq!(scores["wholly_right"], 1.0);
    let records = json!({
        "right": 0.75,
        "corpora": {"moats": 1.0, "weirs": 0.5},
        "parts": {"first_author": 1.0, "year": 1.0, "type": 1.0, "url": 1.0, "publisher": 0.0},
    });
    assert_eq!(scores["whole_records"], records);

    assert_says(
        &folder.read("page.html"),
        &["Right by corpus", "Right by part", "right: Absent Press"],
    );
    assert_says(
        &folder.failure("evaluate misspelt.jsonl"),
        &["line 1", "unknown part \"publsher\""],
    );
}

#[test]
fn the_protocol_trains_fits_and_tests_on_different_documents() {
    let folder = Folder::with(&[
        ("house.jsonl", &house_labels(200)),
        ("few.jsonl", &house_labels(10)),
    ]);

    let report = json_report(
        &folder,
        "house.jsonl --protocol parsrec --retrain specialists",
    );
    assert_says(
        report["protocol"].as_str().unwrap(),
        &["80 references to train parsers, 60 to fit"],
    );
    assert_eq!(report["references"], 60);
    assert_eq!(system(&report, "crf-of-house")["f1"], 1.0);

    assert_says(
        &folder.failure("evaluate few.jsonl --protocol parsrec"),
        &["three documents"],
    );
}

#[test]
fn evaluate_scores_links() {
    let gold = json_lines([
        json!({"text": MOATS_ARTICLE, "doi": MOATS_DOI}),
        json!({"text": WALLS_BOOK, "doi": "10.5555/walls"}),
        json!({"text": DYKES_BOOK, "doi": null}),
    ]);
    let folder = indexed_folder();
    folder.write("gold.jsonl", gold);

    let scores = &folder.items("evaluate gold.jsonl --index index --json")[0];
    assert_eq!(scores["precision"], 1.0, "{scores}");
    assert_eq!(scores["recall"], 0.5, "{scores}");
}

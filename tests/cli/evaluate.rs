//! `parsrec evaluate`, on parsers. Its scores for links are tested with `link`.

use serde_json::{Value, json};

use crate::support::run::{Folder, assert_omits, assert_says};
use crate::support::samples::{ARTICLE, house_labels};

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
            "crf-quick",
            "hybrid",
            "document",
            "oracle",
            "calibration error",
        ],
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

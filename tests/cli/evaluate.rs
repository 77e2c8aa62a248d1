use serde_json::{Value, json};

use crate::{ARTICLE, Folder, assert_says, house_labels};

fn system<'a>(report: &'a Value, name: &str) -> &'a Value {
    report["systems"]
        .as_array()
        .unwrap()
        .iter()
        .find(|system| system["name"] == name)
        .unwrap()
}

#[test]
fn a_wrong_value_counts_twice_and_an_unknown_one_not_at_all() {
    let fields = json!({"first_author": "ORR", "title": "<script>Shallow moats", "source": "Journal of earthworks.", "year": "1999", "doi": "10.5555/absent"});
    let folder = Folder::with(&[(
        "gold.jsonl",
        &json!({"text": ARTICLE, "fields": fields, "unknown": ["volume", "issue"]}).to_string(),
    )]);
    let report: Value =
        serde_json::from_str(&folder.output("evaluate gold.jsonl --json --report page.html"))
            .unwrap();
    let field = system(&report, "field");
    assert_eq!(
        [&field["tp"], &field["fp"], &field["fn"], &field["f1"]],
        [&json!(3), &json!(2), &json!(2), &json!(0.6)]
    );
    let page = folder.read("page.html");
    assert_says(
        &page,
        &["&lt;script&gt;Shallow moats", "<svg", "Confusion matrix"],
    );
    assert!(
        !page.contains("://") && !page.contains(" src="),
        "the page loads something"
    );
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
    let report: Value = serde_json::from_str(
        &folder.output("evaluate house.jsonl --protocol parsrec --retrain specialists --json"),
    )
    .unwrap();
    assert_says(
        report["protocol"].as_str().unwrap(),
        &["80 references to train parsers, 60 to fit"],
    );
    assert_eq!(
        (
            &report["references"],
            &system(&report, "crf-of-house")["f1"]
        ),
        (&json!(60), &json!(1.0))
    );
    assert_says(
        &folder.failure("evaluate few.jsonl --protocol parsrec"),
        &["three documents"],
    );
}

//! `parsrec train`, and the labels that it takes.

use serde_json::json;

use crate::support::house_style::{
    HOUSE_REFERENCE, assert_reads_the_house_style, house_labels, with_labels,
};
use crate::support::run::{Folder, assert_says};
use crate::support::samples::{ARTICLE, EXAMPLES};

#[test]
fn every_architecture_learns_a_house_style() {
    let folder = with_labels(200);
    let untrained = &folder.items("parse --parser crf list.txt")[0];
    assert_ne!(untrained["title"], "Mills and Leats", "nothing to learn");

    for recipe in [
        "--from-scratch",
        "--subwords",
        "--architecture bilstm --from-scratch",
        "--architecture fused --from-scratch",
        "--architecture fused",
        "--architecture crf",
    ] {
        folder.run(&format!("train labels.jsonl {recipe} -o house.model"));
        assert_reads_the_house_style(&folder, "--model house.model");
    }

    folder.write("list.txt", ARTICLE);
    assert_eq!(
        folder.items("parse --model house.model list.txt")[0]["title"],
        "Deep moats",
        "what the embedded weights knew is kept"
    );
}

#[test]
fn a_model_is_the_same_at_any_thread_count() {
    let folder = with_labels(100);
    let trained = |architecture: &str, threads: usize| {
        folder.run(&format!(
            "train labels.jsonl --architecture {architecture} --from-scratch --epochs 3 \
             --threads {threads} -o house.model"
        ));
        folder.read_bytes("house.model")
    };
    for architecture in ["crf", "fused"] {
        // `assert_eq` would print both files.
        let is_same = trained(architecture, 1) == trained(architecture, 3);
        assert!(is_same, "{architecture}");
    }
}

#[test]
fn strings_paired_with_records_are_labels_too() {
    let mut strings = String::new();
    let mut records = String::new();
    for word in ["Moats", "Weirs", "Dykes"] {
        let title = format!("{word} and Fords");
        strings += &format!("{title} :: Orr :: 1950\n");
        records +=
            &format!("@book{{{word}, title = {{{title}}}, author = {{Orr}}, year = 1950}}\n");
    }
    let folder = Folder::with(&[
        ("strings.txt", &strings),
        ("records.bib", &records),
        ("list.txt", HOUSE_REFERENCE),
    ]);
    folder.run("train strings.txt --records records.bib --epochs 50 --from-scratch -o house.model");
    assert_reads_the_house_style(&folder, "--model house.model");

    let pair = json!({"text": HOUSE_REFERENCE, "csl": {"title": "Mills and Leats"}});
    folder.write("pairs.jsonl", pair.to_string());
    folder.run("fit-meta pairs.jsonl -o panel.model");

    assert_says(
        &folder.failure("fit-meta list.txt --records records.bib -o panel.model"),
        &["1 references", "3 records"],
    );
}

#[test]
fn bad_labels_are_named_with_their_cause() {
    let bad_line = r#"{"text": "ab", "spans": [{"field": "title", "start": 0, "end": 9}]}"#;
    let folder = Folder::with(&[("bad.jsonl", &(house_labels(2) + bad_line))]);
    assert_says(
        &folder.failure("train bad.jsonl -o mine.model"),
        &["bad.jsonl, line 3", "passes the end"],
    );
    assert!(!folder.path("mine.model").exists());
}

#[test]
fn learning_a_house_style_keeps_the_other_styles() {
    let folder = with_labels(30);
    folder.write("others.txt", EXAMPLES);
    folder.run("train labels.jsonl -o house.model");
    assert_reads_the_house_style(&folder, "--model house.model");
    assert_eq!(
        folder.output("parse --model house.model --format ris others.txt"),
        folder.output("parse --parser crf --format ris others.txt")
    );
}

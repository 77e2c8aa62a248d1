//! `parsrec train`, `fit-meta` and `generate`, and the model files that they lead to.

use serde_json::json;

use crate::support::run::{FAILURE, Folder, Outcome, SUCCESS, assert_says};
use crate::support::samples::{ARTICLE, house_labels};
use crate::support::stub_server::{Reply, StubServer};

/// A reference in the house style that is not among the labelled ones.
const HOUSE_REFERENCE: &str = "Mills and Leats :: Pell :: 1984";

/// A folder with `count` labelled references in the house style, and one more to parse.
fn with_labels(count: usize) -> Folder {
    Folder::with(&[
        ("labels.jsonl", &house_labels(count)),
        ("list.txt", HOUSE_REFERENCE),
    ])
}

#[track_caller]
fn assert_reads_the_house_style(folder: &Folder, options: &str) {
    let item = &folder.items(&format!("parse {options} list.txt"))[0];
    assert_eq!(item["title"], "Mills and Leats", "{options}");
    assert_eq!(item["author"][0]["family"], "Pell", "{options}");
    assert_eq!(item["issued"]["date-parts"][0][0], 1984, "{options}");
}

#[test]
fn every_architecture_learns_a_house_style() {
    let folder = with_labels(200);
    let untrained = &folder.items("parse list.txt")[0];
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

/// The number in the line "Gain: +0.1234 F1, ...".
fn reported_gain(report: &str) -> f64 {
    let (_, rest) = report.split_once("Gain: ").expect(report);
    let (gain, _) = rest.split_once(" F1").expect(report);
    gain.parse().unwrap()
}

#[test]
fn fit_meta_retrains_a_parser_that_saw_the_data_and_reports_the_gain() {
    let folder = with_labels(200);
    folder.run("train labels.jsonl -o house.model");
    let outcome = folder.run("fit-meta labels.jsonl --model house.model -o panel.model");
    assert_says(
        &outcome.stderr,
        &[
            "house was trained on 200 of these references",
            "wrote panel.model",
        ],
    );

    let report = outcome.stdout;
    assert_says(&report, &["held-out references", "house alone", "Gain: +"]);
    // Only the trained parser reads the house style, so learning to trust it gains much.
    assert!(reported_gain(&report) > 0.2, "{report}");

    assert_reads_the_house_style(&folder, "--model panel.model");
    assert_eq!(
        folder.output("parse --model panel.model --model house.model list.txt"),
        folder.output("parse --model panel.model list.txt")
    );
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
fn generated_references_are_seeded_and_can_be_trained_on() {
    let library = "@article{a, author = {Orr, Karin}, title = {Deep moats}, journal = {Dig}, \
        year = 1999, volume = 4}";
    let folder = Folder::with(&[("library.bib", library)]);
    let generate = |options: &str| folder.output(&format!("generate library.bib -n 50 {options}"));

    let french = generate("--language fr --threads 1");
    assert_eq!(french.lines().count(), 50);
    assert_eq!(french, generate("--language fr --threads 3"));
    assert_ne!(french, generate("--language fr --seed 2"));

    generate("-o generated.jsonl");
    folder.run("train generated.jsonl --epochs 1 -o mine.model");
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
fn bad_models_are_named_with_their_cause() {
    const FORMAT_VERSION_OFFSET: usize = 8;
    let folder = with_labels(20);
    folder.run("train labels.jsonl --from-scratch -o mine.model");
    let mut bytes = folder.read_bytes("mine.model");
    folder.write("cut.model", &bytes[..bytes.len() / 2]);
    bytes[FORMAT_VERSION_OFFSET] = 99;
    folder.write("newer.model", bytes);

    for (name, cause) in [
        ("cut.model", "damaged"),
        ("newer.model", "format 99 is newer"),
        ("list.txt", "not a parsrec model"),
        ("missing.model", "cannot read"),
    ] {
        let message = folder.failure(&format!("parse --model {name} list.txt"));
        assert_says(&message, &[name, cause]);
    }
}

#[test]
fn a_model_of_format_1_still_opens() {
    let folder = Folder::with(&[("list.txt", HOUSE_REFERENCE)]);
    folder.write("old.model", include_bytes!("../models/format-1.model"));
    assert_reads_the_house_style(&folder, "--model old.model");
    assert_reads_the_house_style(&folder, "--model old.model --parser old-crf");
    assert_reads_the_house_style(&folder, "--model old.model --parser old-fused");
}

#[test]
fn without_its_encoder_the_transformer_says_how_to_supply_one() {
    let folder = Folder::with(&[("list.txt", HOUSE_REFERENCE)]);
    let hub = StubServer::start(|_| Reply::new("404 Not Found", ""));
    let mut command = folder.command("parse --parser transformer list.txt");
    command
        .env_remove("HF_HUB_OFFLINE")
        .env("HF_ENDPOINT", &hub.url);

    let outcome = Outcome::expecting(FAILURE, &mut command);
    assert_says(&outcome.stderr, &["cannot download", "--encoder"]);
    assert!(!hub.requests().is_empty());

    // The other parsers do without it.
    assert_eq!(folder.items("parse --mode accurate list.txt").len(), 1);
}

#[test]
#[ignore = "downloads the encoder from Hugging Face"]
fn the_shipped_transformer_reads_a_reference_longer_than_its_window() {
    let many_authors = "Vance, J., Quist, R. T., ".repeat(80);
    let folder = Folder::with(&[("list.txt", &format!("{many_authors}{ARTICLE}"))]);
    let mut command = folder.command("parse --parser transformer list.txt");
    command
        .env_remove("HF_HUB_OFFLINE")
        .env_remove("PARSREC_CACHE");

    let item = &Outcome::expecting(SUCCESS, &mut command).items()[0];
    assert_eq!(item["title"], "Deep moats");
    assert_eq!(item["page"], "31-49");
}

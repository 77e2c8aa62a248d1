use serde_json::json;

use crate::server::Server;
use crate::{ARTICLE, Folder, Outcome, assert_says, house_labels};

const HOUSE: &str = "Mills and Leats :: Pell :: 1984";

fn with_labels(count: usize) -> Folder {
    Folder::with(&[("labels.jsonl", &house_labels(count)), ("list.txt", HOUSE)])
}

#[track_caller]
fn assert_reads_the_house_style(folder: &Folder, model: &str) {
    let item = &folder.items(&format!("parse --model {model} list.txt"))[0];
    assert_eq!(
        [
            &item["title"],
            &item["author"][0]["family"],
            &item["issued"]["date-parts"][0][0]
        ],
        [&json!("Mills and Leats"), &json!("Pell"), &json!(1984)],
        "{model}"
    );
}

#[test]
fn every_architecture_learns_a_house_style() {
    let folder = with_labels(200);
    let recipes = [
        "--from-scratch",
        "--subwords",
        "--architecture bilstm --from-scratch",
        "--architecture fused --from-scratch",
        "--architecture fused",
        "--architecture crf",
    ];
    for recipe in recipes {
        folder.output(&format!("train labels.jsonl {recipe} -o house.model"));
        assert_reads_the_house_style(&folder, "house.model");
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
    for architecture in ["crf", "fused"] {
        let bytes = [1, 3].map(|threads| {
            folder.output(&format!("train labels.jsonl --architecture {architecture} --from-scratch --epochs 3 --threads {threads} -o house.model"));
            std::fs::read(folder.path("house.model")).unwrap()
        });
        assert!(bytes[0] == bytes[1], "{architecture}");
    }
}

#[test]
fn fit_meta_retrains_a_parser_that_saw_the_data_and_reports_the_gain() {
    let folder = with_labels(200);
    folder.output("train labels.jsonl -o house.model");
    let outcome = folder.run("fit-meta labels.jsonl --model house.model -o panel.model");
    assert_says(
        &outcome.err,
        &[
            "house was trained on 200 of these references",
            "wrote panel.model",
        ],
    );
    assert_says(
        &outcome.out,
        &["held-out references", "house alone", "Gain: +"],
    );
    assert_reads_the_house_style(&folder, "panel.model");
    assert_eq!(
        folder.output("parse --model panel.model --model house.model list.txt"),
        folder.output("parse --model panel.model list.txt")
    );
}

#[test]
fn strings_paired_with_records_are_labels_too() {
    let pairs = ["Moats", "Weirs", "Dykes"].map(|title| {
        (
            format!("{title} and Fords :: Orr :: 1950\n"),
            format!(
                "@book{{{title}, title = {{{title} and Fords}}, author = {{Orr}}, year = 1950}}\n"
            ),
        )
    });
    let folder = Folder::with(&[
        (
            "strings.txt",
            &pairs.iter().map(|pair| pair.0.as_str()).collect::<String>(),
        ),
        (
            "records.bib",
            &pairs.iter().map(|pair| pair.1.as_str()).collect::<String>(),
        ),
        ("list.txt", HOUSE),
    ]);
    folder.output(
        "train strings.txt --records records.bib --epochs 50 --from-scratch -o house.model",
    );
    assert_reads_the_house_style(&folder, "house.model");
    folder.write(
        "pairs.jsonl",
        json!({"text": HOUSE, "csl": {"title": "Mills and Leats"}}).to_string(),
    );
    folder.output("fit-meta pairs.jsonl -o panel.model");
    assert_says(
        &folder.failure("fit-meta list.txt --records records.bib -o panel.model"),
        &["1 references", "3 records"],
    );
}

#[test]
fn generated_references_are_seeded_and_can_be_trained_on() {
    let folder = Folder::with(&[(
        "library.bib",
        "@article{a, author = {Orr, Karin}, title = {Deep moats}, journal = {Dig}, year = 1999, volume = 4}",
    )]);
    let generate = |more: &str| folder.output(&format!("generate library.bib -n 50 {more}"));
    let french = generate("--language fr --threads 1");
    assert!(
        french.lines().count() == 50
            && french == generate("--language fr --threads 3")
            && french != generate("--language fr --seed 2")
    );
    generate("-o generated.jsonl");
    folder.output("train generated.jsonl --epochs 1 -o mine.model");
}

#[test]
fn bad_labels_and_models_are_named_with_their_cause() {
    let folder = with_labels(20);
    folder.write(
        "bad.jsonl",
        house_labels(2) + r#"{"text": "ab", "spans": [{"field": "title", "start": 0, "end": 9}]}"#,
    );
    assert_says(
        &folder.failure("train bad.jsonl -o mine.model"),
        &["bad.jsonl, line 3", "passes the end"],
    );
    assert!(!folder.path("mine.model").exists());
    folder.output("train labels.jsonl --from-scratch -o mine.model");
    let mut bytes = std::fs::read(folder.path("mine.model")).unwrap();
    folder.write("cut.model", &bytes[..bytes.len() / 2]);
    bytes[8] = 99;
    folder.write("newer.model", bytes);
    for (name, cause) in [
        ("cut.model", "damaged"),
        ("newer.model", "format 99 is newer"),
        ("list.txt", "not a parsrec model"),
        ("missing.model", "cannot read"),
    ] {
        assert_says(
            &folder.failure(&format!("parse --model {name} list.txt")),
            &[name, cause],
        );
    }
}

#[test]
fn a_model_of_format_1_still_opens() {
    let folder = with_labels(0);
    folder.write("old.model", include_bytes!("../models/format-1.model"));
    for parser in ["", " --parser old-crf", " --parser old-fused"] {
        assert_reads_the_house_style(&folder, &format!("old.model{parser}"));
    }
}

#[test]
fn without_its_encoder_the_transformer_says_how_to_supply_one() {
    let (folder, hub) = (
        with_labels(0),
        Server::start(|_, _| ("404 Not Found", String::new())),
    );
    let outcome = Outcome::of(
        folder
            .command("parse --parser transformer list.txt")
            .env_remove("HF_HUB_OFFLINE")
            .env("HF_ENDPOINT", &hub.url),
    );
    assert_eq!(outcome.code, Some(1));
    assert_says(&outcome.err, &["cannot download", "--encoder"]);
    assert_eq!(folder.items("parse --mode accurate list.txt").len(), 1);
}

#[test]
#[ignore = "downloads the encoder from Hugging Face"]
fn the_shipped_transformer_reads_a_reference_longer_than_its_window() {
    let folder = Folder::with(&[(
        "list.txt",
        &format!("{}{ARTICLE}", "Vance, J., Quist, R. T., ".repeat(80)),
    )]);
    let outcome = Outcome::of(
        folder
            .command("parse --parser transformer list.txt")
            .env_remove("HF_HUB_OFFLINE")
            .env_remove("PARSREC_CACHE"),
    );
    assert_says(
        &(outcome.out + &outcome.err),
        &["\"title\":\"Deep moats\"", "\"page\":\"31-49\""],
    );
}

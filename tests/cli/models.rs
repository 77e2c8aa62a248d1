//! Opening model files, and the transformer's encoder.

use crate::support::house_style::{HOUSE_REFERENCE, assert_reads_the_house_style, with_labels};
use crate::support::run::{FAILURE, Folder, Outcome, SUCCESS, assert_says};
use crate::support::samples::ARTICLE;
use crate::support::stub_server::{Reply, StubServer};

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

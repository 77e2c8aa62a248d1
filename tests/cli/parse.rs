//! `parsrec parse`: its modes, its input and its messages.

use std::collections::HashSet;
use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use serde_json::{Value, json};

use crate::support::papers::MOATS_ARTICLE;
use crate::support::run::{Folder, Outcome, PARTLY_FAILED, SUCCESS, assert_omits, assert_says};
use crate::support::samples::{ARTICLE, EXAMPLE_COUNT, EXAMPLES};

#[test]
fn the_main_job_gives_csl_items_with_their_origins() {
    let folder = Folder::with(&[("references.txt", EXAMPLES)]);
    let items = folder.items("parse --mode field references.txt");

    let types: Vec<&Value> = items.iter().map(|item| &item["type"]).collect();
    let wanted_types = [
        "article-journal",
        "article-journal",
        "paper-conference",
        "book",
        "chapter",
        "article-journal",
        "article-journal",
        "article-journal",
        "webpage",
        "thesis",
        "article-journal",
        "article-journal",
    ];
    assert_eq!(types, wanted_types);

    assert_eq!(
        items[1]["author"][1],
        json!({"family": "Sloot", "given": "T", "non-dropping-particle": "van der"})
    );
    assert_eq!(items[1]["page"], "301-309");
    assert_eq!(items[1]["PMID"], "27000123");
    assert_eq!(items[5]["custom"]["arxiv"], "physics/9803012");
    assert_eq!(items[8]["issued"], json!({"date-parts": [[2020, 3, 14]]}));

    let raw = items[6]["custom"]["raw"].as_str().unwrap();
    let span = &items[6]["custom"]["fields"]["title"]["span"];
    let start = span[0].as_u64().unwrap() as usize;
    let end = span[1].as_u64().unwrap() as usize;
    assert_eq!(items[6]["title"], raw[start..end]);
}

/// Parses two files with `options`, and checks that no reference is lost.
#[track_caller]
fn parse_two_files(options: &str) -> Vec<Value> {
    let folder = Folder::with(&[("a.txt", EXAMPLES), ("b.txt", ARTICLE)]);
    let items = folder.items(&format!("parse {options} a.txt b.txt"));
    assert_eq!(items.len(), EXAMPLE_COUNT + 1, "{options}");
    assert_eq!(items[EXAMPLE_COUNT]["title"], "Deep moats", "{options}");
    items
}

/// The parsers that gave at least one field of `items`.
fn parsers_used(items: &[Value]) -> HashSet<&str> {
    let mut names = HashSet::new();
    for item in items {
        for origin in item["custom"]["fields"].as_object().unwrap().values() {
            names.insert(origin["parser"].as_str().unwrap());
        }
    }
    names
}

#[test]
fn every_mode_gives_an_item_for_each_reference() {
    for mode in [
        "field --select before",
        "accurate",
        "fast",
        "ref",
        "document",
        "best",
        "hybrid",
        "vote",
    ] {
        parse_two_files(&format!("--mode {mode}"));
    }
    assert_eq!(parsers_used(&parse_two_files("--mode corpus")).len(), 1);
}

#[test]
fn every_parser_alone_gives_an_item_for_each_reference() {
    let names = Folder::empty().output("parsers --names");
    assert_says(&names, &["crf", "bilstm", "rules"]);
    for name in names.lines() {
        let items = parse_two_files(&format!("--parser {name}"));
        assert_eq!(parsers_used(&items), HashSet::from([name]));
    }
}

#[test]
fn the_output_is_the_same_at_any_thread_count_and_split() {
    let folder = Folder::with(&[("many.txt", &EXAMPLES.repeat(120))]);
    let on_one_thread = folder.run("parse --threads 1 --split lines many.txt");
    let on_five_threads = folder.run("parse --threads 5 many.txt");
    assert_eq!(on_one_thread.items().len(), 120 * EXAMPLE_COUNT);
    // `assert_eq` would print megabytes.
    assert!(on_one_thread.stdout == on_five_threads.stdout);
}

#[test]
fn a_dash_repeats_the_authors_above_it() {
    let dash = "———. 2001. Shallow Moats. Leeds: Fell Press.";
    let folder = Folder::with(&[("list.txt", &format!("{dash}\n{ARTICLE}\n{dash}"))]);
    let items = folder.items("parse list.txt");
    assert!(items[0]["author"].is_null());
    assert_eq!(items[2]["author"][0]["family"], "Orr");
    assert_eq!(items[2]["author"], items[1]["author"]);
}

#[test]
fn news_and_laws_are_not_academic() {
    let texts = [
        MOATS_ARTICLE,
        "\"Flood closes the ring road\", The Guardian, 3 March 2019, \
         https://news.example.org/flood",
        "Land Drainage Act 1991, s. 14.",
    ];
    let folder = Folder::with(&[("a.txt", &texts.join("\n"))]);
    let are_academic: Vec<bool> = folder
        .items("parse a.txt --split lines")
        .iter()
        .map(|item| item["custom"]["academic"].as_f64().unwrap() > 0.5)
        .collect();
    assert_eq!(are_academic, [true, false, false]);
}

#[test]
fn an_empty_file_gives_an_empty_result_and_a_missing_one_an_error() {
    let folder = Folder::with(&[("empty.txt", "")]);
    assert_eq!(folder.output("parse empty.txt"), "[]\n");
    assert_eq!(folder.output("parse --format jsonl -"), "");
    assert_says(
        &folder.failure("parse empty.txt missing.txt"),
        &["missing.txt"],
    );
    assert_says(
        &folder.failure("parse --parser nobody empty.txt"),
        &["nobody", "crf"],
    );
}

#[test]
fn a_reference_that_is_too_long_gives_an_error_item_and_the_batch_goes_on() {
    let too_long = "x".repeat(200_000);
    let folder = Folder::with(&[("list.txt", &format!("{too_long}\n{ARTICLE}"))]);
    let outcome = folder.run_expecting(PARTLY_FAILED, "parse --format jsonl list.txt");

    assert_eq!(outcome.stdout.lines().count(), 2);
    assert_says(
        &outcome.stdout,
        &[r#""error":"the reference is longer"#, "Deep moats"],
    );
    assert_says(&outcome.stderr, &["list.txt, line 1"]);
}

#[test]
fn a_pipe_gets_each_answer_before_it_closes_and_may_close_early() {
    let folder = Folder::empty();
    let mut child = folder
        .command("parse --format jsonl")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut input = child.stdin.take().unwrap();
    let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
    for _ in 0..2 {
        writeln!(input, "{ARTICLE}").unwrap();
        assert_says(&answers.next().unwrap().unwrap(), &["Deep moats"]);
    }

    drop(answers);
    writeln!(input, "{ARTICLE}").unwrap();
    let ended = child.wait_with_output().unwrap();
    assert_eq!(ended.status.code(), Some(SUCCESS));
    assert_eq!(String::from_utf8_lossy(&ended.stderr), "");
}

#[test]
fn the_output_file_is_whole_or_untouched_and_never_the_input() {
    let folder = Folder::with(&[
        ("list.txt", ARTICLE),
        ("done.txt", "@article{orr,\n title = {Moats}\n}"),
        ("out.json", "old"),
    ]);
    assert_says(
        &folder.failure("parse list.txt done.txt -o out.json"),
        &["done.txt", "BibTeX already"],
    );
    assert_says(
        &folder.failure("parse list.txt -o ./list.txt"),
        &["also an input"],
    );
    assert_says(&folder.failure("parse list.txt -o out.docx"), &["--format"]);

    assert_eq!(folder.read("out.json"), "old");
    assert_eq!(folder.read("list.txt"), ARTICLE);
    assert_eq!(folder.root().read_dir().unwrap().count(), 3);
}

#[test]
fn doubtful_references_go_to_a_review_file_that_can_be_trained_on() {
    let folder = Folder::with(&[("list.txt", &format!("{ARTICLE}\nhello world"))]);
    let items = folder.items("parse list.txt --min-confidence 0.5 --review check.labels.jsonl");
    assert_eq!(items.len(), 1);
    assert_eq!(
        folder.read("check.labels.jsonl"),
        "{\"version\":1,\"type\":\"document\",\"text\":\"hello world\",\"spans\":[]}\n"
    );
    folder.run("train check.labels.jsonl --epochs 1 -o mine.model");
}

#[test]
fn people_get_explanations_and_tables() {
    const CLEAR_SCREEN: &str = "\x1b[2J";
    const GREEN: &str = "\x1b[32m";
    let folder = Folder::with(&[("list.txt", &format!("{ARTICLE}{CLEAR_SCREEN}"))]);
    assert_says(
        &folder.output("parse --mode accurate --explain list.txt"),
        &["asked: ", "fused", "probability", "* ", "Deep moats"],
    );

    let table = folder.output("parse --format table list.txt");
    assert_says(&table, &["Orr, K.; Ito, M."]);
    assert_omits(&table, "\x1b");

    let mut command = folder.command("parse --format table list.txt");
    command.env_remove("NO_COLOR").env("CLICOLOR_FORCE", "1");
    assert_says(&Outcome::expecting(SUCCESS, &mut command).stdout, &[GREEN]);
    command.env("NO_COLOR", "1");
    assert_omits(&Outcome::expecting(SUCCESS, &mut command).stdout, GREEN);
}

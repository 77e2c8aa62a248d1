use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use serde_json::json;

use crate::{ARTICLE, EXAMPLES, Folder, assert_says};

#[test]
fn the_main_job_gives_csl_items_with_their_origins() {
    let items =
        Folder::with(&[("references.txt", EXAMPLES)]).items("parse --mode field references.txt");
    let types: Vec<&str> = items
        .iter()
        .map(|item| item["type"].as_str().unwrap())
        .collect();
    let article = "article-journal";
    assert_eq!(
        types,
        [
            article,
            article,
            "paper-conference",
            "book",
            "chapter",
            article,
            article,
            article,
            "webpage",
            "thesis",
            article,
            article
        ]
    );
    assert_eq!(
        items[1]["author"][1],
        json!({"family": "Sloot", "given": "T", "non-dropping-particle": "van der"})
    );
    assert_eq!(
        (
            &items[1]["page"],
            &items[1]["PMID"],
            &items[5]["custom"]["arxiv"]
        ),
        (
            &json!("301-309"),
            &json!("27000123"),
            &json!("physics/9803012")
        )
    );
    assert_eq!(items[8]["issued"], json!({"date-parts": [[2020, 3, 14]]}));
    let (custom, title) = (&items[6]["custom"], items[6]["title"].as_str().unwrap());
    let [start, end] =
        [0, 1].map(|end| custom["fields"]["title"]["span"][end].as_u64().unwrap() as usize);
    assert_eq!(&custom["raw"].as_str().unwrap()[start..end], title);
}

#[test]
fn every_mode_and_parser_gives_an_item_for_each_reference() {
    let folder = Folder::with(&[("a.txt", EXAMPLES), ("b.txt", ARTICLE)]);
    let parsers = folder.output("parsers --names");
    let modes = [
        "field --select before",
        "accurate",
        "fast",
        "ref",
        "document",
        "corpus",
        "best",
        "hybrid",
        "vote",
    ]
    .map(|mode| format!("--mode {mode}"));
    for choice in modes
        .into_iter()
        .chain(parsers.lines().map(|name| format!("--parser {name}")))
    {
        let items = folder.items(&format!("parse {choice} a.txt b.txt"));
        assert_eq!(
            (items.len(), &items[12]["title"]),
            (13, &json!("Deep moats")),
            "{choice}"
        );
        let mut givers: Vec<_> = items
            .iter()
            .flat_map(|item| item["custom"]["fields"].as_object().unwrap().values())
            .map(|origin| &origin["parser"])
            .collect();
        givers.dedup();
        assert!(
            givers.len() == 1 || !(choice.contains("corpus") || choice.contains("--parser")),
            "{choice}"
        );
    }
}

#[test]
fn the_output_is_the_same_at_any_thread_count_and_split() {
    let folder = Folder::with(&[("many.txt", &EXAMPLES.repeat(120))]);
    let one = folder.output("parse --threads 1 --split lines many.txt");
    assert!(one == folder.output("parse --threads 5 many.txt"));
}

#[test]
fn a_dash_repeats_the_authors_above_it() {
    let dash = "———. 2001. Shallow Moats. Leeds: Fell Press.";
    let items = Folder::with(&[("list.txt", &format!("{dash}\n{ARTICLE}\n{dash}"))])
        .items("parse list.txt");
    assert_eq!(
        (&items[0]["author"], &items[2]["author"]),
        (&json!(null), &items[1]["author"])
    );
}

#[test]
fn an_empty_file_gives_an_empty_result_and_a_missing_one_an_error() {
    let folder = Folder::with(&[("empty.txt", "")]);
    assert_eq!(
        (
            folder.output("parse empty.txt").as_str(),
            folder.output("parse --format jsonl -").as_str()
        ),
        ("[]\n", "")
    );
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
    let outcome = Folder::with(&[("list.txt", &format!("{}\n{ARTICLE}", "x".repeat(200_000)))])
        .run("parse --format jsonl list.txt");
    assert_eq!((outcome.code, outcome.out.lines().count()), (Some(3), 2));
    assert_says(
        &outcome.out,
        &["\"error\":\"the reference is longer", "Deep moats"],
    );
    assert_says(&outcome.err, &["list.txt, line 1"]);
}

#[test]
fn a_pipe_gets_each_answer_before_it_closes_and_may_close_early() {
    let mut child = Folder::with(&[])
        .command("parse --format jsonl")
        .current_dir(".")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let (mut input, mut output) = (
        child.stdin.take().unwrap(),
        BufReader::new(child.stdout.take().unwrap()).lines(),
    );
    for _ in 0..2 {
        writeln!(input, "{ARTICLE}").unwrap();
        assert_says(&output.next().unwrap().unwrap(), &["Deep moats"]);
    }
    drop(output);
    writeln!(input, "{ARTICLE}").unwrap();
    let ended = child.wait_with_output().unwrap();
    assert_eq!((ended.status.code(), ended.stderr.len()), (Some(0), 0));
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
    assert_eq!(
        (
            folder.read("out.json"),
            folder.read("list.txt"),
            folder.path("").read_dir().unwrap().count()
        ),
        ("old".into(), ARTICLE.into(), 3)
    );
}

#[test]
fn doubtful_references_go_to_a_review_file_that_can_be_trained_on() {
    let folder = Folder::with(&[("list.txt", &format!("{ARTICLE}\nhello world"))]);
    assert_eq!(
        folder
            .items("parse list.txt --min-confidence 0.5 --review check.labels.jsonl")
            .len(),
        1
    );
    assert_eq!(
        folder.read("check.labels.jsonl"),
        "{\"version\":1,\"text\":\"hello world\",\"spans\":[]}\n"
    );
    folder.output("train check.labels.jsonl --epochs 1 -o mine.model");
}

#[test]
fn people_get_explanations_tables_and_help() {
    let folder = Folder::with(&[("list.txt", &format!("{ARTICLE}\x1b[2J"))]);
    assert_says(
        &folder.output("parse --mode accurate --explain list.txt"),
        &["asked: ", "fused", "probability", "* ", "Deep moats"],
    );
    let table = folder.output("parse --format table list.txt");
    assert!(table.contains("Orr, K.; Ito, M.") && !table.contains('\x1b'));
    let coloured = |variable: &str| {
        crate::Outcome::of(
            folder
                .command("parse --format table list.txt")
                .env_remove("NO_COLOR")
                .env("CLICOLOR_FORCE", "1")
                .env(variable, "1"),
        )
        .out
        .contains("\x1b[32m")
    };
    assert_eq!((coloured("UNRELATED"), coloured("NO_COLOR")), (true, false));
    assert_says(&folder.output("--help"), &["Examples:", "Exit codes:"]);
    assert_says(
        &folder.output("completions bash"),
        &["fit-meta", "--min-confidence"],
    );
    assert_says(&folder.output("man"), &[".TH", "PARSREC FIT-META"]);
}

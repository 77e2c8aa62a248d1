//! The server offers every mode of the command line, and gives the same bytes in each.

use std::collections::HashSet;

use parsrec::Mode;
use serde_json::json;

use super::client::{JSON, Served};
use crate::support::run::{Folder, assert_says};
use crate::support::samples::EXAMPLES;

/// The options of `parsrec parse` that choose `mode`.
fn command_line_options(mode: Mode) -> String {
    match mode {
        Mode::FieldBefore => "--mode field --select before".to_owned(),
        _ => format!("--mode {mode}"),
    }
}

#[test]
fn every_mode_gives_the_bytes_of_the_command_line() {
    let folder = Folder::with(&[("list.txt", EXAMPLES)]);
    let server = Served::start(&folder, "");

    let mut distinct_outputs = HashSet::new();
    for &mode in Mode::ALL {
        let served = server.text(&format!("POST /v1/parse?mode={mode}"), &[], EXAMPLES);
        let printed = folder.output(&format!("parse list.txt {}", command_line_options(mode)));
        assert_eq!(served, printed, "{mode}");
        distinct_outputs.insert(served);
    }

    // Otherwise a server that ignored the mode would pass. The modes that choose one parser may
    // all choose the same, so not every output differs.
    assert!(distinct_outputs.len() > Mode::ALL.len() / 2);
}

#[test]
fn select_before_gives_the_bytes_of_the_command_line() {
    let folder = Folder::with(&[("list.txt", EXAMPLES)]);
    let before = folder.output("parse list.txt --mode field --select before");
    let after = folder.output("parse list.txt --mode field --select after");
    assert_ne!(before, after, "the list does not tell the two apart");

    let server = Served::start(&folder, "");
    for (query, printed) in [
        ("select=before", &before),
        ("mode=field&select=before", &before),
        ("mode=field&select=after", &after),
    ] {
        let served = server.text(&format!("POST /v1/parse?{query}"), &[], EXAMPLES);
        assert_eq!(&served, printed, "{query}");
    }

    let body = json!({"text": EXAMPLES, "mode": "field", "select": "before"});
    let served = server.text("POST /v1/parse", &[JSON], body.to_string());
    assert_eq!(served, before);
}

#[test]
fn select_before_is_refused_with_other_modes_as_on_the_command_line() {
    let folder = Folder::with(&[("list.txt", EXAMPLES)]);
    let server = Served::start(&folder, "");

    for &mode in Mode::ALL {
        if matches!(mode, Mode::Field | Mode::FieldBefore) {
            continue;
        }
        let route = format!("POST /v1/parse?mode={mode}&select=before");
        let response = server.send(&route, &[], EXAMPLES);
        assert_eq!(response.status, 400, "{mode}: {}", response.body);
        assert_says(&response.body, &["select", "mode field"]);

        let message = folder.failure(&format!("parse list.txt --mode {mode} --select before"));
        assert_says(&message, &["select", "mode field"]);
    }
}

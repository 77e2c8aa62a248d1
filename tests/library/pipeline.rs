//! Reading, parsing, linking and writing, as the commands do it.

use std::sync::{Arc, Mutex};
use std::time::Instant;

use parsrec::{
    Concern, Entries, Error, Event, Format, Indexer, Linker, MAX_REFERENCE_BYTES, Observer, Output,
    Pipeline, Reader, Source,
};

use crate::fixtures::EXAMPLES;

fn many_entries() -> Entries {
    Reader::new()
        .read([Source::text(EXAMPLES.repeat(40))])
        .unwrap()
}

#[test]
fn the_bytes_are_the_same_at_any_thread_count() {
    let render = |threads| {
        let pipeline = Pipeline::default().threads(threads);
        pipeline.render(many_entries(), Format::JsonLines).unwrap()
    };
    let on_one_thread = render(1);
    assert_eq!(on_one_thread.lines().count(), 480);
    assert_eq!(on_one_thread, render(3));
}

#[test]
fn a_dash_repeats_the_authors_in_a_list_but_not_in_a_batch() {
    let texts = [
        "Orr, K. (1999). Deep moats. Leeds: Fell Press.",
        "———. (2003). High walls. Leeds: Fell Press.",
    ];
    let names_orr = |entries| {
        let items = Pipeline::default().parse(entries).unwrap();
        let mut authors = items[1].reference().authors().iter();
        authors.any(|name| name.sort_name() == "Orr")
    };
    assert!(names_orr(Entries::list(texts)));
    assert!(!names_orr(Entries::batch(texts)));
}

#[test]
fn a_bad_reference_costs_only_itself_and_the_observer_is_told() {
    let warnings = Arc::new(Mutex::new(Vec::new()));
    let heard = warnings.clone();
    let observer = Observer::new(move |event| {
        if let Event::Warning(message) = event {
            heard.lock().unwrap().push(message.to_owned());
        }
    });
    let too_long = "x".repeat(MAX_REFERENCE_BYTES + 1);
    let entries = Entries::batch([&too_long, "Orr K. Deep moats. J Earthw. 1999;4:31-49."]);

    let items = Pipeline::default()
        .observer(observer)
        .parse(entries)
        .unwrap();

    assert!(items[0].reference().error().is_some());
    assert_eq!(items[1].reference().title(), Some("Deep moats"));
    let warnings = warnings.lock().unwrap();
    assert_eq!(warnings.len(), 1);
    assert!(warnings[0].contains("line 1"), "{warnings:?}");
}

#[test]
fn a_run_that_fails_leaves_no_file() {
    let folder = tempfile::tempdir().unwrap();
    let output = Output::file(Format::Ris, folder.path().join("list.ris"));
    let pipeline = Pipeline::default().deadline(Instant::now());

    let result = pipeline.write(many_entries(), [output]);

    assert!(matches!(result, Err(Error::TooSlow)));
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);
}

#[test]
fn a_missing_file_and_a_broken_document_have_errors_of_their_own() {
    let missing = Reader::new().read([Source::file("no such list.txt")]);
    assert!(matches!(missing, Err(Error::Unreadable { .. })));

    let broken = Source::bytes("paper.pdf", b"%PDF-1.4 and no more".as_slice());
    let entries = Reader::new().read([broken]).unwrap();
    let result = Pipeline::default().parse(entries);
    assert!(matches!(result, Err(Error::BadDocument { .. })));
}

#[test]
fn a_paper_is_checked_against_an_index() {
    let folder = tempfile::tempdir().unwrap();
    let index = folder.path().join("catalogue.index");
    let catalogue = Source::file("examples/catalogue.bib");
    Indexer::new(&index).add([catalogue]).unwrap();
    let pipeline = Pipeline::default().linker(Linker::open(&index).unwrap());
    let entries = Reader::new()
        .read([Source::file("examples/paper.pdf")])
        .unwrap();

    let (report, summary) = pipeline.check(entries).unwrap();

    assert_eq!(summary.references, 8);
    let gravest = &report.findings()[0];
    assert_eq!(gravest.concern(), Concern::Retracted);
    assert!(gravest.text().contains("Dating ditches"));
}

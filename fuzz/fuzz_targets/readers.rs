//! Any bytes, as text, a table or labels, through the parser and every writer.
#![no_main]

use std::io;
use std::sync::LazyLock;

use parsrec::{Entries, Format, Labels, Mode, Output, Pipeline, Reader, Recommender, Source};

/// A few entries reach every writer, and more would only slow the search.
const MAX_ENTRIES: usize = 4;

static PIPELINE: LazyLock<Pipeline> =
    LazyLock::new(|| Pipeline::new(Recommender::builder().mode(Mode::Fast).build().unwrap()));

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let _ = Labels::new().push_json(&String::from_utf8_lossy(bytes));

    let is_named_as_table = bytes.len().is_multiple_of(3);
    let name = if is_named_as_table {
        "list.csv"
    } else {
        "list.txt"
    };
    let Ok(entries) = Reader::new().read([Source::bytes(name, bytes)]) else {
        return;
    };
    let entries: Vec<_> = entries.flatten().take(MAX_ENTRIES).collect();
    let items = PIPELINE.parse(Entries::from(entries)).unwrap();

    for item in &items {
        for pair in item.reference().values().windows(2) {
            assert!(pair[0].span().end <= pair[1].span().start);
        }
    }
    for &format in Format::ALL {
        Output::new(format, io::sink()).write_items(&items).unwrap();
    }
});

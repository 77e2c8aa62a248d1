//! Any bytes, as text, a table or labels, through the parser and every writer.
#![no_main]

use std::sync::LazyLock;

use parsrec::{Mode, Recommender};
use parsrec_formats::lists::{self, Options};
use parsrec_formats::write::{Format, Item};

static FAST: LazyLock<Recommender> =
    LazyLock::new(|| Recommender::builder().mode(Mode::Fast).build().unwrap());

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let _ = parsrec_formats::labels::read(&String::from_utf8_lossy(bytes));
    let name = if bytes.len().is_multiple_of(3) {
        "list.csv"
    } else {
        "list.txt"
    };
    let Ok(entries) = read::read(
        std::io::Cursor::new(bytes.to_vec()),
        name,
        &Options::default(),
    ) else {
        return;
    };
    for entry in entries.flatten().take(4) {
        let mut reference = FAST.parse(&entry.text);
        entry
            .antecedent
            .iter()
            .for_each(|antecedent| reference.repeat_names(&FAST.parse(antecedent)));
        assert!(
            reference
                .values()
                .windows(2)
                .all(|pair| pair[0].span().end <= pair[1].span().start)
        );
        let item = Item {
            reference: &reference,
            position: 1,
            document: "",
            extras: parsrec_formats::Extras {
                columns: &entry.columns,
                ..Default::default()
            },
        };
        for format in [
            Format::Csl,
            Format::Table,
            Format::BibTeX,
            Format::Ris,
            Format::Tei,
            Format::Jats,
            Format::Csv(Vec::new()),
            Format::Labels,
        ] {
            format.render(&item, &mut Vec::new()).unwrap();
        }
    }
});

//! `parsrec train --finder`, and the finders that it stores.

use parsrec::Finder;

use crate::support::papers::{self, MOATS_ARTICLE, PROSE, REFERENCES};
use crate::support::run::{Folder, assert_omits, assert_says, lines};

#[test]
fn what_find_writes_can_be_trained_on_though_it_spells_out_an_ibid() {
    let folder = Folder::empty();
    folder.write("a.docx", papers::docx_with_footnotes());
    folder.run("find a.docx -o a.txt");
    assert_eq!(folder.read("a.txt").lines().count(), 3);

    let messages = folder.run("train a.docx --finder -o own.finder").stderr;
    assert_says(&messages, &["trained a finder on 1 document"]);
    assert_omits(&messages, "warning");
    let found_again = folder.output("find a.docx --finder own.finder");
    assert_eq!(found_again, folder.read("a.txt"));

    // A reference that the document lacks does get a warning.
    folder.write("a.txt", found_again + MOATS_ARTICLE);
    let messages = folder.run("train a.docx --finder -o own.finder").stderr;
    assert_says(&messages, &["warning", "not in the document"]);
}

/// Twelve references in a house style that the embedded finder does not know.
fn shelf_marks(first_box: usize) -> Vec<String> {
    const WORDS: [&str; 7] = [
        "moats", "weirs", "dykes", "locks", "fords", "ponds", "mills",
    ];
    let mut marks = Vec::new();
    for number in first_box..first_box + 12 {
        let subject = WORDS[number % 7];
        let collection = WORDS[number / 7 % 7];
        marks.push(format!("shelf mark {subject} of {collection} box {number}"));
    }
    marks
}

/// A paper in Markdown with `references` between paragraphs of prose.
fn paper_citing(references: &[String]) -> String {
    let opening = [PROSE; 4].join("\n\n");
    let list = references.join("\n\n");
    format!("{opening}\n\n{list}\n\n{PROSE}\n")
}

#[test]
fn a_finder_learns_a_house_style() {
    let unseen = shelf_marks(200);
    let folder = Folder::with(&[("new.md", &paper_citing(&unseen))]);
    for first_box in (0..120).step_by(12) {
        let marks = shelf_marks(first_box);
        folder.write(&format!("own/{first_box}.md"), paper_citing(&marks));
        folder.write(&format!("own/{first_box}.txt"), marks.join("\n"));
    }
    folder.run("train own --finder -o own.finder");

    let by_embedded = folder.output("find new.md");
    let by_trained = folder.output("find new.md --finder own.finder");
    assert_ne!(lines(&by_embedded), unseen);
    assert_eq!(lines(&by_trained), unseen);
}

#[test]
fn a_finder_of_format_1_still_finds() {
    let stored = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/models/format-1.finder");
    let finder = Finder::load(stored).unwrap();
    let find_texts = |bytes: Vec<u8>, name: &str| -> Vec<String> {
        let found = finder.find(bytes, name).unwrap();
        found.into_iter().map(|found| found.text).collect()
    };
    assert_eq!(find_texts(papers::paper(), "a.pdf"), REFERENCES);

    let marks: Vec<String> = (200..212)
        .map(|number| format!("shelf mark moats of weirs box {number}"))
        .collect();
    assert_eq!(find_texts(paper_citing(&marks).into(), "a.md"), marks);
}

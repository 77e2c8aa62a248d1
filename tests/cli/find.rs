//! Finding the references in documents, and training a finder.

use parsrec::Finder;
use serde_json::Value;

use crate::support::papers::{self, Column, MOATS_ARTICLE, PROSE, REFERENCES};
use crate::support::run::{Folder, PARTLY_FAILED, assert_omits, assert_says};

fn lines(text: &str) -> Vec<&str> {
    text.lines().collect()
}

#[test]
fn every_format_gives_the_same_references() {
    let mut paragraphs = vec![PROSE, PROSE, "References"];
    paragraphs.extend(REFERENCES);
    let script = "<script>let a = 'Orr, K. (1999). No work. Leeds: Fell Press.'</script>";
    let html_body = paragraphs.join("<p>").replace('&', "&amp;");
    let text = paragraphs.join("\r\n\r\n");
    let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();

    let folder = Folder::empty();
    folder.write("a.PDF", papers::paper());
    folder.write("a.docx", papers::docx(&paragraphs, &[]));
    folder.write("a.md", papers::markdown());
    folder.write("a.html", format!("<!doctype html>{script}<p>{html_body}"));
    folder.write("a.txt", text);
    folder.write("wide.txt", utf16);

    for name in ["a.PDF", "a.docx", "a.md", "a.html", "a.txt", "wide.txt"] {
        let output = folder.output(&format!("find {name}"));
        assert_eq!(lines(&output), REFERENCES, "{name}");
    }
}

#[test]
fn parse_goes_from_a_paper_to_fields_with_file_and_page() {
    let folder = Folder::empty();
    folder.write("a.pdf", papers::paper());
    for mode in ["field", "document"] {
        let items = folder.items(&format!("parse a.pdf --mode {mode}"));
        assert_eq!(items.len(), REFERENCES.len());
        assert_eq!(items[1]["container-title"], "Journal of Earthworks");
        assert_eq!(items[1]["custom"]["file"], "a.pdf");
        assert_eq!(items[1]["custom"]["page"], 3);
    }
}

/// A folder with `a.docx`, whose footnotes hold two references, an "Ibid." and a remark.
fn with_footnotes() -> Folder {
    let notes = [
        "See Karin Orr, Deep Moats (Leeds: Fell Press, 1999), 31; \
         Mio Ito, High Walls (York: Minster Books, 2003), 7.",
        "Ibid., 12.",
        "The reeve was chosen anew each spring, and could be fined if the ditch ran dry.",
    ];
    let folder = Folder::empty();
    folder.write("a.docx", papers::docx(&[PROSE, PROSE], &notes));
    folder
}

#[test]
fn notes_give_each_of_their_references_and_ibid_repeats_one() {
    let output = with_footnotes().output("find a.docx --format jsonl");
    let found: Vec<Value> = output
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect();

    let [moats, walls, ibid] = &found[..] else {
        panic!("wanted three references in:\n{output}");
    };
    assert_says(moats["text"].as_str().unwrap(), &["Karin Orr, Deep Moats"]);
    assert_says(walls["text"].as_str().unwrap(), &["Mio Ito, High Walls"]);
    assert_eq!(ibid["text"], walls["text"]);
    assert_eq!(ibid["written"], "Ibid., 12.");
}

#[test]
fn what_find_writes_can_be_trained_on_though_it_spells_out_an_ibid() {
    let folder = with_footnotes();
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

#[test]
fn prose_alone_gives_no_references() {
    let folder = Folder::with(&[("a.md", &[PROSE; 9].join("\n\n"))]);
    let outcome = folder.run("find a.md");
    assert_eq!(outcome.stdout, "");
    assert_says(&outcome.stderr, &["a.md", "no references"]);
}

#[test]
fn bad_files_are_named_and_the_folder_goes_on() {
    let paper = papers::paper();
    let key = "00".repeat(32);
    let lock = format!("/ID[<00><00>]/Encrypt<</Filter/Standard/V 1/R 2/P -4/O<{key}>/U<{key}>>>");
    let prose_page = Column::PLAIN.lay_out(&[PROSE]);

    let folder = Folder::empty();
    folder.write("in/whole.pdf", &paper);
    folder.write("in/cut.pdf", &paper[..paper.len() / 2]);
    folder.write("in/scan.pdf", papers::pdf(&[Vec::new()], ""));
    folder.write("in/locked.pdf", papers::pdf(&[prose_page], &lock));
    folder.write("in/page.pdf", "<html>Please log in</html>");
    folder.write("in/cut.docx", &papers::docx(&[PROSE], &[])[..60]);
    folder.write("in/long.pdf", papers::pdf(&vec![Vec::new(); 10_001], ""));

    let outcome = folder.run_expecting(PARTLY_FAILED, "find in --out-dir out");
    assert_eq!(lines(&folder.read("out/whole.txt")), REFERENCES);
    for (name, cause) in [
        ("cut.pdf", "truncated"),
        ("scan.pdf", "ocrmypdf"),
        ("locked.pdf", "encrypted"),
        ("page.pdf", "does not start as a PDF"),
        ("cut.docx", "no whole Word file"),
        ("long.pdf", "10000 pages"),
    ] {
        let message = outcome.stderr.lines().find(|line| line.contains(name));
        assert_says(message.expect(name), &[cause]);
    }
}

#[test]
fn damage_anywhere_in_a_file_gives_a_result_or_an_error() {
    let mut random = fastrand::Rng::with_seed(1);
    let finder = Finder::new();
    for (name, whole) in [
        ("a.pdf", papers::paper()),
        ("a.docx", papers::docx(&REFERENCES, &REFERENCES)),
    ] {
        let undamaged = finder.find(whole.clone(), name).unwrap();
        assert!(undamaged.len() >= REFERENCES.len(), "{name}");

        for _ in 0..100 {
            let mut bytes = whole.clone();
            for _ in 0..4 {
                bytes[random.usize(..whole.len())] = random.u8(..);
            }
            match finder.find(bytes, name) {
                Ok(found) => assert!(found.len() <= 4 * REFERENCES.len()),
                Err(error) => assert!(!error.to_string().is_empty()),
            }
        }
    }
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

//! Finding the references in documents.

use parsrec::Finder;
use serde_json::Value;

use crate::support::papers::{self, PROSE, REFERENCES};
use crate::support::pdf::{Column, pdf};
use crate::support::run::{Folder, PARTLY_FAILED, assert_says, lines};
use crate::support::word::docx;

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
    folder.write("a.docx", docx(&paragraphs, &[]));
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

#[test]
fn notes_give_each_of_their_references_and_ibid_repeats_one() {
    let folder = Folder::empty();
    folder.write("a.docx", papers::docx_with_footnotes());
    let output = folder.output("find a.docx --format jsonl");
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
    folder.write("in/scan.pdf", pdf(&[Vec::new()], ""));
    folder.write("in/locked.pdf", pdf(&[prose_page], &lock));
    folder.write("in/page.pdf", "<html>Please log in</html>");
    folder.write("in/cut.docx", &docx(&[PROSE], &[])[..60]);
    folder.write("in/long.pdf", pdf(&vec![Vec::new(); 10_001], ""));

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
        ("a.docx", docx(&REFERENCES, &REFERENCES)),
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

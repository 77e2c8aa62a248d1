use serde_json::Value;

use crate::papers::{self, PROSE, REFERENCES};
use crate::{Folder, assert_says};

fn lines(text: &str) -> Vec<&str> {
    text.lines().collect()
}

#[test]
fn every_format_gives_the_same_references() {
    let paragraphs = [&[PROSE, PROSE, "References"][..], &REFERENCES].concat();
    let html = format!(
        "<!doctype html><script>let a = 'Orr, K. (1999). No work. Leeds: Fell Press.'</script><p>{}",
        paragraphs.join("<p>").replace('&', "&amp;")
    );
    let text = paragraphs.join("\r\n\r\n");
    let folder = Folder::with(&[
        ("a.md", &papers::markdown()),
        ("a.html", &html),
        ("a.txt", &text),
    ]);
    folder.write("a.PDF", papers::paper());
    folder.write("a.docx", papers::docx(&paragraphs, &[]));
    folder.write(
        "wide.txt",
        text.encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect::<Vec<_>>(),
    );
    for name in ["a.PDF", "a.docx", "a.md", "a.html", "a.txt", "wide.txt"] {
        assert_eq!(
            lines(&folder.output(&format!("find {name}"))),
            REFERENCES,
            "{name}"
        );
    }
}

#[test]
fn parse_goes_from_a_paper_to_fields_with_file_and_page() {
    let folder = Folder::with(&[]);
    folder.write("a.pdf", papers::paper());
    for mode in ["field", "document"] {
        let items = folder.items(&format!("parse a.pdf --mode {mode}"));
        assert_eq!(items.len(), REFERENCES.len());
        assert_eq!(items[1]["container-title"], "Journal of Earthworks");
        assert_eq!(
            (&items[1]["custom"]["file"], &items[1]["custom"]["page"]),
            (&"a.pdf".into(), &3.into())
        );
    }
}

#[test]
fn notes_give_each_of_their_references_and_ibid_repeats_one() {
    let notes = [
        "See Karin Orr, Deep Moats (Leeds: Fell Press, 1999), 31; Mio Ito, High Walls (York: Minster Books, 2003), 7.",
        "Ibid., 12.",
        "The reeve was chosen anew each spring, and could be fined if the ditch ran dry.",
    ];
    let folder = Folder::with(&[]);
    folder.write("a.docx", papers::docx(&[PROSE, PROSE], &notes));
    let output = folder.output("find a.docx --format jsonl");
    let found: Vec<Value> = output
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect();
    assert_eq!(found.len(), 3, "{output}");
    assert_says(
        found[0]["text"].as_str().unwrap(),
        &["Karin Orr, Deep Moats"],
    );
    assert_says(found[1]["text"].as_str().unwrap(), &["Mio Ito, High Walls"]);
    assert_eq!(
        (&found[2]["text"], &found[2]["written"]),
        (&found[1]["text"], &"Ibid., 12.".into())
    );
    folder.output("find a.docx -o a.txt");
    assert!(
        !folder
            .run("train a.docx --finder -o own.finder")
            .err
            .contains("warning")
    );
}

#[test]
fn prose_alone_gives_no_references() {
    let outcome = Folder::with(&[("a.md", &[PROSE; 9].join("\n\n"))]).run("find a.md");
    assert_eq!((outcome.code, outcome.out.as_str()), (Some(0), ""));
    assert_says(&outcome.err, &["a.md", "no references"]);
}

#[test]
fn bad_files_are_named_and_the_folder_goes_on() {
    let (folder, paper) = (Folder::with(&[]), papers::paper());
    let key = "00".repeat(32);
    let lock = format!("/ID[<00><00>]/Encrypt<</Filter/Standard/V 1/R 2/P -4/O<{key}>/U<{key}>>>");
    let bad = [
        ("cut.pdf", paper[..paper.len() / 2].to_vec(), "truncated"),
        ("scan.pdf", papers::pdf(&[Vec::new()], ""), "ocrmypdf"),
        (
            "locked.pdf",
            papers::pdf(&[papers::column(60, &[PROSE], 90, 0)], &lock),
            "encrypted",
        ),
        (
            "page.pdf",
            b"<html>Please log in</html>".to_vec(),
            "does not start as a PDF",
        ),
        (
            "cut.docx",
            papers::docx(&[PROSE], &[])[..60].to_vec(),
            "no whole Word file",
        ),
        (
            "long.pdf",
            papers::pdf(&vec![Vec::new(); 10_001], ""),
            "10000 pages",
        ),
    ];
    std::fs::create_dir(folder.path("in")).unwrap();
    folder.write("in/whole.pdf", &paper);
    bad.iter()
        .for_each(|(name, bytes, _)| folder.write(&format!("in/{name}"), bytes));
    let outcome = folder.run("find in --out-dir out");
    assert_eq!(outcome.code, Some(3), "{}", outcome.err);
    assert_eq!(lines(&folder.read("out/whole.txt")), REFERENCES);
    for (name, _, cause) in bad {
        assert_says(
            outcome
                .err
                .lines()
                .find(|line| line.contains(name))
                .unwrap_or_default(),
            &[cause],
        );
    }
}

#[test]
fn damage_anywhere_in_a_file_gives_a_result_or_an_error() {
    let (random, finder) = (&mut fastrand::Rng::with_seed(1), parsrec::Finder::new());
    for (name, whole) in [
        ("a.pdf", papers::paper()),
        ("a.docx", papers::docx(&REFERENCES, &REFERENCES)),
    ] {
        for _ in 0..100 {
            let mut bytes = whole.clone();
            (0..4).for_each(|_| bytes[random.usize(..whole.len())] = random.u8(..));
            match finder.find(bytes, name) {
                Ok(found) => assert!(found.len() <= 4 * REFERENCES.len()),
                Err(error) => assert!(!error.to_string().is_empty()),
            }
        }
    }
}

#[test]
fn a_finder_learns_a_house_style() {
    let list = |seed: usize| -> Vec<String> {
        let words = [
            "moats", "weirs", "dykes", "locks", "fords", "ponds", "mills",
        ];
        (seed..seed + 12)
            .map(|at| {
                format!(
                    "shelf mark {} of {} box {at}",
                    words[at % 7],
                    words[at / 7 % 7]
                )
            })
            .collect()
    };
    let paper = |seed| {
        format!(
            "{}\n\n{}\n\n{PROSE}\n",
            [PROSE; 4].join("\n\n"),
            list(seed).join("\n\n")
        )
    };
    let folder = Folder::with(&[("new.md", &paper(200))]);
    std::fs::create_dir(folder.path("own")).unwrap();
    for seed in (0..120).step_by(12) {
        folder.write(&format!("own/{seed}.md"), paper(seed));
        folder.write(&format!("own/{seed}.txt"), list(seed).join("\n"));
    }
    folder.output("train own --finder -o own.finder");
    assert_ne!(lines(&folder.output("find new.md")), list(200));
    assert_eq!(
        lines(&folder.output("find new.md --finder own.finder")),
        list(200)
    );
}

#[test]
fn a_finder_of_format_1_still_finds() {
    let finder = parsrec::Finder::load(concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/tests/models/format-1.finder"
    ))
    .unwrap();
    let texts = |bytes, name| {
        finder
            .find(bytes, name)
            .unwrap()
            .into_iter()
            .map(|found| found.text)
            .collect::<Vec<_>>()
    };
    assert_eq!(texts(papers::paper(), "a.pdf"), REFERENCES);
    let own: Vec<String> = (200..212)
        .map(|at| format!("shelf mark moats of weirs box {at}"))
        .collect();
    assert_eq!(
        texts(
            format!(
                "{}\n\n{}\n\n{PROSE}\n",
                [PROSE; 4].join("\n\n"),
                own.join("\n\n")
            )
            .into(),
            "a.md"
        ),
        own
    );
}

#[test]
fn news_and_laws_are_not_academic() {
    let texts = [
        REFERENCES[1],
        "\"Flood closes the ring road\", The Guardian, 3 March 2019, https://news.example.org/flood",
        "Land Drainage Act 1991, s. 14.",
    ];
    let items = Folder::with(&[("a.txt", &texts.join("\n"))]).items("parse a.txt --split lines");
    let are_academic: Vec<bool> = items
        .iter()
        .map(|item| item["custom"]["academic"].as_f64().unwrap() > 0.5)
        .collect();
    assert_eq!(are_academic, [true, false, false]);
}

use std::process::Command;

use serde_json::{Value, json};

use crate::{ARTICLE, EXAMPLES, Folder, Outcome, assert_says};

/// A title with every character that some format treats as syntax.
const AWKWARD: &str = r#"Orr, K. (1999). Sets {a} of 5% & more #1 with x < y, "quoted" and a\b in moats. Journal of Earthworks, 4(2), 31–49."#;

#[test]
fn the_extension_picks_the_format() {
    let folder = Folder::with(&[("list.txt", ARTICLE)]);
    let wanted: [(&str, &[&str]); 7] = [
        (
            "a.bib",
            &[
                "@article{orr1999deep-",
                "author = {Orr, K. and Ito, M.},",
                "journal = {Journal of Earthworks}",
                "pages = {31--49}",
            ],
        ),
        ("a.biblatex", &["journaltitle = ", "date = {1999}"]),
        (
            "a.RIS",
            &[
                "TY  - JOUR\r\n",
                "AU  - Ito, M.\r\n",
                "SP  - 31\r\nEP  - 49\r\nER  - ",
            ],
        ),
        (
            "a.tei.xml",
            &[
                "<analytic><title level=\"a\" type=\"main\">Deep moats</title>",
                "<biblScope unit=\"page\" from=\"31\" to=\"49\"/>",
            ],
        ),
        (
            "a.jats.xml",
            &[
                "<surname>Orr</surname>, <given-names>K.</given-names>",
                "(<year>1999</year>)",
                "<fpage>31</fpage>–<lpage>49</lpage>",
            ],
        ),
        (
            "a.csv",
            &[
                "id,type,author,",
                "ref-1,article-journal,\"Orr, K.; Ito, M.\",,,Deep moats,",
            ],
        ),
        ("a.labels", &[r#"{"field":"title","start":27,"end":37}"#]),
    ];
    for (name, parts) in wanted {
        folder.output(&format!("parse list.txt -o {name}"));
        assert_says(&folder.read(name), parts);
    }
}

#[test]
fn keys_are_unique_and_do_not_depend_on_the_list() {
    let folder = Folder::with(&[
        ("one.txt", ARTICLE),
        ("more.txt", &format!("{EXAMPLES}{ARTICLE}\n{ARTICLE}")),
    ]);
    let keys = |name: &str| {
        folder
            .output(&format!("parse --format bibtex {name}"))
            .lines()
            .filter(|line| line.starts_with('@'))
            .map(str::to_owned)
            .collect::<Vec<_>>()
    };
    let (one, more) = (keys("one.txt"), keys("more.txt"));
    assert_eq!(more[12..], [one[0].clone(), one[0].replace(',', "-2,")]);
}

#[test]
fn columns_pass_through_and_no_cell_is_a_formula() {
    let folder = Folder::with(&[(
        "in.csv",
        &format!("id;Citation;debt\n=1+1;\"{ARTICLE}\";-5\n2;=HYPERLINK(1);0"),
    )]);
    let table = folder.output("parse in.csv --format csv");
    assert_says(
        &table,
        &[
            "id,debt,parsed-id,type,",
            "\r\n'=1+1,-5,ref-1,",
            ",'=HYPERLINK(1),",
        ],
    );
    assert_eq!(
        folder.items("parse in.csv")[0]["custom"]["columns"],
        json!({"id": "=1+1", "debt": "-5"})
    );
}

#[test]
fn text_that_no_field_claimed_is_kept_in_every_format() {
    let folder = Folder::with(&[("list.txt", "the moat was drained in the spring")]);
    for format in [
        "csl", "table", "bibtex", "biblatex", "ris", "tei", "jats", "csv", "labels",
    ]
    .map(|name| format!("--format {name}"))
    .into_iter()
    .chain(["--style apa".into()])
    {
        assert_says(
            &folder.output(&format!("parse list.txt {format}")),
            &["the moat was drained in the spring"],
        );
    }
}

#[test]
fn a_list_is_restyled() {
    let folder = Folder::with(&[(
        "list.txt",
        "Orr KT, Ito M. Deep moats. Journal of Earthworks. 1999;4(2):31-49.",
    )]);
    assert_eq!(
        folder.output("parse list.txt --style apa"),
        "Orr, K. T., & Ito, M. (1999). Deep moats. Journal of Earthworks, 4(2), 31–49.\n"
    );
    assert_says(
        &folder.output("parse list.txt --style IEEE"),
        &["[1] K. T. Orr and M. Ito, “Deep moats,”"],
    );
    assert_says(
        &folder.failure("parse list.txt --style nonesuch"),
        &["nonesuch", "apa"],
    );
}

#[test]
#[ignore = "needs pandoc, and Python with tests/requirements.txt"]
fn independent_readers_take_every_output() {
    let folder = Folder::with(&[(
        "list.txt",
        &format!("{EXAMPLES}{AWKWARD}\n{}", AWKWARD.replace("{a}", "}a")),
    )]);
    let items = folder.items("parse list.txt");
    let titles = |items: &[Value]| {
        items
            .iter()
            .map(|item| {
                item["title"]
                    .as_str()
                    .unwrap_or_default()
                    .replace(['“', '”'], "\"")
                    .replace('’', "'")
            })
            .collect::<Vec<String>>()
    };
    assert_says(
        &titles(&items)[12],
        &["{a} of 5% & more #1 with x < y, \"quoted\" and a\\b"],
    );
    let read_by = |program: &str, arguments: &[&str]| {
        let outcome = Outcome::of(
            Command::new(program)
                .args(arguments)
                .current_dir(folder.path("")),
        );
        assert_eq!(outcome.code, Some(0), "{arguments:?}: {}", outcome.err);
        serde_json::from_str::<Vec<Value>>(
            &outcome
                .out
                .replace("<span class=\\\"nocase\\\">", "")
                .replace("</span>", ""),
        )
        .unwrap()
    };
    for (name, pandoc) in [
        ("a.json", "csljson"),
        ("a.bib", "bibtex"),
        ("a.biblatex", "biblatex"),
        ("a.ris", ""),
        ("a.tei", ""),
        ("a.jats", ""),
        ("a.csv", ""),
    ] {
        folder.output(&format!("parse list.txt -o {name}"));
        assert_eq!(
            titles(&read_by(
                "python3",
                &[
                    concat!(env!("CARGO_MANIFEST_DIR"), "/tests/read_back.py"),
                    name
                ]
            )),
            titles(&items),
            "{name}"
        );
        if !pandoc.is_empty() {
            let mut found = read_by("pandoc", &["-f", pandoc, "-t", "csljson", name]);
            let (mut own, mut other) = (titles(&items), titles(&found));
            [&mut own, &mut other]
                .into_iter()
                .for_each(|titles| titles.sort());
            assert_eq!(other, own, "pandoc on {name}");
            found.retain(|item| item["DOI"] == items[0]["DOI"]);
            assert!(
                ["author", "issued", "volume", "issue", "page"]
                    .iter()
                    .all(|key| found[0][key] == items[0][key]),
                "{name}: {found:?}"
            );
        }
    }
}

#[test]
#[ignore = "needs Python with tests/requirements.txt"]
fn a_workbook_is_read_like_a_csv() {
    let folder = Folder::with(&[]);
    let script = "import datetime, openpyxl, sys; book = openpyxl.Workbook(); book.active.append(['My list']); book.active.append(['n', 'Citation', 'added']); \
                  book.active.append([7, sys.argv[1], datetime.date(2020, 3, 14)]); book.save('list.xlsx')";
    assert!(
        Command::new("python3")
            .args(["-c", script, ARTICLE])
            .current_dir(folder.path(""))
            .status()
            .unwrap()
            .success()
    );
    let items = folder.items("parse list.xlsx");
    assert_eq!(
        (
            items.len(),
            &items[0]["title"],
            &items[0]["custom"]["columns"]
        ),
        (
            1,
            &json!("Deep moats"),
            &json!({"n": "7", "added": "2020-03-14"})
        )
    );
}

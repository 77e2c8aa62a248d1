//! Files that pass between parsrec and other programs: pandoc, and Python's libraries.

use std::process::Command;

use serde_json::{Value, json};

use crate::support::run::{Folder, Outcome, SUCCESS, assert_says};
use crate::support::samples::{ARTICLE, EXAMPLE_COUNT, EXAMPLES};

/// Its title has every character that some format treats as syntax.
const AWKWARD: &str = "Orr, K. (1999). Sets {a} of 5% & more #1 with x < y, \"quoted\" and a\\b \
    in moats. Journal of Earthworks, 4(2), 31–49.";

/// Runs another program in `folder`, and gives its output. It must succeed.
#[track_caller]
fn output_of(folder: &Folder, program: &str, arguments: &[&str]) -> String {
    let mut command = Command::new(program);
    command.args(arguments).current_dir(folder.root());
    Outcome::expecting(SUCCESS, &mut command).stdout
}

/// The CSL items that another program prints, without the markup that protects capitals.
#[track_caller]
fn items_read_by(folder: &Folder, program: &str, arguments: &[&str]) -> Vec<Value> {
    let json = output_of(folder, program, arguments)
        .replace(r#"<span class=\"nocase\">"#, "")
        .replace("</span>", "");
    serde_json::from_str(&json).unwrap()
}

/// Each item's title, with straight quotation marks.
fn titles(items: &[Value]) -> Vec<String> {
    let mut titles = Vec::new();
    for item in items {
        let title = item["title"].as_str().unwrap_or_default();
        titles.push(title.replace(['“', '”'], "\"").replace('’', "'"));
    }
    titles
}

fn sorted_titles(items: &[Value]) -> Vec<String> {
    let mut titles = titles(items);
    titles.sort();
    titles
}

#[test]
#[ignore = "needs pandoc, and Python with tests/requirements.txt"]
fn independent_readers_take_every_output() {
    let unbalanced = AWKWARD.replace("{a}", "}a");
    let folder = Folder::with(&[("list.txt", &format!("{EXAMPLES}{AWKWARD}\n{unbalanced}"))]);
    let items = folder.items("parse list.txt");
    assert_says(
        &titles(&items)[EXAMPLE_COUNT],
        &[r#"{a} of 5% & more #1 with x < y, "quoted" and a\b"#],
    );

    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/read_back.py");
    for extension in ["json", "bib", "biblatex", "ris", "tei", "jats", "csv"] {
        let name = format!("a.{extension}");
        folder.run(&format!("parse list.txt -o {name}"));
        let found = items_read_by(&folder, "python3", &[script, &name]);
        assert_eq!(titles(&found), titles(&items), "{name}");
    }

    let article = &items[0];
    assert!(article["DOI"].is_string());
    for (name, format) in [
        ("a.json", "csljson"),
        ("a.bib", "bibtex"),
        ("a.biblatex", "biblatex"),
    ] {
        let found = items_read_by(&folder, "pandoc", &["-f", format, "-t", "csljson", name]);
        assert_eq!(sorted_titles(&found), sorted_titles(&items), "{name}");

        let found_article = found.iter().find(|item| item["DOI"] == article["DOI"]);
        let found_article = found_article.expect(name);
        for key in ["author", "issued", "volume", "issue", "page"] {
            assert_eq!(found_article[key], article[key], "{key} in {name}");
        }
    }
}

#[test]
#[ignore = "needs Python with tests/requirements.txt"]
fn a_workbook_is_read_like_a_csv() {
    let script = "
import datetime, openpyxl, sys
book = openpyxl.Workbook()
book.active.append(['My list'])
book.active.append(['n', 'Citation', 'added'])
book.active.append([7, sys.argv[1], datetime.date(2020, 3, 14)])
book.save('list.xlsx')
";
    let folder = Folder::empty();
    output_of(&folder, "python3", &["-c", script, ARTICLE]);

    let items = folder.items("parse list.xlsx");
    assert_eq!(items.len(), 1);
    assert_eq!(items[0]["title"], "Deep moats");
    assert_eq!(
        items[0]["custom"]["columns"],
        json!({"n": "7", "added": "2020-03-14"})
    );
}

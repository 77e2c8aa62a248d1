//! Reading the references of a list together.

use std::fs::File;

use serde_json::{Value, json};

use crate::support::run::{Folder, Outcome, SUCCESS, assert_omits, assert_says};
use crate::support::samples::{EXAMPLES, json_lines};

/// Every name has its family name first. Only the last, taken alone, does not show that.
const FAMILY_FIRST: [&str; 5] = [
    "Dumont Nathalie, Moreau Isabelle (1999). Deep moats. Journal of Earthworks, 4, 31-49.",
    "Lefebvre Sophie, Fournier Catherine (2001). High walls. Journal of Earthworks, 6, 1-9.",
    "Rousseau Stéphanie, Girard Valérie (2002). Old weirs. Journal of Earthworks, 7, 12-19.",
    "Bonnet Sandrine, Dupont Christophe (2003). Dry dykes. Journal of Earthworks, 8, 50-61.",
    "Martin Thomas (2004). Mill leats. Journal of Earthworks, 9, 70-88.",
];

fn last_family(items: &[Value]) -> &Value {
    &items[items.len() - 1]["author"][0]["family"]
}

#[test]
fn a_list_settles_the_order_of_names_unless_it_is_turned_off() {
    let folder = Folder::with(&[("list.txt", &FAMILY_FIRST.join("\n"))]);
    assert_eq!(last_family(&folder.items("parse list.txt")), "Martin");
    assert_eq!(
        last_family(&folder.items("parse --no-list list.txt")),
        "Thomas"
    );
}

#[test]
fn json_lines_are_a_list_only_if_they_share_a_document_and_rows_never() {
    let lines = |document: fn(usize) -> Value| {
        let line = |(index, text)| json!({"text": text, "document": document(index)});
        json_lines(FAMILY_FIRST.into_iter().enumerate().map(line))
    };
    let rows: String = FAMILY_FIRST.map(|text| format!("1\t{text}\n")).concat();
    let folder = Folder::with(&[
        ("shared.jsonl", &lines(|_| json!("paper"))),
        (
            "apart.jsonl",
            &lines(|index| json!(format!("paper {index}"))),
        ),
        ("unnamed.jsonl", &lines(|_| Value::Null)),
        ("table.tsv", &format!("id\treference\n{rows}")),
    ]);
    for (file, family) in [
        ("shared.jsonl", "Martin"),
        ("apart.jsonl", "Thomas"),
        ("unnamed.jsonl", "Thomas"),
        ("table.tsv", "Thomas"),
    ] {
        assert_eq!(
            last_family(&folder.items(&format!("parse {file}"))),
            family,
            "{file}"
        );
    }
}

#[test]
fn a_list_of_many_windows_gives_the_same_bytes_however_it_is_read() {
    let mut list = String::new();
    for year in 1950..2010 {
        list += &EXAMPLES.replace("1999", &year.to_string());
    }
    let folder = Folder::with(&[("list.txt", &list)]);
    let on_one_thread = folder.output("parse --split lines --threads 1 list.txt");
    assert!(on_one_thread == folder.output("parse --split lines --threads 5 list.txt"));

    let mut redirected = folder.command("parse --split lines --threads 3");
    redirected.stdin(File::open(folder.path("list.txt")).unwrap());
    assert!(on_one_thread == Outcome::expecting(SUCCESS, &mut redirected).stdout);
}

#[test]
fn an_explanation_shows_what_the_list_says() {
    let folder = Folder::with(&[("list.txt", EXAMPLES)]);
    let explained = folder.output("parse --mode accurate --explain list.txt");
    assert_says(
        &explained,
        &["read in a list of 12", "same start", "second reading"],
    );
    assert_omits(&folder.output("parse --no-list --explain list.txt"), "list");
}

#[test]
fn lines_in_an_unknown_style_stay_apart_if_each_has_a_year() {
    let line =
        |year| format!("WET GROUND | {year} | 70-82 | 8/3 | Tide sluice and ferry toll | Orr K\n");
    let list: String = (1970..1977).map(line).collect();
    let folder = Folder::with(&[("list.txt", &list)]);
    assert_eq!(folder.items("parse list.txt").len(), 7);
}

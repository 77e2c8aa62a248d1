//! A house style that no embedded parser knows: "title :: author :: year".

use serde_json::{Value, json};

use super::run::Folder;
use super::samples::json_lines;

/// A reference in the house style that is not among the labelled ones.
pub const HOUSE_REFERENCE: &str = "Mills and Leats :: Pell :: 1984";

/// A folder with `count` labelled references in the house style, and one more to parse.
pub fn with_labels(count: usize) -> Folder {
    Folder::with(&[
        ("labels.jsonl", &house_labels(count)),
        ("list.txt", HOUSE_REFERENCE),
    ])
}

/// Asserts that `parse` with `options` reads the folder's [`HOUSE_REFERENCE`] rightly.
#[track_caller]
pub fn assert_reads_the_house_style(folder: &Folder, options: &str) {
    let item = &folder.items(&format!("parse {options} list.txt"))[0];
    assert_eq!(item["title"], "Mills and Leats", "{options}");
    assert_eq!(item["author"][0]["family"], "Pell", "{options}");
    assert_eq!(item["issued"]["date-parts"][0][0], 1984, "{options}");
}

/// Labelled references in the house style, as JSON Lines. Each ten are one document.
pub fn house_labels(count: usize) -> String {
    json_lines((0..count).map(house_label))
}

fn house_label(index: usize) -> Value {
    const WORDS: [&str; 7] = [
        "Moats", "Weirs", "Dykes", "Locks", "Fords", "Sluices", "Ponds",
    ];
    const AUTHORS: [&str; 5] = ["Orr", "Ito", "Vance", "Quist", "Rask"];
    const SEPARATOR: &str = " :: ";

    let title = format!("{} and {}", WORDS[index % 7], WORDS[index / 7 % 7]);
    let author = AUTHORS[index % 5];
    let year = (1950 + index % 60).to_string();

    let author_start = title.len() + SEPARATOR.len();
    let year_start = author_start + author.len() + SEPARATOR.len();
    json!({
        "version": 1,
        "document": format!("list {}", index / 10),
        "text": format!("{title}{SEPARATOR}{author}{SEPARATOR}{year}"),
        "spans": [
            {"field": "title", "start": 0, "end": title.len()},
            {"field": "author", "start": author_start, "end": author_start + author.len()},
            {"field": "issued", "start": year_start, "end": year_start + year.len()},
        ],
    })
}

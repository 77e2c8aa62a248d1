//! Invented references, plain and labelled.

use serde_json::{Value, json};

/// The list that the README shows.
pub const EXAMPLES: &str = include_str!("../../../examples/references.txt");
/// How many references [`EXAMPLES`] has.
pub const EXAMPLE_COUNT: usize = 12;

/// A journal article that every parser reads rightly.
pub const ARTICLE: &str =
    "Orr, K., & Ito, M. (1999). Deep moats. Journal of Earthworks, 4(2), 31–49.";

/// Labelled references in a house style that no embedded parser knows: "title :: author :: year".
/// Each ten are one document.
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

/// The text of a JSON Lines file.
pub fn json_lines(values: impl IntoIterator<Item = Value>) -> String {
    values
        .into_iter()
        .map(|value| format!("{value}\n"))
        .collect()
}

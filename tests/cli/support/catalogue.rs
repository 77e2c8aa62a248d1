//! An invented catalogue of five works, some of which the invented papers cite.

use serde_json::{Value, json};

use super::run::Folder;
use super::samples::json_lines;

/// The DOI of the article that most tests look for.
pub const MOATS_DOI: &str = "10.5555/moats";
/// The title of that article, which its preprint shares.
pub const MOATS_TITLE: &str = "Deep moats and the villages that dug them";

/// A folder with the catalogue as `works.jsonl`, and its index as `index`.
pub fn indexed_folder() -> Folder {
    let folder = Folder::with(&[("works.jsonl", &works())]);
    folder.run("index works.jsonl --out index");
    folder
}

/// The link of each of `texts`, against the folder's `index`.
#[track_caller]
pub fn links(folder: &Folder, texts: &[&str]) -> Vec<Value> {
    folder.write("in.txt", texts.join("\n"));
    let items = folder.items("link in.txt --split lines --index index");
    assert_eq!(items.len(), texts.len());
    items
        .iter()
        .map(|item| item["custom"]["link"].clone())
        .collect()
}

fn works() -> String {
    json_lines([
        json!({
            "DOI": MOATS_DOI,
            "author": [{"family": "Orr"}, {"family": "Ito"}],
            "title": MOATS_TITLE,
            "container-title": "Journal of Earthworks",
            "issued": {"date-parts": [[1999]]},
            "volume": 4,
            "page": "31-49",
        }),
        json!({
            "DOI": "10.5555/erratum",
            "author": [{"family": "Orr"}, {"family": "Ito"}],
            "title": format!("Erratum: {MOATS_TITLE}"),
            "container-title": "Journal of Earthworks",
            "issued": {"date-parts": [[2000]]},
            "volume": 5,
            "page": "210",
        }),
        json!({
            "DOI": "10.5555/preprint",
            "author": [{"family": "Orr"}, {"family": "Ito"}],
            "title": MOATS_TITLE,
            "container-title": "bioRxiv",
            "issued": {"date-parts": [[1998]]},
        }),
        json!({
            "DOI": "10.5555/snails",
            "author": [{"family": "Quist"}, {"family": "Vance"}],
            "title": "Dating ditches by their snails",
            "container-title": "Wet Ground Methods",
            "issued": {"date-parts": [[2011]]},
            "volume": 7,
            "page": "112-130",
            "status": "retracted",
        }),
        // The papers cite this title with another author, journal and year.
        json!({
            "DOI": "10.5555/tolls",
            "author": [{"family": "Pellham"}],
            "title": "Ferry tolls and market days on the lower river",
            "container-title": "Transport Annals",
            "issued": {"date-parts": [[1971]]},
            "volume": 90,
            "page": "503-520",
        }),
    ])
}

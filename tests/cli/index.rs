//! `parsrec index`, and the indexes that it stores.

use std::io::Write;
use std::process::Stdio;

use serde_json::json;

use crate::support::catalogue::{MOATS_DOI, indexed_folder, links};
use crate::support::papers::{DYKES_BOOK, MOATS_ARTICLE, WALLS_BOOK};
use crate::support::run::{Folder, PARTLY_FAILED, assert_says};

#[test]
fn an_index_takes_each_kind_of_file_and_counts_bad_lines() {
    let bibtex = "@book{rask, author = {Rask, Birgit}, \
        title = {Who keeps the dykes? Drainage boards after the war}, \
        publisher = {Minster Books}, year = 2016}";
    let openalex = json!({
        "id": "https://openalex.org/W1",
        "doi": "https://doi.org/10.5555/walls",
        "title": "High walls and the masons who raised them in the northern valleys",
        "publication_year": 2003,
        "authorships": [{"author": {"display_name": "Mio Ito"}}],
    });
    let folder = indexed_folder();
    folder.write("more.bib", bibtex);
    folder.write("dump.jsonl", format!("{openalex}\r\n\r\n{{\"title\": \r\n"));

    let arguments = "index more.bib dump.jsonl works.jsonl --out index";
    assert_says(
        &folder.run_expecting(PARTLY_FAILED, arguments).stderr,
        &["dump.jsonl, line 3", "now holds 7", "1 malformed"],
    );

    let found = links(&folder, &[WALLS_BOOK, DYKES_BOOK]);
    assert_eq!(found[0]["DOI"], "10.5555/walls");
    assert_eq!(found[0]["ids"]["openalex"], "W1");
    assert_eq!(found[1]["status"], "linked");
    assert_eq!(found[1]["ids"]["id"], "rask");
}

#[test]
fn a_killed_run_leaves_the_index_whole() {
    let replacement = json!({
        "DOI": MOATS_DOI,
        "author": [{"family": "Rask"}],
        "title": "Another work under the same name",
        "container-title": "Drain Review",
        "issued": {"date-parts": [[2020]]},
        "volume": 1,
        "page": "1",
    });
    // More than any buffer holds, so that the run is at work when the write returns.
    let input = format!("{replacement}\n").repeat(30_000);

    let folder = indexed_folder();
    let mut indexing = folder
        .command("index - --out index")
        .stdin(Stdio::piped())
        .spawn()
        .unwrap();
    let stdin = indexing.stdin.as_mut().unwrap();
    stdin.write_all(input.as_bytes()).unwrap();
    indexing.kill().unwrap();
    indexing.wait().unwrap();

    assert_eq!(links(&folder, &[MOATS_ARTICLE])[0]["DOI"], MOATS_DOI);
    let messages = folder.run("index works.jsonl --out index").stderr;
    assert_says(&messages, &["now holds 5"]);
}

#[test]
fn an_index_of_format_1_opens_and_a_newer_one_is_refused() {
    let stored = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/models/format-1.index");
    let folder = Folder::empty();
    std::fs::create_dir(folder.path("index")).unwrap();
    for file in std::fs::read_dir(stored).unwrap() {
        let file = file.unwrap();
        std::fs::copy(file.path(), folder.path("index").join(file.file_name())).unwrap();
    }

    let texts = [
        "Deep moats and the villages that dug them. J Earthw 4 (1999).",
        "Orr K. J Earthw. 1999;4:31.",
        "doi:10.5555/moats",
    ];
    for link in links(&folder, &texts) {
        assert_eq!(link["DOI"], MOATS_DOI, "{link}");
    }

    let metadata = folder.read("index/meta.json");
    let newer = metadata.replace(r#"\"version\":1"#, r#"\"version\":2"#);
    folder.write("index/meta.json", newer);
    assert_says(
        &folder.failure("link in.txt --index index"),
        &["format 2 is newer"],
    );
}

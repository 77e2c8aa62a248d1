//! `parsrec index`, `link` and `check`, with a local catalogue.

use std::io::Write;
use std::process::Stdio;

use serde_json::{Value, json};

use crate::support::catalogue::{MOATS_DOI, MOATS_TITLE, indexed_folder};
use crate::support::papers::{self, DYKES_BOOK, MOATS_ARTICLE, TOLLS_ARTICLE, WALLS_BOOK};
use crate::support::run::{Folder, PARTLY_FAILED, assert_omits, assert_says};
use crate::support::samples::json_lines;

/// The link of each of `texts`, against the folder's `index`.
#[track_caller]
fn links(folder: &Folder, texts: &[&str]) -> Vec<Value> {
    folder.write("in.txt", texts.join("\n"));
    let items = folder.items("link in.txt --split lines --index index");
    assert_eq!(items.len(), texts.len());
    items
        .iter()
        .map(|item| item["custom"]["link"].clone())
        .collect()
}

#[test]
fn hard_references_get_their_work() {
    let cases = [
        (MOATS_ARTICLE, MOATS_DOI),
        ("Orr K, Ito M. J Earthw. 1999;4:31.", MOATS_DOI),
        (
            "Orr K, lto M. Deep rnoats and the vi1lages that dug thern. J Earthw. 2000;4:31-49.",
            MOATS_DOI,
        ),
        (
            "Orr K, Ito M. Deep moats and the villages that dug them. bioRxiv. 1998.",
            "10.5555/preprint",
        ),
        (
            "Orr K, Ito M. Erratum: Deep moats and the villages that dug them. \
             J Earthw. 2000;5:210.",
            "10.5555/erratum",
        ),
        ("https://doi.org/10.5555/MOATS", MOATS_DOI),
    ];
    let found = links(&indexed_folder(), &cases.map(|(text, _)| text));
    for (link, (text, doi)) in found.iter().zip(cases) {
        assert_eq!(link["status"], "linked", "{text}: {link}");
        assert_eq!(link["DOI"], doi, "{text}: {link}");
    }
}

#[test]
fn a_reference_that_fits_no_work_gets_none() {
    let cases = [
        (TOLLS_ARTICLE, "mismatch"),
        (
            "Rask B. Sluice gates of the fens. Drain Rev. 2016;9:1-12. doi:10.5555/moats",
            "mismatch",
        ),
        (
            "Orr K, Ito M. Deep moats and the villages that dug them. J Earthw. 1999;4:31-49. \
             doi:10.5555/tolls",
            "mismatch",
        ),
        (DYKES_BOOK, "not-found"),
    ];
    let found = links(&indexed_folder(), &cases.map(|(text, _)| text));
    for (link, (text, status)) in found.iter().zip(cases) {
        assert_eq!(link["status"], status, "{text}: {link}");
        assert!(link["DOI"].is_null(), "{text}: {link}");
    }
}

#[test]
fn enrich_fills_only_what_is_missing_and_marks_it() {
    let folder = indexed_folder();
    folder.write("in.txt", "K. Orr and M. Ito, J. Earthw. 4, 31 (1999).");
    let item = &folder.items("link in.txt --index index --enrich --top 1")[0];

    assert_eq!(item["title"], MOATS_TITLE);
    assert_eq!(item["container-title"], "J. Earthw.");
    assert_eq!(item["page"], "31");
    assert_eq!(item["custom"]["link"]["enriched"], json!(["title", "DOI"]));
    assert_eq!(item["custom"]["fields"]["title"]["parser"], "link");
    assert!(item["custom"]["link"]["runners-up"].is_array());
}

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

#[test]
fn check_reports_what_an_editor_should_see() {
    let folder = indexed_folder();
    folder.write("a.pdf", papers::paper());
    let report = folder.output("check a.pdf --index index");
    assert_says(
        &report,
        &[
            "2 of 5",
            "Retracted (1)",
            "Mismatch (1)",
            "recorded as \"Pellham\"",
        ],
    );

    // A work that the catalogue lacks is only listed. Nothing says that it was made up.
    let (graver_findings, not_found) = report.split_once("Not found (2)\n").expect(&report);
    assert_omits(graver_findings, WALLS_BOOK);
    assert_omits(graver_findings, DYKES_BOOK);
    assert_eq!(
        not_found,
        format!(
            "The sources lack these works. They may well exist: check them by hand.\n\
             \n  reference 1, page 3\n    {WALLS_BOOK}\n\
             \n  reference 4, page 3\n    {DYKES_BOOK}\n"
        )
    );
}

#[test]
fn check_writes_a_page_that_shows_repeats_and_escapes_markup() {
    let list = [
        MOATS_ARTICLE,
        "Orr K, Ito M. J Earthw. 1999;4:31.",
        "Rask, B. (2016). <script>x</script>. York.",
    ];
    let folder = indexed_folder();
    folder.write("a.txt", list.join("\n"));
    folder.run("check a.txt --split lines --index index -o report.html");

    let page = folder.read("report.html");
    assert_says(
        &page,
        &["Listed twice", "repeats reference 1", "&lt;script&gt;"],
    );
    assert_omits(&page, "<script>x");
}

#[test]
fn evaluate_scores_links() {
    let gold = json_lines([
        json!({"text": MOATS_ARTICLE, "doi": MOATS_DOI}),
        json!({"text": WALLS_BOOK, "doi": "10.5555/walls"}),
        json!({"text": DYKES_BOOK, "doi": null}),
    ]);
    let folder = indexed_folder();
    folder.write("gold.jsonl", gold);

    let scores = &folder.items("evaluate gold.jsonl --index index --json")[0];
    assert_eq!(scores["precision"], 1.0, "{scores}");
    assert_eq!(scores["recall"], 0.5, "{scores}");
}

use std::io::Write;
use std::process::Stdio;

use serde_json::{Value, json};

use crate::papers::{self, REFERENCES};
use crate::{Folder, assert_says};

pub const MOATS: &str = "10.5555/moats";

fn article(
    doi: &str,
    authors: &[&str],
    title: &str,
    journal: &str,
    year: u32,
    volume: u32,
    page: &str,
) -> Value {
    let authors: Vec<Value> = authors
        .iter()
        .map(|family| json!({"family": family}))
        .collect();
    json!({"DOI": doi, "author": authors, "title": title, "container-title": journal, "issued": {"date-parts": [[year]]}, "volume": volume, "page": page})
}

pub fn catalogue() -> String {
    let (moats, journal) = (
        "Deep moats and the villages that dug them",
        "Journal of Earthworks",
    );
    let mut works = [
        article(MOATS, &["Orr", "Ito"], moats, journal, 1999, 4, "31-49"),
        article(
            "10.5555/erratum",
            &["Orr", "Ito"],
            &format!("Erratum: {moats}"),
            journal,
            2000,
            5,
            "210",
        ),
        json!({"DOI": "10.5555/preprint", "author": [{"family": "Orr"}, {"family": "Ito"}], "title": moats, "container-title": "bioRxiv", "issued": {"date-parts": [[1998]]}}),
        article(
            "10.5555/snails",
            &["Quist", "Vance"],
            "Dating ditches by their snails",
            "Wet Ground Methods",
            2011,
            7,
            "112-130",
        ),
        article(
            "10.5555/tolls",
            &["Pellham"],
            "Ferry tolls and market days on the lower river",
            "Transport Annals",
            1971,
            90,
            "503-520",
        ),
    ];
    works[3]["status"] = "retracted".into();
    works.map(|work| work.to_string() + "\n").concat()
}

pub fn indexed() -> Folder {
    let folder = Folder::with(&[("works.jsonl", &catalogue())]);
    folder.output("index works.jsonl --out index");
    folder
}

fn links(folder: &Folder, texts: &[&str], options: &str) -> Vec<Value> {
    folder.write("in.txt", texts.join("\n"));
    let items = folder.items(&format!("link in.txt --split lines {options}"));
    items
        .iter()
        .map(|item| item["custom"]["link"].clone())
        .collect()
}

#[test]
fn hard_references_get_their_work_or_none() {
    let cases = [
        (REFERENCES[1], "linked", Some(MOATS)),
        ("Orr K, Ito M. J Earthw. 1999;4:31.", "linked", Some(MOATS)),
        (
            "Orr K, lto M. Deep rnoats and the vi1lages that dug thern. J Earthw. 2000;4:31-49.",
            "linked",
            Some(MOATS),
        ),
        (
            "Orr K, Ito M. Deep moats and the villages that dug them. bioRxiv. 1998.",
            "linked",
            Some("10.5555/preprint"),
        ),
        (
            "Orr K, Ito M. Erratum: Deep moats and the villages that dug them. J Earthw. 2000;5:210.",
            "linked",
            Some("10.5555/erratum"),
        ),
        ("https://doi.org/10.5555/MOATS", "linked", Some(MOATS)),
        (REFERENCES[4], "mismatch", None),
        (
            "Rask B. Sluice gates of the fens. Drain Rev. 2016;9:1-12. doi:10.5555/moats",
            "mismatch",
            None,
        ),
        (
            "Orr K, Ito M. Deep moats and the villages that dug them. J Earthw. 1999;4:31-49. doi:10.5555/tolls",
            "mismatch",
            None,
        ),
        (REFERENCES[3], "not-found", None),
    ];
    let found = links(&indexed(), &cases.map(|case| case.0), "--index index");
    for (link, (text, status, doi)) in found.iter().zip(cases) {
        assert_eq!(
            (link["status"].as_str(), link["DOI"].as_str()),
            (Some(status), doi),
            "{text}: {link}"
        );
    }
}

#[test]
fn enrich_fills_only_what_is_missing_and_marks_it() {
    let folder = indexed();
    folder.write("in.txt", "K. Orr and M. Ito, J. Earthw. 4, 31 (1999).");
    let item = &folder.items("link in.txt --index index --enrich --top 1")[0];
    assert_eq!(item["title"], "Deep moats and the villages that dug them");
    assert_eq!(
        (&item["container-title"], &item["page"]),
        (&"J. Earthw.".into(), &"31".into())
    );
    assert_eq!(item["custom"]["link"]["enriched"], json!(["title", "DOI"]));
    assert_eq!(item["custom"]["fields"]["title"]["parser"], "link");
    assert!(item["custom"]["link"]["runners-up"].is_array());
}

#[test]
fn an_index_takes_each_kind_of_file_and_counts_bad_lines() {
    let bibtex = "@book{rask, author = {Rask, Birgit}, title = {Who keeps the dykes? Drainage boards after the war}, publisher = {Minster Books}, year = 2016}";
    let openalex = json!({"id": "https://openalex.org/W1", "doi": "https://doi.org/10.5555/walls", "title": "High walls and the masons who raised them in the northern valleys", "publication_year": 2003, "authorships": [{"author": {"display_name": "Mio Ito"}}]});
    let folder = indexed();
    folder.write("more.bib", bibtex);
    folder.write("dump.jsonl", format!("{openalex}\r\n\r\n{{\"title\": \r\n"));
    let outcome = folder.run("index more.bib dump.jsonl works.jsonl --out index");
    assert_eq!(outcome.code, Some(3));
    assert_says(
        &outcome.err,
        &["dump.jsonl, line 3", "now holds 7", "1 malformed"],
    );
    let found = links(&folder, &[REFERENCES[0], REFERENCES[3]], "--index index");
    assert_eq!(
        (&found[0]["DOI"], &found[0]["ids"]["openalex"]),
        (&"10.5555/walls".into(), &"W1".into())
    );
    assert_eq!(
        (&found[1]["status"], &found[1]["ids"]["id"]),
        (&"linked".into(), &"rask".into())
    );
}

#[test]
fn a_killed_run_leaves_the_index_whole() {
    let folder = indexed();
    let mut run = folder
        .command("index - --out index")
        .stdin(Stdio::piped())
        .spawn()
        .unwrap();
    let changed = article(
        MOATS,
        &["Rask"],
        "Another work under the same name",
        "Drain Review",
        2020,
        1,
        "1",
    );
    // More than any buffer holds, so that the run is at work when the write returns.
    run.stdin
        .as_mut()
        .unwrap()
        .write_all(format!("{changed}\n").repeat(30_000).as_bytes())
        .unwrap();
    run.kill().unwrap();
    run.wait().unwrap();
    assert_eq!(
        links(&folder, &[REFERENCES[1]], "--index index")[0]["DOI"],
        MOATS
    );
    assert_says(
        &folder.run("index works.jsonl --out index").err,
        &["now holds 5"],
    );
}

#[test]
fn an_index_of_format_1_opens_and_a_newer_one_is_refused() {
    let (folder, stored) = (
        Folder::with(&[]),
        concat!(env!("CARGO_MANIFEST_DIR"), "/tests/models/format-1.index"),
    );
    std::fs::create_dir(folder.path("index")).unwrap();
    for file in std::fs::read_dir(stored).unwrap().flatten() {
        std::fs::copy(file.path(), folder.path("index").join(file.file_name())).unwrap();
    }
    let texts = [
        "Deep moats and the villages that dug them. J Earthw 4 (1999).",
        "Orr K. J Earthw. 1999;4:31.",
        "doi:10.5555/moats",
    ];
    links(&folder, &texts, "--index index")
        .iter()
        .for_each(|link| assert_eq!(link["DOI"], MOATS, "{link}"));
    folder.write(
        "index/meta.json",
        folder
            .read("index/meta.json")
            .replace(r#"\"version\":1"#, r#"\"version\":2"#),
    );
    assert_says(
        &folder.failure("link in.txt --index index"),
        &["format 2 is newer"],
    );
}

#[test]
fn check_reports_what_an_editor_should_see() {
    let folder = indexed();
    folder.write("a.pdf", papers::paper());
    let report = folder.output("check a.pdf --index index");
    assert_says(
        &report,
        &[
            "2 of 5",
            "Retracted (1)",
            "Mismatch (1)",
            "recorded as \"Pellham\"",
            "Not found (2)",
            "page 3",
        ],
    );
    assert!(!report.contains("fabricat"));
    folder.write(
        "a.txt",
        [
            REFERENCES[1],
            "Orr K, Ito M. J Earthw. 1999;4:31.",
            "Rask, B. (2016). <script>x</script>. York.",
        ]
        .join("\n"),
    );
    folder.output("check a.txt --split lines --index index -o report.html");
    assert_says(
        &folder.read("report.html"),
        &["Listed twice", "repeats reference 1", "&lt;script&gt;"],
    );
}

#[test]
fn evaluate_scores_links() {
    let gold = [
        (REFERENCES[1], json!(MOATS)),
        (REFERENCES[0], json!("10.5555/walls")),
        (REFERENCES[3], Value::Null),
    ];
    let folder = indexed();
    folder.write(
        "gold.jsonl",
        gold.map(|(text, doi)| json!({"text": text, "doi": doi}).to_string() + "\n")
            .concat(),
    );
    let row = &folder.items("evaluate gold.jsonl --index index --json")[0];
    assert_eq!(
        (&row["precision"], &row["recall"]),
        (&1.0.into(), &0.5.into()),
        "{row}"
    );
}

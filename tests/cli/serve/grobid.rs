//! The routes that answer as GROBID's do.

use super::client::{FORM, Served, form};
use crate::support::catalogue::{MOATS_DOI, indexed_folder};
use crate::support::papers::{MOATS_ARTICLE, REFERENCES};
use crate::support::run::{Folder, assert_says};
use crate::support::samples::ARTICLE;

#[test]
fn grobid_routes_answer_in_tei_and_bibtex() {
    const FOR_TEI: &[&str] = &[FORM, "Accept: application/xml"];
    const FOR_BIBTEX: &[&str] = &[FORM, "Accept: application/x-bibtex"];
    let folder = indexed_folder();
    let server = Served::start(&folder, "--index index");
    assert_eq!(server.text("GET /api/isalive", &[], ""), "true");

    let body = form(&[("citations", ARTICLE), ("includeRawCitations", "1")]);
    let tei = server.text("POST /api/processCitation", FOR_TEI, body);
    assert!(tei.trim_start().starts_with("<biblStruct"), "{tei}");
    assert_says(
        &tei,
        &[
            ">Deep moats</title>",
            "<surname>Ito</surname>",
            r#"from="31" to="49""#,
            "raw_reference",
        ],
    );

    let body = form(&[("citations", ARTICLE)]);
    let bibtex = server.text("POST /api/processCitation", FOR_BIBTEX, body);
    assert_says(&bibtex, &["@article{-1,", "Deep moats"]);

    let body = form(&[("citations", " ")]);
    let response = server.send("POST /api/processCitation", FOR_TEI, body);
    assert_eq!(response.status, 204);

    let body = form(&[
        ("citations", ARTICLE),
        ("citations", ""),
        ("citations", MOATS_ARTICLE),
        ("consolidateCitations", "2"),
    ]);
    let list = server.text("POST /api/processCitationList", FOR_TEI, body);
    assert_says(&list, &["<listBibl>", r#"xml:id="b2""#, MOATS_DOI]);

    let body = form(&[("names", "Orr, K. & Ito, M.")]);
    let names = server.text("POST /api/processCitationNames", FOR_TEI, body);
    assert_says(&names, &["<surname>Orr<", "<surname>Ito<"]);
}

#[test]
fn our_grobid_adapter_takes_the_server_for_grobid() {
    let folder = Folder::with(&[("a.txt", &REFERENCES.join("\n"))]);
    let server = Served::start(&folder, "");
    let config = format!("[parsers.grobid]\nurl = 'http://{}'\n", server.address);
    folder.write("panel.toml", config);

    let served_items = folder.items("parse a.txt --config panel.toml --parser grobid");
    let direct_items = folder.items("parse a.txt");
    assert_eq!(served_items.len(), REFERENCES.len());
    assert_eq!(direct_items.len(), REFERENCES.len());

    for field in [
        "author",
        "title",
        "container-title",
        "issued",
        "volume",
        "page",
        "publisher",
    ] {
        let is_present = direct_items.iter().any(|item| !item[field].is_null());
        assert!(is_present, "no reference has a {field} to compare");
        for (served, direct) in served_items.iter().zip(&direct_items) {
            assert_eq!(served[field], direct[field], "{field}");
        }
    }
    for served in &served_items {
        assert_eq!(served["custom"]["fields"]["title"]["parser"], "grobid");
    }
}

//! `parsrec link`, with a local catalogue.

use serde_json::json;

use crate::support::catalogue::{MOATS_DOI, MOATS_TITLE, indexed_folder, links};
use crate::support::papers::{DYKES_BOOK, MOATS_ARTICLE, TOLLS_ARTICLE};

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

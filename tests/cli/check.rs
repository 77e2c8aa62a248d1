//! `parsrec check`, with a local catalogue.

use crate::support::catalogue::indexed_folder;
use crate::support::papers::{self, DYKES_BOOK, MOATS_ARTICLE, WALLS_BOOK};
use crate::support::run::{assert_omits, assert_says};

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

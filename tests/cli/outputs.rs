//! The formats and citation styles that `parsrec parse` writes.

use serde_json::json;

use crate::support::run::{Folder, assert_says};
use crate::support::samples::{ARTICLE, EXAMPLE_COUNT, EXAMPLES};

#[test]
fn the_extension_picks_the_format() {
    let folder = Folder::with(&[("list.txt", ARTICLE)]);
    let written_to = |name: &str| {
        folder.run(&format!("parse list.txt -o {name}"));
        folder.read(name)
    };

    assert_says(
        &written_to("a.bib"),
        &[
            "@article{orr1999deep-",
            "author = {Orr, K. and Ito, M.},",
            "journal = {Journal of Earthworks}",
            "pages = {31--49}",
        ],
    );
    assert_says(
        &written_to("a.biblatex"),
        &["journaltitle = ", "date = {1999}"],
    );
    assert_says(
        &written_to("a.RIS"),
        &[
            "TY  - JOUR\r\n",
            "AU  - Ito, M.\r\n",
            "SP  - 31\r\nEP  - 49\r\nER  - ",
        ],
    );
    assert_says(
        &written_to("a.tei.xml"),
        &[
            r#"<analytic><title level="a" type="main">Deep moats</title>"#,
            r#"<biblScope unit="page" from="31" to="49"/>"#,
        ],
    );
    assert_says(
        &written_to("a.jats.xml"),
        &[
            "<surname>Orr</surname>, <given-names>K.</given-names>",
            "(<year>1999</year>)",
            "<fpage>31</fpage>–<lpage>49</lpage>",
        ],
    );
    assert_says(
        &written_to("a.csv"),
        &[
            "id,type,author,",
            r#"ref-1,article-journal,"Orr, K.; Ito, M.",,,Deep moats,"#,
        ],
    );
    assert_says(
        &written_to("a.labels"),
        &[r#"{"field":"title","start":27,"end":37}"#],
    );
}

/// The line that opens each BibTeX entry, such as "@article{key,", for the references in `list`.
fn entry_openings(list: &str) -> Vec<String> {
    Folder::with(&[("list.txt", list)])
        .output("parse --format bibtex list.txt")
        .lines()
        .filter(|line| line.starts_with('@'))
        .map(str::to_owned)
        .collect()
}

#[test]
fn keys_are_unique_and_do_not_depend_on_the_list() {
    let alone = entry_openings(ARTICLE).remove(0);
    let numbered = alone.replace(',', "-2,");
    assert_ne!(alone, numbered);

    let in_list = entry_openings(&format!("{EXAMPLES}{ARTICLE}\n{ARTICLE}"));
    assert_eq!(in_list[EXAMPLE_COUNT..], [alone, numbered]);
}

#[test]
fn columns_pass_through_and_no_cell_is_a_formula() {
    let input = format!("id;Citation;debt\n=1+1;\"{ARTICLE}\";-5\n2;=HYPERLINK(1);0");
    let folder = Folder::with(&[("in.csv", &input)]);

    assert_says(
        &folder.output("parse in.csv --format csv"),
        &[
            "id,debt,parsed-id,type,",
            "\r\n'=1+1,-5,ref-1,",
            ",'=HYPERLINK(1),",
        ],
    );
    assert_eq!(
        folder.items("parse in.csv")[0]["custom"]["columns"],
        json!({"id": "=1+1", "debt": "-5"})
    );
}

#[test]
fn text_that_no_field_claimed_is_kept_in_every_format() {
    const TEXT: &str = "the moat was drained in the spring";
    let folder = Folder::with(&[("list.txt", TEXT)]);
    for format in [
        "csl", "table", "bibtex", "biblatex", "ris", "tei", "jats", "csv", "labels",
    ] {
        let output = folder.output(&format!("parse list.txt --format {format}"));
        assert_says(&output, &[TEXT]);
    }
    assert_says(&folder.output("parse list.txt --style apa"), &[TEXT]);
}

#[test]
fn a_list_is_restyled() {
    let vancouver = "Orr KT, Ito M. Deep moats. Journal of Earthworks. 1999;4(2):31-49.";
    let folder = Folder::with(&[("list.txt", vancouver)]);
    assert_eq!(
        folder.output("parse list.txt --style apa"),
        "Orr, K. T., & Ito, M. (1999). Deep moats. Journal of Earthworks, 4(2), 31–49.\n"
    );
    assert_says(
        &folder.output("parse list.txt --style IEEE"),
        &["[1] K. T. Orr and M. Ito, “Deep moats,”"],
    );
    assert_says(
        &folder.failure("parse list.txt --style nonesuch"),
        &["nonesuch", "apa"],
    );
}

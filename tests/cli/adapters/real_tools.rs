//! The scripts that we ship, with the real libraries behind them.

use super::tool::{PARSE_WITH_TOOL, assert_is_the_article, with_tool};

#[test]
#[ignore = "needs Python with tests/requirements.txt"]
fn the_real_refextract_and_the_example_wrapper_answer() {
    let folder = with_tool("kind = 'refextract'");
    folder.write(
        "list.txt",
        "[4] K. Orr and M. Ito, Phys. Rev. D 58 (1999) 3049, arXiv:hep-th/9901001",
    );
    let item = &folder.items(PARSE_WITH_TOOL)[0];
    assert_eq!(item["author"][1]["family"], "Ito");
    assert_eq!(item["page"], "3049");
    assert_eq!(item["custom"]["arxiv"], "hep-th/9901001");

    let wrapper = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/wrap_parser.py");
    let settings = format!("kind = 'command'\ncommand = ['python3', '{wrapper}']");
    let items = with_tool(&settings).items(PARSE_WITH_TOOL);
    assert_eq!(items[0]["title"], "Deep moats");
}

#[test]
#[ignore = "needs libbiblio-citation-parser-perl"]
fn the_real_biblio_answers() {
    let folder = with_tool("kind = 'biblio'");
    folder.write(
        "list.txt",
        "Orr, K. (1999) Deep moats. Journal of Earthworks 4(2):31-49",
    );
    assert_is_the_article(&folder.items(PARSE_WITH_TOOL)[0]);
}

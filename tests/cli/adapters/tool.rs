//! Folders that declare one external parser, which is named "tool".

use serde_json::Value;

use crate::support::run::Folder;
use crate::support::samples::ARTICLE;

/// Parses with the external parser and no other.
pub const PARSE_WITH_TOOL: &str = "parse --config panel.toml --parser tool list.txt";

/// Parses with the embedded parsers and the external one.
pub const PARSE_WITH_PANEL: &str = "parse --config panel.toml list.txt";

/// A folder with one reference, and the parser "tool" declared by `settings`.
pub fn with_tool(settings: &str) -> Folder {
    let config = format!("[parsers.tool]\n{settings}");
    Folder::with(&[("list.txt", ARTICLE), ("panel.toml", &config)])
}

/// As [`with_tool`], where the tool is a shell script.
pub fn with_script(settings: &str, script: &str) -> Folder {
    let folder = with_tool(&format!("{settings}\ncommand = ['sh', 'tool.sh']"));
    folder.write("tool.sh", script);
    folder
}

/// Asserts that `item` has the main fields of [`ARTICLE`].
#[track_caller]
pub fn assert_is_the_article(item: &Value) {
    assert_eq!(item["author"][0]["family"], "Orr", "{item}");
    assert_eq!(item["title"], "Deep moats", "{item}");
    assert_eq!(item["container-title"], "Journal of Earthworks", "{item}");
    assert_eq!(item["issued"]["date-parts"][0][0], 1999, "{item}");
    assert_eq!(item["page"], "31-49", "{item}");
}

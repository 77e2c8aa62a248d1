//! GROBID's lists of names with their parts marked. They measure the name splitter.

use std::path::Path;

use parsrec_formats::folder::files_under;
use parsrec_formats::records::markup::{Marked, sections, without_comments};

use crate::error::DatasetError;
use crate::files::read_text;

/// A list of names, and the family names in it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NameList {
    /// The list as it is written.
    pub text: String,
    /// The family names, in order.
    pub families: Vec<String>,
}

/// Reads each TEI `author` element in a file or folder.
pub fn read(path: &Path) -> Result<Vec<NameList>, DatasetError> {
    let mut lists = Vec::new();
    for file in files_under(path)? {
        lists.extend(lists_in(&read_text(&file)?));
    }
    Ok(lists)
}

fn lists_in(content: &str) -> Vec<NameList> {
    let content = without_comments(content);
    sections(&content, "author")
        .map(read_list)
        .filter(|list| !list.families.is_empty())
        .collect()
}

fn read_list(markup: &str) -> NameList {
    let marked = Marked::read(markup);
    let mut families = Vec::new();
    for element in &marked.elements {
        if matches!(element.name, "lastname" | "surname") {
            families.push(marked.text_of(element).to_owned());
        }
    }
    NameList {
        text: marked.text,
        families,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn family_names_are_listed() {
        let content = "<author><forename>K</forename>. <lastname>Orr</lastname> \
                       and <lastname>de Mora</lastname></author>";
        let want = NameList {
            text: "K. Orr and de Mora".into(),
            families: vec!["Orr".into(), "de Mora".into()],
        };
        assert_eq!(lists_in(content), [want]);
    }
}

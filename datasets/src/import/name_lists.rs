//! GROBID's lists of names with their parts marked. They measure the name splitter.

use std::path::Path;

use crate::{DatasetError, files_under, read_text};
use parsrec_formats::records::markup::{Marked, sections, without_comments};

/// A list of names, and the family names in it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NameList {
    pub text: String,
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
    let lists = sections(&content, "author")
        .map(Marked::read)
        .map(|marked| {
            let families = marked
                .elements
                .iter()
                .filter(|element| matches!(element.name, "lastname" | "surname"));
            NameList {
                families: families
                    .map(|family| marked.text_of(family).to_owned())
                    .collect(),
                text: marked.text,
            }
        });
    lists.filter(|list| !list.families.is_empty()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn family_names_are_listed() {
        let lists = lists_in(
            "<author><forename>K</forename>. <lastname>Orr</lastname> and <lastname>de Mora</lastname></author>",
        );
        assert_eq!(
            lists,
            [NameList {
                text: "K. Orr and de Mora".into(),
                families: vec!["Orr".into(), "de Mora".into()]
            }]
        );
    }
}

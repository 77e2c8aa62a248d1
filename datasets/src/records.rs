//! Reads files of bibliographic records.

use std::path::Path;

use parsrec_formats::folder::files_under;
use parsrec_formats::records::{Record, bibtex, csl, jats, tei};

use crate::error::DatasetError;
use crate::files::read_text;

/// Reads BibTeX, CSL-JSON, JATS `element-citation` or TEI `biblStruct` records from a file or a
/// folder.
pub fn read(path: &Path) -> Result<Vec<Record>, DatasetError> {
    let mut records = Vec::new();
    let mut bibtex_contents = Vec::new();
    for file in files_under(path)? {
        let content = read_text(&file)?;
        match content.trim_start().chars().next() {
            Some('[' | '{') => records.extend(read_csl(&file, &content)?),
            Some('<') => {
                records.extend(jats::read(&content));
                records.extend(tei::read(&content));
            }
            _ => bibtex_contents.push(content),
        }
    }

    // BibTeX files are read together, since one may use the abbreviations of another.
    let bibtex_contents: Vec<&str> = bibtex_contents.iter().map(String::as_str).collect();
    records.extend(bibtex::read(&bibtex_contents));

    if records.is_empty() {
        return Err(DatasetError::Unusable {
            path: path.to_owned(),
            cause: "no BibTeX, CSL-JSON, JATS or TEI record was found".into(),
        });
    }
    Ok(records)
}

fn read_csl(path: &Path, content: &str) -> Result<Vec<Record>, DatasetError> {
    csl::read(content).map_err(|cause| DatasetError::Malformed {
        path: path.to_owned(),
        line: cause.line(),
        cause: cause.to_string(),
    })
}

#[cfg(test)]
mod tests {
    use parsrec_formats::records::Person;
    use parsrec_reference::{Field, ItemType};

    use super::*;

    const BIBTEX: &str = r#"
        @string{mr = "Moat Review"}
        @article{k, author = {M{\"o}ller, Karin}, title = {Deep {M}oats}, journal = mr,
                 year = 1999, pages = {3--9}}"#;

    const CSL_JSON: &str = r#"
        [{"type": "article-journal", "author": [{"family": "Möller", "given": "Karin"}],
          "title": "Deep Moats", "container-title": "Moat Review",
          "issued": {"date-parts": [[1999]]}, "page": "3-9"}]"#;

    const JATS: &str = r#"
        <element-citation publication-type="journal">
          <name><surname>Möller</surname><given-names>Karin</given-names></name>
          <article-title>Deep Moats</article-title><source>Moat Review</source>
          <year>1999</year><fpage>3</fpage><lpage>9</lpage>
        </element-citation>"#;

    const TEI: &str = r#"
        <biblStruct>
          <analytic>
            <author>
              <persName><forename>Karin</forename><surname>Möller</surname></persName>
            </author>
            <title level="a">Deep Moats</title>
          </analytic>
          <title level="j">Moat Review</title>
          <date>1999</date><biblScope unit="page" from="3" to="9"/>
        </biblStruct>"#;

    #[test]
    fn every_format_gives_the_same_record() {
        let mut want = Record::new(ItemType::JournalArticle);
        want.authors.push(Person {
            family: "Möller".into(),
            given: "Karin".into(),
        });
        want.set(Field::Title, "Deep Moats");
        want.set(Field::Container, "Moat Review");
        want.set(Field::Date, "1999");
        want.set(Field::Pages, "3-9");

        for content in [BIBTEX, CSL_JSON, JATS, TEI] {
            let file = tempfile::NamedTempFile::new().unwrap();
            std::fs::write(&file, content).unwrap();
            assert_eq!(read(file.path()).unwrap(), [want.clone()], "{content}");
        }
    }
}

//! Reads files of bibliographic records.

use std::path::Path;

use parsrec_formats::records::{Record, bibtex, csl, jats, tei};

use crate::{DatasetError, files_under, read_text};

/// Reads BibTeX, CSL-JSON, JATS `element-citation` or TEI `biblStruct` records from a file or a folder.
pub fn read(path: &Path) -> Result<Vec<Record>, DatasetError> {
    let (mut records, mut bibtex) = (Vec::new(), Vec::new());
    for file in files_under(path)? {
        let content = read_text(&file)?;
        if content.trim_start().starts_with(['[', '{']) {
            let malformed = |cause: serde_json::Error| DatasetError::Malformed {
                path: file,
                line: cause.line(),
                cause: cause.to_string(),
            };
            records.extend(csl::read(&content).map_err(malformed)?);
        } else if content.trim_start().starts_with('<') {
            records.extend(jats::read(&content).chain(tei::read(&content)));
        } else {
            bibtex.push(content);
        }
    }
    records.extend(bibtex::read(
        &bibtex.iter().map(String::as_str).collect::<Vec<_>>(),
    ));
    if records.is_empty() {
        return Err(DatasetError::Unusable {
            path: path.to_owned(),
            cause: "no BibTeX, CSL-JSON, JATS or TEI record was found".into(),
        });
    }
    Ok(records)
}

#[cfg(test)]
mod tests {
    use parsrec_formats::records::Person;
    use parsrec_reference::{Field, ItemType};

    use super::*;

    #[test]
    fn every_format_gives_the_same_record() {
        let files = [
            r#"@string{mr = "Moat Review"} @article{k, author = {M{\"o}ller, Karin}, title = {Deep {M}oats}, journal = mr, year = 1999, pages = {3--9}}"#,
            r#"[{"type": "article-journal", "author": [{"family": "Möller", "given": "Karin"}], "title": "Deep Moats", "container-title": "Moat Review", "issued": {"date-parts": [[1999]]}, "page": "3-9"}]"#,
            r#"<element-citation publication-type="journal"><name><surname>Möller</surname><given-names>Karin</given-names></name><article-title>Deep Moats</article-title><source>Moat Review</source><year>1999</year><fpage>3</fpage><lpage>9</lpage></element-citation>"#,
            r#"<biblStruct><analytic><author><persName><forename>Karin</forename><surname>Möller</surname></persName></author><title level="a">Deep Moats</title></analytic><title level="j">Moat Review</title><date>1999</date><biblScope unit="page" from="3" to="9"/></biblStruct>"#,
        ];
        let mut want = Record::new(ItemType::JournalArticle);
        want.authors.push(Person {
            family: "Möller".into(),
            given: "Karin".into(),
        });
        for (field, value) in [
            (Field::Title, "Deep Moats"),
            (Field::Container, "Moat Review"),
            (Field::Date, "1999"),
            (Field::Pages, "3-9"),
        ] {
            want.set(field, value);
        }
        for content in files {
            let file = tempfile::NamedTempFile::new().unwrap();
            std::fs::write(&file, content).unwrap();
            assert_eq!(read(file.path()).unwrap(), [want.clone()], "{content}");
        }
    }
}

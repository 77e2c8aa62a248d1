//! Reads what tools reply into records.

use parsrec_formats::records::markup::{Marked, sections};
use parsrec_formats::records::{Person, Record, bibtex, csl, jats, tei};
use parsrec_reference::Field::{self, *};
use parsrec_reference::names;
use serde_json::Value;

use crate::failure::Failure;

fn rubbish(expected: &str) -> Failure {
    Failure::Broken(format!("its reply is not {expected}"))
}

pub fn csl_or_bibtex(reply: &str) -> Result<Vec<Record>, Failure> {
    let reply = reply.trim_start_matches(['\u{feff}', ' ', '\n', '\r', '\t']);
    if reply.starts_with(['[', '{']) {
        csl::read(reply).map_err(|_| rubbish("valid JSON"))
    } else if reply.contains('@') || reply.is_empty() {
        Ok(bibtex::read(&[reply]))
    } else {
        Err(rubbish("CSL-JSON or BibTeX"))
    }
}

pub fn tei(reply: &str) -> Result<Vec<Record>, Failure> {
    reply
        .contains("<listBibl")
        .then(|| tei::read(reply).collect())
        .ok_or_else(|| rubbish("a TEI list"))
}

pub fn nlm(reply: &str) -> Vec<Record> {
    sections(reply, "mixed-citation")
        .map(jats::record)
        .collect()
}

pub fn parscit(reply: &str) -> Vec<Record> {
    const ELEMENTS: [(&str, Field); 12] = [
        ("title", Title),
        ("booktitle", Container),
        ("journal", Container),
        ("date", Date),
        ("volume", Volume),
        ("issue", Issue),
        ("pages", Pages),
        ("institution", Publisher),
        ("publisher", Publisher),
        ("location", Place),
        ("tech", Genre),
        ("note", Note),
    ];
    let record = |citation| {
        let (marked, mut record) = (Marked::read(citation), Record::default());
        for (name, field) in ELEMENTS {
            marked.first_text(name).into_iter().for_each(|value| {
                record.set(
                    field,
                    value
                        .strip_prefix("In ")
                        .filter(|_| field == Container)
                        .unwrap_or(value),
                )
            });
        }
        record.authors = marked
            .all("author")
            .flat_map(|author| people(&marked.text_of(author).replace('_', " ")))
            .collect();
        record.editors = people(
            marked
                .first_text("editor")
                .unwrap_or_default()
                .trim_start_matches("In "),
        );
        record
    };
    sections(reply, "citation").map(record).collect()
}

fn people(list: &str) -> Vec<Person> {
    let person = |name: parsrec_reference::Name| Person {
        family: format!(
            "{} {}",
            name.particle.as_deref().unwrap_or_default(),
            name.sort_name()
        )
        .trim()
        .to_owned(),
        given: name.given.unwrap_or_default(),
    };
    names::split(list, 0..list.len())
        .into_iter()
        .map(person)
        .collect()
}

/// Models wrap their JSON in prose and code fences, whatever they are told.
pub fn chat(reply: &str) -> Result<Record, Failure> {
    let reply: Value = serde_json::from_str(reply).map_err(|_| rubbish("valid JSON"))?;
    let content = reply["choices"][0]["message"]["content"]
        .as_str()
        .ok_or_else(|| rubbish("a chat completion"))?;
    let content = content.rsplit("</think>").next().unwrap_or(content);
    let item = content.find('{').and_then(|start| {
        serde_json::Deserializer::from_str(&content[start..])
            .into_iter::<Value>()
            .next()?
            .ok()
    });
    item.map(|item| csl::record(&item))
        .ok_or_else(|| rubbish("a CSL-JSON object"))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The replies are not ours to ship, so this runs only where they are.
    #[test]
    #[ignore = "needs the recorded replies in ../shared/recorded"]
    fn recorded_replies_are_read() {
        let recorded = |name: &str| {
            std::fs::read_to_string(format!(
                "{}/../../shared/recorded/{name}",
                env!("CARGO_MANIFEST_DIR")
            ))
            .unwrap()
        };
        let check = |name: &str, opening: &str, read: &dyn Fn(&str) -> Vec<Record>| {
            let (reply, records) = (recorded(name), read(&recorded(name)));
            assert_eq!(records.len(), reply.matches(opening).count(), "{name}");
            let whole = records.iter().filter(|record| {
                !record.authors.is_empty() && record.get(Title).is_some() && record.year().is_some()
            });
            assert!(whole.count() * 4 >= records.len() * 3, "{name}");
        };
        check(
            "grobid/citation-list-articles.xml",
            "</biblStruct>",
            &|reply| tei(reply).unwrap(),
        );
        check(
            "grobid/citation-list-books.xml",
            "</biblStruct>",
            &|reply| tei(reply).unwrap(),
        );
        check("cermine/ref-list.xml", "</mixed-citation>", &nlm);
        check("parscit/parse-ref-strings.xml", "</citation>", &parscit);
        check("parscit/cite-extract.xml", "</citation>", &parscit);

        // GROBID echoes its input, so its values can be found again.
        for entry in sections(&recorded("grobid/citation-list-articles.xml"), "biblStruct") {
            let (marked, record) = (Marked::read(entry), tei::read(entry).next().unwrap());
            let raw = marked
                .all("note")
                .find(|note| note.attribute("type") == Some("raw_reference"))
                .unwrap();
            let found = record.locate(marked.text_of(raw), 1.0);
            assert!(
                [Title, Container, Volume, Date]
                    .iter()
                    .all(|&field| found.span(field).is_some() == record.get(field).is_some()),
                "{entry}"
            );
        }
    }
}

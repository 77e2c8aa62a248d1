//! Reads what tools reply into records.

use parsrec_formats::records::markup::{Marked, sections};
use parsrec_formats::records::{Person, Record, bibtex, csl, jats, tei};
use parsrec_reference::{Field, Name, names};
use serde_json::Value;

use crate::failure::Failure;

/// ParsCit's elements, other than those for names.
const PARSCIT_FIELDS: [(&str, Field); 12] = [
    ("title", Field::Title),
    ("booktitle", Field::Container),
    ("journal", Field::Container),
    ("date", Field::Date),
    ("volume", Field::Volume),
    ("issue", Field::Issue),
    ("pages", Field::Pages),
    ("institution", Field::Publisher),
    ("publisher", Field::Publisher),
    ("location", Field::Place),
    ("tech", Field::Genre),
    ("note", Field::Note),
];

fn reply_is_not(expected: &str) -> Failure {
    Failure::Broken(format!("its reply is not {expected}"))
}

/// The reply of a tool that may write either format.
pub fn csl_or_bibtex(reply: &str) -> Result<Vec<Record>, Failure> {
    let reply = reply.trim_start_matches(['\u{feff}', ' ', '\n', '\r', '\t']);
    if reply.starts_with(['[', '{']) {
        csl::read(reply).map_err(|_| reply_is_not("valid JSON"))
    } else if reply.contains('@') || reply.is_empty() {
        Ok(bibtex::read(&[reply]))
    } else {
        Err(reply_is_not("CSL-JSON or BibTeX"))
    }
}

/// GROBID's reply.
pub fn tei(reply: &str) -> Result<Vec<Record>, Failure> {
    if !reply.contains("<listBibl") {
        return Err(reply_is_not("a TEI list"));
    }
    Ok(tei::read(reply).collect())
}

/// CERMINE's reply. NLM is the forerunner of JATS.
pub fn nlm(reply: &str) -> Vec<Record> {
    sections(reply, "mixed-citation")
        .map(jats::record)
        .collect()
}

/// ParsCit's reply.
pub fn parscit(reply: &str) -> Vec<Record> {
    sections(reply, "citation").map(parscit_record).collect()
}

/// ParsCit leaves "In" before a container or its editors, and joins words of a name with `_`.
fn parscit_record(citation: &str) -> Record {
    let marked = Marked::read(citation);
    let mut record = Record::default();
    for (element, field) in PARSCIT_FIELDS {
        let Some(mut text) = marked.first_text(element) else {
            continue;
        };
        if field == Field::Container {
            text = text.strip_prefix("In ").unwrap_or(text);
        }
        record.set(field, text);
    }

    for author in marked.all("author") {
        let name = marked.text_of(author).replace('_', " ");
        record.authors.extend(people(&name));
    }
    if let Some(editors) = marked.first_text("editor") {
        record.editors = people(editors.trim_start_matches("In "));
    }
    record
}

fn people(list: &str) -> Vec<Person> {
    let names = names::split(list, 0..list.len());
    names.into_iter().map(person).collect()
}

fn person(name: Name) -> Person {
    let particle = name.particle.as_deref().unwrap_or_default();
    let family = format!("{particle} {}", name.sort_name());
    Person {
        family: family.trim().to_owned(),
        given: name.given.unwrap_or_default(),
    }
}

/// A language model's reply, which is a chat completion.
pub fn chat(reply: &str) -> Result<Record, Failure> {
    let reply: Value = serde_json::from_str(reply).map_err(|_| reply_is_not("valid JSON"))?;
    let message = reply["choices"][0]["message"]["content"]
        .as_str()
        .ok_or_else(|| reply_is_not("a chat completion"))?;
    // Some models first write out their reasoning, which may hold drafts of the answer.
    let answer = message.rsplit("</think>").next().unwrap_or(message);
    let item = first_object(answer).ok_or_else(|| reply_is_not("a CSL-JSON object"))?;
    Ok(csl::record(&item))
}

/// Models wrap their JSON in prose and code fences, whatever they are told.
fn first_object(text: &str) -> Option<Value> {
    let start = text.find('{')?;
    let mut values = serde_json::Deserializer::from_str(&text[start..]).into_iter();
    values.next()?.ok()
}

/// The recorded replies are not ours to ship, so these tests run only where they are.
#[cfg(test)]
mod tests {
    use super::*;

    fn recorded(name: &str) -> String {
        // Tests run in the crate's folder, which is beside `data`.
        let data = std::env::var("PARSREC_DATA").unwrap_or_else(|_| "../data".to_owned());
        std::fs::read_to_string(format!("{data}/recorded/{name}")).unwrap()
    }

    /// There must be a record for each `closing_tag`, and three in four must have the main fields.
    fn assert_is_read(name: &str, closing_tag: &str, read: fn(&str) -> Vec<Record>) {
        let reply = recorded(name);
        let records = read(&reply);
        assert_eq!(records.len(), reply.matches(closing_tag).count(), "{name}");

        let whole = records
            .iter()
            .filter(|record| !record.authors.is_empty())
            .filter(|record| record.get(Field::Title).is_some() && record.year().is_some());
        assert!(whole.count() * 4 >= records.len() * 3, "{name}");
    }

    #[test]
    #[ignore = "needs the recorded replies; see docs/data.md"]
    fn recorded_replies_are_read() {
        let grobid = |reply: &str| tei(reply).unwrap();
        assert_is_read("grobid/citation-list-articles.xml", "</biblStruct>", grobid);
        assert_is_read("grobid/citation-list-books.xml", "</biblStruct>", grobid);
        assert_is_read("cermine/ref-list.xml", "</mixed-citation>", nlm);
        assert_is_read("parscit/parse-ref-strings.xml", "</citation>", parscit);
        assert_is_read("parscit/cite-extract.xml", "</citation>", parscit);
    }

    #[test]
    #[ignore = "needs the recorded replies; see docs/data.md"]
    fn recorded_replies_of_grobid_have_values_that_are_found_in_their_input() {
        let reply = recorded("grobid/citation-list-articles.xml");
        for entry in sections(&reply, "biblStruct") {
            let marked = Marked::read(entry);
            let raw = marked
                .all("note")
                .find(|note| note.attribute("type") == Some("raw_reference"))
                .unwrap();
            let record = tei::read(entry).next().unwrap();
            let found = record.locate(marked.text_of(raw), 1.0);
            for field in [Field::Title, Field::Container, Field::Volume, Field::Date] {
                let is_found = found.span(field).is_some();
                assert_eq!(is_found, record.get(field).is_some(), "{field} in {entry}");
            }
        }
    }
}

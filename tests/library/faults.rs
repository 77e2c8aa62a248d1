//! A table of untidy references, with the values that each must give. The references and their
//! values are invented and model-labelled.

use parsrec::{Field, Name, Reference};
use serde_json::{Map, Value};

#[test]
fn each_kind_of_fault_that_users_report_is_parsed_right() {
    let mut wrong = Vec::new();
    for line in include_str!("../faults.jsonl").lines() {
        let mut case: Map<String, Value> = serde_json::from_str(line).unwrap();
        case.remove("kind");
        let text = case.remove("text").unwrap();
        let reference = parsrec::parse(text.as_str().unwrap());

        for (key, wanted) in &case {
            let got = as_in_table(&reference, key);
            if got.as_deref() != wanted.as_str() {
                wrong.push(format!("{text}\n  {key}: wanted {wanted}, got {got:?}"));
            }
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

/// A value as the table writes it: names inverted, dates as their year.
fn as_in_table(reference: &Reference, key: &str) -> Option<String> {
    if key == "type" {
        return Some(reference.item_type().csl_name().to_owned());
    }
    if key == "year-suffix" {
        return Some(reference.get(Field::Date)?.date()?.suffix?.to_string());
    }

    let value = reference.get(Field::from_name(key).unwrap())?;
    if let Some(date) = value.date() {
        return Some(date.year.to_string());
    }
    if value.field().is_names() {
        let names: Vec<String> = value.names().iter().map(inverted).collect();
        return Some(names.join("; "));
    }
    Some(value.text().to_owned())
}

fn inverted(name: &Name) -> String {
    let mut written = match &name.particle {
        Some(particle) => format!("{particle} {}", name.sort_name()),
        None => name.sort_name().to_owned(),
    };
    for part in [&name.given, &name.suffix].into_iter().flatten() {
        written.push_str(", ");
        written.push_str(part);
    }
    written
}

//! Turns a record into the CSL-JSON item that the renderer takes.

use std::collections::BTreeMap;

use fastrand::Rng;
use hayagriva::citationberg::json::Item;
use parsrec_formats::records::{Person, Record};
use parsrec_reference::Field;
use serde::Serialize;

use crate::generate::random::one_in;

/// One date of publication in so many is given a month and a day.
const FULL_DATE_ONE_IN: u8 = 6;

#[derive(Serialize)]
#[serde(untagged)]
enum Variable<'a> {
    Text(&'a str),
    Names(Vec<Name<'a>>),
    Date {
        #[serde(rename = "date-parts")]
        parts: [Vec<u32>; 1],
    },
}

#[derive(Serialize)]
#[serde(untagged)]
enum Name<'a> {
    Person { family: &'a str, given: &'a str },
    Organisation { literal: &'a str },
}

/// `None` if the renderer does not accept one of the values.
pub(super) fn to_item(
    record: &Record,
    year_issued: u32,
    year_accessed: u32,
    random: &mut Rng,
) -> Option<Item> {
    let mut variables = BTreeMap::new();
    variables.insert("id", Variable::Text("item"));
    variables.insert("type", Variable::Text(record.item_type.csl_name()));
    for &field in Field::ALL {
        if let Some(value) = record.get(field)
            && field.is_csl_variable()
            && !field.is_date()
        {
            variables.insert(field.name(), Variable::Text(value));
        }
    }

    let issued = if one_in(random, FULL_DATE_ONE_IN) {
        day_in(year_issued, random)
    } else {
        date(vec![year_issued])
    };
    variables.insert(Field::Date.name(), issued);
    if record.get(Field::Url).is_some() {
        variables.insert(Field::Accessed.name(), day_in(year_accessed, random));
    }

    let name_lists = [
        (Field::Author, &record.authors),
        (Field::Editor, &record.editors),
        (Field::Translator, &record.translators),
    ];
    for (field, people) in name_lists {
        if !people.is_empty() {
            let names = people.iter().map(to_name).collect();
            variables.insert(field.name(), Variable::Names(names));
        }
    }

    let json = serde_json::to_value(variables).ok()?;
    serde_json::from_value(json).ok()
}

fn date(parts: Vec<u32>) -> Variable<'static> {
    Variable::Date { parts: [parts] }
}

/// A random day of a year.
fn day_in(year: u32, random: &mut Rng) -> Variable<'static> {
    let month = random.u32(1..13);
    let day = random.u32(1..29);
    date(vec![year, month, day])
}

fn to_name(person: &Person) -> Name<'_> {
    if person.given.is_empty() {
        return Name::Organisation {
            literal: &person.family,
        };
    }
    Name::Person {
        family: &person.family,
        given: &person.given,
    }
}

//! Makes the fields of a work from the parts that records give.

use parsrec_formats::records::Person;

/// From "Karin Orr" or "van Orr, Karin". Without a comma, the family name is the last word.
pub fn person(name: &str) -> Person {
    let person = |family: &str, given: &str| Person {
        family: family.trim().to_owned(),
        given: given.trim().to_owned(),
    };
    if let Some((family, given)) = name.split_once(',') {
        person(family, given)
    } else if let Some((given, family)) = name.rsplit_once(' ') {
        person(family, given)
    } else {
        person(name, "")
    }
}

/// Such as "31-49". Either page may be empty.
pub fn page_range(first: &str, last: &str) -> String {
    if first.is_empty() || last.is_empty() || first == last {
        first.to_owned()
    } else {
        format!("{first}-{last}")
    }
}

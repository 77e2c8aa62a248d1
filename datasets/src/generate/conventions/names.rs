//! Writes a list of names in a convention's format.

use fastrand::Rng;
use parsrec_formats::records::Person;

use super::lines;
use crate::generate::random::pick;

/// The numbers of names after which a list may be cut short with "et al.".
const NAME_LIMITS: [usize; 7] = [1, 3, 3, 6, 6, 10, 20];

/// How a list of names is written.
pub struct NameFormat {
    first_pattern: String,
    later_pattern: String,
    separator: String,
    last_separator: String,
    et_al: String,
    /// The most names that are shown, if the format fixes that.
    limit: Option<usize>,
}

/// A list of names as it is written.
pub struct WrittenNames<'a> {
    pub names: String,
    /// What says that the list is cut short; empty if it is whole.
    pub et_al: &'a str,
}

impl NameFormat {
    /// Reads the five or six parts, divided by `|`. Panics if there are fewer.
    pub fn parse(source: &str) -> NameFormat {
        let unescaped = source.replace('\\', "");
        let parts: Vec<&str> = unescaped.split('|').collect();
        let [
            first,
            later,
            separator,
            last_separator,
            et_al,
            ref rest @ ..,
        ] = parts[..]
        else {
            panic!("the format of names {source:?} does not have five parts");
        };
        NameFormat {
            first_pattern: first.to_owned(),
            later_pattern: later.to_owned(),
            separator: separator.to_owned(),
            last_separator: last_separator.to_owned(),
            et_al: et_al.to_owned(),
            limit: rest.first().map(|limit| lines::number(limit)),
        }
    }

    /// The list, which may be cut short. `None` if there is nobody in it.
    pub fn write(&self, people: &[Person], random: &mut Rng) -> Option<WrittenNames<'_>> {
        let shown_count = match (people.len(), self.limit) {
            (0, _) => return None,
            (count, Some(limit)) => count.min(limit),
            (2, None) => 2,
            (count, None) => count.min(*pick(random, &NAME_LIMITS)),
        };

        let mut list = write_name(&people[0], &self.first_pattern);
        for (index, person) in people[..shown_count].iter().enumerate().skip(1) {
            if index + 1 == people.len() {
                list.push_str(&self.last_separator);
            } else {
                list.push_str(&self.separator);
            }
            list.push_str(&write_name(person, &self.later_pattern));
        }
        let is_cut = shown_count < people.len();
        Some(WrittenNames {
            names: list,
            et_al: if is_cut { &self.et_al } else { "" },
        })
    }
}

fn write_name(person: &Person, pattern: &str) -> String {
    let is_organisation = person.given.is_empty();
    if is_organisation && pattern.contains('U') {
        return person.family.to_uppercase();
    }
    if is_organisation {
        return person.family.clone();
    }

    let mut name = String::new();
    for symbol in pattern.chars() {
        match symbol {
            'F' => name.push_str(&person.family),
            'U' => name.push_str(&person.family.to_uppercase()),
            'G' => name.push_str(&person.given),
            'I' => name.push_str(&initials(&person.given).join(" ")),
            'J' => name.push_str(&initials(&person.given).concat()),
            'K' => name.push_str(&initials(&person.given).concat().replace(['.', '-'], "")),
            'L' => name.push_str(&initials(&person.given).join(" ").replace('.', "")),
            _ => name.push(symbol),
        }
    }
    name
}

/// The initials of each given name: "Anne-Marie de Luz" gives "A.-M." and "L.".
fn initials(given: &str) -> Vec<String> {
    given
        .split([' ', '.'])
        .map(initials_of_word)
        .filter(|initials| !initials.is_empty())
        .collect()
}

fn initials_of_word(word: &str) -> String {
    let mut initials = Vec::new();
    for part in word.split('-') {
        if let Some(letter) = part.chars().next()
            && !letter.is_lowercase()
        {
            initials.push(format!("{letter}."));
        }
    }
    initials.join("-")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_letter_of_a_pattern_stands_for_a_part_of_the_name() {
        let person = Person {
            family: "Orr".into(),
            given: "Anne-Marie de Luz".into(),
        };
        let cases = [
            ("G F", "Anne-Marie de Luz Orr"),
            ("F, I", "Orr, A.-M. L."),
            ("J U", "A.-M.L. ORR"),
            ("F K", "Orr AML"),
            ("U L", "ORR A-M L"),
        ];
        for (pattern, want) in cases {
            assert_eq!(write_name(&person, pattern), want);
        }
    }
}

//! Measures the name splitter on GROBID's lists of names, and on lists written from records.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use anyhow::Result;
use parsrec_datasets::import::name_lists::{self, NameList};
use parsrec_datasets::records;
use parsrec_formats::records::Person;
use parsrec_reference::text::fold;
use parsrec_reference::{Choice, Field, Input, Reference, names};

/// The table of words is not built from these collections.
const HELD_OUT: [&str; 4] = ["cex", "iridia", "beebe", "software-data"];

const REFERENCES_IN_BIBLIOGRAPHY: usize = 20;

/// For each estimated probability in percent, how many lists are wrong and how many right.
type RightByEstimate = BTreeMap<u8, [usize; 2]>;

/// How a list writes its first person, the others, and the separators before a middle and the last
/// person. `F` is the family name, `U` the same in capitals, `G` the given names, `I` the initials
/// with dots and `B` those without.
const FORMATS: [[&str; 4]; 12] = [
    ["F, I", "F, I", ", ", ", & "],
    ["F B", "F B", ", ", ", "],
    ["U B", "U B", ", ", ", "],
    ["I F", "I F", ", ", " and "],
    ["G F", "G F", ", ", ", and "],
    ["G F", "G F", ", ", ", "],
    ["F, G", "G F", ", ", ", and "],
    ["F, G", "F, G", ", ", " and "],
    ["F, G", "F, G", "; ", "; "],
    ["U, G", "U, G", "; ", "; "],
    ["U G", "U G", ", ", " et "],
    ["F G", "F G", ", ", ", "],
];

/// Prints each list that is split wrongly, and how many of each set are right.
pub fn run(corpora: &Path, records: &Path) -> Result<()> {
    let lists = name_lists::read(&corpora.join("grobid-names"))?;
    let mut summary = vec![score("GROBID", &lists, fold)];

    let mut by_estimate = RightByEstimate::new();
    let mut bibliographies = vec![score_in_bibliographies("GROBID", &lists, &mut by_estimate)];

    let authors = held_out_authors(records)?;
    for format in FORMATS {
        let lists: Vec<NameList> = authors
            .iter()
            .map(|people| write_list(people, format))
            .collect();
        summary.push(score(&format!("{format:?}"), &lists, last_word));
        bibliographies.push(score_in_bibliographies(
            &format!("{format:?}"),
            &lists,
            &mut by_estimate,
        ));
    }
    println!("{}\n{}", summary.join("\n"), bibliographies.join("\n"));
    for (percent, [wrong, right]) in by_estimate {
        println!("estimated at {percent}%: {right} right, {wrong} wrong");
    }
    Ok(())
}

/// Two family names are the same if `key` makes them so.
fn score(name: &str, lists: &[NameList], key: fn(&str) -> String) -> String {
    let mut right_count = 0;
    for list in lists {
        let wanted = &list.families;
        let found = family_names(&list.text);
        if found
            .iter()
            .map(|name| key(name))
            .eq(wanted.iter().map(|name| key(name)))
        {
            right_count += 1;
        } else {
            println!(
                "{name}: {}\n    wanted {wanted:?}, found {found:?}",
                list.text
            );
        }
    }
    let list_count = lists.len();
    format!("{right_count} of {list_count} lists have every family name right: {name}")
}

/// Reads the lists as the authors of bibliographies, which settle the order of their names.
fn score_in_bibliographies(
    name: &str,
    lists: &[NameList],
    by_estimate: &mut RightByEstimate,
) -> String {
    let mut right_count = 0;
    for lists in lists.chunks(REFERENCES_IN_BIBLIOGRAPHY) {
        let inputs: Vec<Input<'_>> = lists
            .iter()
            .map(|list| Input::new(&list.text).expect("no list is that long"))
            .collect();
        let mut references: Vec<Reference> = inputs.iter().map(only_authors).collect();
        Reference::settle_name_order(&mut references, &Vec::from_iter(&inputs));

        for (reference, list) in references.iter().zip(lists) {
            let found = reference
                .authors()
                .iter()
                .map(|name| last_word(name.sort_name()));
            let is_right = found.eq(list.families.iter().map(|name| last_word(name)));
            right_count += usize::from(is_right);
            if let Some(authors) = reference.get(Field::Author) {
                let percent = (100.0 * authors.names_probability()).round() as u8;
                by_estimate.entry(percent).or_default()[usize::from(is_right)] += 1;
            }
        }
    }
    format!(
        "{right_count} of {} in bibliographies, by the last word: {name}",
        lists.len()
    )
}

fn only_authors(input: &Input<'_>) -> Reference {
    let choice = Choice {
        field: Field::Author,
        bytes: 0..input.text().len(),
        parser: "".into(),
        confidence: 1.0,
    };
    Reference::assemble(input, vec![choice])
}

/// The family names that the splitter finds, each with its particle.
fn family_names(list: &str) -> Vec<String> {
    let mut families = Vec::new();
    for name in names::split(list, 0..list.len()) {
        let particle = name.particle.as_deref().unwrap_or_default();
        families.push(format!("{particle} {}", name.sort_name()));
    }
    families
}

/// Records disagree on where a family name starts, so only its last word is judged.
fn last_word(name: &str) -> String {
    fold(name.split_whitespace().last().unwrap_or_default())
}

/// The different lists of authors in which everyone has a given name, each as family and given.
fn held_out_authors(folder: &Path) -> Result<BTreeSet<Vec<[String; 2]>>> {
    let mut lists = BTreeSet::new();
    for collection in HELD_OUT {
        for record in records::read(&folder.join(collection))? {
            let is_named = |person: &Person| person.given.contains(char::is_lowercase);
            if !record.authors.is_empty() && record.authors.iter().all(is_named) {
                let people = record.authors.into_iter();
                lists.insert(people.map(|person| [person.family, person.given]).collect());
            }
        }
    }
    Ok(lists)
}

fn write_list(people: &[[String; 2]], [first, other, between, before_last]: [&str; 4]) -> NameList {
    let mut text = String::new();
    for (index, [family, given]) in people.iter().enumerate() {
        if index > 0 {
            text += if index + 1 == people.len() {
                before_last
            } else {
                between
            };
        }
        text += &write_person(family, given, if index == 0 { first } else { other });
    }
    let families = people.iter().map(|[family, _]| family.clone()).collect();
    NameList { text, families }
}

fn write_person(family: &str, given: &str, pattern: &str) -> String {
    let first_letters = given
        .split([' ', '-', '.'])
        .filter_map(|word| word.chars().next());
    let initials = first_letters.filter(|letter| letter.is_uppercase());
    let mut text = String::new();
    for symbol in pattern.chars() {
        match symbol {
            'F' => text += family,
            'U' => text += &family.to_uppercase(),
            'G' => text += given,
            'I' => text.extend(initials.clone().flat_map(|letter| [letter, '.'])),
            'B' => text.extend(initials.clone()),
            _ => text.push(symbol),
        }
    }
    text
}

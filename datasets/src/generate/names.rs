//! Writes a list of names in a convention's format.

use fastrand::Rng;

use parsrec_formats::records::Person;

/// `format` is the first name's pattern, the later names', the separator, the last separator and "et al.".
pub(super) fn list(people: &[Person], format: &str, random: &mut Rng) -> Option<String> {
    let format = format.replace('\\', "");
    let [first, later, separator, last_separator, and_others] =
        format.split('|').collect::<Vec<_>>().try_into().ok()?;
    let shown = people.len().min(
        *super::pick(random, &[1, 3, 3, 6, 6, 10, 30]).max(&if people.len() == 2 { 2 } else { 1 }),
    );
    let mut list = name(people.first()?, first);
    for (index, person) in people.iter().enumerate().take(shown).skip(1) {
        list += if index + 1 == people.len() {
            last_separator
        } else {
            separator
        };
        list += &name(person, later);
    }
    Some(if shown < people.len() {
        list + and_others
    } else {
        list
    })
}

fn name(person: &Person, pattern: &str) -> String {
    if person.given.is_empty() {
        return if pattern.contains('U') {
            person.family.to_uppercase()
        } else {
            person.family.clone()
        };
    }
    let parts = pattern.chars().map(|part| match part {
        'F' => person.family.clone(),
        'U' => person.family.to_uppercase(),
        'G' => person.given.clone(),
        'I' => initials(&person.given, ".", " "),
        'J' => initials(&person.given, ".", ""),
        'K' => initials(&person.given, "", "").replace('-', ""),
        _ => part.to_string(),
    });
    parts.collect()
}

fn initials(given: &str, dot: &str, space: &str) -> String {
    let of_word = |word: &str| {
        let letters = word
            .split('-')
            .filter_map(|part| part.chars().next().filter(|letter| letter.is_uppercase()));
        letters
            .map(|letter| format!("{letter}{dot}"))
            .collect::<Vec<_>>()
            .join("-")
    };
    given
        .split([' ', '.'])
        .map(of_word)
        .filter(|initials| !initials.is_empty())
        .collect::<Vec<_>>()
        .join(space)
}

//! Collects the real names, places and titles that generated references are made with.

use std::collections::HashMap;
use std::io;
use std::path::Path;

use parsrec_datasets::generate::WordLists;
use parsrec_formats::records::csl;
use parsrec_reference::{Field, ItemType};

use crate::tables::{self, rows};

const ENGLISH: &str = "en";
/// Books are seldom published, and meetings seldom held, in a smaller city.
const MIN_POPULATION: u32 = 150_000;
/// A city is listed once more for each multiple of this, up to the limit below.
const POPULATION_PER_LISTING: u32 = 500_000;
const MAX_LISTINGS: u32 = 6;
/// A major newspaper is listed so often, since few of the thousands of local ones are ever cited.
const MAJOR_OUTLET_LISTINGS: usize = 20;
/// So many of the commonest English words are taken.
const WORD_COUNT: usize = 20_000;
const MIN_WORD_LETTERS: usize = 4;
/// Shorter Korean catalogue strings are mostly names of places and institutions.
const MIN_KOREAN_TITLE_WORDS: usize = 3;
const KOREAN_PARTICLES: [&str; 12] = [
    "의", "을", "를", "은", "는", "이", "가", "과", "와", "에", "로", "으로",
];

/// The lists in the folder of the records.
pub fn read(folder: &Path) -> io::Result<WordLists> {
    let mut lists = WordLists::default();
    add_people(&mut lists, folder)?;
    add_places(&mut lists, folder)?;
    add_organisations(&mut lists, folder)?;
    add_periodicals(&mut lists, folder)?;
    add_law(&mut lists, folder)?;
    add_titles(&mut lists, folder)?;
    add_words(&mut lists, folder)?;
    Ok(lists)
}

/// Works in English are written by people of every country.
fn add_people(lists: &mut WordLists, folder: &Path) -> io::Result<()> {
    let key = |part: &str| if part == "family" { "family" } else { "given" };
    for [name, part, locale] in rows(folder, "person-names/by-locale.tsv")? {
        let (_, country) = locale.split_once('_').unwrap_or_default();
        if matches!(part.as_str(), "family" | "given") {
            lists.add_for_country(country, key(&part), &name);
            add_to_english(lists, &part, &name);
        }
    }
    for [name, _, part, country] in rows(folder, "person-names/most-common-by-country.tsv")? {
        lists.add_for_country(&country, key(&part), &name);
    }
    for [name, part] in rows(folder, "person-names/cs-authors.tsv")? {
        add_to_english(lists, &part, &name);
    }
    Ok(())
}

/// English also joins plain names into double ones.
fn add_to_english(lists: &mut WordLists, part: &str, name: &str) {
    let keys = match part {
        "family" => ["family", "plain-family"],
        _ => ["given", "first-name"],
    };
    for key in keys {
        lists.add(ENGLISH, key, name);
    }
}

fn add_places(lists: &mut WordLists, folder: &Path) -> io::Result<()> {
    let mut countries = HashMap::new();
    for [name, code, kind] in rows(folder, "places/regions.tsv")? {
        if kind == "country" {
            countries.insert(code, name);
        }
    }

    for [name, country, state, population, other_names] in rows(folder, "places/cities.tsv")? {
        let population: u32 = population.parse().unwrap_or(0);
        if population < MIN_POPULATION {
            continue;
        }
        let with_country = match countries.get(&country) {
            _ if country == "US" => format!("{name}, {state}, USA"),
            Some(country) => format!("{name}, {country}"),
            None => name.clone(),
        };
        let listings = (1 + population / POPULATION_PER_LISTING).min(MAX_LISTINGS);
        for _ in 0..listings {
            lists.add_for_country(&country, "place", &name);
            lists.add(ENGLISH, "event-place", &with_country);
        }
        if country == "US" {
            lists.add(ENGLISH, "place", &format!("{name}, {state}"));
        }
        // The names in other scripts. Those in the Latin one are mostly foreign spellings.
        for other in other_names.split('|') {
            if other.starts_with(|letter| letter > '\u{36f}') {
                lists.add_for_country(&country, "place", other);
            }
        }
    }

    for [name, _, places] in rows(folder, "books/publishers.tsv")? {
        lists.add(ENGLISH, "publisher", &name);
        lists.add(
            ENGLISH,
            "place",
            places.split('|').next().unwrap_or_default(),
        );
    }
    for [_, _, _, _, place] in rows(folder, "conference-names/events.tsv")? {
        lists.add(ENGLISH, "event-place", &place);
    }
    Ok(())
}

fn add_organisations(lists: &mut WordLists, folder: &Path) -> io::Result<()> {
    for [name, acronyms, other_names, types, _, country] in rows(folder, "organisations/ror.tsv")? {
        let key = match types.as_str() {
            types if types.contains("education") => "institution",
            _ => "organisation",
        };
        for name in other_names.split('|').chain([name.as_str()]) {
            lists.add_for_country(&country, key, name);
        }
        // Most names in the list are in English, whatever the country.
        if name.is_ascii() {
            lists.add(ENGLISH, key, &name);
        }
        if types.contains("company") {
            lists.add(ENGLISH, "company", name.split(" (").next().unwrap_or(&name));
        }
        if types.contains("government") {
            lists.add(
                ENGLISH,
                "organisation",
                acronyms.split('|').next().unwrap_or_default(),
            );
        }
    }
    for [name, kind] in rows(folder, "organisations/government-and-companies.tsv")? {
        let key = if kind == "company" {
            "company"
        } else {
            "agency"
        };
        lists.add(ENGLISH, key, &name);
    }
    Ok(())
}

fn add_periodicals(lists: &mut WordLists, folder: &Path) -> io::Result<()> {
    for [name, abbreviation] in tables::journals(folder)? {
        // Some rows hold LaTeX or the names of its macros.
        if name.contains(['\\', '#', '{']) || abbreviation.contains(['\\', '#', '{']) {
            continue;
        }
        lists.add(ENGLISH, "journal", &name);
        lists.add(ENGLISH, "journal", &name);
        lists.add(ENGLISH, "journal", &abbreviation);
        lists.add(ENGLISH, "abbreviated-journal", &abbreviation);
    }
    for [name, kind, _, domain] in rows(folder, "newspapers/newspapers.tsv")? {
        lists.add(ENGLISH, "domain", &domain);
        match kind.as_str() {
            "magazines" => lists.add(ENGLISH, "magazine-name", &name),
            "major outlet" => {
                for _ in 0..MAJOR_OUTLET_LISTINGS {
                    lists.add(ENGLISH, "newspaper-name", &name);
                }
            }
            _ => lists.add(ENGLISH, "newspaper-name", &name),
        }
    }
    for file in ["conferences.tsv", "events.tsv"] {
        for [acronym, name] in rows(&folder.join("conference-names"), file)? {
            lists.add(ENGLISH, "conference-acronym", &acronym);
            lists.add(ENGLISH, "conference-name", &name);
        }
    }
    Ok(())
}

fn add_law(lists: &mut WordLists, folder: &Path) -> io::Result<()> {
    let abbreviations = [
        ("law/reporters.tsv", "reporter"),
        ("law/journals.tsv", "law-journal"),
        ("law/statutes.tsv", "statute-code"),
        ("law/case-name-abbreviations.tsv", "party-word"),
    ];
    for (file, key) in abbreviations {
        for [abbreviation] in rows(folder, file)? {
            lists.add(ENGLISH, key, &abbreviation);
        }
    }
    for [_, citation] in rows(folder, "law/courts.tsv")? {
        lists.add(ENGLISH, "court", &citation);
    }
    Ok(())
}

/// The titles of records that lack too much else to be rendered as they are.
fn add_titles(lists: &mut WordLists, folder: &Path) -> io::Result<()> {
    let files = [
        ("standards/iso-and-others.jsonl", ENGLISH, "standard-title"),
        ("standards/w3c.jsonl", ENGLISH, "standard-title"),
        ("software-data/aws-datasets.jsonl", ENGLISH, "dataset-title"),
        (
            "software-data/aws-tools-and-pages.jsonl",
            ENGLISH,
            "web-title",
        ),
        ("east-asian/japanese-books.jsonl", "ja", "title"),
    ];
    for (file, language, key) in files {
        for record in csl::read(&tables::read(folder, file)?)? {
            let is_software = record.item_type == ItemType::Software;
            let key = if is_software { "software-title" } else { key };
            lists.add(language, key, record.get(Field::Title).unwrap_or_default());
        }
    }
    for [title] in rows(folder, "east-asian/chinese-titles.tsv")? {
        lists.add("zh", "title", &title);
    }
    for [kind, text] in rows(folder, "catalogue-strings/strings.tsv")? {
        if kind == "korean_nonames" && text.split(' ').count() >= MIN_KOREAN_TITLE_WORDS {
            lists.add("ko", "title", &with_particles_joined(&text));
        }
    }
    Ok(())
}

/// Catalogues set the particles of Korean apart, which nobody else does.
fn with_particles_joined(title: &str) -> String {
    let mut joined = String::new();
    for word in title.split(' ') {
        if !joined.is_empty() && !KOREAN_PARTICLES.contains(&word) {
            joined.push(' ');
        }
        joined.push_str(word);
    }
    joined
}

fn add_words(lists: &mut WordLists, folder: &Path) -> io::Result<()> {
    let mut words = rows(folder, "english-words/words.tsv")?;
    words.sort_by_key(|[_, count]| std::cmp::Reverse(count.parse::<u64>().unwrap_or(0)));
    for [word, _] in words.iter().take(WORD_COUNT) {
        if word.len() >= MIN_WORD_LETTERS && word.bytes().all(|byte| byte.is_ascii_lowercase()) {
            lists.add(ENGLISH, "word", word);
            lists.add(ENGLISH, "Word", &(word[..1].to_uppercase() + &word[1..]));
        }
    }
    Ok(())
}

//! BibTeX and BibLaTeX.

use std::collections::HashMap;
use std::io::{self, Write};

use parsrec_reference::Field::*;
use parsrec_reference::text::{fold, folded_hash, mix};
use parsrec_reference::tokens::Cues;
use parsrec_reference::{ItemType, Name, Reference};

use super::Item;

const MONTHS: [&str; 12] = [
    "jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec",
];

/// Tells apart entries whose keys are equal, as those of a reference that is listed twice are.
#[derive(Default)]
pub struct Keys(HashMap<u64, u32>);

impl Keys {
    pub fn write_unique(&mut self, entry: &[u8], out: &mut impl Write) -> io::Result<()> {
        let (opening, rest) =
            entry.split_at(entry.iter().position(|&byte| byte == b',').unwrap_or(0));
        let key = opening.iter().skip_while(|&&byte| byte != b'{');
        let uses = self
            .0
            .entry(key.fold(0, |hash, &byte| mix(hash, byte.into())))
            .and_modify(|uses| *uses += 1)
            .or_insert(1);
        let suffix = if *uses > 1 {
            format!("-{uses}")
        } else {
            String::new()
        };
        [opening, suffix.as_bytes(), rest]
            .into_iter()
            .try_for_each(|part| out.write_all(part))
    }
}

/// Name, year and title word, with three characters of a hash, so that a key is the same wherever in whichever
/// list its reference stands.
fn key(reference: &Reference) -> String {
    let ascii = |text: &str| {
        fold(text)
            .chars()
            .filter(char::is_ascii)
            .take(20)
            .collect::<String>()
    };
    let name = reference
        .values()
        .iter()
        .find_map(|value| value.names().first())
        .map(|name| ascii(name.sort_name().split(' ').next().unwrap_or_default()));
    let is_telling = |word: &&str| {
        word.len() > 2 && !Cues::of(folded_hash(word)).intersects(Cues::FUNCTION_WORD)
    };
    let word = reference
        .title()
        .and_then(|title| {
            title
                .split(|character: char| !character.is_alphanumeric())
                .find(is_telling)
        })
        .map(ascii);
    let name = name
        .filter(|name| !name.is_empty())
        .unwrap_or_else(|| "ref".into());
    let hash = folded_hash(
        reference
            .raw()
            .trim_start_matches(|character: char| !character.is_alphabetic()),
    );
    format!(
        "{name}{}{}-{:03x}",
        reference
            .year()
            .map_or(String::new(), |year| year.to_string()),
        word.unwrap_or_default(),
        mix(hash, 0) >> 52
    )
}

fn escaped(text: &str) -> String {
    // BibTeX counts even escaped braces, so one without a partner gets an invisible one.
    let depths = text.chars().try_fold(0_usize, |depth, character| {
        (depth + usize::from(character == '{')).checked_sub(usize::from(character == '}'))
    });
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '{' | '}' if depths != Some(0) => {
                escaped += if character == '{' {
                    "\\{\\vphantom{\\}}"
                } else {
                    "\\vphantom{\\{}\\}"
                }
            }
            '{' | '}' | '%' | '&' | '#' | '_' | '$' => escaped.extend(['\\', character]),
            '\\' => escaped += "\\textbackslash{}",
            '~' => escaped += "\\textasciitilde{}",
            '^' => escaped += "\\textasciicircum{}",
            '<' => escaped += "\\textless{}",
            '>' => escaped += "\\textgreater{}",
            _ => escaped.push(if character.is_control() {
                ' '
            } else {
                character
            }),
        }
    }
    escaped
}

/// Links are read verbatim, so only what would end the value is changed.
fn verbatim(link: &str) -> String {
    link.replace('{', "%7B")
        .replace('}', "%7D")
        .replace('\\', "%5C")
}

fn name(name: &Name) -> String {
    let part = |text: &str| {
        if text.contains(',') || text.to_lowercase().split(' ').any(|word| word == "and") {
            format!("{{{}}}", escaped(text))
        } else {
            escaped(text)
        }
    };
    let family = match (&name.literal, &name.given) {
        (Some(literal), _) => return format!("{{{}}}", escaped(literal)),
        (None, None) => format!("{{{}}}", escaped(name.sort_name())),
        (None, Some(_)) => part(name.sort_name()),
    };
    let family = name.particle.as_deref().map_or(family.clone(), |particle| {
        format!("{} {family}", part(particle))
    });
    let given = name.given.as_deref().or(name.suffix.as_ref().map(|_| ""));
    std::iter::once(family)
        .chain(
            [name.suffix.as_deref(), given]
                .into_iter()
                .flatten()
                .map(part),
        )
        .collect::<Vec<_>>()
        .join(", ")
}

fn entry_type(reference: &Reference, is_biblatex: bool) -> &'static str {
    let is_masters = || {
        reference.text(Genre).is_some_and(|genre| {
            [
                "master", "msc", "mestrado", "maestria", "diplom", "magister",
            ]
            .iter()
            .any(|word| fold(genre).contains(word))
        })
    };
    match (reference.item_type(), is_biblatex) {
        (ItemType::JournalArticle, _) => "article",
        (ItemType::ConferencePaper, _) => "inproceedings",
        (ItemType::Chapter, _) => "incollection",
        (ItemType::Book, _) => "book",
        (ItemType::Thesis, true) => "thesis",
        (ItemType::Thesis, false) if is_masters() => "mastersthesis",
        (ItemType::Thesis, false) => "phdthesis",
        (ItemType::Report, true) => "report",
        (ItemType::Report, false) => "techreport",
        (ItemType::Webpage | ItemType::Preprint, true) => "online",
        (ItemType::Dataset, true) => "dataset",
        (ItemType::Patent, true) => "patent",
        _ => "misc",
    }
}

pub fn entry(item: &Item<'_>, is_biblatex: bool) -> String {
    entry_with(item, is_biblatex, &key(item.reference), false)
}

pub fn entry_with(item: &Item<'_>, is_biblatex: bool, key: &str, has_raw: bool) -> String {
    let (reference, kind) = (item.reference, item.reference.item_type());
    let either = |bibtex, biblatex| if is_biblatex { biblatex } else { bibtex };
    let mut entry = format!("@{}{{{key},\n", entry_type(reference, is_biblatex));
    let mut add = |name: &str, value: &str| entry += &format!("  {name} = {{{value}}},\n");
    for value in reference.values() {
        let (text, field) = (escaped(value.text()), value.field());
        match field {
            Author | Editor | Translator => add(
                field.name(),
                &value
                    .names()
                    .iter()
                    .map(name)
                    .collect::<Vec<_>>()
                    .join(" and "),
            ),
            // The second braces keep styles from changing the case.
            Title => add("title", &format!("{{{text}}}")),
            Container if kind == ItemType::JournalArticle => {
                add(either("journal", "journaltitle"), &text)
            }
            Container if matches!(kind, ItemType::Chapter | ItemType::ConferencePaper) => {
                add("booktitle", &format!("{{{text}}}"))
            }
            Container => add(either("howpublished", "booktitle"), &format!("{{{text}}}")),
            Series => add("series", &format!("{{{text}}}")),
            Date => match item.date(Date, "-") {
                Some(date) if is_biblatex => add("date", &date),
                _ => add(
                    "year",
                    &value.date().map_or(text, |date| date.year.to_string()),
                ),
            },
            Volume | Edition => add(field.name(), &text),
            Issue => add("number", &text),
            Pages => add("pages", &text.replace('-', "--")),
            Publisher if kind == ItemType::Thesis => add(
                either("school", "institution"),
                &protected_list(text, is_biblatex),
            ),
            Publisher if kind == ItemType::Report => {
                add("institution", &protected_list(text, is_biblatex))
            }
            Publisher => add("publisher", &protected_list(text, is_biblatex)),
            Place => add(
                either("address", "location"),
                &protected_list(text, is_biblatex),
            ),
            Genre => add("type", &text),
            Doi | Url => add(&field.name().to_lowercase(), &verbatim(value.text())),
            Isbn | Pmid => add(&field.name().to_lowercase(), &text),
            Arxiv => [
                ("eprint", value.text()),
                (
                    either("archiveprefix", "eprinttype"),
                    either("arXiv", "arxiv"),
                ),
            ]
            .into_iter()
            .for_each(|(name, value)| add(name, value)),
            Accessed => add("urldate", &item.date(Accessed, "-").unwrap_or(text)),
            _ => {}
        }
    }
    item.remarks()
        .iter()
        .for_each(|remarks| add("note", &escaped(remarks)));
    if has_raw {
        add("raw", &escaped(reference.raw()));
    }
    // A month is a macro, so it takes no braces.
    if let Some(month) = reference
        .get(Date)
        .and_then(|value| value.date()?.month)
        .filter(|_| !is_biblatex)
    {
        entry += &format!("  month = {},\n", MONTHS[usize::from(month) - 1]);
    }
    entry + "}\n\n"
}

/// BibLaTeX reads publishers and places as lists, and would cut "Orr and Sons" in two.
fn protected_list(text: String, is_biblatex: bool) -> String {
    if is_biblatex && text.contains(" and ") {
        format!("{{{text}}}")
    } else {
        text
    }
}

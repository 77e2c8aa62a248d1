//! A language's way of writing references, from its file in `conventions/`.

use std::sync::LazyLock;

use fastrand::Rng;
use parsrec_reference::labels::{Example, LabelSet};
use parsrec_reference::{Field, ItemType};
use rustc_hash::FxHashMap;

use super::template::{Template, Writer};
use super::{names, pick};
use crate::scheme::Draft;
use parsrec_formats::records::Record;

macro_rules! files {
    ($($language:literal),*) => { [$(($language, include_str!(concat!("../../conventions/", $language, ".txt")))),*] };
}

/// English comes first: the others fall back on it.
const FILES: [(&str, &str); 13] = files![
    "en", "de", "fr", "es", "pt", "it", "nl", "pl", "tr", "ru", "zh", "ja", "ko"
];

pub(super) const KINDS: [(&str, ItemType); 10] = [
    ("article", ItemType::JournalArticle),
    ("book", ItemType::Book),
    ("chapter", ItemType::Chapter),
    ("conference", ItemType::ConferencePaper),
    ("thesis", ItemType::Thesis),
    ("report", ItemType::Report),
    ("preprint", ItemType::Preprint),
    ("web", ItemType::Webpage),
    ("dataset", ItemType::Dataset),
    ("patent", ItemType::Patent),
];

pub(super) struct Convention {
    pub language: &'static str,
    lines: FxHashMap<&'static str, Vec<&'static str>>,
    templates: FxHashMap<&'static str, Vec<Template>>,
}

pub(super) fn all() -> &'static [Convention] {
    static ALL: LazyLock<Vec<Convention>> =
        LazyLock::new(|| FILES.into_iter().map(Convention::read).collect());
    &ALL
}

impl Convention {
    fn read((language, content): (&'static str, &'static str)) -> Convention {
        let mut lines = FxHashMap::<_, Vec<_>>::default();
        for (key, value) in content.lines().filter_map(|line| line.split_once(": ")) {
            let is_single =
                matches!(key, "names" | "editors") || KINDS.iter().any(|&(kind, _)| kind == key);
            lines.entry(key).or_default().extend(if is_single {
                vec![value]
            } else {
                value.split("; ").collect()
            });
        }
        let templates = lines
            .iter()
            .map(|(&key, values)| {
                (
                    key,
                    values.iter().map(|value| Template::parse(value)).collect(),
                )
            })
            .collect();
        Convention {
            language,
            lines,
            templates,
        }
    }

    pub fn share(&self) -> usize {
        self.lines("share")
            .first()
            .and_then(|share| share.parse().ok())
            .unwrap_or(1)
    }

    /// The language's own values of `key`, as written.
    pub fn lines(&self, key: &str) -> &[&'static str] {
        self.lines.get(key).map_or(&[], Vec::as_slice)
    }

    pub fn template(&self, key: &str, random: &mut Rng) -> &Template {
        let templates = self
            .templates
            .get(key)
            .or_else(|| all()[0].templates.get(key));
        pick(
            random,
            templates.unwrap_or_else(|| panic!("no convention has the list {key:?}")),
        )
    }

    /// An invented value from the list `key`.
    pub fn draw(&self, key: &str, random: &mut Rng) -> String {
        let mut writer = Writer::new(self, &|_| None);
        writer.write(self.template(key, random), random);
        writer.text
    }

    pub fn render(&self, record: &Record, random: &mut Rng) -> Option<Example> {
        let format = *pick(random, self.lines("names"));
        let own_format = self.lines("editors").first().copied();
        let editor_format = own_format.unwrap_or(if random.bool() {
            format
        } else {
            *pick(random, self.lines("names"))
        });
        let mut list = |people, format| names::list(people, format, random);
        let lists = [
            list(&record.authors, format),
            list(&record.editors, editor_format),
            list(&record.translators, editor_format),
        ];
        let (issued, accessed) = (
            self.date(record, random),
            self.draw("day-date", random)
                .replace("YEAR", &random.u32(2005..2026).to_string()),
        );
        let pages = record
            .get(Field::Pages)
            .map(|pages| written_pages(pages, random));
        let value = |field: Field| match field {
            Field::Author | Field::Editor | Field::Translator => lists[field as usize].clone(),
            Field::Date => Some(issued.clone()),
            Field::Accessed => Some(accessed.clone()),
            Field::Pages => pages.clone(),
            _ => record.get(field).map(str::to_owned),
        };
        let mut writer = Writer::new(self, &value);
        writer.year = record.year().unwrap_or("2001");
        writer.label_in_list(random);
        let (kind, _) = KINDS
            .into_iter()
            .find(|&(_, item_type)| item_type == record.item_type)
            .unwrap_or(KINDS[1]);
        writer
            .write(self.template(kind, random), random)
            .then_some(())?;

        let mut draft = Draft::new(writer.text.trim_end());
        writer
            .spans
            .iter()
            .for_each(|span| draft.paint(&span.bytes, span.labels));
        Some(draft.finish(LabelSet::NO_FIELD))
    }

    fn date(&self, record: &Record, random: &mut Rng) -> String {
        let year = record.year().unwrap_or("2001");
        let is_dated = matches!(
            record.item_type,
            ItemType::JournalArticle
                | ItemType::Webpage
                | ItemType::ConferencePaper
                | ItemType::Report
        );
        match random.u8(..100) {
            0..6 => format!("{year}{}", random.char('a'..='d')),
            6..16 if is_dated => self.draw("month-date", random).replace("YEAR", year),
            16..20 if is_dated => self.draw("day-date", random).replace("YEAR", year),
            _ => year.to_owned(),
        }
    }
}

fn written_pages(pages: &str, random: &mut Rng) -> String {
    let Some((first, mut last)) = pages.split_once('-') else {
        return pages.to_owned();
    };
    if random.u8(..4) == 0 && first.len() == last.len() && last.is_ascii() {
        let shared = first
            .bytes()
            .zip(last.bytes())
            .take_while(|(left, right)| left == right)
            .count();
        last = &last[shared.min(last.len().saturating_sub(1))..];
    }
    format!(
        "{first}{}{last}",
        pick(random, &["-", "-", "-", "–", "–", " - ", "--"])
    )
}

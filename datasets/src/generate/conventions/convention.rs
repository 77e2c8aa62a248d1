//! A language's way of writing references.

use std::ops::RangeInclusive;
use std::sync::LazyLock;

use parsrec_reference::{Field, ItemType};
use rustc_hash::FxHashMap;

use super::lines::{self, Line};
use super::names::NameFormat;
use super::script::Script;
use super::template::{Template, parse_field};
use crate::generate::random::Weighted;
use crate::generate::work_kinds;

/// The code of the convention that the others fall back on.
pub const ENGLISH: &str = "en";

const USUAL_ENGLISH_PERCENT: u8 = 25;
const USUAL_YEARS: RangeInclusive<u32> = 1930..=2025;

static ALL: LazyLock<Vec<Convention>> = LazyLock::new(|| {
    Convention::codes()
        .into_iter()
        .map(Convention::read)
        .collect()
});

/// How references are written in one language, and the words to invent them from.
#[derive(Default)]
pub struct Convention {
    /// Such as "de" or "zh-Hant".
    pub code: &'static str,
    /// How often it is drawn, relative to the others.
    pub share: usize,
    pub script: Script,
    /// The countries whose real names and places join its lists.
    pub countries: Vec<&'static str>,
    /// The CSL locales.
    pub locales: Vec<&'static str>,
    /// Words by which a title is recognised as in this language.
    pub marker_words: Vec<&'static str>,
    /// How often the cited work is in English.
    pub english_percent: u8,
    /// The years of a calendar of its own, if it has one.
    own_years: Option<RangeInclusive<u32>>,
    /// The digits from 0 to 9, if it has its own.
    pub digits: Vec<char>,
    kinds: Weighted<ItemType>,
    fields: FxHashMap<ItemType, Vec<FieldSource>>,
    name_formats: FxHashMap<&'static str, Weighted<NameFormat>>,
    /// The templates of each kind of work, and of each list of values.
    templates: FxHashMap<&'static str, Weighted<Template>>,
}

/// One item of a `KIND-fields` line.
pub struct FieldSource {
    pub field: Field,
    /// The key of the list to invent the value from.
    pub list: &'static str,
    /// In how many works of a hundred the field is there.
    pub percent: u8,
}

impl FieldSource {
    /// Reads "publisher-place=place 60".
    fn parse(item: &'static str) -> FieldSource {
        let Some((name, source)) = item.split_once('=') else {
            panic!("the field {item:?} of a convention names no list");
        };
        let (list, percent) = source.split_once(' ').unwrap_or((source, "100"));
        FieldSource {
            field: parse_field(name),
            list,
            percent: lines::number(percent),
        }
    }
}

impl Convention {
    /// The codes of [`Convention::all`]. Every command lists them as it starts, so this reads no
    /// template.
    pub fn codes() -> Vec<&'static str> {
        let mut codes = lines::codes();
        codes.sort_by_key(|&code| code != ENGLISH);
        codes
    }

    /// Every convention, with English first.
    pub fn all() -> &'static [Convention] {
        &ALL
    }

    pub fn english() -> &'static Convention {
        &ALL[0]
    }

    fn read(code: &'static str) -> Convention {
        let mut convention = Convention {
            code,
            share: 1,
            english_percent: USUAL_ENGLISH_PERCENT,
            ..Convention::default()
        };
        for line in lines::of(code) {
            convention.add_setting(line);
        }
        convention
    }

    fn add_setting(&mut self, line: Line) {
        let value = line.value;
        match line.key {
            "extends" => {}
            "share" => self.share = lines::number(value),
            "script" => self.script = Script::named(value),
            "countries" => self.countries.extend(lines::items(value)),
            "locale" => self.locales.extend(lines::items(value)),
            "marks" => self.marker_words.extend(lines::items(value)),
            "english-percent" => self.english_percent = lines::number(value),
            "digits" => self.digits = value.trim().chars().collect(),
            "years" => {
                let (first, last) = value.split_once('-').unwrap_or((value, value));
                self.own_years = Some(lines::number(first)..=lines::number(last));
            }
            "kinds" => {
                for item in lines::items(value) {
                    let (key, share) = lines::without_weight(item);
                    self.kinds.push(type_of(key), share);
                }
            }
            _ => self.add_list(line),
        }
    }

    fn add_list(&mut self, line: Line) {
        let Line { key, weight, value } = line;
        let plain_key = key.strip_prefix("english-").unwrap_or(key);

        if let Some(item_type) = key.strip_suffix("-fields").and_then(work_kinds::type_of) {
            let sources = lines::items(value).into_iter().map(FieldSource::parse);
            self.fields.entry(item_type).or_default().extend(sources);
        } else if plain_key == "names" || plain_key.starts_with("names-") {
            let formats = self.name_formats.entry(key).or_default();
            formats.push(NameFormat::parse(value), weight);
        } else if work_kinds::type_of(plain_key).is_some() {
            let templates = self.templates.entry(key).or_default();
            templates.push(Template::parse(value), weight);
        } else {
            let templates = self.templates.entry(key).or_default();
            for item in lines::items(value) {
                templates.push(Template::parse(item), weight);
            }
        }
    }

    pub fn is_english(&self) -> bool {
        self.code == ENGLISH
    }

    /// The range of invented years.
    pub fn years(&self) -> RangeInclusive<u32> {
        self.own_years.clone().unwrap_or(USUAL_YEARS)
    }

    /// The kinds of work that it cites, or else the English ones.
    pub fn kinds(&self) -> &Weighted<ItemType> {
        if self.kinds.items().is_empty() {
            return &Convention::english().kinds;
        }
        &self.kinds
    }

    /// The fields of a kind of work here, or else in English.
    pub fn fields_of(&self, item_type: ItemType) -> &[FieldSource] {
        let english = || Convention::english().fields.get(&item_type);
        let sources = self.fields.get(&item_type).or_else(english);
        sources.map_or(&[], Vec::as_slice)
    }

    /// Its own templates under `key`.
    pub fn templates(&self, key: &str) -> Option<&Weighted<Template>> {
        self.templates.get(key)
    }

    /// Its own formats of names under `key`.
    pub fn name_formats(&self, key: &str) -> Option<&Weighted<NameFormat>> {
        self.name_formats.get(key)
    }
}

fn type_of(key: &str) -> ItemType {
    work_kinds::type_of(key)
        .unwrap_or_else(|| panic!("a convention names the unknown kind {key:?}"))
}

//! A language's way of writing references, read from its file.

use std::sync::LazyLock;

use fastrand::Rng;
use rustc_hash::FxHashMap;

use super::names::NameFormat;
use super::template::Template;
use crate::generate::random::pick;
use crate::generate::work_kinds::WorkKind;

/// The code of the language that the others fall back on.
pub const ENGLISH: &str = "en";

/// Pairs each language's code with the content of its file.
macro_rules! files {
    ($($language:literal),*) => {
        &[$((
            $language,
            include_str!(concat!("../../../conventions/", $language, ".txt")),
        )),*]
    };
}

/// English comes first.
const FILES: &[(&str, &str)] = files![
    "en", "de", "fr", "es", "pt", "it", "nl", "pl", "tr", "ru", "zh", "ja", "ko"
];

/// How references are written in one language, and the words to invent them from.
#[derive(Default)]
pub struct Convention {
    /// The two-letter code.
    pub language: &'static str,
    /// How often the language is drawn, relative to the others.
    pub share: usize,
    pub has_latin_script: bool,
    /// The CSL locales.
    pub locales: Vec<&'static str>,
    /// Words by which a title is recognised as in this language.
    pub marker_words: Vec<&'static str>,
    pub(super) name_formats: Vec<NameFormat>,
    /// The format of editors and translators, where the language has one just for them.
    pub(super) editor_format: Option<NameFormat>,
    /// The templates of each kind of work, and of each list of values.
    templates: FxHashMap<&'static str, Vec<Template>>,
}

impl Convention {
    /// Every language, with English first.
    pub fn all() -> &'static [Convention] {
        static ALL: LazyLock<Vec<Convention>> = LazyLock::new(|| {
            FILES
                .iter()
                .map(|(language, content)| Convention::parse(language, content))
                .collect()
        });
        &ALL
    }

    /// The files are part of the program, so a malformed one is a bug, and panics.
    fn parse(language: &'static str, content: &'static str) -> Convention {
        let mut convention = Convention {
            language,
            share: 1,
            has_latin_script: true,
            ..Convention::default()
        };
        for line in content.lines() {
            if line.is_empty() || line.starts_with('#') {
                continue;
            }
            let Some((key, value)) = line.split_once(": ") else {
                panic!("a line of {language}.txt has no key: {line:?}");
            };
            convention.add(key, value);
        }
        convention
    }

    fn add(&mut self, key: &'static str, value: &'static str) {
        let items = value.split("; ");
        match key {
            "share" => self.share = value.parse().expect("a share is a number"),
            "script" => self.has_latin_script = value == "Latin",
            "locale" => self.locales.extend(items),
            "marks" => self.marker_words.extend(items),
            "names" => self.name_formats.push(NameFormat::parse(value)),
            "editors" => self.editor_format = Some(NameFormat::parse(value)),
            _ if WorkKind::is_template_key(key) => {
                let templates = self.templates.entry(key).or_default();
                templates.push(Template::parse(value));
            }
            _ => {
                let templates = self.templates.entry(key).or_default();
                templates.extend(items.map(Template::parse));
            }
        }
    }

    pub fn is_english(&self) -> bool {
        self.language == ENGLISH
    }

    /// One of the templates under `key`, or of the English ones if this language has none.
    pub(super) fn pick_template(&self, key: &str, random: &mut Rng) -> &Template {
        let english = &Convention::all()[0];
        let templates = self
            .templates
            .get(key)
            .or_else(|| english.templates.get(key))
            .unwrap_or_else(|| panic!("no convention has the list {key:?}"));
        pick(random, templates)
    }
}

//! Makes documents of labelled references.

use std::path::Path;

use fastrand::Rng;
use parsrec_formats::records::Record;
use parsrec_reference::labels::Example;
use parsrec_reference::text::mix;
use parsrec_reference::{ItemType, MAX_REFERENCE_BYTES};

use super::conventions::{Convention, Script};
use super::csl::{self, LocalisedStyle, Styles};
use super::damage::damage;
use super::pool::Pool;
use super::random::{chance, one_in, pick};
use super::splice::splice;
use super::word_lists::WordLists;
use super::write::{self, Material, Voice};
use super::{invent, work_kinds};
use crate::error::DatasetError;

/// References come in documents of this many, which share a style and a language.
pub const DOCUMENT_LENGTH: usize = 8;

/// How many documents in a hundred use a CSL style. The rest follow a language's conventions.
const CSL_PERCENT: u8 = 30;
/// The same outside the Latin script, which few styles are made for.
const OTHER_SCRIPT_CSL_PERCENT: u8 = 6;
/// One damaged reference in so many also changes its style halfway.
const SPLICED_ONE_IN: u8 = 6;

/// What to generate.
#[derive(Clone, Debug)]
pub struct GeneratorSettings {
    /// The same seed gives the same references.
    pub seed: u64,
    /// The share of references that are damaged, from 0 to 1.
    pub damage: f32,
    /// Codes from [`languages`]; all of them if empty.
    pub languages: Vec<String>,
    /// Render the records as they are, in CSL styles, and invent no value.
    pub is_faithful: bool,
}

impl Default for GeneratorSettings {
    fn default() -> GeneratorSettings {
        GeneratorSettings {
            seed: 1,
            damage: 0.25,
            languages: Vec::new(),
            is_faithful: false,
        }
    }
}

impl GeneratorSettings {
    fn includes(&self, language: &str) -> bool {
        self.languages.is_empty() || self.languages.iter().any(|code| code == language)
    }

    /// Each language as many times as its share.
    fn conventions(&self) -> Vec<&'static Convention> {
        let mut conventions = Vec::new();
        for convention in Convention::all() {
            if self.includes(convention.code) {
                conventions.extend(std::iter::repeat_n(convention, convention.share));
            }
        }
        conventions
    }
}

/// The codes of the languages that can be generated.
pub fn languages() -> impl Iterator<Item = &'static str> {
    Convention::codes().into_iter()
}

/// Renders records as labelled references.
pub struct Generator {
    settings: GeneratorSettings,
    material: Material,
    styles: Styles,
    /// Each language as many times as its share.
    conventions: Vec<&'static Convention>,
}

impl Generator {
    /// Each collection of records is drawn from about equally. `styles` is a CSL file or a folder
    /// of them, to use in place of the embedded styles.
    pub fn new(
        collections: Vec<Vec<Record>>,
        styles: Option<&Path>,
        settings: GeneratorSettings,
    ) -> Result<Generator, DatasetError> {
        let conventions = settings.conventions();
        let pool = Pool::new(collections);
        if pool.is_empty() || conventions.is_empty() {
            return Err(DatasetError::NothingToGenerate);
        }

        let styles = match styles {
            Some(path) => Styles::read(path)?,
            None => Styles::embedded(),
        };
        Ok(Generator {
            settings,
            material: Material {
                pool,
                words: WordLists::default(),
            },
            styles,
            conventions,
        })
    }

    /// A generator that needs no records: it invents every value. The other settings are the usual.
    pub fn without_records() -> Generator {
        let settings = GeneratorSettings::default();
        Generator {
            conventions: settings.conventions(),
            settings,
            material: Material {
                pool: Pool::new(Vec::new()),
                words: WordLists::default(),
            },
            styles: Styles::embedded(),
        }
    }

    /// Mixes real names, places and titles into the lists that values are invented from.
    pub fn with_words(mut self, words: WordLists) -> Generator {
        self.material.words = words;
        self
    }

    /// How many CSL styles are drawn from.
    pub fn style_count(&self) -> usize {
        self.styles.len()
    }

    /// Up to [`DOCUMENT_LENGTH`] references: one whose spans cannot be traced exactly is left out.
    /// The result depends only on the seed and `number`, so documents can be made in any order.
    pub fn document(&self, number: usize) -> Vec<Example> {
        self.list(number, DOCUMENT_LENGTH)
    }

    /// One record, undamaged, in a CSL style drawn at random.
    pub fn cite(&self, record: &Record, random: &mut Rng) -> Option<Example> {
        let convention = *pick(random, &self.conventions);
        let style = self.styles.draw(convention, random);
        csl::render(&style, record, random)
    }

    /// A document of up to `length` references.
    pub fn list(&self, number: usize, length: usize) -> Vec<Example> {
        let seed = mix(mix(self.settings.seed, number as u64), 0);
        let random = &mut Rng::with_seed(seed);

        let convention = *pick(random, &self.conventions);
        let uses_csl = self.settings.is_faithful || chance(random, csl_percent(convention));
        let style = uses_csl.then(|| self.styles.draw(convention, random));
        let style_name = style.as_ref().map_or("convention", |style| style.name);
        let document = format!("generated-{number}-{}-{style_name}", convention.code);

        let mut examples = Vec::new();
        for _ in 0..length {
            if let Some(mut example) = self.reference(convention, style.as_ref(), random)
                && example.text.len() <= MAX_REFERENCE_BYTES
            {
                example.document = document.clone();
                examples.push(example);
            }
        }
        examples
    }

    /// One reference, in `style` if there is one that suits its kind, and else by `convention`.
    fn reference(
        &self,
        convention: &'static Convention,
        style: Option<&LocalisedStyle<'_>>,
        random: &mut Rng,
    ) -> Option<Example> {
        let item_type = *convention.kinds().draw(random);
        let voice = self.voice(convention, item_type, random);
        let is_faithful = self.settings.is_faithful;
        let record = if is_faithful {
            self.material.pool.any(random).clone()
        } else {
            invent::record(voice, item_type, random)
        };
        let mut example = match style {
            Some(style) if is_faithful || work_kinds::suits_csl(item_type) => {
                csl::render(style, &record, random)?
            }
            _ => write::render(voice, &record, random)?,
        };

        if random.f32() < self.settings.damage {
            if one_in(random, SPLICED_ONE_IN)
                && let Some(tail) = write::render(voice, &record, random)
                && let Some(spliced) = splice(&example, &tail)
            {
                example = spliced;
            }
            example = damage(&example, random);
        }
        example.item_type = Some(record.item_type);
        Some(example)
    }

    /// Draws the language of a work. A kind that `convention` has no template for is English.
    fn voice(
        &self,
        convention: &'static Convention,
        item_type: ItemType,
        random: &mut Rng,
    ) -> Voice<'_> {
        let english = Convention::english();
        let has_kind = convention
            .templates(work_kinds::key_of(item_type))
            .is_some();
        let list = if has_kind { convention } else { english };
        let is_english = chance(random, list.english_percent);
        Voice {
            list,
            work: if is_english { english } else { list },
            material: &self.material,
        }
    }
}

fn csl_percent(convention: &Convention) -> u8 {
    match convention.script {
        _ if convention.locales.is_empty() => 0,
        Script::Latin => CSL_PERCENT,
        _ => OTHER_SCRIPT_CSL_PERCENT,
    }
}

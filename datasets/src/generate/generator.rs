//! Makes documents of labelled references.

use std::path::Path;

use fastrand::Rng;
use parsrec_formats::records::Record;
use parsrec_reference::MAX_REFERENCE_BYTES;
use parsrec_reference::labels::Example;
use parsrec_reference::text::mix;

use super::conventions::{self, Convention};
use super::csl::{self, LocalisedStyle, Styles};
use super::damage::damage;
use super::invent::{self, Pool};
use super::random::{one_in, pick};
use super::splice::splice;
use crate::error::DatasetError;

/// References come in documents of this many, which share a style and a language.
pub const DOCUMENT_LENGTH: usize = 8;

/// The share of documents in a CSL style. The rest follow a language's conventions.
const CSL_SHARE: f32 = 0.4;
/// One damaged reference in so many also changes its style halfway.
const SPLICED_ONE_IN: u8 = 8;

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
}

/// The codes of the languages that can be generated.
pub fn languages() -> impl Iterator<Item = &'static str> {
    Convention::all()
        .iter()
        .map(|convention| convention.language)
}

/// Renders records as labelled references.
pub struct Generator {
    settings: GeneratorSettings,
    pool: Pool,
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
        let mut conventions = Vec::new();
        for convention in Convention::all() {
            if settings.includes(convention.language) {
                conventions.extend(std::iter::repeat_n(convention, convention.share));
            }
        }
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
            pool,
            styles,
            conventions,
        })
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
        let uses_csl = self.settings.is_faithful || random.f32() < CSL_SHARE;
        let style = uses_csl.then(|| self.styles.draw(convention, random));
        let style_name = style.as_ref().map_or("convention", |style| style.name);
        let document = format!("generated-{number}-{}-{style_name}", convention.language);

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

    /// One reference, in `style` if there is one and else by `convention`.
    fn reference(
        &self,
        convention: &Convention,
        style: Option<&LocalisedStyle<'_>>,
        random: &mut Rng,
    ) -> Option<Example> {
        let record = if self.settings.is_faithful {
            self.pool.any(random).clone()
        } else {
            invent::record(&self.pool, convention, random)
        };
        let mut example = match style {
            Some(style) => csl::render(style, &record, random)?,
            None => conventions::render(convention, &record, random)?,
        };

        let is_damaged = random.f32() < self.settings.damage;
        if !is_damaged {
            return Some(example);
        }
        if one_in(random, SPLICED_ONE_IN)
            && let Some(tail) = conventions::render(convention, &record, random)
            && let Some(spliced) = splice(&example, &tail)
        {
            example = spliced;
        }
        Some(damage(&example, random))
    }
}

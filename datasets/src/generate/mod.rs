//! Generates labelled references: records rendered in CSL styles and in the conventions of thirteen languages,
//! with the damage that PDFs and typists do.

mod convention;
mod csl;
mod damage;
mod invent;
mod names;
mod pool;
mod template;

use std::path::Path;

use fastrand::Rng;
use parsrec_reference::labels::Example;
use parsrec_reference::text::mix;
use parsrec_reference::{Field, MAX_REFERENCE_BYTES};

pub use damage::damage;

use self::convention::Convention;
use self::csl::Styles;
use self::pool::Pool;
use crate::DatasetError;
use parsrec_formats::records::Record;

/// References come in documents of this many, which share a style and a language.
pub const DOCUMENT_LENGTH: usize = 8;

/// The share of documents in a CSL style. The rest follow a language's conventions.
const CSL_SHARE: f32 = 0.4;

/// What to generate.
#[derive(Clone, Debug)]
pub struct GeneratorSettings {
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

/// The codes of the languages that can be generated.
pub fn languages() -> impl Iterator<Item = &'static str> {
    convention::all()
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
    /// Each collection of records is drawn from about equally. `styles` is a CSL file or a folder of them, to
    /// use in place of the embedded styles.
    pub fn new(
        collections: Vec<Vec<Record>>,
        styles: Option<&Path>,
        settings: GeneratorSettings,
    ) -> Result<Generator, DatasetError> {
        let is_wanted = |convention: &&Convention| {
            settings.languages.is_empty()
                || settings
                    .languages
                    .iter()
                    .any(|code| code == convention.language)
        };
        let conventions: Vec<_> = convention::all()
            .iter()
            .filter(is_wanted)
            .flat_map(|convention| vec![convention; convention.share()])
            .collect();
        let pool = Pool::new(collections)
            .filter(|_| !conventions.is_empty())
            .ok_or(DatasetError::NothingToGenerate)?;
        Ok(Generator {
            pool,
            styles: Styles::load(styles)?,
            conventions,
            settings,
        })
    }

    /// How many CSL styles are drawn from.
    pub fn style_count(&self) -> usize {
        self.styles.len()
    }

    /// Up to [`DOCUMENT_LENGTH`] references: one whose spans cannot be traced exactly is left out. The result
    /// depends only on the seed and `number`, so documents can be made in any order.
    pub fn document(&self, number: usize) -> Vec<Example> {
        self.list(number, DOCUMENT_LENGTH)
    }

    /// One record, undamaged, in a CSL style drawn at random.
    pub fn cite(&self, record: &Record, random: &mut Rng) -> Option<Example> {
        let convention = *pick(random, &self.conventions);
        let style = self.styles.draw(convention, random);
        self.styles.render(&style, record, random)
    }

    /// A document of up to `length` references.
    pub fn list(&self, number: usize, length: usize) -> Vec<Example> {
        let random = &mut Rng::with_seed(mix(mix(self.settings.seed, number as u64), 0));
        let convention = *pick(random, &self.conventions);
        let style = (self.settings.is_faithful || random.f32() < CSL_SHARE)
            .then(|| self.styles.draw(convention, random));
        let document = format!(
            "generated-{number}-{}-{}",
            convention.language,
            style.as_ref().map_or("convention", |style| style.name)
        );
        let mut examples = Vec::new();
        for _ in 0..length {
            let record = match self.settings.is_faithful {
                true => self.pool.any(random).clone(),
                false => invent::record(&self.pool, convention, random),
            };
            let rendered = match &style {
                Some(style) => self.styles.render(style, &record, random),
                None => convention.render(&record, random),
            };
            let Some(mut example) = rendered else {
                continue;
            };
            if random.f32() < self.settings.damage {
                let other = (random.u8(..8) == 0)
                    .then(|| convention.render(&record, random))
                    .flatten();
                example = damage(
                    &other
                        .and_then(|other| spliced(&example, &other))
                        .unwrap_or(example),
                    random,
                );
            }
            if example.text.len() <= MAX_REFERENCE_BYTES {
                examples.push(Example {
                    document: document.clone(),
                    ..example
                });
            }
        }
        examples
    }
}

fn pick<'a, Item>(random: &mut Rng, items: &'a [Item]) -> &'a Item {
    &items[random.u32(..items.len() as u32) as usize]
}

/// One style up to the container and another from there on, as when an author pastes from two sources.
fn spliced(head: &Example, tail: &Example) -> Option<Example> {
    let (cut, resume) = (
        head.spans_of(Field::Container).next()?.start,
        tail.spans_of(Field::Container).next()?.start,
    );
    let mut spans: Vec<_> = head
        .spans
        .iter()
        .filter(|span| span.bytes.end <= cut)
        .cloned()
        .collect();
    for mut span in tail
        .spans
        .iter()
        .filter(|span| span.bytes.start >= resume)
        .cloned()
    {
        if spans.iter().any(|earlier| earlier.labels == span.labels) {
            return None;
        }
        span.bytes = span.bytes.start - resume + cut..span.bytes.end - resume + cut;
        spans.push(span);
    }
    Some(Example {
        text: format!("{}{}", &head.text[..cut], &tail.text[resume..]),
        spans,
        document: String::new(),
    })
}

#[cfg(test)]
mod tests;

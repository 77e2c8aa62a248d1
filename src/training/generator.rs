//! Renders bibliographic records as labelled references.

use std::io::{BufWriter, Write};
use std::path::PathBuf;

use parsrec_datasets::generate::{self, DOCUMENT_LENGTH, GeneratorSettings};
use parsrec_datasets::records;
use parsrec_formats::labels;
use parsrec_reference::labels::Example;
use rayon::prelude::*;

use super::corpus::data_error;
use crate::error::Error;
use crate::labels::Labels;
use crate::observer::Observer;
use crate::saving::unwritable;
use crate::task::Task;

/// The most documents that the threads make between two writes.
const MAX_DOCUMENTS_PER_ROUND: usize = 256;
/// Some documents come out short, so a round makes so many more than would be just enough.
const SPARE_DOCUMENTS: usize = 32;

/// Renders records in many styles and languages as labelled references, on rayon's threads.
///
/// ```
/// let labels = parsrec::Generator::new(["examples/catalogue.bib"]).seed(7).generate(20)?;
/// assert_eq!(labels.len(), 20);
/// # Ok::<(), parsrec::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Generator {
    records: Vec<PathBuf>,
    styles: Option<PathBuf>,
    settings: GeneratorSettings,
    observer: Observer,
}

impl Generator {
    /// Draws about equally from each file or folder of BibTeX, CSL-JSON, JATS or TEI records.
    pub fn new(records: impl IntoIterator<Item = impl Into<PathBuf>>) -> Generator {
        Generator {
            records: records.into_iter().map(Into::into).collect(),
            styles: None,
            settings: GeneratorSettings::default(),
            observer: Observer::default(),
        }
    }

    /// The same seed, records and styles give the same references.
    pub fn seed(mut self, seed: u64) -> Generator {
        self.settings.seed = seed;
        self
    }

    /// A CSL style, or a folder of them, in place of the embedded styles.
    pub fn styles(mut self, path: impl Into<PathBuf>) -> Generator {
        self.styles = Some(path.into());
        self
    }

    /// Only these languages, by codes such as `de` and `zh-Hant`.
    pub fn languages(mut self, codes: impl IntoIterator<Item = impl Into<String>>) -> Generator {
        self.settings.languages = codes.into_iter().map(Into::into).collect();
        self
    }

    /// The share of references to damage as PDFs and typists do, from 0 to 1.
    pub fn damage(mut self, share: f32) -> Generator {
        self.settings.damage = share;
        self
    }

    /// Whether to render the records as they are, in CSL styles only, and invent no values.
    pub fn faithful(mut self, is_faithful: bool) -> Generator {
        self.settings.is_faithful = is_faithful;
        self
    }

    /// Who is told of progress.
    pub fn observer(mut self, observer: Observer) -> Generator {
        self.observer = observer;
        self
    }

    /// Makes `count` references.
    ///
    /// # Errors
    /// If an option is invalid, or the records or styles cannot be read or give nothing.
    pub fn generate(&self, count: usize) -> Result<Labels, Error> {
        let mut examples = Vec::new();
        self.for_each(&self.load()?, count, |example| {
            examples.push(example);
            Ok(())
        })?;
        Ok(Labels { examples })
    }

    /// Writes `count` references in the label format, in flat memory. Returns the number of CSL
    /// styles that were drawn on.
    ///
    /// # Errors
    /// As [`Generator::generate`], or if writing fails.
    pub fn write(&self, count: usize, out: impl Write) -> Result<usize, Error> {
        let generator = self.load()?;
        let mut out = BufWriter::new(out);
        self.for_each(&generator, count, |example| {
            labels::write(&example, &mut out).map_err(|cause| unwritable(None, cause))
        })?;
        out.flush().map_err(|cause| unwritable(None, cause))?;
        Ok(generator.style_count())
    }

    fn load(&self) -> Result<generate::Generator, Error> {
        if !(0.0..=1.0).contains(&self.settings.damage) {
            return Err(Error::InvalidOption {
                option: "damage",
                problem: "must be from 0 to 1",
            });
        }
        for code in &self.settings.languages {
            if !generate::languages().any(|known| known == code) {
                return Err(Error::UnknownName {
                    kind: "language",
                    name: code.clone(),
                    available: generate::languages().collect(),
                });
            }
        }

        let collections = self.records.par_iter().map(|path| records::read(path));
        let collections = collections.collect::<Result<_, _>>().map_err(data_error)?;
        generate::Generator::new(collections, self.styles.as_deref(), self.settings.clone())
            .map_err(data_error)
    }

    fn for_each(
        &self,
        generator: &generate::Generator,
        count: usize,
        mut take: impl FnMut(Example) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let task = Task::with_steps(&self.observer, "generating", count);
        let mut missing = count;
        let mut next_document = 0;
        while missing > 0 {
            let round = MAX_DOCUMENTS_PER_ROUND.min(missing / DOCUMENT_LENGTH + SPARE_DOCUMENTS);
            let mut examples: Vec<Example> = (next_document..next_document + round)
                .into_par_iter()
                .flat_map_iter(|number| generator.document(number))
                .collect();
            if examples.is_empty() {
                let cause = "these styles render too few fields of these records to learn from";
                return Err(Error::TooLittleData(cause.to_owned()));
            }

            examples.truncate(missing);
            next_document += round;
            missing -= examples.len();
            task.advance(examples.len());
            for example in examples {
                take(example)?;
            }
        }
        Ok(())
    }
}

//! What the server and the Python package are thin covers of, so that each gives the command line's result.

use std::collections::HashMap;
use std::ffi::OsString;
use std::io::{self, Cursor};
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Instant;

use anyhow::{Context, Result, anyhow, ensure};
use clap::ValueEnum;
use parsrec_documents::read::Worker;
pub use parsrec_formats::lists::Entry;
use parsrec_formats::lists::{self, with_antecedents};
use parsrec_formats::write::{Format, Item, Style, Writer};
use parsrec_formats::{Extras, labels};
use parsrec_meta_models::{Deliberation, MetaModel};
use parsrec_reference::Choice;
use parsrec_reference::plain::Plain;
use rayon::ThreadPool;
use rayon::prelude::*;
use serde::Deserialize;
use serde_json::{Value, json};

use super::link::Linking;
use super::panel::PanelOptions;
use super::parse::output::{FormatName, csv_columns};
use super::parse::{ModeName, USUAL_ITEM_BYTES, opener};
use super::sources::SourceOptions;
use super::{Labels, documents, find, fit_meta};
use crate::recommender::BATCH;
use crate::{Builder, Finder, Input, Linker, Mode, Parser, Recommender, Reference};

/// Fewer references are parsed on the caller's thread, where they wait for no one else's batch.
const FEW: usize = 32;

/// Says how to run the command line in a new process, where the running executable is not parsrec.
pub fn set_own_command(program: OsString, arguments: Vec<OsString>) {
    let _ = documents::OWN_COMMAND.set(Worker {
        program,
        arguments: [arguments, vec!["read-pdf".into()]].concat(),
    });
}

/// The command line's options that name files and services. A request to the server can never set these.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    only: Vec<String>,
    models: Vec<PathBuf>,
    config: Option<PathBuf>,
    cache: Option<PathBuf>,
    finder: Option<PathBuf>,
    index: Option<PathBuf>,
    sources: Vec<String>,
    source_urls: Vec<String>,
    mailto: Option<String>,
}

impl Settings {
    fn panel(&self, added: Vec<Arc<dyn Parser>>) -> PanelOptions {
        let (only, models) = (self.only.clone(), self.models.clone());
        PanelOptions {
            only,
            models,
            config: self.config.clone(),
            cache: self.cache.clone(),
            added,
            leaves_signals: true,
            ..Default::default()
        }
    }

    /// Loads what they name. `added` parsers join the panel.
    pub fn engine(self, added: Vec<Arc<dyn Parser>>) -> Result<Engine> {
        let panel = self.panel(added);
        let Settings {
            index,
            sources: services,
            source_urls: addresses,
            mailto,
            finder,
            ..
        } = self;
        Engine::new(
            &panel,
            &SourceOptions {
                index,
                services,
                addresses,
                mailto,
                cross_encoder: None,
            },
            finder,
        )
    }

    /// `parsrec fit-meta`. Returns the table of what the model gains.
    pub fn fit_meta(
        &self,
        added: Vec<Arc<dyn Parser>>,
        paths: Vec<PathBuf>,
        records: Option<PathBuf>,
        output: PathBuf,
        cost: Option<f32>,
    ) -> Result<String> {
        let cost = cost.unwrap_or(MetaModel::default().cost);
        fit_meta::run(&fit_meta::Arguments {
            labels: Labels { paths, records },
            output,
            cost,
            panel: self.panel(added),
        })
    }
}

/// What one call asks for.
#[derive(Clone, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Options {
    /// As `--mode`.
    pub mode: Option<String>,
    /// As `--format`.
    pub format: Option<String>,
    /// As `--style`, but never a file.
    pub style: Option<String>,
    /// The references are one list, in which a dash repeats the authors above.
    pub list: bool,
    /// As `--find`.
    pub find: bool,
    /// As `--column`.
    pub column: Option<String>,
    /// Adds `custom.candidates`: what each parser said.
    pub explain: bool,
    /// As `--top`.
    pub top: usize,
    /// As `--enrich`.
    pub enrich: bool,
    /// Items of the label format, which replace the parse of references with the same text.
    pub corrections: Vec<Value>,
    /// Whether to link.
    #[serde(skip)]
    pub links: bool,
    /// Whether spans count characters, and not bytes.
    #[serde(skip)]
    pub counts_characters: bool,
    /// When to give up.
    #[serde(skip)]
    pub deadline: Option<Instant>,
    /// Set to give up at once.
    #[serde(skip)]
    pub is_stopped: Arc<AtomicBool>,
}

/// The work was given up at its deadline.
#[derive(Debug, thiserror::Error)]
#[error("the request took longer than its limit")]
pub struct TooSlow;

impl Options {
    fn output_format(&self) -> Result<Format> {
        if let Some(name) = &self.style {
            return Ok(Format::Styled(Arc::new(
                Style::embedded(name)
                    .with_context(|| format!("there is no style named {name:?}"))?,
            )));
        }
        Ok(named::<FormatName>("format", self.format.as_deref().unwrap_or("csl"))?.format())
    }
}

fn named<Name: ValueEnum>(what: &str, name: &str) -> Result<Name> {
    Name::from_str(name, true).map_err(|_| {
        let names: Vec<_> = Name::value_variants()
            .iter()
            .filter_map(Name::to_possible_value)
            .map(|name| name.get_name().to_owned())
            .collect();
        anyhow!(
            "there is no {what} named {name:?}; choose from {}",
            names.join(", ")
        )
    })
}

/// The parsers, the finder and the linker, loaded once.
pub struct Engine {
    builder: Builder,
    recommenders: Mutex<Vec<(Mode, Recommender)>>,
    finder: Finder,
    pub(super) linker: Option<Linker>,
}

impl Engine {
    pub(super) fn new(
        panel: &PanelOptions,
        sources: &SourceOptions,
        finder: Option<PathBuf>,
    ) -> Result<Engine> {
        let engine = Engine {
            builder: panel.load()?.builder,
            recommenders: Mutex::default(),
            finder: documents::finder(finder.as_deref())?,
            linker: sources
                .are_given()
                .then(|| sources.linker(panel.cache.as_deref()))
                .transpose()?,
        };
        engine.recommender(Mode::Field).map(|_| engine)
    }

    fn recommender(&self, mode: Mode) -> Result<Recommender> {
        let mut built = self
            .recommenders
            .lock()
            .unwrap_or_else(PoisonError::into_inner);
        if let Some((_, recommender)) = built.iter().find(|(own, _)| *own == mode) {
            return Ok(recommender.clone());
        }
        Ok(built
            .push_mut((mode, self.builder.clone().mode(mode).build()?))
            .1
            .clone())
    }

    /// The references of a document, as `find --format jsonl` gives them.
    pub fn find(&self, bytes: Vec<u8>, name: &str) -> Result<Vec<Value>> {
        let found = self
            .finder
            .find(bytes, name)
            .with_context(|| format!("cannot read {name}"))?;
        Ok(found
            .iter()
            .map(|found| find::to_json(found, &name.into()))
            .collect())
    }

    /// The references of a file, be it a list or a document. It stops after the `most`.
    pub fn entries(
        &self,
        bytes: Vec<u8>,
        name: &str,
        options: &Options,
        most: usize,
    ) -> Result<Vec<Entry>> {
        let entries = if options.find || opener::is_document(&self.finder, &bytes, name) {
            self.finder
                .find(bytes, name)
                .map(|found| documents::entries(&found, &name.into()))
                .map_err(anyhow::Error::from)
        } else {
            let entries = lists::read(
                Cursor::new(bytes),
                name,
                &lists::Options {
                    column: options.column.clone(),
                    ..lists::Options::default()
                },
            );
            entries
                .and_then(|entries| entries.take(most).collect())
                .map_err(anyhow::Error::from)
        };
        entries.with_context(|| format!("cannot read {name}"))
    }

    /// Parses, links and writes as the options say. Also gives the format that they name.
    pub fn render(
        &self,
        entries: Vec<Entry>,
        options: &Options,
        pool: &ThreadPool,
    ) -> Result<(Format, Vec<u8>)> {
        let format = match options.output_format()? {
            Format::Csv(_) => Format::Csv(csv_columns(entries.first(), false, options.links)),
            format => format,
        };
        let written = written(
            &format,
            self.map(entries, options, pool, |item| rendered(&format, item))?,
        )?;
        let plain = if matches!(format, Format::Table) {
            anstream::adapter::strip_bytes(&written).into_vec()
        } else {
            written
        };
        Ok((format, plain))
    }

    /// What `take` makes of each batch, as a CSL-JSON array. It runs while other batches are still being parsed.
    pub fn json_batches<Output: Send>(
        &self,
        entries: Vec<Entry>,
        options: &Options,
        pool: &ThreadPool,
        take: impl Fn(&[u8]) -> Output + Sync,
    ) -> Result<Vec<Output>> {
        let array = |items: Vec<_>| written(&Format::Csl, items).map(|array| take(&array));
        self.batches(
            entries,
            options,
            pool,
            |item| rendered(&Format::Csl, item),
            array,
        )?
        .into_iter()
        .collect()
    }

    /// What `finish` makes of each entry, once it is parsed and linked.
    pub(super) fn map<Output: Send>(
        &self,
        entries: Vec<Entry>,
        options: &Options,
        pool: &ThreadPool,
        finish: impl Fn(&Item<'_>) -> Output + Sync,
    ) -> Result<Vec<Output>> {
        Ok(self
            .batches(entries, options, pool, finish, |outputs| outputs)?
            .into_iter()
            .flatten()
            .collect())
    }

    fn batches<Output, Batch: Send>(
        &self,
        mut entries: Vec<Entry>,
        options: &Options,
        pool: &ThreadPool,
        finish: impl Fn(&Item<'_>) -> Output + Sync,
        gather: impl Fn(Vec<Output>) -> Batch + Sync,
    ) -> Result<Vec<Batch>> {
        if options.list {
            entries = with_antecedents(entries);
        }
        let mode = named::<ModeName>("mode", options.mode.as_deref().unwrap_or("field"))?.mode();
        let recommender = self
            .recommender(mode)?
            .for_list(entries.iter().map(|entry| entry.text.as_str()));
        ensure!(
            !options.links || self.linker.is_some(),
            "there is nothing to link to: no index and no source was given at the start"
        );
        let linker = self.linker.clone().filter(|_| options.links);
        let linking = linker.map(|linker| Linking {
            linker,
            top: options.top,
            enriches: options.enrich,
        });
        let corrected = corrected(&options.corrections)?;

        let is_online = linking.as_ref().is_some_and(Linking::is_online);
        let length = if is_online {
            1
        } else {
            entries
                .len()
                .div_ceil(4 * pool.current_num_threads())
                .clamp(FEW, BATCH)
        };
        let batch = |(number, entries): (usize, &[Entry])| {
            ensure!(
                options
                    .deadline
                    .is_none_or(|deadline| Instant::now() < deadline),
                TooSlow
            );
            ensure!(
                !options.is_stopped.load(Ordering::Relaxed),
                "it was stopped"
            );
            let parsed = (number * length + 1..)
                .zip(entries)
                .zip(recommender.parse_entries(entries));
            let outputs = parsed.map(|((position, entry), (reference, deliberation))| {
                let mut reference =
                    with_corrections(entry, &corrected, &recommender).unwrap_or(reference);
                let link = linking.as_ref().map(|linking| linking.link(&mut reference));
                let candidates = options
                    .explain
                    .then(|| candidates(&recommender, &reference, &deliberation, options));
                let extras = Extras {
                    columns: &entry.columns,
                    origin: entry.origin.as_ref(),
                    link: link.as_ref(),
                    candidates: candidates.as_ref(),
                    counts_characters: options.counts_characters,
                };
                finish(&Item {
                    reference: &reference,
                    position,
                    document: entry.document.as_deref().unwrap_or_default(),
                    extras,
                })
            });
            Ok(gather(outputs.collect()))
        };
        // Waiting for a service must not take up the pool.
        match is_online || entries.len() <= FEW {
            true => entries.chunks(length).enumerate().map(batch).collect(),
            false => pool.install(|| entries.par_chunks(length).enumerate().map(batch).collect()),
        }
    }
}

fn rendered(format: &Format, item: &Item<'_>) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(USUAL_ITEM_BYTES);
    format.render(item, &mut bytes).map(|()| bytes)
}

fn written(format: &Format, items: Vec<io::Result<Vec<u8>>>) -> Result<Vec<u8>> {
    let mut writer = Writer::new(
        format.clone(),
        Vec::with_capacity(USUAL_ITEM_BYTES * items.len()),
    )?;
    items.into_iter().try_for_each(|item| writer.push(&item?))?;
    Ok(writer.finish()?)
}

/// Each corrected reference, by its text.
fn corrected(corrections: &[Value]) -> Result<HashMap<String, Reference>> {
    let read = |(number, correction): (usize, &Value)| {
        let example = labels::read(&correction.to_string())
            .map_err(|cause| anyhow!("correction {number}: {cause}"))?;
        let (text, example) = (example.text.clone(), example.without_markup());
        let spans = crate::Field::ALL
            .iter()
            .filter_map(|&field| Some((field, example.spans_of(field).next()?)));
        let choices = spans.map(|(field, bytes)| Choice {
            field,
            bytes,
            parser: "user".into(),
            confidence: 1.0,
        });
        let input = Input::new(&example.text)?;
        let reference = Reference::assemble(&input, choices.collect())
            .with_academic(parsrec_parsers::academic::probability(&input));
        let reference = reference.with_markup(&Plain::of(&text));
        Ok((text, reference))
    };
    (1..).zip(corrections).map(read).collect()
}

/// The entry, if it was corrected or repeats the authors of one that was.
fn with_corrections(
    entry: &Entry,
    corrected: &HashMap<String, Reference>,
    recommender: &Recommender,
) -> Option<Reference> {
    let read = |text: &str| {
        corrected
            .get(text)
            .cloned()
            .unwrap_or_else(|| recommender.parse(text))
    };
    [Some(entry.text.as_str()), entry.antecedent.as_deref()]
        .into_iter()
        .flatten()
        .find(|&text| corrected.contains_key(text))?;
    let mut reference = read(&entry.text);
    entry
        .antecedent
        .iter()
        .for_each(|above| reference.repeat_names(&read(above)));
    Some(reference)
}

fn candidates(
    recommender: &Recommender,
    reference: &Reference,
    deliberation: &Deliberation,
    options: &Options,
) -> Value {
    let (raw, plain) = (reference.raw(), Plain::of(reference.raw()));
    let offset = |byte: usize| {
        if options.counts_characters {
            raw[..byte].chars().count()
        } else {
            byte
        }
    };
    let by_field = deliberation
        .candidates()
        .chunk_by(|left, right| left.field == right.field);
    let proposed = by_field
        .filter(|candidates| candidates.iter().any(|candidate| candidate.bytes.is_some()))
        .flatten();
    let described = proposed.map(|candidate| {
        let span = candidate
            .bytes
            .as_ref()
            .map(|bytes| plain.original_range(bytes));
        json!({
            "field": candidate.field,
            "parser": recommender.panel.parsers()[candidate.parser].name(),
            "probability": (f64::from(candidate.probability) * 1e4).round() / 1e4,
            "span": span.as_ref().map(|span| [offset(span.start), offset(span.end)]),
            "text": span.map(|span| &raw[span]),
        })
    });
    described.collect()
}

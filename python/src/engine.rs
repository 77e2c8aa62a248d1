//! The native half of a `Recommender`.

use std::ffi::OsString;

use parsrec::{
    Entries, Format, Item, Layout, Linker, Mode, Output, Pipeline, Reader, Source, Style,
};
use pyo3::prelude::*;
use pyo3::types::PyString;

use crate::failure::{Failure, detached};
use crate::function::Function;
use crate::settings::RecommenderSettings;

/// How to start the command line in a new process.
#[derive(FromPyObject)]
pub struct Launcher {
    pub program: OsString,
    pub arguments: Vec<OsString>,
}

/// What is wanted of links.
#[derive(Clone, Copy, FromPyObject)]
pub struct Linking {
    top: usize,
    enrich: bool,
}

#[pyclass(frozen, module = "parsrec._parsrec")]
pub struct Engine {
    reader: Reader,
    pipeline: Pipeline,
    linker: Option<Linker>,
}

#[pymethods]
impl Engine {
    #[new]
    fn new(
        py: Python<'_>,
        mode: &str,
        settings: &str,
        functions: Vec<Function>,
        threads: usize,
        launcher: Launcher,
    ) -> Result<Engine, Failure> {
        detached(py, || {
            let settings = RecommenderSettings::from_json(settings)?;
            let mode = mode.parse::<Mode>()?.select(settings.select()?)?;
            let recommender = settings.builder(functions)?.mode(mode).build()?;
            let finder = settings
                .finder()?
                .isolated_by(launcher.program, &launcher.arguments);
            Ok(Engine {
                reader: Reader::new().finder(finder),
                pipeline: Pipeline::new(recommender).threads(threads),
                linker: settings.linker()?,
            })
        })
    }

    /// The texts in a format, or in an embedded style.
    #[pyo3(signature = (texts, *, is_list, linking, format, style))]
    fn render(
        &self,
        py: Python<'_>,
        texts: Vec<Bound<'_, PyString>>,
        is_list: bool,
        linking: Option<Linking>,
        format: &str,
        style: Option<&str>,
    ) -> Result<Vec<u8>, Failure> {
        let entries = entries(&texts, is_list);
        detached(py, || {
            let mut bytes = Vec::new();
            let output = Output::new(layout(format, style)?, &mut bytes).character_spans(true);
            self.pipeline(linking)?.write(entries, [output])?;
            Ok(bytes)
        })
    }

    #[pyo3(signature = (texts, *, is_list, linking))]
    fn parse(
        &self,
        py: Python<'_>,
        texts: Vec<Bound<'_, PyString>>,
        is_list: bool,
        linking: Option<Linking>,
    ) -> Result<Vec<Py<PyAny>>, Failure> {
        self.batches(py, entries(&texts, is_list), linking)
    }

    #[pyo3(signature = (content, name, *, column, linking))]
    fn parse_file(
        &self,
        py: Python<'_>,
        content: &[u8],
        name: &str,
        column: Option<String>,
        linking: Option<Linking>,
    ) -> Result<Vec<Py<PyAny>>, Failure> {
        let mut reader = self.reader.clone();
        if let Some(column) = column {
            reader = reader.column(column);
        }
        self.batches(py, reader.read([Source::bytes(name, content)])?, linking)
    }

    /// One JSON object for each reference.
    fn find(&self, py: Python<'_>, content: &[u8], name: &str) -> Result<Vec<String>, Failure> {
        detached(py, || {
            let mut objects = Vec::new();
            self.reader
                .find([Source::bytes(name, content)], |bibliography| {
                    objects = bibliography.json_objects();
                    Ok::<(), Failure>(())
                })?;
            Ok(objects)
        })
    }
}

impl Engine {
    fn pipeline(&self, linking: Option<Linking>) -> Result<Pipeline, Failure> {
        let pipeline = self.pipeline.clone();
        let Some(Linking { top, enrich }) = linking else {
            return Ok(pipeline);
        };
        let linker = self.linker.clone().ok_or(parsrec::Error::NothingToLinkTo)?;
        Ok(pipeline.linker(linker).top(top).enrich(enrich))
    }

    /// A list of dictionaries for each batch. The calling thread makes them, with the lock, while
    /// the others parse on.
    fn batches(
        &self,
        py: Python<'_>,
        entries: Entries,
        linking: Option<Linking>,
    ) -> Result<Vec<Py<PyAny>>, Failure> {
        let pipeline = self.pipeline(linking)?;
        let loads = py.import("json")?.getattr("loads")?.unbind();
        detached(py, || {
            let mut batches = Vec::new();
            pipeline.for_each_batch(entries, json_array, |array| {
                Python::attach(|py| {
                    // Python sees Ctrl-C only on this thread.
                    py.check_signals()?;
                    batches.push(loads.call1(py, (array?.as_slice(),))?);
                    Ok::<(), Failure>(())
                })
            })?;
            Ok(batches)
        })
    }
}

fn entries(texts: &[Bound<'_, PyString>], is_list: bool) -> Entries {
    let texts = texts.iter().map(|text| text.to_string_lossy());
    if is_list {
        Entries::list(texts)
    } else {
        Entries::batch(texts)
    }
}

fn layout(format: &str, style: Option<&str>) -> Result<Layout, Failure> {
    let Some(name) = style else {
        return Ok(format.parse::<Format>().map_err(Failure::new)?.into());
    };
    let unknown = || Failure::new(format!("there is no style named {name:?}"));
    Ok(Style::embedded(name).ok_or_else(unknown)?.into())
}

fn json_array(items: Vec<Item>) -> Result<Vec<u8>, parsrec::Error> {
    let mut array = Vec::new();
    Output::new(Format::Csl, &mut array)
        .character_spans(true)
        .write_items(&items)?;
    Ok(array)
}

//! The native half of the Python package. Values cross as JSON, and `parsrec/__init__.py` gives them their types.

mod function;

use std::ffi::OsString;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::atomic::Ordering;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use parsrec::Parser;
use parsrec::front_end::{self, Entry, Options, Settings};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyString;
use rayon::{ThreadPool, ThreadPoolBuilder};

use self::function::Function;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

pyo3::create_exception!(
    parsrec,
    Error,
    PyValueError,
    "A model, an index, a document or an option cannot be used."
);

fn error(cause: impl std::fmt::Display) -> PyErr {
    Error::new_err(format!("{cause:#}"))
}

/// Works without the interpreter lock. A panic would otherwise be an exception that `except Exception` misses.
fn detached<Value: Send>(
    py: Python<'_>,
    work: impl FnOnce() -> PyResult<Value> + Send,
) -> PyResult<Value> {
    py.detach(|| {
        catch_unwind(AssertUnwindSafe(work))
            .unwrap_or_else(|_| Err(error("parsrec failed inside; please report it")))
    })
}

/// Python sees Ctrl-C only on the calling thread, so that one watches while another works.
fn until_interrupted<Value: Send>(
    options: &Options,
    work: impl FnOnce() -> PyResult<Value> + Send,
) -> PyResult<Value> {
    std::thread::scope(|scope| {
        let (sender, receiver) = mpsc::channel();
        scope.spawn(move || _ = sender.send(work()));
        loop {
            match receiver.recv_timeout(Duration::from_millis(100)) {
                Err(RecvTimeoutError::Timeout) => Python::attach(|py| py.check_signals())
                    .inspect_err(|_| options.is_stopped.store(true, Ordering::Relaxed))?,
                result => return result.map_err(error)?,
            }
        }
    })
}

/// This process's pool of that size. A forked child has its parent's pools, but none of their threads.
fn pool(threads: usize) -> PyResult<&'static ThreadPool> {
    static POOLS: Mutex<Vec<((u32, usize), &ThreadPool)>> = Mutex::new(Vec::new());
    let (mut pools, key) = (
        POOLS.lock().unwrap_or_else(PoisonError::into_inner),
        (std::process::id(), threads.min(1024)),
    );
    if let Some((_, pool)) = pools.iter().find(|(own, _)| *own == key) {
        return Ok(pool);
    }
    let pool = ThreadPoolBuilder::new()
        .num_threads(key.1)
        .build()
        .map_err(error)?;
    Ok(pools.push_mut((key, Box::leak(Box::new(pool)))).1)
}

fn parsers(functions: Vec<(String, Py<PyAny>)>) -> Vec<Arc<dyn Parser>> {
    functions
        .into_iter()
        .map(|(name, call)| Arc::new(Function { name, call }) as _)
        .collect()
}

#[pyclass(frozen, module = "parsrec._parsrec")]
struct Engine {
    engine: front_end::Engine,
    threads: usize,
}

fn options(json: &str, links: bool) -> PyResult<Options> {
    Ok(Options {
        links,
        counts_characters: true,
        ..serde_json::from_str(json).map_err(error)?
    })
}

fn entries(texts: Vec<Bound<'_, PyString>>) -> Vec<Entry> {
    (1..)
        .zip(texts)
        .map(|(number, text)| Entry::new(text.to_string_lossy().into_owned(), number))
        .collect()
}

impl Engine {
    /// A list of dictionaries for each batch. One thread makes them, with the lock, while the others parse on.
    fn items(
        &self,
        py: Python<'_>,
        entries: Vec<Entry>,
        options: &Options,
    ) -> PyResult<Vec<Py<PyAny>>> {
        let (pool, loads) = (
            pool(self.threads)?,
            py.import("json")?.getattr("loads")?.unbind(),
        );
        let take = |array: &[u8]| Python::attach(|py| loads.call1(py, (array,)));
        let is_long = entries.len() > if options.links { 10 } else { 1000 };
        let work = || {
            self.engine
                .json_batches(entries, options, pool, take)
                .map_err(error)?
                .into_iter()
                .collect()
        };
        detached(py, || {
            if is_long {
                until_interrupted(options, work)
            } else {
                work()
            }
        })
    }
}

#[pymethods]
impl Engine {
    #[new]
    fn new(
        py: Python<'_>,
        settings: &str,
        functions: Vec<(String, Py<PyAny>)>,
        threads: usize,
    ) -> PyResult<Engine> {
        let settings: Settings = serde_json::from_str(settings).map_err(error)?;
        Ok(Engine {
            engine: detached(py, || settings.engine(parsers(functions)).map_err(error))?,
            threads,
        })
    }

    fn render(
        &self,
        py: Python<'_>,
        texts: Vec<Bound<'_, PyString>>,
        json: &str,
        links: bool,
    ) -> PyResult<Vec<u8>> {
        let (entries, options, pool) = (entries(texts), options(json, links)?, pool(self.threads)?);
        detached(py, || {
            self.engine
                .render(entries, &options, pool)
                .map(|(_, bytes)| bytes)
                .map_err(error)
        })
    }

    fn parse(
        &self,
        py: Python<'_>,
        texts: Vec<Bound<'_, PyString>>,
        json: &str,
        links: bool,
    ) -> PyResult<Vec<Py<PyAny>>> {
        self.items(py, entries(texts), &options(json, links)?)
    }

    fn parse_file(
        &self,
        py: Python<'_>,
        content: &[u8],
        name: &str,
        json: &str,
        links: bool,
    ) -> PyResult<Vec<Py<PyAny>>> {
        let options = options(json, links)?;
        let entries = detached(py, || {
            self.engine
                .entries(content.to_vec(), name, &options, usize::MAX)
                .map_err(error)
        })?;
        self.items(py, entries, &options)
    }

    fn find(&self, py: Python<'_>, content: &[u8], name: &str) -> PyResult<String> {
        detached(py, || {
            Ok(
                serde_json::Value::from(self.engine.find(content.to_vec(), name).map_err(error)?)
                    .to_string(),
            )
        })
    }
}

#[pyfunction]
fn fit_meta(
    py: Python<'_>,
    settings: &str,
    functions: Vec<(String, Py<PyAny>)>,
    labels: Vec<PathBuf>,
    records: Option<PathBuf>,
    output: PathBuf,
    cost: Option<f32>,
) -> PyResult<String> {
    let (settings, pool): (Settings, _) =
        (serde_json::from_str(settings).map_err(error)?, pool(0)?);
    detached(py, || {
        pool.install(|| {
            settings
                .fit_meta(parsers(functions), labels, records, output, cost)
                .map_err(error)
        })
    })
}

#[pyfunction]
fn set_own_command(program: OsString, arguments: Vec<OsString>) {
    front_end::set_own_command(program, arguments);
}

#[pyfunction]
fn run_command_line(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    py.detach(|| parsrec::run_command_line(arguments))
}

#[pymodule]
mod _parsrec {
    use pyo3::prelude::*;

    #[pymodule_export]
    use super::{Engine, Error, fit_meta, run_command_line, set_own_command};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pymodule_init]
    fn add_fields(module: &Bound<'_, PyModule>) -> PyResult<()> {
        module.add(
            "FIELDS",
            parsrec::Field::ALL
                .iter()
                .map(|field| field.name())
                .collect::<Vec<_>>(),
        )
    }
}

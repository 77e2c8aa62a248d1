//! The native half of the Python package, over the public library. Results cross as JSON, and the
//! Python half gives them their types.

mod engine;
mod failure;
mod function;
mod settings;

use std::ffi::OsString;
use std::path::PathBuf;

use parsrec::{Labels, MetaTrainer};
use pyo3::prelude::*;
use rayon::ThreadPoolBuilder;

use self::engine::Launcher;
use self::failure::{Failure, detached};
use self::function::Function;
use self::settings::RecommenderSettings;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Writes the model, and returns the table of what it gains.
#[pyfunction]
fn fit_meta(
    py: Python<'_>,
    settings: &str,
    functions: Vec<Function>,
    labels: Vec<PathBuf>,
    records: Option<PathBuf>,
    output: PathBuf,
    cost: Option<f32>,
) -> Result<String, Failure> {
    detached(py, || {
        let builder = RecommenderSettings::from_json(settings)?.builder(functions)?;
        let mut trainer = MetaTrainer::new(builder);
        if let Some(cost) = cost {
            trainer = trainer.cost(cost);
        }
        parsrec::check_output(&output, labels.iter().chain(&records))?;

        // Not rayon's global pool, which has no threads in a forked child.
        let pool = ThreadPoolBuilder::new().build().map_err(Failure::new)?;
        pool.install(|| {
            let fitted = trainer.fit(&read_labels(&labels, records)?)?;
            fitted.model.save(&output)?;
            Ok(fitted.comparison.to_string())
        })
    })
}

fn read_labels(paths: &[PathBuf], records: Option<PathBuf>) -> Result<Labels, Failure> {
    match (records, paths) {
        (None, paths) => Ok(Labels::read(paths)?),
        (Some(records), [references]) => Ok(Labels::from_records(references, records)?),
        (Some(_), _) => Err(Failure::new("records goes with one file of references")),
    }
}

#[pyfunction]
fn run_command_line(py: Python<'_>, launcher: Launcher, arguments: Vec<OsString>) -> u8 {
    py.detach(|| parsrec::run_command_line_in(launcher.program, launcher.arguments, arguments))
}

#[pymodule]
mod _parsrec {
    use pyo3::prelude::*;

    #[pymodule_export]
    use super::{engine::Engine, failure::Error, fit_meta, run_command_line};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pymodule_init]
    fn add_fields(module: &Bound<'_, PyModule>) -> PyResult<()> {
        let names: Vec<&str> = parsrec::Field::ALL
            .iter()
            .map(|field| field.name())
            .collect();
        module.add("FIELDS", names)
    }
}

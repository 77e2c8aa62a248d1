//! From the library's errors and panics to Python's exceptions.

use std::fmt::Display;
use std::panic::{AssertUnwindSafe, catch_unwind};

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

pyo3::create_exception!(
    parsrec,
    Error,
    PyValueError,
    "A model, an index, a document or an option cannot be used."
);

/// An exception on its way to Python.
pub struct Failure(PyErr);

impl Failure {
    pub fn new(cause: impl Display) -> Failure {
        Failure(Error::new_err(cause.to_string()))
    }
}

impl From<parsrec::Error> for Failure {
    fn from(error: parsrec::Error) -> Failure {
        Failure::new(error)
    }
}

impl From<PyErr> for Failure {
    fn from(exception: PyErr) -> Failure {
        Failure(exception)
    }
}

impl From<Failure> for PyErr {
    fn from(failure: Failure) -> PyErr {
        failure.0
    }
}

/// Works without the interpreter lock. A panic would otherwise be an exception that
/// `except Exception` misses.
pub fn detached<Value: Send>(
    py: Python<'_>,
    work: impl FnOnce() -> Result<Value, Failure> + Send,
) -> Result<Value, Failure> {
    py.detach(|| {
        let outcome = catch_unwind(AssertUnwindSafe(work));
        outcome.unwrap_or_else(|_| Err(Failure::new("parsrec failed inside; please report it")))
    })
}

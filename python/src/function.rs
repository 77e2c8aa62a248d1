//! A Python function as a parser in the panel.

use parsrec::{Field, Input, Labelling, ParseError, Parser};
use pyo3::exceptions::PyKeyboardInterrupt;
use pyo3::prelude::*;

/// A function gives no confidence of its own, so each of its spans gets this one.
const CONFIDENCE: f32 = 0.9;

/// A parser's name, and the function that `parsrec/_functions.py` made of the user's.
#[derive(FromPyObject)]
pub struct Function {
    name: String,
    /// Takes a list of texts. For each it gives the spans, or `None` if it failed.
    call: Py<PyAny>,
}

#[derive(FromPyObject)]
struct Span {
    field: String,
    start: usize,
    end: usize,
}

impl Parser for Function {
    fn name(&self) -> &str {
        &self.name
    }

    fn parse_batch(&self, inputs: &[&Input<'_>]) -> Vec<Result<Labelling, ParseError>> {
        let texts: Vec<&str> = inputs.iter().map(|input| input.text()).collect();
        Python::attach(|py| match self.ask(py, texts) {
            Ok(answers) => answers.into_iter().map(labelling).collect(),
            Err(cause) => {
                // Python would lose an interrupt that arrives while it words the exception.
                let failure = ParseError::Failed(cause.to_string());
                // Ctrl-C is not the parser's failure, so it is raised again once the call returns.
                if cause.is_instance_of::<PyKeyboardInterrupt>(py) {
                    let _ = interrupt_main_thread(py);
                }
                vec![Err(failure); inputs.len()]
            }
        })
    }
}

impl Function {
    fn ask(&self, py: Python<'_>, texts: Vec<&str>) -> PyResult<Vec<Option<Vec<Span>>>> {
        self.call.call1(py, (texts,))?.extract(py)
    }
}

fn interrupt_main_thread(py: Python<'_>) -> PyResult<()> {
    py.import("_thread")?.call_method0("interrupt_main")?;
    Ok(())
}

fn labelling(spans: Option<Vec<Span>>) -> Result<Labelling, ParseError> {
    let spans =
        spans.ok_or_else(|| ParseError::Failed("the function raised an exception".into()))?;
    let mut labelling = Labelling::new();
    for span in spans {
        if let Some(field) = Field::from_name(&span.field) {
            labelling.set(field, span.start..span.end, CONFIDENCE);
        }
    }
    Ok(labelling)
}

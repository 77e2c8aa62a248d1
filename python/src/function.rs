//! A Python function as a parser in the panel.

use parsrec::{Field, Input, Labelling, ParseError, Parser};
use pyo3::exceptions::PyKeyboardInterrupt;
use pyo3::prelude::*;

/// `call` takes a list of texts. For each it gives the fields' names with their bytes, or `None` if it failed.
pub struct Function {
    pub name: String,
    pub call: Py<PyAny>,
}

type Spans = Vec<(String, usize, usize)>;

impl Parser for Function {
    fn name(&self) -> &str {
        &self.name
    }

    fn parse_batch(&self, inputs: &[&Input<'_>]) -> Vec<Result<Labelling, ParseError>> {
        let texts: Vec<&str> = inputs.iter().map(|input| input.text()).collect();
        let answers = Python::attach(|py| {
            self.call
                .call1(py, (texts,))?
                .extract::<Vec<Option<Spans>>>(py)
        });
        let labelling = |spans: Option<Spans>| {
            let mut labelling = Labelling::new();
            for (name, start, end) in spans
                .ok_or_else(|| ParseError::Failed("the function raised an exception".into()))?
            {
                let field = Field::ALL.iter().find(|field| field.name() == name);
                field
                    .into_iter()
                    .for_each(|&field| labelling.set(field, start..end, 0.9));
            }
            Ok(labelling)
        };
        match answers {
            Ok(answers) => answers.into_iter().map(labelling).collect(),
            Err(cause) => {
                let failure = ParseError::Failed(cause.to_string());
                // Ctrl-C is not the parser's failure, so it is raised again once the call returns.
                Python::attach(|py| {
                    if cause.is_instance_of::<PyKeyboardInterrupt>(py) {
                        let _ = py
                            .import("_thread")
                            .and_then(|thread| thread.call_method0("interrupt_main"));
                    }
                });
                vec![Err(failure); inputs.len()]
            }
        }
    }
}

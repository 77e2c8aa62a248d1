//! Programs and services as parsers in the panel.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use parsrec_adapters::Adapter;
use parsrec_reference::{Input, Labelling, ParseError, Parser};

use crate::error::Error;
use crate::observer::{Event, Observer};

/// A tool such as GROBID or AnyStyle, or any program, as a [`Parser`]. It is cheap to clone.
///
/// ```
/// use parsrec::{ExternalParser, Observer, Recommender};
///
/// # let folder = tempfile::tempdir()?;
/// # let config = folder.path().join("panel.toml");
/// std::fs::write(&config, "[parsers.grobid]\nurl = \"http://localhost:8070\"\n")?;
/// let mut builder = Recommender::builder();
/// for parser in ExternalParser::load(&config, None, &Observer::default())? {
///     builder = builder.parser(parser);
/// }
/// assert!(builder.build()?.parser_names().any(|name| name == "grobid"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct ExternalParser {
    adapter: Arc<Adapter>,
}

impl ExternalParser {
    /// The parsers that a TOML file declares. With a `cache` folder, none is asked about a
    /// reference twice. The observer is warned when one fails.
    ///
    /// # Errors
    /// If the file cannot be read, is faulty or declares no parser, or the cache cannot be used.
    pub fn load(
        config: impl AsRef<Path>,
        cache: Option<&Path>,
        observer: &Observer,
    ) -> Result<Vec<ExternalParser>, Error> {
        let declared = parsrec_adapters::load_config(config.as_ref()).map_err(bad_config)?;
        let mut parsers = Vec::new();
        for settings in declared {
            let observer = observer.clone();
            let warn = Arc::new(move |message: &str| observer.send(Event::Warning(message)));
            let adapter = Adapter::new(settings, cache, warn).map_err(bad_config)?;
            parsers.push(ExternalParser {
                adapter: Arc::new(adapter),
            });
        }
        Ok(parsers)
    }

    /// Asks the tool about one reference, to see whether it answers.
    ///
    /// # Errors
    /// If it does not.
    pub fn probe(&self) -> Result<(), Error> {
        let answer = self.adapter.check();
        answer.map_err(|cause| Error::ExternalParser(cause.to_string()))
    }

    /// From now on, SIGINT and SIGTERM end the tools' programs and then this process. It is for a
    /// command that has no signal handling of its own.
    pub fn stop_all_on_signal() {
        parsrec_adapters::stop_children_on_signal();
    }
}

fn bad_config(cause: impl ToString) -> Error {
    Error::BadConfig(cause.to_string())
}

impl Parser for ExternalParser {
    fn name(&self) -> &str {
        self.adapter.name()
    }

    fn description(&self) -> &str {
        self.adapter.description()
    }

    fn parse_batch(&self, inputs: &[&Input<'_>]) -> Vec<Result<Labelling, ParseError>> {
        self.adapter.parse_batch(inputs)
    }

    fn microseconds(&self) -> Option<f32> {
        self.adapter.microseconds()
    }
}

impl fmt::Debug for ExternalParser {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_tuple("ExternalParser")
            .field(&self.name())
            .finish()
    }
}

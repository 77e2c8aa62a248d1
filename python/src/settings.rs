//! The arguments of a `Recommender` and of `fit_meta`, as the library's builders.

use std::io::{self, Write};
use std::path::PathBuf;

use parsrec::{
    Builder, Event, ExternalParser, Finder, Linker, Model, Observer, Recommender, Select, Service,
};
use serde::Deserialize;

use crate::failure::Failure;
use crate::function::Function;

/// They cross as JSON, which is also how a recommender is pickled.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct RecommenderSettings {
    select: Option<String>,
    only: Vec<String>,
    models: Vec<PathBuf>,
    config: Option<PathBuf>,
    cache: Option<PathBuf>,
    finder: Option<PathBuf>,
    index: Option<PathBuf>,
    sources: Vec<String>,
    /// Each is `NAME=URL`.
    source_urls: Vec<String>,
    mailto: Option<String>,
}

impl RecommenderSettings {
    pub fn from_json(json: &str) -> Result<RecommenderSettings, Failure> {
        serde_json::from_str(json).map_err(Failure::new)
    }

    pub fn select(&self) -> Result<Select, Failure> {
        let select = self.select.as_deref().map(str::parse).transpose()?;
        Ok(select.unwrap_or_default())
    }

    pub fn builder(&self, functions: Vec<Function>) -> Result<Builder, Failure> {
        let mut builder = Recommender::builder().only(&self.only).observer(observer());
        for path in &self.models {
            builder = builder.model(Model::load(path)?);
        }
        if let Some(config) = &self.config {
            for parser in ExternalParser::load(config, self.cache.as_deref(), &observer())? {
                builder = builder.parser(parser);
            }
        }
        for function in functions {
            builder = builder.parser(function);
        }
        Ok(builder)
    }

    pub fn finder(&self) -> Result<Finder, Failure> {
        Ok(match &self.finder {
            Some(path) => Finder::load(path)?,
            None => Finder::new(),
        })
    }

    /// `None` with neither an index nor a source.
    pub fn linker(&self) -> Result<Option<Linker>, Failure> {
        if self.index.is_none() && self.sources.is_empty() {
            return Ok(None);
        }
        let mut builder = Linker::builder().observer(observer());
        if let Some(folder) = &self.index {
            builder = builder.index(folder);
        }
        for name in &self.sources {
            builder = builder.service(name.parse().map_err(Failure::new)?);
        }
        for address in &self.source_urls {
            let expected = || Failure::new("each key of source_urls must be one of the sources");
            let (service, url) = self.split_address(address).ok_or_else(expected)?;
            builder = builder.address(service, url);
        }
        if let Some(email) = &self.mailto {
            builder = builder.mailto(email);
        }
        if let Some(folder) = &self.cache {
            builder = builder.cache(folder);
        }
        Ok(Some(builder.build()?))
    }

    fn split_address<'a>(&self, address: &'a str) -> Option<(Service, &'a str)> {
        let (name, url) = address.split_once('=')?;
        let is_source = self
            .sources
            .iter()
            .any(|source| source.eq_ignore_ascii_case(name));
        is_source.then_some((name.parse().ok()?, url))
    }
}

/// Writes notes and warnings to standard error, from any thread and without the interpreter lock.
fn observer() -> Observer {
    Observer::new(|event| {
        let (kind, message) = match event {
            Event::Note(message) => ("note", message),
            Event::Warning(message) => ("warning", message),
            _ => return,
        };
        // The message may quote a tool's output, which must not steer the terminal.
        let _ = writeln!(
            io::stderr(),
            "{kind}: {}",
            message.replace(char::is_control, " ")
        );
    })
}

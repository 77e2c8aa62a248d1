//! The models that the server loaded at its start, and the reader and pipeline for one request.

use std::collections::HashMap;
use std::sync::{Mutex, PoisonError};
use std::time::Instant;

use crate::builder::Builder;
use crate::error::Error;
use crate::finder::Finder;
use crate::linking::linker::Linker;
use crate::mode::Mode;
use crate::pipeline::run::Pipeline;
use crate::reading::reader::Reader;
use crate::recommender::Recommender;

pub struct Engine {
    builder: Builder,
    /// Each is built at the first request for its mode.
    recommenders: Mutex<HashMap<Mode, Recommender>>,
    finder: Finder,
    linker: Option<Linker>,
    threads: usize,
}

impl Engine {
    pub fn new(
        builder: Builder,
        finder: Finder,
        linker: Option<Linker>,
        threads: usize,
    ) -> Result<Engine, Error> {
        let engine = Engine {
            builder,
            recommenders: Mutex::default(),
            finder,
            linker,
            threads,
        };
        // A faulty panel stops the start, and not each request.
        engine.recommender(Mode::default())?;
        Ok(engine)
    }

    pub fn reader(&self) -> Reader {
        Reader::new().finder(self.finder.clone())
    }

    pub fn pipeline(&self, mode: Mode, deadline: Instant) -> Result<Pipeline, Error> {
        let pipeline = Pipeline::new(self.recommender(mode)?);
        Ok(pipeline.threads(self.threads).deadline(deadline))
    }

    pub fn linker(&self) -> Option<Linker> {
        self.linker.clone()
    }

    fn recommender(&self, mode: Mode) -> Result<Recommender, Error> {
        let mut built = self
            .recommenders
            .lock()
            .unwrap_or_else(PoisonError::into_inner);
        if let Some(recommender) = built.get(&mode) {
            return Ok(recommender.clone());
        }
        let recommender = self.builder.clone().mode(mode).build()?;
        built.insert(mode, recommender.clone());
        Ok(recommender)
    }
}

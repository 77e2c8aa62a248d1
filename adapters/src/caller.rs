//! Batches, bounds, times out, retries and caches the calls to one tool.

use std::path::Path;
use std::sync::{Arc, Once};
use std::time::Instant;

use futures_util::future::{BoxFuture, join_all};
use tokio::sync::Semaphore;
use tokio::time::{sleep, timeout};

use crate::cache::{Answer, Cache};
use crate::error::ConfigError;
use crate::failure::Failure;
use crate::patience::Patience;
use crate::settings::AdapterSettings;
use crate::{http, protocols};

/// Is given a warning when a tool fails, but only the first time.
pub type Warn = Arc<dyn Fn(&str) + Send + Sync>;

/// What all calls to one tool share.
pub struct Caller {
    pub settings: AdapterSettings,
    client: http::Client,
    /// One for each call that may run at once.
    permits: Semaphore,
    patience: Patience,
    cache: Option<Cache>,
    warn: Warn,
    warned: Once,
}

impl Caller {
    pub fn new(
        settings: AdapterSettings,
        cache_folder: Option<&Path>,
        warn: Warn,
    ) -> Result<Caller, ConfigError> {
        let open_cache = |folder: &Path| {
            Cache::open(folder, &settings).map_err(|cause| ConfigError::Cache {
                path: folder.to_owned(),
                cause,
            })
        };
        let cache = cache_folder.map(open_cache).transpose()?;
        let client = http::Client::new(&settings).map_err(|cause| ConfigError::Setup {
            name: settings.name.clone(),
            cause: cause.to_string(),
        })?;
        Ok(Caller {
            permits: Semaphore::new(settings.concurrency),
            settings,
            client,
            patience: Patience::default(),
            cache,
            warn,
            warned: Once::new(),
        })
    }

    /// The answer that the tool gave earlier, if there is a cache.
    pub fn cached(&self, reference: &str) -> Option<Answer> {
        self.cache.as_ref()?.get(reference)
    }

    /// Asks the tool in batches. There is one result for each reference, in order.
    pub async fn ask(&self, references: &[String]) -> Vec<Result<Answer, Failure>> {
        let batches = references.chunks(self.settings.batch);
        let results = join_all(batches.map(|batch| self.ask_batch(batch))).await;
        results.concat()
    }

    /// A batch that breaks the tool is halved, so that one bad reference costs only itself.
    fn ask_batch<'a>(&'a self, batch: &'a [String]) -> BoxFuture<'a, Vec<Result<Answer, Failure>>> {
        Box::pin(async move {
            match self.call_until_not_busy(batch).await {
                Ok(answers) => {
                    self.remember(batch, &answers);
                    answers.into_iter().map(Ok).collect()
                }
                Err(Failure::Broken(_)) if batch.len() > 1 && self.patience.remains() => {
                    let (front, back) = batch.split_at(batch.len() / 2);
                    let mut results = self.ask_batch(front).await;
                    results.extend(self.ask_batch(back).await);
                    results
                }
                Err(failure) => {
                    self.warn_of_failure(&failure);
                    vec![Err(failure); batch.len()]
                }
            }
        })
    }

    async fn call_until_not_busy(&self, batch: &[String]) -> Result<Vec<Answer>, Failure> {
        loop {
            match self.call_once(batch).await {
                Err(Failure::Busy(pause)) if self.patience.remains() => sleep(pause).await,
                outcome => return outcome,
            }
        }
    }

    /// One call within the limits on time and concurrency, with no cache and no second try.
    pub async fn call_once(&self, batch: &[String]) -> Result<Vec<Answer>, Failure> {
        let _permit = self.permits.acquire().await;
        self.patience.check()?;

        let started = Instant::now();
        let limit = self.settings.timeout;
        let call = protocols::call(&self.settings, &self.client, batch);
        let outcome = timeout(limit, call).await;
        let outcome = outcome.unwrap_or(Err(Failure::TimedOut(limit)));
        match &outcome {
            Ok(_) => self.patience.note_answer(),
            Err(failure) => self.patience.note_failure(failure),
        }

        let microseconds = started.elapsed().as_secs_f32() * 1e6 / batch.len() as f32;
        let answers = outcome?.into_iter().map(|record| Answer {
            record,
            microseconds,
        });
        Ok(answers.collect())
    }

    fn remember(&self, batch: &[String], answers: &[Answer]) {
        if let Some(cache) = &self.cache
            && let Err(cause) = cache.add(batch, answers)
        {
            self.warn_once(&format!("cannot write its cache: {cause}"));
        }
    }

    fn warn_of_failure(&self, failure: &Failure) {
        let mut message = failure.to_string();
        if matches!(failure, Failure::Unavailable(_)) {
            message += &format!(" ({})", self.settings.kind.advice());
        }
        self.warn_once(&format!("{message}; other parsers fill in where it fails"));
    }

    fn warn_once(&self, message: &str) {
        let warning = format!("the parser {}: {message}", self.settings.name);
        self.warned.call_once(|| (self.warn)(&warning));
    }
}

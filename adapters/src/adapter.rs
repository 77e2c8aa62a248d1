//! Batches, bounds, times out, retries and caches the calls to one tool.

use std::collections::{HashMap, HashSet};
use std::path::Path;
use std::sync::{Arc, LazyLock, Mutex, Once};
use std::time::Instant;

use futures_util::future::{BoxFuture, join_all};
use parsrec_reference::{Input, Labelling, ParseError, Parser};
use tokio::runtime::Runtime;
use tokio::sync::Semaphore;

use crate::cache::{Answer, Cache};
use crate::failure::{Failure, Patience};
use crate::{AdapterSettings, ConfigError, http, tools};

/// Tools give no confidence of their own. The meta-models learn what each is worth.
const CONFIDENCE: f32 = 0.8;

const PROBE: &str = "Orr K, Ito M. Deep moats. J Earthworks. 1999;4(2):31-49.";

/// Told, once for a tool, that it has failed.
pub type Warn = Arc<dyn Fn(&str) + Send + Sync>;

pub(crate) fn runtime() -> &'static Runtime {
    static RUNTIME: LazyLock<Runtime> = LazyLock::new(|| {
        tokio::runtime::Builder::new_multi_thread()
            .worker_threads(2)
            .enable_all()
            .build()
            .expect("threads can be started")
    });
    &RUNTIME
}

/// Runs `work` on the shared runtime, from any thread, even one that runs another runtime.
fn wait_for<Output: Send + 'static>(
    work: impl Future<Output = Output> + Send + 'static,
) -> Option<Output> {
    let (sender, receiver) = std::sync::mpsc::channel();
    runtime().spawn(async move { sender.send(work.await).is_ok() });
    receiver.recv().ok()
}

/// An external tool, as a parser.
pub struct Adapter(Arc<Tool>);

struct Tool {
    settings: AdapterSettings,
    client: http::Client,
    places: Semaphore,
    patience: Patience,
    cache: Option<Cache>,
    warn: Warn,
    warned: Once,
    /// The answers given, and the microseconds that they first took.
    account: Mutex<(usize, f64)>,
}

impl Adapter {
    /// Nothing is called yet. With `cache`, a folder, no reference is asked about twice.
    pub fn new(
        settings: AdapterSettings,
        cache: Option<&Path>,
        warn: Warn,
    ) -> Result<Adapter, ConfigError> {
        let cache = cache
            .map(|path| {
                Cache::open(path, &settings).map_err(|cause| ConfigError::Cache {
                    path: path.to_owned(),
                    cause,
                })
            })
            .transpose()?;
        let client = http::Client::new(&settings).map_err(|cause| ConfigError::Setup {
            name: settings.name.clone(),
            cause: cause.to_string(),
        })?;
        let places = Semaphore::new(settings.concurrency);
        Ok(Adapter(Arc::new(Tool {
            settings,
            client,
            places,
            patience: Patience::default(),
            cache,
            warn,
            warned: Once::new(),
            account: Mutex::default(),
        })))
    }

    /// Asks the tool about one invented reference. The error says why it failed, and how to install or start it.
    pub fn probe(&self) -> Result<(), String> {
        let tool = self.0.clone();
        match wait_for(async move { tool.attempt(&[PROBE.to_owned()]).await }) {
            Some(Err(Failure::Busy(_)) | Ok(_)) | None => Ok(()),
            Some(Err(failure)) => Err(format!("{failure}; {}", self.0.settings.kind.advice())),
        }
    }
}

impl Tool {
    async fn attempt(&self, references: &[String]) -> Result<Vec<Answer>, Failure> {
        let _place = self.places.acquire().await;
        self.patience.check()?;
        let started = Instant::now();
        let called = tokio::time::timeout(
            self.settings.timeout,
            tools::call(&self.settings, &self.client, references),
        )
        .await;
        let records = called.unwrap_or(Err(Failure::TimedOut(self.settings.timeout)));
        self.patience.note(records.as_ref().err());
        let microseconds = started.elapsed().as_secs_f32() * 1e6 / references.len() as f32;
        Ok(records?
            .into_iter()
            .map(|record| Answer {
                record,
                microseconds,
            })
            .collect())
    }

    /// One result for each reference. A batch that breaks the tool is halved, so that one bad reference costs
    /// only itself.
    fn ask<'a>(&'a self, references: &'a [String]) -> BoxFuture<'a, Vec<Result<Answer, Failure>>> {
        Box::pin(async move {
            let failure = loop {
                match self.attempt(references).await {
                    Ok(answers) => {
                        if let Some(Err(cause)) = self
                            .cache
                            .as_ref()
                            .map(|cache| cache.add(references, &answers))
                        {
                            self.warn(&format!("cannot write its cache: {cause}"));
                        }
                        return answers.into_iter().map(Ok).collect();
                    }
                    Err(Failure::Busy(pause)) if self.patience.check().is_ok() => {
                        tokio::time::sleep(pause).await
                    }
                    Err(failure) => break failure,
                }
            };
            if matches!(failure, Failure::Broken(_))
                && references.len() > 1
                && self.patience.check().is_ok()
            {
                let (front, back) = references.split_at(references.len() / 2);
                return [self.ask(front).await, self.ask(back).await].concat();
            }
            let advice = if matches!(failure, Failure::Unavailable(_)) {
                format!(" ({})", self.settings.kind.advice())
            } else {
                String::new()
            };
            self.warn(&format!(
                "{failure}{advice}; other parsers fill in where it fails"
            ));
            vec![Err(failure); references.len()]
        })
    }

    fn warn(&self, message: &str) {
        self.warned
            .call_once(|| (self.warn)(&format!("the parser {}: {message}", self.settings.name)));
    }
}

/// Tools read a reference as one line, and several stumble over a blank one.
fn as_line(text: &str) -> String {
    text.split(|character: char| character.is_whitespace() || character.is_control())
        .filter(|word| !word.is_empty())
        .collect::<Vec<_>>()
        .join(" ")
}

impl Parser for Adapter {
    fn name(&self) -> &str {
        &self.0.settings.name
    }

    fn description(&self) -> &str {
        self.0.settings.kind.description()
    }

    fn parse_batch(&self, inputs: &[&Input<'_>]) -> Vec<Result<Labelling, ParseError>> {
        let lines: Vec<String> = inputs.iter().map(|input| as_line(input.text())).collect();
        let cached = |line: &String| Some((line.clone(), Ok(self.0.cache.as_ref()?.get(line)?)));
        let mut answers: HashMap<String, Result<Answer, Failure>> =
            lines.iter().filter_map(cached).collect();
        let mut listed = HashSet::new();
        let wanted: Vec<String> = lines
            .iter()
            .filter(|line| !line.is_empty() && !answers.contains_key(*line) && listed.insert(*line))
            .cloned()
            .collect();
        let tool = self.0.clone();
        let asked = wait_for(async move {
            let results = join_all(
                wanted
                    .chunks(tool.settings.batch)
                    .map(|batch| tool.ask(batch)),
            )
            .await
            .concat();
            wanted.into_iter().zip(results).collect::<Vec<_>>()
        });
        answers.extend(asked.into_iter().flatten());

        let result = |(input, line): (&&Input<'_>, &String)| match answers.get(line) {
            None => Ok(Labelling::new()),
            Some(Err(failure)) => Err(ParseError::Failed(failure.to_string())),
            Some(Ok(answer)) => {
                self.0.account.lock().iter_mut().for_each(|account| {
                    **account = (account.0 + 1, account.1 + f64::from(answer.microseconds))
                });
                Ok(answer.record.locate(input.text(), CONFIDENCE))
            }
        };
        inputs.iter().zip(&lines).map(result).collect()
    }

    fn microseconds(&self) -> Option<f32> {
        let (answers, spent) = *self.0.account.lock().ok()?;
        (answers > 0).then(|| (spent / answers as f64) as f32)
    }
}

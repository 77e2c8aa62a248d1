//! An external tool behind the `Parser` trait.

use std::collections::{HashMap, HashSet};
use std::path::Path;
use std::sync::{Arc, Mutex};

use parsrec_reference::{Input, Labelling, ParseError, Parser};

use crate::cache::Answer;
use crate::caller::{Caller, Warn};
use crate::error::{CheckError, ConfigError};
use crate::failure::Failure;
use crate::runtime::wait_for;
use crate::settings::AdapterSettings;
use crate::tool::Tool;

/// Tools give no confidence of their own. The meta-models learn what each is worth.
const CONFIDENCE: f32 = 0.8;

const TRIAL_REFERENCE: &str = "Orr K, Ito M. Deep moats. J Earthworks. 1999;4(2):31-49.";

/// An external tool, as a parser.
pub struct Adapter {
    caller: Arc<Caller>,
    time_spent: Mutex<TimeSpent>,
}

/// An answer from the cache counts with the time that it first took.
#[derive(Default)]
struct TimeSpent {
    answers: usize,
    microseconds: f64,
}

impl Adapter {
    /// Nothing is called yet. With a `cache_folder`, no reference is asked about twice.
    pub fn new(
        settings: AdapterSettings,
        cache_folder: Option<&Path>,
        warn: Warn,
    ) -> Result<Adapter, ConfigError> {
        Ok(Adapter {
            caller: Arc::new(Caller::new(settings, cache_folder, warn)?),
            time_spent: Mutex::default(),
        })
    }

    /// The kind of tool that it calls.
    pub fn tool(&self) -> Tool {
        self.caller.settings.kind
    }

    /// Asks the tool about one invented reference, to see whether it answers. A busy one does.
    pub fn check(&self) -> Result<(), CheckError> {
        let caller = Arc::clone(&self.caller);
        let outcome = wait_for(async move { caller.call_once(&[TRIAL_REFERENCE.into()]).await });
        match outcome {
            Some(Ok(_) | Err(Failure::Busy(_))) | None => Ok(()),
            Some(Err(failure)) => Err(CheckError {
                tool: self.tool(),
                failure,
            }),
        }
    }

    /// The outcome for each distinct line, from the cache or else from the tool. The tool is not
    /// asked about a blank line, since several stumble over one.
    fn outcomes(&self, lines: &[String]) -> HashMap<String, Result<Answer, Failure>> {
        let mut outcomes = HashMap::new();
        let mut unanswered = Vec::new();
        let mut seen = HashSet::new();
        for line in lines {
            if line.is_empty() || !seen.insert(line) {
                continue;
            }
            if let Some(answer) = self.caller.cached(line) {
                outcomes.insert(line.clone(), Ok(answer));
            } else {
                unanswered.push(line.clone());
            }
        }

        let caller = Arc::clone(&self.caller);
        let asked = wait_for(async move {
            let results = caller.ask(&unanswered).await;
            unanswered.into_iter().zip(results)
        });
        if let Some(asked) = asked {
            outcomes.extend(asked);
        }
        outcomes
    }

    fn count_time(&self, answer: &Answer) {
        if let Ok(mut spent) = self.time_spent.lock() {
            spent.answers += 1;
            spent.microseconds += f64::from(answer.microseconds);
        }
    }
}

impl Parser for Adapter {
    fn name(&self) -> &str {
        &self.caller.settings.name
    }

    fn description(&self) -> &str {
        self.tool().description()
    }

    fn parse_batch(&self, inputs: &[&Input<'_>]) -> Vec<Result<Labelling, ParseError>> {
        let lines: Vec<String> = inputs.iter().map(|input| as_line(input.text())).collect();
        let outcomes = self.outcomes(&lines);

        let mut results = Vec::with_capacity(inputs.len());
        for (input, line) in inputs.iter().zip(&lines) {
            results.push(match outcomes.get(line) {
                Some(Ok(answer)) => {
                    self.count_time(answer);
                    Ok(answer.record.locate(input.text(), CONFIDENCE))
                }
                Some(Err(failure)) => Err(ParseError::Failed(failure.to_string())),
                None => Ok(Labelling::new()),
            });
        }
        results
    }

    fn microseconds(&self) -> Option<f32> {
        let spent = self.time_spent.lock().ok()?;
        (spent.answers > 0).then(|| (spent.microseconds / spent.answers as f64) as f32)
    }
}

/// Tools read a reference as one line.
fn as_line(text: &str) -> String {
    let words: Vec<&str> = text
        .split(|character: char| character.is_whitespace() || character.is_control())
        .filter(|word| !word.is_empty())
        .collect();
    words.join(" ")
}

//! The settings of one external parser: their defaults, and the checks on them.

use std::path::{Path, PathBuf};
use std::time::Duration;

use reqwest::Url;
use serde::Deserialize;

use crate::error::{MAX_BATCH, MAX_CONCURRENCY, MAX_TIMEOUT_SECONDS, SettingError};
use crate::tool::Tool;

/// In a command, stands for a file with one reference a line.
pub(crate) const FILE_PLACEHOLDER: &str = "{file}";
/// In a command, stands for the text of one reference.
pub(crate) const REFERENCE_PLACEHOLDER: &str = "{reference}";
/// In a command, stands for a file with the tool's script.
pub(crate) const SCRIPT_PLACEHOLDER: &str = "{script}";

const DEFAULT_GROBID_URL: &str = "http://localhost:8070";
const DEFAULT_SERVICE_BATCH: usize = 64;
/// A program takes time to start, so it is given more at once.
const DEFAULT_PROGRAM_BATCH: usize = 256;
const DEFAULT_CONCURRENCY: usize = 2;
const DEFAULT_TIMEOUT_SECONDS: f64 = 60.0;

/// A `[parsers.NAME]` table, as the user wrote it.
#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a table")]
pub(crate) struct ParserTable {
    kind: Option<Tool>,
    url: Option<String>,
    command: Option<Vec<String>>,
    jar: Option<String>,
    model: Option<String>,
    api_key_env: Option<String>,
    batch: Option<usize>,
    concurrency: Option<usize>,
    timeout: Option<f64>,
}

/// One external parser, checked and with every default filled in.
#[derive(Clone, Debug)]
pub struct AdapterSettings {
    /// The parser's name in the panel.
    pub name: String,
    /// The kind of tool.
    pub kind: Tool,
    /// Used only by a service.
    pub(crate) url: String,
    /// The program and its arguments, with placeholders. A service has none.
    pub(crate) command: Vec<String>,
    /// Where commands run: beside the file that declares them.
    pub(crate) folder: PathBuf,
    /// Used only by a language model.
    pub(crate) model: String,
    /// The environment variable that holds the key.
    pub(crate) api_key_env: Option<String>,
    /// The most references in one call.
    pub(crate) batch: usize,
    /// The most calls at once.
    pub(crate) concurrency: usize,
    /// The limit for one call.
    pub(crate) timeout: Duration,
}

impl AdapterSettings {
    pub(crate) fn new(
        name: &str,
        table: ParserTable,
        folder: &Path,
    ) -> Result<AdapterSettings, SettingError> {
        if !is_parser_name(name) {
            return Err(SettingError::BadName);
        }
        let kind = table.kind.or_else(|| Tool::from_name(name));
        let kind = kind.ok_or(SettingError::NoKind)?;
        let command = table.command_line(kind)?;
        let url = table.url(kind)?;
        if kind == Tool::Llm && table.model.is_none() {
            return Err(SettingError::NoModel);
        }
        if !table.api_key_env.as_deref().is_none_or(is_variable_name) {
            return Err(SettingError::BadKeyVariable);
        }

        let batch = table.batch(kind, &command);
        let concurrency = table.concurrency.unwrap_or(DEFAULT_CONCURRENCY);
        if !(1..=MAX_BATCH).contains(&batch) || !(1..=MAX_CONCURRENCY).contains(&concurrency) {
            return Err(SettingError::BadBatchOrConcurrency);
        }
        let timeout = table.timeout()?;

        Ok(AdapterSettings {
            name: name.to_owned(),
            kind,
            url,
            command,
            folder: folder.to_owned(),
            model: table.model.unwrap_or_default(),
            api_key_env: table.api_key_env,
            batch,
            concurrency,
            timeout,
        })
    }
}

impl ParserTable {
    /// The user's way of starting the tool, or the usual one, and then the tool's arguments.
    fn command_line(&self, kind: Tool) -> Result<Vec<String>, SettingError> {
        if kind.is_service() {
            return match self.command {
                Some(_) => Err(SettingError::CommandForService),
                None => Ok(Vec::new()),
            };
        }
        let arguments = self.arguments(kind)?;
        let mut words = match (&self.command, kind.usual_program()) {
            (Some(words), _) if !words.is_empty() => words.clone(),
            (None, Some(program)) => vec![program.to_owned()],
            _ => return Err(SettingError::NoCommand),
        };
        words.extend(arguments.into_iter().map(str::to_owned));
        Ok(words)
    }

    fn arguments(&self, kind: Tool) -> Result<Vec<&str>, SettingError> {
        Ok(match kind {
            Tool::AnyStyle => vec!["--stdout", "-f", "csl", "parse", FILE_PLACEHOLDER],
            Tool::ParsCit => vec![FILE_PLACEHOLDER],
            Tool::Refextract | Tool::Biblio => vec![SCRIPT_PLACEHOLDER],
            Tool::Cermine => vec![
                "-cp",
                self.jar.as_deref().ok_or(SettingError::NoJar)?,
                "pl.edu.icm.cermine.bibref.CRFBibReferenceParser",
                "-reference",
                REFERENCE_PLACEHOLDER,
                "-format",
                "nlm",
            ],
            Tool::Command | Tool::Grobid | Tool::Http | Tool::Llm => Vec::new(),
        })
    }

    fn url(&self, kind: Tool) -> Result<String, SettingError> {
        let url = match &self.url {
            Some(url) => url,
            None if kind == Tool::Grobid => DEFAULT_GROBID_URL,
            None => "",
        };
        let is_http = Url::parse(url).is_ok_and(|url| matches!(url.scheme(), "http" | "https"));
        if kind.is_service() && !is_http {
            return Err(SettingError::BadUrl);
        }
        Ok(url.to_owned())
    }

    fn batch(&self, kind: Tool, command: &[String]) -> usize {
        let takes_one_reference =
            kind == Tool::Llm || command.iter().any(|word| word == REFERENCE_PLACEHOLDER);
        if takes_one_reference {
            1
        } else if kind.is_service() {
            self.batch.unwrap_or(DEFAULT_SERVICE_BATCH)
        } else {
            self.batch.unwrap_or(DEFAULT_PROGRAM_BATCH)
        }
    }

    fn timeout(&self) -> Result<Duration, SettingError> {
        let seconds = self.timeout.unwrap_or(DEFAULT_TIMEOUT_SECONDS);
        if seconds > 0.0 && seconds <= MAX_TIMEOUT_SECONDS {
            Ok(Duration::from_secs_f64(seconds))
        } else {
            Err(SettingError::BadTimeout)
        }
    }
}

/// The name becomes a part of the cache's file name.
fn is_parser_name(name: &str) -> bool {
    let is_allowed = |character: char| character.is_alphanumeric() || "-_.".contains(character);
    !name.is_empty() && name.chars().all(is_allowed)
}

fn is_variable_name(name: &str) -> bool {
    name.chars()
        .all(|character| matches!(character, 'A'..='Z' | '0'..='9' | '_'))
}

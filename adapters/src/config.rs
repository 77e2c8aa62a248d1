//! The TOML file that declares external parsers.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::Duration;

use serde::Deserialize;

use crate::Tool;

/// Why the declared parsers cannot be set up.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ConfigError {
    #[error("{}, line {line}: {cause}", path.display())]
    Malformed {
        path: PathBuf,
        line: usize,
        cause: String,
    },
    #[error("cannot use the cache {}: {cause}", path.display())]
    Cache {
        path: PathBuf,
        cause: std::io::Error,
    },
    #[error("cannot set up {name}: {cause}")]
    Setup { name: String, cause: String },
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    #[serde(default)]
    parsers: BTreeMap<String, toml::Spanned<Table>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Table {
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

/// One external parser, with every default filled in.
#[derive(Clone, Debug)]
pub struct AdapterSettings {
    pub name: String,
    pub kind: Tool,
    pub(crate) url: String,
    /// The program and its arguments, with placeholders.
    pub(crate) command: Vec<String>,
    /// Where commands run: beside the file that declares them.
    pub(crate) folder: PathBuf,
    pub(crate) model: String,
    /// The environment variable that holds the key.
    pub(crate) api_key_env: Option<String>,
    pub(crate) batch: usize,
    pub(crate) concurrency: usize,
    pub(crate) timeout: Duration,
}

/// The parsers that `content`, the text of the file at `path`, declares.
pub fn read_config(path: &Path, content: &str) -> Result<Vec<AdapterSettings>, ConfigError> {
    let malformed = |offset: usize, cause: String| ConfigError::Malformed {
        path: path.to_owned(),
        line: content
            .bytes()
            .take(offset)
            .filter(|&byte| byte == b'\n')
            .count()
            + 1,
        cause,
    };
    // Only the message is shown: the line itself may hold a key that was put there by mistake.
    let file: File = toml::from_str(content).map_err(|error| {
        malformed(
            error.span().map_or(0, |span| span.start),
            error.message().to_owned(),
        )
    })?;
    let folder = std::path::absolute(path)
        .ok()
        .and_then(|path| path.parent().map(Path::to_owned))
        .unwrap_or_else(|| ".".into());
    let settings = |(name, table): (String, toml::Spanned<Table>)| {
        let offset = table.span().start;
        settings(&name, table.into_inner(), &folder)
            .map_err(|cause| malformed(offset, format!("[parsers.{name}]: {cause}")))
    };
    file.parsers.into_iter().map(settings).collect()
}

fn settings(name: &str, table: Table, folder: &Path) -> Result<AdapterSettings, String> {
    let require = |is_met: bool, cause: &str| {
        if is_met {
            Ok(())
        } else {
            Err(cause.to_owned())
        }
    };
    require(
        !name.is_empty()
            && name
                .chars()
                .all(|c| c.is_alphanumeric() || "-_.".contains(c)),
        "a name holds only letters, digits, - _ and .",
    )?;
    let kinds = || Tool::ALL.map(Tool::name).join(", ");
    let kind = table
        .kind
        .or(Tool::ALL
            .into_iter()
            .find(|kind| kind.name().eq_ignore_ascii_case(name)))
        .ok_or_else(|| format!("give a kind: one of {}", kinds()))?;
    let url = table.url.unwrap_or_else(|| kind.default_url().to_owned());
    let command = kind.command(table.command, table.jar)?;
    if kind.is_service() {
        require(
            reqwest::Url::parse(&url).is_ok_and(|url| matches!(url.scheme(), "http" | "https")),
            "give a url that starts with http:// or https://",
        )?;
    }
    require(
        kind != Tool::Llm || table.model.is_some(),
        "give the model's name",
    )?;
    let is_variable = |name: &String| {
        name.chars()
            .all(|c| c.is_ascii_uppercase() || c.is_ascii_digit() || c == '_')
    };
    require(
        table.api_key_env.iter().all(is_variable),
        "api_key_env is the name of an environment variable, in capitals, and not the key",
    )?;
    let takes_one = kind == Tool::Llm || command.iter().any(|argument| argument == "{reference}");
    let batch = if takes_one {
        1
    } else {
        table
            .batch
            .unwrap_or(if kind.is_service() { 64 } else { 256 })
    };
    let (concurrency, seconds) = (
        table.concurrency.unwrap_or(2),
        table.timeout.unwrap_or(60.0),
    );
    require(
        (1..=1024).contains(&batch) && (1..=256).contains(&concurrency),
        "batch must be from 1 to 1024, and concurrency from 1 to 256",
    )?;
    require(
        seconds > 0.0 && seconds <= 86_400.0,
        "timeout is in seconds, above 0 and at most 86400",
    )?;
    let (name, folder, model) = (
        name.to_owned(),
        folder.to_owned(),
        table.model.unwrap_or_default(),
    );
    Ok(AdapterSettings {
        name,
        kind,
        url,
        command,
        folder,
        model,
        api_key_env: table.api_key_env,
        batch,
        concurrency,
        timeout: Duration::from_secs_f64(seconds),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_table_named_after_its_tool_needs_nothing_else() {
        let settings = read_config(Path::new("panel.toml"), "[parsers.grobid]").unwrap();
        assert_eq!(
            (settings[0].kind, settings[0].url.as_str()),
            (Tool::Grobid, "http://localhost:8070")
        );
    }

    #[test]
    fn mistakes_are_named_with_their_line_and_without_secrets() {
        let cases = [
            ("[parsers.mine]", "line 2: [parsers.mine]: give a kind"),
            (
                "[parsers.grobid]\nurl = 'localhost:8070'",
                "starts with http",
            ),
            (
                "[parsers.llm]\nurl = 'http://localhost'\nmodel = 'm'\napi_key = 'sk-secret'",
                "line 5: unknown field `api_key`",
            ),
            (
                "[parsers.llm]\nurl = 'http://localhost'\nmodel = 'm'\napi_key_env = 'sk-secret'",
                "not the key",
            ),
            ("[parsers.cermine]", "give the jar"),
            ("[parsers.anystyle]\nbatch = 0", "batch must be"),
        ];
        for (content, want) in cases {
            let message = read_config(Path::new("panel.toml"), &format!("\n{content}"))
                .unwrap_err()
                .to_string();
            assert!(
                message.contains(want) && !message.contains("sk-secret"),
                "{message}"
            );
        }
    }
}

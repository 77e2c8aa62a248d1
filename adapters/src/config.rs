//! Reads the TOML file that declares external parsers.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use parsrec_formats::decode::read_text;
use serde::Deserialize;
use toml::Spanned;

use crate::error::ConfigError;
use crate::settings::{AdapterSettings, ParserTable};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct ConfigFile {
    #[serde(default)]
    parsers: BTreeMap<String, Spanned<ParserTable>>,
}

/// The parsers that the file at `path` declares, in the order of their names. There is at least
/// one.
pub fn load_config(path: &Path) -> Result<Vec<AdapterSettings>, ConfigError> {
    let content = read_text(path).map_err(|cause| ConfigError::Unreadable {
        path: path.to_owned(),
        cause,
    })?;
    let parsers = parse_config(path, &content)?;
    if parsers.is_empty() {
        let path = path.to_owned();
        return Err(ConfigError::NoParsers { path });
    }
    Ok(parsers)
}

fn parse_config(path: &Path, content: &str) -> Result<Vec<AdapterSettings>, ConfigError> {
    // Only the message is shown: the line itself may hold a key that was put there by mistake.
    let file: ConfigFile = toml::from_str(content).map_err(|error| ConfigError::Malformed {
        path: path.to_owned(),
        line: line_number(content, error.span().map_or(0, |span| span.start)),
        cause: error.message().to_owned(),
    })?;

    let folder = folder_of(path).unwrap_or_else(|| ".".into());
    let mut parsers = Vec::new();
    for (name, table) in file.parsers {
        let line = line_number(content, table.span().start);
        let settings = AdapterSettings::new(&name, table.into_inner(), &folder);
        parsers.push(settings.map_err(|cause| ConfigError::BadSetting {
            path: path.to_owned(),
            line,
            name,
            cause,
        })?);
    }
    Ok(parsers)
}

/// The line, from 1, that holds the byte at `offset`.
fn line_number(content: &str, offset: usize) -> usize {
    let before = content.bytes().take(offset);
    before.filter(|&byte| byte == b'\n').count() + 1
}

fn folder_of(path: &Path) -> Option<PathBuf> {
    let absolute = std::path::absolute(path).ok()?;
    Some(absolute.parent()?.to_owned())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tool::Tool;

    #[test]
    fn a_table_named_after_its_tool_needs_nothing_else() {
        let parsers = parse_config(Path::new("panel.toml"), "[parsers.grobid]").unwrap();
        assert_eq!(parsers[0].kind, Tool::Grobid);
        assert_eq!(parsers[0].url, "http://localhost:8070");
    }

    #[test]
    fn a_file_must_exist_and_declare_a_parser() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("panel.toml");
        let missing = load_config(&path);
        assert!(matches!(missing, Err(ConfigError::Unreadable { .. })));

        std::fs::write(&path, "# To do").unwrap();
        let empty = load_config(&path);
        assert!(matches!(empty, Err(ConfigError::NoParsers { .. })));

        std::fs::write(&path, "\u{feff}[parsers.anystyle]").unwrap();
        assert_eq!(load_config(&path).unwrap()[0].folder, folder.path());
    }

    #[test]
    fn mistakes_are_named_with_their_line_and_without_secrets() {
        let llm = "[parsers.llm]\nurl = 'http://localhost'\nmodel = 'm'";
        let with_key = format!("{llm}\napi_key = 'sk-secret'");
        let with_key_as_variable = format!("{llm}\napi_key_env = 'sk-secret'");
        let cases = [
            ("[parsers.mine]", "line 2: [parsers.mine]: give a kind"),
            (
                "[parsers.grobid]\nurl = 'localhost:8070'",
                "starts with http",
            ),
            (&with_key, "line 5: unknown field `api_key`"),
            (&with_key_as_variable, "not the key"),
            ("[parsers.cermine]", "give the jar"),
            ("[parsers.anystyle]\nbatch = 0", "batch must be"),
            ("[parsers.anystyle]\ntimeout = nan", "at most 86400"),
        ];
        for (content, expected) in cases {
            let parsed = parse_config(Path::new("panel.toml"), &format!("\n{content}"));
            let message = parsed.unwrap_err().to_string();
            assert!(message.contains(expected), "{message}");
            assert!(!message.contains("sk-secret"), "{message}");
        }
    }
}

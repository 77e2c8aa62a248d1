//! Reads the DOIs that references are known to cite, from JSON Lines.

use std::path::PathBuf;

use parsrec_datasets::{DatasetError, read_text};
use serde_json::Value;

/// A reference, and the work that it cites.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GoldLink {
    /// The reference.
    pub text: String,
    /// The work's bare DOI, in lower case; `None` if the sources lack the work.
    pub doi: Option<String>,
}

/// Why files of gold links cannot be used.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum GoldError {
    /// A file cannot be read.
    #[error(transparent)]
    Unreadable(#[from] DatasetError),
    /// A line is not a gold link.
    #[error(
        "{}, line {line}: expected an object with a \"text\" and its \"doi\", \
         which is null if the sources lack the work",
        path.display()
    )]
    Malformed {
        /// The file.
        path: PathBuf,
        /// The line's number, from 1.
        line: usize,
    },
    /// The files hold no line.
    #[error("there is no reference to score")]
    Empty,
}

/// Reads the first `limit` links of each file, or all of them.
///
/// # Errors
/// If a file cannot be read, a line is malformed, or there is no link at all.
pub fn read_gold(files: &[PathBuf], limit: Option<usize>) -> Result<Vec<GoldLink>, GoldError> {
    let mut links = Vec::new();
    for path in files {
        let content = read_text(path)?;
        let lines = (1..)
            .zip(content.lines())
            .filter(|(_, json)| !json.trim().is_empty());
        for (line, json) in lines.take(limit.unwrap_or(usize::MAX)) {
            let Some(link) = parse_line(json) else {
                return Err(GoldError::Malformed {
                    path: path.clone(),
                    line,
                });
            };
            links.push(link);
        }
    }
    if links.is_empty() {
        return Err(GoldError::Empty);
    }
    Ok(links)
}

/// A null DOI means that the work is absent, but a line without the key is malformed.
fn parse_line(json: &str) -> Option<GoldLink> {
    // A derived struct would refuse a line that has both spellings of the key.
    let line: Value = serde_json::from_str(json).ok()?;
    let text = line.get("text")?.as_str()?.to_owned();
    let doi = match line.get("doi").or(line.get("DOI"))? {
        Value::Null => None,
        Value::String(written) => bare_doi(written),
        _ => return None,
    };
    Some(GoldLink { text, doi })
}

/// The DOI without a prefix such as `https://doi.org/`.
fn bare_doi(written: &str) -> Option<String> {
    let start = written.find("10.")?;
    Some(written[start..].trim().to_lowercase())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_needs_a_text_and_a_doi_or_null() {
        let doi = |json| parse_line(json).map(|link| link.doi);
        let prefixed = r#"{"text": "Deep moats", "DOI": "https://doi.org/10.5555/Moat "}"#;
        assert_eq!(doi(prefixed), Some(Some("10.5555/moat".into())));
        assert_eq!(doi(r#"{"text": "Deep moats", "doi": null}"#), Some(None));
        for malformed in [
            r#"{"text": "Deep moats"}"#,
            r#"{"text": "", "doi": 7}"#,
            "[]",
            "{",
        ] {
            assert_eq!(doi(malformed), None, "{malformed}");
        }
    }
}

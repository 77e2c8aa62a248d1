//! Refuses files whose references are parsed already.

use crate::decode::error::ReadError;

/// The shortest BibTeX entry types are "book" and "misc".
const MIN_ENTRY_TYPE_LETTERS: usize = 4;
/// The opening of a JSON array is looked for in this many characters of this many lines.
const OPENING_CHARACTERS: usize = 20;
const OPENING_LINES: usize = 3;

/// Fails for BibTeX, RIS or a JSON array. `lines` are the first of the file, trimmed and not blank.
pub fn refuse_parsed(lines: &[&str]) -> Result<(), ReadError> {
    if is_bibtex(lines) {
        return Err(already_parsed("BibTeX"));
    }
    if lines.first().is_some_and(|line| line.starts_with("TY  -")) {
        return Err(already_parsed("RIS"));
    }
    if is_json_array(lines) {
        return Err(ReadError::Unsuitable(
            "it is a JSON array; give JSON Lines, one object a line with a \"text\" key \
             (jq -c '.[]' converts it)"
                .into(),
        ));
    }
    Ok(())
}

fn already_parsed(format: &str) -> ReadError {
    ReadError::Unsuitable(format!(
        "it is {format} already, so its references need no parsing; import it as it is, or \
         convert it with pandoc"
    ))
}

fn is_bibtex(lines: &[&str]) -> bool {
    let first_after_comments = lines.iter().find(|line| !line.starts_with('%'));
    if first_after_comments.is_some_and(|line| opens_bibtex_entry(line)) {
        return true;
    }
    lines.iter().any(|line| opens_bibtex_entry(line)) && lines.contains(&"}")
}

fn opens_bibtex_entry(line: &str) -> bool {
    let Some(rest) = line.strip_prefix('@') else {
        return false;
    };
    let Some((entry_type, _)) = rest.split_once(['{', '(']) else {
        return false;
    };
    let entry_type = entry_type.trim_end();
    entry_type.len() >= MIN_ENTRY_TYPE_LETTERS
        && entry_type
            .chars()
            .all(|letter| letter.is_ascii_alphabetic())
}

fn is_json_array(lines: &[&str]) -> bool {
    let opening: String = lines
        .iter()
        .take(OPENING_LINES)
        .flat_map(|line| line.chars().take(OPENING_CHARACTERS))
        .filter(|character| !character.is_whitespace())
        .collect();
    opening.starts_with("[{\"")
}

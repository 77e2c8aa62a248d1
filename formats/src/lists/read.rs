//! Chooses the reader that suits a file.

use std::io::Read;

use super::antecedents::{ListMembers, add_antecedents};
use super::entry::{Entries, MAX_LINE_BYTES};
use super::options::{ListOptions, Split};
use super::parsed::refuse_parsed;
use super::separator::{is_plain_list, separator};
use super::windows::Windows;
use super::{bibitem, delimited, json_lines, split, table, xlsx};
use crate::decode::error::ReadError;
use crate::decode::lines::{Line, Lines};
use crate::decode::source::Source;

const TABLE_EXTENSIONS: [&str; 3] = [".csv", ".tsv", ".tab"];
/// A file is JSON Lines if one of this many first lines is an object, so the first may be damaged.
const JSON_SAMPLE_LINES: usize = 3;

enum TextFormat {
    JsonLines,
    Table { separator: Option<u8> },
    Latex,
    Plain,
}

/// The references of a file. Its content decides how it is read; `name` only tells a table from
/// text.
pub fn read_list(
    bytes: impl Read + Send + 'static,
    name: &str,
    options: &ListOptions,
) -> Result<Entries, ReadError> {
    let source = Source::open(Box::new(bytes))?;
    if source.is_zip() {
        let sheet = xlsx::rows(source.bytes, options)?;
        return table::entries(Box::new(sheet.into_iter().map(Ok)), options);
    }

    let encoding = options.encoding.map(|encoding| encoding.0);
    let text = source.into_text(encoding)?;
    let lines = Lines::new(text, encoding, MAX_LINE_BYTES, options.notify.clone());
    let mut windows = if options.may_pause {
        Windows::with_pauses(lines)
    } else {
        Windows::new(lines)
    };

    match text_format(windows.peek(), name, options)? {
        TextFormat::JsonLines => {
            let entries = json_lines::entries(windows.lines(), options);
            Ok(add_antecedents(entries, ListMembers::WithDocument))
        }
        TextFormat::Table { separator } => {
            table::entries(delimited::rows(windows.lines(), separator), options)
        }
        TextFormat::Latex => {
            let entries = bibitem::entries(windows.lines());
            Ok(add_antecedents(entries, ListMembers::All))
        }
        TextFormat::Plain => {
            let entries = split::entries(windows, options);
            Ok(add_antecedents(entries, ListMembers::All))
        }
    }
}

fn text_format(start: &[Line], name: &str, options: &ListOptions) -> Result<TextFormat, ReadError> {
    let texts: Vec<&str> = start
        .iter()
        .map(|line| line.text.trim())
        .filter(|text| !text.is_empty())
        .collect();
    refuse_parsed(&texts)?;

    let mut first_texts = texts.iter().take(JSON_SAMPLE_LINES);
    if first_texts.any(|text| json_lines::is_object(text)) {
        return Ok(TextFormat::JsonLines);
    }
    if options.column.is_some() || (has_table_extension(name) && !is_plain_list(start)) {
        let separator = separator(start);
        return Ok(TextFormat::Table { separator });
    }
    if options.split == Split::Auto && texts.iter().any(|text| bibitem::is_latex(text)) {
        return Ok(TextFormat::Latex);
    }
    Ok(TextFormat::Plain)
}

fn has_table_extension(name: &str) -> bool {
    let name = name.to_lowercase();
    let unpacked_name = name.trim_end_matches(".gz");
    TABLE_EXTENSIONS
        .iter()
        .any(|extension| unpacked_name.ends_with(extension))
}

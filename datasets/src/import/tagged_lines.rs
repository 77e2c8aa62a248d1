//! Lines of three columns: a type, a source, and a reference with tags named after the fields.
//!
//! The tags already follow the scheme, so none of its rules is applied.

use std::ops::Range;
use std::path::Path;

use parsrec_reference::labels::{Example, Span};
use parsrec_reference::tokens::{Token, tokenize};
use parsrec_reference::{Field, ItemType, MAX_REFERENCE_BYTES, ParseError};

use crate::error::DatasetError;
use crate::files::parse_lines;

/// Why a line cannot be read.
#[derive(Debug, thiserror::Error)]
enum LineError {
    #[error("expected a type, a source and a tagged reference, with tabs between them")]
    Columns,
    #[error("unknown type {0:?}; expected a CSL type such as \"book\", or nothing")]
    UnknownType(String),
    #[error("<{0}> is not closed before the next tag or the end of the line")]
    Unclosed(Field),
    #[error("</{0}> closes nothing")]
    Unopened(Field),
    #[error("{}", ParseError::TooLong)]
    TooLong,
}

/// A tag that is named after a field.
struct Tag {
    field: Field,
    is_closing: bool,
    length: usize,
}

impl Tag {
    /// The tag that `text` starts with. Any other angle bracket is text.
    fn at_start_of(text: &str) -> Option<Tag> {
        let inside = text.strip_prefix('<')?;
        let end = inside.find(['<', '>'])?;
        let name = inside[..=end].strip_suffix('>')?;
        let closed_name = name.strip_prefix('/');
        Some(Tag {
            field: Field::from_name(closed_name.unwrap_or(name))?,
            is_closing: closed_name.is_some(),
            length: name.len() + "<>".len(),
        })
    }
}

/// Whether a line has the three columns, and a known type or a tag.
pub(super) fn is_tagged_line(line: &str) -> bool {
    let Some([type_name, _source, markup]) = columns(line) else {
        return false;
    };
    let has_tag = markup
        .match_indices('<')
        .any(|(offset, _)| Tag::at_start_of(&markup[offset..]).is_some());
    let is_name = !type_name.contains(['<', ' ']);
    ItemType::from_csl_name(type_name).is_some() || (is_name && has_tag)
}

pub(super) fn read(path: &Path, content: &str) -> Result<Vec<Example>, DatasetError> {
    let file_name = path.file_name().unwrap_or_default().to_string_lossy();
    parse_lines(path, content, |line| parse_line(&file_name, line))
}

fn columns(line: &str) -> Option<[&str; 3]> {
    let (type_name, rest) = line.split_once('\t')?;
    let (source, markup) = rest.split_once('\t')?;
    Some([type_name, source, markup])
}

fn parse_line(file_name: &str, line: &str) -> Result<Example, LineError> {
    let [type_name, source, markup] = columns(line).ok_or(LineError::Columns)?;
    let item_type = ItemType::from_csl_name(type_name);
    if item_type.is_none() && !type_name.is_empty() {
        return Err(LineError::UnknownType(type_name.to_owned()));
    }

    let (text, mut spans) = remove_tags(markup)?;
    if text.len() > MAX_REFERENCE_BYTES {
        return Err(LineError::TooLong);
    }
    for token in tokenize(&text) {
        keep_whole(&token, &mut spans);
    }
    spans.retain(|span| !span.bytes.is_empty());

    Ok(Example {
        text,
        spans,
        document: format!("{file_name}#{source}"),
        item_type,
    })
}

/// The text without its tags, and the spans that they marked.
fn remove_tags(markup: &str) -> Result<(String, Vec<Span>), LineError> {
    let mut text = String::new();
    let mut spans = Vec::new();
    let mut open: Option<(Field, usize)> = None;
    let mut text_start = 0;
    for (offset, _) in markup.match_indices('<') {
        let Some(tag) = Tag::at_start_of(&markup[offset..]) else {
            continue;
        };
        text.push_str(&markup[text_start..offset]);
        text_start = offset + tag.length;

        match open.take() {
            Some((field, start)) if tag.is_closing && field == tag.field => {
                spans.push(Span::new(field, start..text.len()));
            }
            Some((field, _)) => return Err(LineError::Unclosed(field)),
            None if tag.is_closing => return Err(LineError::Unopened(tag.field)),
            None => open = Some((tag.field, text.len())),
        }
    }
    text.push_str(&markup[text_start..]);

    match open {
        Some((field, _)) => Err(LineError::Unclosed(field)),
        None => Ok((text, spans)),
    }
}

/// Moves the edges of spans out of a token, which takes the label that covers most of it. Scripts
/// without spaces often have a tag inside a token.
fn keep_whole(token: &Token, spans: &mut [Span]) {
    let first = spans.partition_point(|span| span.bytes.end <= token.start());
    let end = spans.partition_point(|span| span.bytes.start < token.end());
    let touching = &mut spans[first..end];

    let covered = |span: &Span| overlap(&span.bytes, &token.bytes());
    let uncovered = token.bytes().len() - touching.iter().map(covered).sum::<usize>();
    let widest = (0..touching.len())
        .max_by_key(|&index| covered(&touching[index]))
        .filter(|&index| covered(&touching[index]) >= uncovered);

    for (index, span) in touching.iter_mut().enumerate() {
        let Range { start, end } = span.bytes;
        let is_before = widest.map_or(start <= token.start(), |widest| index < widest);
        span.bytes = if widest == Some(index) {
            start.min(token.start())..end.max(token.end())
        } else if is_before {
            start.min(token.start())..token.start()
        } else {
            token.end()..end.max(token.end())
        };
    }
}

fn overlap(left: &Range<usize>, right: &Range<usize>) -> usize {
    let start = left.start.max(right.start);
    left.end.min(right.end).saturating_sub(start)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::import::tests::describe;

    #[test]
    fn a_line_gives_its_type_its_document_and_its_spans_as_they_are() {
        let line = "book\tmoats/list\t<title>On <b> tags</title>, <page>212 p.</page> \
                    <<URL>http://example.org</URL>>";
        let example = parse_line("books.tsv", line).unwrap();
        assert_eq!(example.text, "On <b> tags, 212 p. <http://example.org>");
        assert_eq!(example.item_type, Some(ItemType::Book));
        assert_eq!(example.document, "books.tsv#moats/list");
        let want = "title[On <b> tags] page[212 p.] URL[http://example.org]";
        assert_eq!(describe(&example), want);
    }

    #[test]
    fn a_token_takes_the_label_that_covers_most_of_it() {
        let cases = [
            ("<title>沼泽地理</title>考", "title[沼泽地理考]"),
            ("据<title>沼泽地理</title>", "title[据沼泽地理]"),
            ("<title>沼</title>泽地理", ""),
            (
                "<author>沼泽</author><title>湖泊地理</title>",
                "title[沼泽湖泊地理]",
            ),
        ];
        for (markup, want) in cases {
            let example = parse_line("", &format!("\t\t{markup}")).unwrap();
            assert_eq!(describe(&example), want, "{markup}");
        }
    }

    #[test]
    fn a_faulty_line_is_refused() {
        let cases = [
            ("book\t<title>Moats</title>", "expected a type"),
            ("tome\ta\t<title>Moats</title>", "unknown type"),
            ("book\ta\t<title>Moats", "<title> is not closed"),
            ("book\ta\t<title>Moats</note>", "<title> is not closed"),
            ("book\ta\tMoats</title>", "</title> closes nothing"),
        ];
        for (line, want) in cases {
            let message = parse_line("", line).unwrap_err().to_string();
            assert!(message.starts_with(want), "{message}");
        }
    }
}

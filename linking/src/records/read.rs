//! Tells the layout of a file of records from its start, and reads it that way.

use std::io::{self, BufReader, Read};

use super::lines::{for_each_line, is_line_end};
use super::objects::for_each_object;
use super::piece::Malformed;
use super::unpack::unpacked;
use super::{bibtex, json};
use crate::work::Work;

const BUFFER_BYTES: usize = 1 << 16;
/// A file is JSON Lines if one of its first few objects fills a line. The others may be broken.
const SAMPLED_OBJECTS: usize = 3;

enum Layout {
    Blank,
    Bibtex,
    JsonLines,
    /// An array, an envelope, or objects that span lines.
    Json,
    Unknown,
}

/// Passes on each work, or why a record gives none. A file that cannot be read at all is an error.
pub fn read<Stop: From<io::Error>>(
    bytes: impl Read,
    mut emit: impl FnMut(Result<Work, Malformed>) -> Result<(), Stop>,
) -> Result<(), Stop> {
    let file = unpacked(bytes)?;
    let text = BufReader::with_capacity(BUFFER_BYTES, file.bytes);
    match layout(&file.start) {
        Layout::Blank => Ok(()),
        Layout::Bibtex => bibtex::read(text, emit),
        Layout::JsonLines => for_each_line(text, |line| json::emit_works(&line, &mut emit)),
        Layout::Json => for_each_object(text, |object| json::emit_works(&object, &mut emit)),
        Layout::Unknown => {
            let message = "it is not CSL-JSON, BibTeX, or a dump of Crossref or OpenAlex";
            Err(io::Error::other(message).into())
        }
    }
}

fn layout(start: &[u8]) -> Layout {
    for line in start.split(is_line_end).filter(|line| !is_heading(line)) {
        match line.trim_ascii().first() {
            Some(b'@') => return Layout::Bibtex,
            Some(b'{') if has_object_lines(start) => return Layout::JsonLines,
            Some(b'{' | b'[') => return Layout::Json,
            _ => {}
        }
    }
    if start.trim_ascii().is_empty() {
        Layout::Blank
    } else {
        Layout::Unknown
    }
}

/// A remark such as `[My papers]` above BibTeX entries, which is not a JSON array.
fn is_heading(line: &[u8]) -> bool {
    matches!(line, [b'[', next, ..] if next.is_ascii_alphabetic())
}

fn has_object_lines(start: &[u8]) -> bool {
    let openings = start
        .split(is_line_end)
        .filter(|line| line.starts_with(b"{"));
    openings
        .take(SAMPLED_OBJECTS)
        .any(|line| line.trim_ascii().ends_with(b"}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The title of each work, or the line of a malformed record.
    fn titles(file: impl AsRef<[u8]>) -> Vec<Result<String, usize>> {
        let mut all = Vec::new();
        let collect = |record: Result<Work, Malformed>| {
            all.push(
                record
                    .map(|work| work.title)
                    .map_err(|malformed| malformed.line),
            );
            io::Result::Ok(())
        };
        read(file.as_ref(), collect).unwrap();
        all
    }

    fn title(text: &str) -> Result<String, usize> {
        Ok(text.to_owned())
    }

    #[test]
    fn every_layout_gives_the_same_works() {
        let files = [
            "{\"title\": \"Gräben\"}\n\n{\"title\": \"a } \\\" b\"}",
            "\u{feff}{\"title\": \"Gräben\"}\r{\"title\": \"a } \\\" b\"}\r",
            "[{\"title\": \"Gräben\", \"author\": [{\"family\": \"Orr\"}]},\r\n \
             {\"title\": \"a } \\\" b\"}]",
            r#"{
             "items": [
              {"title": ["<i>Gräben</i>"]},
              {"title": ["a } \" b"]}
             ],
             "query": {"start": 0}
            }"#,
            "{\"message\": {\"items\": [{\"title\": [\"Gräben\"]}, \
             {\"title\": [\"a } \\\" b\"]}]}}\n",
            "{\"title\": \"Gräben\", \"authorships\": []}\n\
             {\"display_name\": \"a } \\\" b\", \"publication_year\": 1999}\n",
        ];
        let want = [title("Gräben"), title("a } \" b")];
        for file in files {
            let utf16: Vec<u8> = file.encode_utf16().flat_map(u16::to_le_bytes).collect();
            assert_eq!(titles(file), want, "{file}");
            assert_eq!(titles(utf16), want, "{file} in UTF-16");
        }
    }

    #[test]
    fn a_malformed_record_costs_only_itself_and_names_its_line() {
        let files = [
            "{\"title\": \"A\"}\r\n\r\n{\"title\": \"B\r\n{\"title\": \"C\"}",
            "[\n{\"title\": \"A\"},\n{\"title\" \"B\"},\n{\"title\": \"C\"}]",
            "@string{c = \"C\"}\n@book{a, title = {A}}\n@book{b, title = {B\n@book{c, title = c}",
        ];
        for file in files {
            assert_eq!(titles(file), [title("A"), Err(3), title("C")], "{file}");
        }
    }

    #[test]
    fn a_stray_quote_or_a_lost_brace_ends_at_the_next_record() {
        let stray_quote = r#"{"title": "a "B", "issued": {"raw": "1"}}"#;
        let lost_brace = r#"{"title": "B", "issued": {"raw": "1"}"#;
        for broken in [stray_quote, lost_brace] {
            let file = format!("[\n{{\"title\": \"A\"}},\n{broken},\n{{\"title\": \"C\"}}]");
            assert_eq!(titles(&file), [title("A"), Err(3), title("C")], "{file}");
        }
    }

    #[test]
    fn bibtex_may_have_a_heading_unknown_macros_and_stray_at_signs() {
        let file = "[Mine]\n\
                    @misc{a, title = {A}, journal = jgr, note = {see\n\
                    @orr}} @book{b, title = {B\n\
                    @book{c, title = {C}}";
        assert_eq!(titles(file), [Err(2), title("A"), title("C")]);
    }

    #[test]
    fn an_array_that_is_cut_short_is_reported() {
        assert_eq!(titles("[{\"title\": \"A\"},\n\n"), [title("A"), Err(3)]);
    }
}

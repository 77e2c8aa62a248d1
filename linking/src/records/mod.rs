//! Streams the works of a file: CSL-JSON, BibTeX, or a dump of Crossref or OpenAlex, packed or not.

pub(crate) mod json;
mod objects;

use std::borrow::Cow;
use std::io::{self, BufRead, BufReader, Cursor, Read};

use encoding_rs::{UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;
use parsrec_formats::records::bibtex;
use serde_json::Value;

use crate::Work;

/// A work with thousands of authors and references stays well below this.
const MAX_RECORD_BYTES: usize = 32 << 20;
const MAX_XZ_MEMORY_KILOBYTES: u32 = 256 << 10;
/// So much of a file's start tells its format.
const START_BYTES: u64 = 1 << 20;
/// BibTeX entries are read so many at a time, and may cross-refer within them.
const BIBTEX_BATCH: usize = 2000;

/// A record that gave no work.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Malformed {
    pub line: usize,
    pub cause: String,
}

/// The text of one record, and the line that it starts on.
#[derive(Default)]
struct Piece {
    bytes: Vec<u8>,
    line: usize,
}

impl Piece {
    fn text(&self) -> Cow<'_, str> {
        str::from_utf8(&self.bytes)
            .map(Cow::from)
            .unwrap_or_else(|_| {
                let mut detector = chardetng::EncodingDetector::new();
                detector.feed(&self.bytes, true);
                detector.guess(None, false).decode(&self.bytes).0
            })
    }

    fn malformed(&self, cause: impl ToString) -> Malformed {
        Malformed {
            line: self.line,
            cause: cause.to_string(),
        }
    }

    fn checked(&self, work: Work) -> Result<Work, Malformed> {
        let is_findable = !work.title.is_empty() || !work.doi.is_empty() || !work.pages.is_empty();
        if is_findable {
            Ok(work)
        } else {
            Err(self.malformed("the record has no title, DOI or pages"))
        }
    }

    fn json_works(&self) -> Vec<Result<Work, Malformed>> {
        if self.bytes.len() > MAX_RECORD_BYTES {
            return vec![Err(self.malformed(format_args!(
                "the record is past the limit of {} MB",
                MAX_RECORD_BYTES >> 20
            )))];
        }
        match serde_json::from_str::<Value>(self.text().trim().trim_end_matches(',')) {
            Ok(value) => {
                let inside = value.get("message").unwrap_or(&value);
                let items = inside
                    .get("items")
                    .or(inside.get("results"))
                    .unwrap_or(inside);
                let items = items
                    .as_array()
                    .map_or(std::slice::from_ref(items), Vec::as_slice);
                items
                    .iter()
                    .map(|item| self.checked(json::work(item)))
                    .collect()
            }
            Err(cause) if cause.is_eof() => vec![Err(self.malformed("the JSON is cut short"))],
            Err(cause) => vec![Err(self.malformed(format_args!(
                "it is not JSON: {}",
                cause
                    .to_string()
                    .split(" at line")
                    .next()
                    .unwrap_or_default()
            )))],
        }
    }
}

type Bytes<'a> = Box<dyn Read + 'a>;

fn peek(mut bytes: Bytes<'_>) -> io::Result<(Vec<u8>, Bytes<'_>)> {
    let mut start = Vec::new();
    bytes.by_ref().take(START_BYTES).read_to_end(&mut start)?;
    Ok((start.clone(), Box::new(Cursor::new(start).chain(bytes))))
}

/// The start of the file as UTF-8 or a legacy encoding, and all of it.
fn unpacked(bytes: Bytes<'_>) -> io::Result<(Vec<u8>, Bytes<'_>)> {
    let (start, bytes) = peek(bytes)?;
    let (start, bytes) = match start[..] {
        [0x1f, 0x8b, ..] => peek(Box::new(flate2::read::MultiGzDecoder::new(bytes)))?,
        [0xfd, b'7', b'z', b'X', b'Z', ..] => peek(Box::new(lzma_rust2::XzReader::new_mem_limit(
            BufReader::new(bytes),
            true,
            MAX_XZ_MEMORY_KILOBYTES,
        )))?,
        _ => (start, bytes),
    };
    let unmarked = match start[..] {
        _ if start.get(257..262) == Some(b"ustar") || start.starts_with(b"PK\x03\x04") => {
            return Err(io::Error::other(
                "it is an archive; unpack it, and give the folder",
            ));
        }
        [1..0x80, 0, ..] => Some(UTF_16LE),
        [0, 1..0x80, ..] => Some(UTF_16BE),
        _ => None,
    };
    peek(Box::new(
        DecodeReaderBytesBuilder::new()
            .encoding(unmarked)
            .utf8_passthru(true)
            .strip_bom(true)
            .build(bytes),
    ))
}

/// Passes on each line that is not blank. One past the limit is cut.
fn for_each_line<Stop: From<io::Error>>(
    mut text: impl BufRead,
    mut emit: impl FnMut(Piece) -> Result<(), Stop>,
) -> Result<(), Stop> {
    let (mut piece, mut follows_return) = (
        Piece {
            bytes: Vec::new(),
            line: 1,
        },
        false,
    );
    loop {
        let chunk = text.fill_buf()?;
        let end = chunk.iter().position(|byte| matches!(byte, b'\n' | b'\r'));
        let (part, is_last) = (&chunk[..end.unwrap_or(chunk.len())], chunk.is_empty());
        if piece.bytes.len() <= MAX_RECORD_BYTES {
            piece.bytes.extend(part);
        }
        let is_second_half = follows_return && chunk.starts_with(b"\n");
        follows_return = end.is_some_and(|end| chunk[end] == b'\r');
        let used = part.len() + usize::from(end.is_some());
        text.consume(used);
        if (end.is_some() || is_last) && !is_second_half {
            let next = Piece {
                bytes: Vec::new(),
                line: piece.line + 1,
            };
            Some(std::mem::replace(&mut piece, next))
                .filter(|piece| !piece.bytes.trim_ascii().is_empty())
                .map_or(Ok(()), &mut emit)?;
        }
        if is_last {
            return Ok(());
        }
    }
}

/// Passes on each work, or why a record gives none. A file that cannot be read at all is an error.
pub fn read<Stop: From<io::Error>>(
    bytes: impl Read,
    mut emit: impl FnMut(Result<Work, Malformed>) -> Result<(), Stop>,
) -> Result<(), Stop> {
    let (start, bytes) = unpacked(Box::new(bytes))?;
    let text = BufReader::with_capacity(1 << 16, bytes);
    let lines = || {
        start
            .split(|byte| matches!(byte, b'\n' | b'\r'))
            .filter(|line| !line.trim_ascii().is_empty())
    };
    let mut emit_json = |piece: Piece| piece.json_works().into_iter().try_for_each(&mut emit);
    let is_whole_object =
        |line: &[u8]| line.trim_ascii().starts_with(b"{") && line.trim_ascii().ends_with(b"}");
    let is_remark = |line: &&[u8]| matches!(line, [b'[', next, ..] if next.is_ascii_alphabetic());
    let opening = lines()
        .filter(|line| !is_remark(line))
        .filter_map(|line| line.trim_ascii().first())
        .find(|first| matches!(first, b'{' | b'[' | b'@'));
    match opening {
        Some(b'@') => read_bibtex(text, emit),
        Some(b'{')
            if lines()
                .filter(|line| line.starts_with(b"{"))
                .take(3)
                .any(is_whole_object) =>
        {
            for_each_line(text, emit_json)
        }
        Some(_) => objects::for_each(text, &mut emit_json),
        None if lines().next().is_none() => Ok(()),
        None => Err(io::Error::other(
            "it is not CSL-JSON, BibTeX, or a dump of Crossref or OpenAlex",
        )
        .into()),
    }
}

fn read_bibtex<Stop: From<io::Error>>(
    text: impl BufRead,
    mut emit: impl FnMut(Result<Work, Malformed>) -> Result<(), Stop>,
) -> Result<(), Stop> {
    let (mut macros, mut entries) = (String::new(), Vec::<Piece>::new());
    let mut flush = |entries: &mut Vec<Piece>| -> Result<(), Stop> {
        let is_kind = |entry: &Piece, kind: &[u8]| {
            entry
                .bytes
                .get(1..=kind.len())
                .is_some_and(|own| own.eq_ignore_ascii_case(kind))
        };
        macros.extend(
            entries
                .iter()
                .filter(|entry| is_kind(entry, b"string"))
                .map(Piece::text),
        );
        entries.retain(|entry| {
            ![&b"string"[..], b"comment", b"preamble"]
                .iter()
                .any(|kind| is_kind(entry, kind))
        });
        let texts: Vec<Cow<'_, str>> = entries.iter().map(Piece::text).collect();
        let together = bibtex::read(
            &[macros.as_str()]
                .into_iter()
                .chain(texts.iter().map(|text| &**text))
                .collect::<Vec<_>>(),
        );
        for (at, (entry, text)) in entries.iter().zip(&texts).enumerate() {
            // Only reading them one by one tells which entry is at fault.
            let records = if together.len() == entries.len() {
                together[at..=at].to_vec()
            } else {
                bibtex::read(&[&macros, text])
            };
            for _ in records.len()
                ..bibtex::blocks(text)
                    .filter(|block| bibtex::opens_entry(block.as_bytes()))
                    .count()
                    .max(1)
            {
                emit(Err(entry.malformed("the BibTeX entry is malformed")))?;
            }
            for mut work in records.iter().map(Work::from_record) {
                let key = text
                    .split(['{', '(', ','])
                    .nth(1)
                    .filter(|_| records.len() == 1);
                work.add_id("id", key.unwrap_or_default().trim());
                emit(entry.checked(work))?;
            }
        }
        entries.clear();
        Ok(())
    };
    for_each_line(text, |line: Piece| -> Result<(), Stop> {
        if bibtex::opens_entry(line.bytes.trim_ascii()) {
            if entries.len() >= BIBTEX_BATCH
                || entries.iter().map(|entry| entry.bytes.len()).sum::<usize>() > MAX_RECORD_BYTES
            {
                flush(&mut entries)?;
            }
            entries.push(Piece {
                bytes: Vec::new(),
                line: line.line,
            });
        }
        if let Some(entry) = entries
            .last_mut()
            .filter(|entry| entry.bytes.len() <= MAX_RECORD_BYTES)
        {
            entry
                .bytes
                .extend(line.bytes.trim_ascii().iter().chain(b"\n"));
        }
        Ok(())
    })?;
    flush(&mut entries)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn titles(bytes: &[u8]) -> Vec<Result<String, usize>> {
        let mut all = Vec::new();
        let collect = |work: Result<Work, Malformed>| {
            all.push(
                work.map(|work| work.title)
                    .map_err(|malformed| malformed.line),
            );
            io::Result::Ok(())
        };
        read(bytes, collect).unwrap();
        all
    }

    #[test]
    fn every_layout_gives_the_same_works() {
        let files = [
            "{\"title\": \"Gräben\"}\n\n{\"title\": \"a } \\\" b\"}",
            "\u{feff}{\"title\": \"Gräben\"}\r{\"title\": \"a } \\\" b\"}\r",
            "[{\"title\": \"Gräben\", \"author\": [{\"family\": \"Orr\"}]},\r\n {\"title\": \"a } \\\" b\"}]",
            "{\n \"items\": [\n  {\"title\": [\"<i>Gräben</i>\"]},\n  {\"title\": [\"a } \\\" b\"]}\n ],\n \"query\": {\"start\": 0}\n}",
            "{\"message\": {\"items\": [{\"title\": [\"Gräben\"]}, {\"title\": [\"a } \\\" b\"]}]}}\n",
            "{\"title\": \"Gräben\", \"authorships\": []}\n{\"display_name\": \"a } \\\" b\", \"publication_year\": 1999}\n",
        ];
        for file in files {
            let utf16: Vec<u8> = file.encode_utf16().flat_map(u16::to_le_bytes).collect();
            for bytes in [file.as_bytes(), &utf16] {
                assert_eq!(
                    titles(bytes),
                    [Ok("Gräben".to_owned()), Ok("a } \" b".to_owned())],
                    "{file}"
                );
            }
        }
    }

    #[test]
    fn a_malformed_record_costs_only_itself_and_names_its_line() {
        let want = [Ok("A".to_owned()), Err(3), Ok("C".to_owned())];
        assert_eq!(
            titles(b"{\"title\": \"A\"}\r\n\r\n{\"title\": \"B\r\n{\"title\": \"C\"}"),
            want
        );
        assert_eq!(
            titles(b"[\n{\"title\": \"A\"},\n{\"title\" \"B\"},\n{\"title\": \"C\"}]"),
            want
        );
        assert_eq!(
            titles(b"@string{c = \"C\"}\n@book{a, title = {A}}\n@book{b, title = {B\n@book{c, title = c}"),
            want
        );
        for broken in [
            r#"{"title": "a "B", "issued": {"raw": "1"}}"#,
            r#"{"title": "B", "issued": {"raw": "1"}"#,
        ] {
            assert_eq!(
                titles(
                    format!("[\n{{\"title\": \"A\"}},\n{broken},\n{{\"title\": \"C\"}}]")
                        .as_bytes()
                ),
                want
            );
        }
        let lenient = b"[Mine]\n@misc{a, title = {A}, journal = jgr, note = {see\n@orr}} @book{b, title = {B\n@book{c, title = {C}}";
        assert_eq!(
            titles(lenient),
            [Err(2), Ok("A".to_owned()), Ok("C".to_owned())]
        );
        assert_eq!(
            titles(b"[{\"title\": \"A\"},\n\n"),
            [Ok("A".to_owned()), Err(3)]
        );
    }
}

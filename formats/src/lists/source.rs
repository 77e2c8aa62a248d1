//! Tells what a file is by its first bytes, unpacks it, and refuses what is not references.

use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;
use flate2::read::MultiGzDecoder;

use super::ReadError;

const BUFFER_BYTES: usize = 64 * 1024;
/// A workbook is read whole.
const MAX_WORKBOOK_BYTES: u64 = 100 << 20;
/// References compress to a tenth at best. Past the grace, a file that expands by more than this is refused.
const MAX_EXPANSION: u64 = 200;
const EXPANSION_GRACE: u64 = 256 << 20;

type Bytes = Box<dyn Read + Send>;
pub type Text = Box<dyn BufRead + Send>;

pub enum Source {
    /// In UTF-8, or in an encoding that shares its line ends and is not yet known.
    Text(Text),
    Workbook(Vec<u8>),
}

/// The first bytes, enough to tell any mark unless a line ends sooner, and the whole stream again.
fn peek(mut bytes: Bytes) -> io::Result<(Vec<u8>, Bytes)> {
    let (mut start, mut buffer) = (Vec::new(), vec![0; BUFFER_BYTES]);
    while start.len() < 8 && !start.contains(&b'\n') {
        match bytes.read(&mut buffer)? {
            0 => return Ok((start.clone(), Box::new(Cursor::new(start)))),
            count => start.extend(&buffer[..count]),
        }
    }
    Ok((start.clone(), Box::new(Cursor::new(start).chain(bytes))))
}

pub fn open(bytes: Bytes, encoding: Option<&'static Encoding>) -> Result<Source, ReadError> {
    let (mut start, mut bytes) = peek(bytes)?;
    if start.starts_with(&[0x1f, 0x8b]) {
        let packed = Arc::new(AtomicU64::new(0));
        (start, bytes) = peek(Box::new(Unpacked {
            decoder: MultiGzDecoder::new(Counted(bytes, packed.clone())),
            packed,
            unpacked: 0,
        }))?;
    }
    if start.starts_with(b"PK\x03\x04") {
        let mut workbook = Vec::new();
        bytes
            .take(MAX_WORKBOOK_BYTES + 1)
            .read_to_end(&mut workbook)?;
        let too_large = ReadError::Unsuitable(format!(
            "a workbook may have {} MB; save the sheet as CSV, which has no limit",
            MAX_WORKBOOK_BYTES >> 20
        ));
        return if workbook.len() as u64 > MAX_WORKBOOK_BYTES {
            Err(too_large)
        } else {
            Ok(Source::Workbook(workbook))
        };
    }
    let encoding = Encoding::for_bom(&start)
        .map(|(marked, _)| marked)
        .or(encoding)
        .or_else(|| unmarked_utf16(&start));
    if let Some(what) = binary_kind(
        &start,
        encoding.is_some_and(|encoding| !encoding.is_ascii_compatible()),
    ) {
        return Err(ReadError::Unsuitable(what.to_owned()));
    }
    if encoding.is_some() {
        bytes = Box::new(
            DecodeReaderBytesBuilder::new()
                .encoding(encoding)
                .bom_override(true)
                .strip_bom(true)
                .build(bytes),
        );
    }
    Ok(Source::Text(Box::new(BufReader::with_capacity(
        BUFFER_BYTES,
        bytes,
    ))))
}

/// Spaces and digits give UTF-16 a zero in every other byte, whatever the script.
fn unmarked_utf16(start: &[u8]) -> Option<&'static Encoding> {
    let zeros = |side: usize| {
        start
            .iter()
            .skip(side)
            .step_by(2)
            .filter(|&&byte| byte == 0)
            .count()
    };
    let (even, odd, enough) = (zeros(0), zeros(1), start.len() / 20 + 1);
    (odd >= enough && even * 8 < odd)
        .then_some(UTF_16LE)
        .or((even >= enough && odd * 8 < even).then_some(UTF_16BE))
}

fn binary_kind(start: &[u8], may_hold_controls: bool) -> Option<&'static str> {
    let controls = start
        .iter()
        .filter(|&&byte| byte < 0x20 && !byte.is_ascii_whitespace() && !matches!(byte, 0x0b | 0x1b))
        .count();
    if start.starts_with(b"%PDF-") {
        Some("it is a PDF, and cannot be read as a list; if it is gzipped, unpack it first")
    } else if start.starts_with(&[0xd0, 0xcf, 0x11, 0xe0]) {
        Some("it is an old or encrypted Office file; save it as text, CSV or xlsx")
    } else if start.starts_with(b"{\\rtf") {
        Some("it is RTF; save it as plain text")
    } else if start.starts_with(&[0xff, 0xfe, 0, 0]) || start.starts_with(&[0, 0, 0xfe, 0xff]) {
        Some("it is in UTF-32; save it as UTF-8")
    } else {
        (!may_hold_controls && controls > 3 && controls * 25 > start.len()).then_some(
            "it is a binary file, not text; give references as text, CSV, xlsx or JSON Lines",
        )
    }
}

/// Fails for a file whose references are parsed already.
pub fn refuse_records<'a>(
    mut lines: impl Iterator<Item = &'a str> + Clone,
) -> Result<(), ReadError> {
    let is_bibtex = |line: &str| {
        let kind = line
            .strip_prefix('@')
            .and_then(|rest| rest.split_once(['{', '(']))
            .map(|(kind, _)| kind.trim_end());
        kind.is_some_and(|kind| {
            kind.len() >= 4 && kind.chars().all(|letter| letter.is_ascii_alphabetic())
        })
    };
    let start: String = lines
        .clone()
        .take(3)
        .flat_map(|line| line.chars().take(20))
        .filter(|character| !character.is_whitespace())
        .collect();
    let format = if lines
        .clone()
        .find(|line| !line.starts_with('%'))
        .is_some_and(is_bibtex)
        || lines.clone().filter(|line| is_bibtex(line)).count() > 0
            && lines.clone().any(|line| line == "}")
    {
        "BibTeX"
    } else if lines.next().is_some_and(|line| line.starts_with("TY  -")) {
        "RIS"
    } else if start.starts_with("[{\"") {
        return Err(ReadError::Unsuitable(
            "it is a JSON array; give JSON Lines, one object a line with a \"text\" key (jq -c '.[]' converts it)"
                .into(),
        ));
    } else {
        return Ok(());
    };
    Err(ReadError::Unsuitable(format!(
        "it is {format} already, so its references need no parsing; import it as it is, or convert it with pandoc"
    )))
}

struct Counted(Bytes, Arc<AtomicU64>);

impl Read for Counted {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0
            .read(buffer)
            .inspect(|&count| _ = self.1.fetch_add(count as u64, Ordering::Relaxed))
    }
}

struct Unpacked {
    decoder: MultiGzDecoder<Counted>,
    packed: Arc<AtomicU64>,
    unpacked: u64,
}

impl Read for Unpacked {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.unpacked > EXPANSION_GRACE.max(MAX_EXPANSION * self.packed.load(Ordering::Relaxed))
        {
            return Err(io::Error::other(format!(
                "it expands more than {MAX_EXPANSION} times, as no list of references does; if it is one, unpack it first"
            )));
        }
        let count = self.decoder.read(buffer).map_err(|cause| {
            io::Error::new(cause.kind(), format!("the gzip data is damaged: {cause}"))
        })?;
        self.unpacked += count as u64;
        Ok(count)
    }
}

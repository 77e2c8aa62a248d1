//! Opens a stream that should be text: unpacks it, and refuses what is not text.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use encoding_rs::Encoding;
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::detect::utf16_by_zeros;
use super::error::ReadError;
use super::gzip::BoundedGunzip;
use super::signature::{Signature, is_binary};

const BUFFER_BYTES: usize = 64 * 1024;
/// Enough for any signature or byte order mark.
const SIGNATURE_BYTES: usize = 8;
const VERTICAL_TAB: u8 = 0x0b;
const ESCAPE: u8 = 0x1b;

type ByteStream = Box<dyn Read + Send>;
/// Text in UTF-8, or in an encoding that has the same line ends and is not yet known.
pub type TextStream = Box<dyn BufRead + Send>;

/// An unpacked stream, and a copy of its first bytes.
pub struct Source {
    start: Vec<u8>,
    /// All the bytes, from the first.
    pub bytes: ByteStream,
}

impl Source {
    /// Unpacks `bytes` if they are gzipped.
    pub fn open(bytes: ByteStream) -> io::Result<Source> {
        let source = Source::peek(bytes)?;
        if Signature::of(&source.start) == Some(Signature::Gzip) {
            return Source::peek(Box::new(BoundedGunzip::new(source.bytes)));
        }
        Ok(source)
    }

    /// Waits for no more than a signature or a line, since the writer may be waiting for an answer.
    fn peek(mut bytes: ByteStream) -> io::Result<Source> {
        let mut start = Vec::new();
        let mut buffer = vec![0; BUFFER_BYTES];
        while start.len() < SIGNATURE_BYTES && !start.contains(&b'\n') {
            let count = bytes.read(&mut buffer)?;
            if count == 0 {
                // A terminal would wait for more if it were read again.
                bytes = Box::new(io::empty());
                break;
            }
            start.extend_from_slice(&buffer[..count]);
        }
        let bytes = Box::new(Cursor::new(start.clone()).chain(bytes));
        Ok(Source { start, bytes })
    }

    pub fn is_zip(&self) -> bool {
        Signature::of(&self.start) == Some(Signature::Zip)
    }

    /// Fails if the stream is not text. A byte order mark overrides the `given` encoding.
    pub fn into_text(self, given: Option<&'static Encoding>) -> Result<TextStream, ReadError> {
        let marked = Encoding::for_bom(&self.start).map(|(marked, _)| marked);
        let encoding = marked.or(given).or_else(|| utf16_by_zeros(&self.start));
        if let Some(message) = why_not_text(&self.start, encoding) {
            return Err(ReadError::Unsuitable(message.to_owned()));
        }

        let mut text = self.bytes;
        if encoding.is_some() {
            let decoder = DecodeReaderBytesBuilder::new()
                .encoding(encoding)
                .bom_override(true)
                .strip_bom(true)
                .build(text);
            text = Box::new(decoder);
        }
        Ok(Box::new(BufReader::with_capacity(BUFFER_BYTES, text)))
    }
}

/// What the file is and what to do about it, if it is not text.
fn why_not_text(start: &[u8], encoding: Option<&'static Encoding>) -> Option<&'static str> {
    // In an encoding such as UTF-16, the bytes of ordinary letters look like control characters.
    let is_like_ascii = encoding.is_none_or(Encoding::is_ascii_compatible);
    let controls = start.iter().filter(|&&byte| is_control(byte)).count();

    match Signature::of(start) {
        Some(Signature::Pdf) => {
            Some("it is a PDF, and cannot be read as a list; if it is gzipped, unpack it first")
        }
        Some(Signature::OldOffice) => {
            Some("it is an old or encrypted Office file; save it as text, CSV or xlsx")
        }
        Some(Signature::Rtf) => Some("it is RTF; save it as plain text"),
        Some(Signature::Utf32) => Some("it is in UTF-32; save it as UTF-8"),
        _ if is_like_ascii && is_binary(controls, start.len()) => {
            Some("it is a binary file, not text; give references as text, CSV, xlsx or JSON Lines")
        }
        _ => None,
    }
}

fn is_control(byte: u8) -> bool {
    byte < b' ' && !byte.is_ascii_whitespace() && !matches!(byte, VERTICAL_TAB | ESCAPE)
}

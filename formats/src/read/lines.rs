//! Decodes a stream and cuts it into lines of bounded length.

use std::io::{self, BufRead, BufReader, Read};

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

const BUFFER_BYTES: usize = 64 * 1024;

/// A line without its ending.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Line {
    pub text: String,
    /// From 1.
    pub number: usize,
    /// Whether the line passed the limit, and the rest of it was skipped.
    pub is_cut: bool,
}

/// The lines of UTF-8, UTF-16 or Windows-1252 text, ended by LF, CR or both.
pub struct Lines {
    source: Box<dyn BufRead + Send>,
    limit: usize,
    number: usize,
    after_carriage_return: bool,
}

impl Lines {
    /// Keeps at most `limit` bytes of each line.
    pub fn new(source: impl Read + Send + 'static, limit: usize) -> io::Result<Lines> {
        let mut source = BufReader::with_capacity(BUFFER_BYTES, source);
        let start = source.fill_buf()?;
        let source: Box<dyn BufRead + Send> =
            match Encoding::for_bom(start).map(|(encoding, _)| encoding).or_else(|| unmarked_utf16(start)) {
                Some(encoding) => {
                    let decoded =
                        DecodeReaderBytesBuilder::new().encoding(Some(encoding)).strip_bom(true).build(source);
                    Box::new(BufReader::with_capacity(BUFFER_BYTES, decoded))
                }
                None => Box::new(source),
            };
        Ok(Lines { source, limit, number: 0, after_carriage_return: false })
    }

    fn read(&mut self) -> io::Result<Option<Line>> {
        let (mut bytes, mut is_cut) = (Vec::new(), false);
        loop {
            let available = self.source.fill_buf()?;
            if available.is_empty() {
                if bytes.is_empty() {
                    return Ok(None);
                }
                break;
            }
            if std::mem::take(&mut self.after_carriage_return) && available[0] == b'\n' {
                self.source.consume(1);
                continue;
            }
            let ending = memchr::memchr2(b'\n', b'\r', available);
            let length = ending.unwrap_or(available.len());
            let kept = length.min(self.limit - bytes.len());
            bytes.extend_from_slice(&available[..kept]);
            is_cut |= kept < length;
            self.after_carriage_return = ending.is_some_and(|at| available[at] == b'\r');
            self.source.consume(length + usize::from(ending.is_some()));
            if ending.is_some() {
                break;
            }
        }
        self.number += 1;
        let text = String::from_utf8(bytes).unwrap_or_else(|error| match is_cut {
            true => String::from_utf8_lossy(error.as_bytes()).into_owned(),
            false => WINDOWS_1252.decode_without_bom_handling(error.as_bytes()).0.into_owned(),
        });
        Ok(Some(Line { text, number: self.number, is_cut }))
    }
}

impl Iterator for Lines {
    type Item = io::Result<Line>;

    fn next(&mut self) -> Option<Self::Item> {
        self.read().transpose()
    }
}

/// Spaces and digits give UTF-16 a zero in every other byte, whatever the script.
fn unmarked_utf16(start: &[u8]) -> Option<&'static Encoding> {
    let zeros = |side: usize| start.iter().skip(side).step_by(2).filter(|&&byte| byte == 0).count();
    let (even, odd) = (zeros(0), zeros(1));
    let enough = start.len() / 20 + 1;
    (odd >= enough && even * 8 < odd).then_some(UTF_16LE).or((even >= enough && odd * 8 < even).then_some(UTF_16BE))
}

/// A whole file, decoded as [`Lines`] does, with each line ended by LF.
pub fn read_text(path: &std::path::Path) -> io::Result<String> {
    Lines::new(std::fs::File::open(path)?, usize::MAX)?
        .try_fold(String::new(), |text, line| Ok(text + &line?.text + "\n"))
}

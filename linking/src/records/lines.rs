//! Cuts a stream into lines, without decoding them.

use std::io::{self, BufRead};

use super::piece::Piece;

/// Passes on each line that is not blank. A line ends at LF, CR or CRLF. One past the limit is cut.
pub fn for_each_line<Stop: From<io::Error>>(
    mut text: impl BufRead,
    mut emit: impl FnMut(Piece) -> Result<(), Stop>,
) -> Result<(), Stop> {
    for number in 1.. {
        let mut line = Piece::starting_on(number);
        let ending = read_line(&mut text, &mut line)?;
        if !line.bytes.trim_ascii().is_empty() {
            emit(line)?;
        }
        match ending {
            Some(b'\r') if text.fill_buf()?.starts_with(b"\n") => text.consume(1),
            Some(_) => {}
            None => break,
        }
    }
    Ok(())
}

/// Reads up to the next line end into `line`. Gives the byte that ended it, unless the stream did.
fn read_line(text: &mut impl BufRead, line: &mut Piece) -> io::Result<Option<u8>> {
    loop {
        let chunk = text.fill_buf()?;
        if chunk.is_empty() {
            return Ok(None);
        }
        let length = chunk.iter().position(is_line_end).unwrap_or(chunk.len());
        if !line.is_too_long() {
            line.bytes.extend_from_slice(&chunk[..length]);
        }
        if let Some(&ending) = chunk.get(length) {
            text.consume(length + 1);
            return Ok(Some(ending));
        }
        text.consume(length);
    }
}

/// Whether a byte is LF or CR.
pub fn is_line_end(byte: &u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

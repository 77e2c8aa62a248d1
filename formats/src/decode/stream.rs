//! Prepares a stream of JSON or BibTeX records for being cut into records.

use std::io::{self, Cursor, Read};

use encoding_rs_io::DecodeReaderBytesBuilder;

use super::detect::utf16_by_first_character;

/// The first `count` bytes of a stream, or all if it has fewer, and the whole stream again.
pub fn peek<R: Read>(mut bytes: R, count: u64) -> io::Result<(Vec<u8>, impl Read + use<R>)> {
    let mut start = Vec::new();
    bytes.by_ref().take(count).read_to_end(&mut start)?;
    Ok((start.clone(), Cursor::new(start).chain(bytes)))
}

/// Turns UTF-16 into UTF-8 and removes a byte order mark. Other bytes pass as they are, for
/// [`decode_record`](super::detect::decode_record). `start` is a copy of the first of `bytes`.
pub fn transcode_records<R: Read>(start: &[u8], bytes: R) -> impl Read + use<R> {
    DecodeReaderBytesBuilder::new()
        .encoding(utf16_by_first_character(start))
        .utf8_passthru(true)
        .strip_bom(true)
        .build(bytes)
}

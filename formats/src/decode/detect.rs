//! Guesses the encoding of bytes that do not declare one.

use std::borrow::Cow;

use chardetng::EncodingDetector;
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// How much of a document is searched for the zeros of UTF-16.
const DOCUMENT_SAMPLE_BYTES: usize = 4096;
/// UTF-16 has more than one zero in this many bytes.
const MAX_BYTES_PER_ZERO: usize = 20;
/// In UTF-16, one byte of each pair is zero over this many times as often as the other.
const MIN_ZERO_RATIO: usize = 8;
/// Fewer bytes outside ASCII than this cannot tell the code pages apart.
const MIN_NON_ASCII_BYTES: usize = 5;

/// A whole file as text, from UTF-8, UTF-16 or a legacy encoding. A byte order mark is obeyed and
/// removed.
pub fn decode_document(bytes: &[u8]) -> Cow<'_, str> {
    let sample = &bytes[..bytes.len().min(DOCUMENT_SAMPLE_BYTES)];
    if let Some(utf16) = utf16_by_zeros(sample) {
        return utf16.decode(bytes).0;
    }
    match str::from_utf8(bytes) {
        Ok(text) => Cow::Borrowed(text.strip_prefix('\u{feff}').unwrap_or(text)),
        Err(_) => decode_legacy(bytes),
    }
}

/// One record as text, from UTF-8 or a legacy encoding. The records of a file may differ in that.
pub fn decode_record(bytes: &[u8]) -> Cow<'_, str> {
    match str::from_utf8(bytes) {
        Ok(text) => Cow::Borrowed(text),
        Err(_) => decode_legacy(bytes),
    }
}

fn decode_legacy(bytes: &[u8]) -> Cow<'_, str> {
    let mut detector = EncodingDetector::new();
    detector.feed(bytes, true);
    detector.guess(None, false).decode(bytes).0
}

/// The encoding of a line that is not UTF-8, judged with the bytes that follow it.
pub(super) fn legacy_encoding(line: &[u8], following: &[u8]) -> &'static Encoding {
    let all_bytes = line.iter().chain(following);
    if all_bytes.filter(|byte| !byte.is_ascii()).count() < MIN_NON_ASCII_BYTES {
        // The western code page is by far the commonest.
        return WINDOWS_1252;
    }
    let mut detector = EncodingDetector::new();
    for part in [line, b"\n", following] {
        detector.feed(part, false);
    }
    detector.guess(None, false)
}

/// UTF-16 without a byte order mark, in prose. Spaces and digits put zeros in every other byte,
/// whatever the script.
pub(super) fn utf16_by_zeros(start: &[u8]) -> Option<&'static Encoding> {
    let zeros_from = |offset: usize| {
        let every_other = start.iter().skip(offset).step_by(2);
        every_other.filter(|&&byte| byte == 0).count()
    };
    let even = zeros_from(0);
    let odd = zeros_from(1);
    let too_few = start.len() / MAX_BYTES_PER_ZERO;

    if odd > too_few && odd > MIN_ZERO_RATIO * even {
        Some(UTF_16LE)
    } else if even > too_few && even > MIN_ZERO_RATIO * odd {
        Some(UTF_16BE)
    } else {
        None
    }
}

/// UTF-16 without a byte order mark, in a format that starts with an ASCII character. Unlike
/// [`utf16_by_zeros`], this holds however little of the rest is ASCII.
pub(super) fn utf16_by_first_character(start: &[u8]) -> Option<&'static Encoding> {
    match start {
        [1..0x80, 0, ..] => Some(UTF_16LE),
        [0, 1..0x80, ..] => Some(UTF_16BE),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const RUSSIAN: &str = "Тарин А. П. Промерзание рвов и канав // Вестник земляных работ. 2012.";

    #[test]
    fn a_document_is_read_in_any_usual_encoding() {
        let marked = format!("\u{feff}{RUSSIAN}");
        let files = [
            RUSSIAN.as_bytes().to_vec(),
            marked.as_bytes().to_vec(),
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            RUSSIAN.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            encoding_rs::WINDOWS_1251.encode(RUSSIAN).0.into_owned(),
        ];
        for bytes in files {
            assert_eq!(decode_document(&bytes), RUSSIAN);
        }
    }

    #[test]
    fn a_few_accents_are_taken_for_western() {
        assert_eq!(legacy_encoding(b"M\xf6ller", b"1999"), WINDOWS_1252);
    }
}

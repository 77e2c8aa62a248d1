//! Tells from its first bytes that a file is not plain text.

/// Text may hold this many stray control characters, however short it is.
const MAX_STRAY_CONTROLS: usize = 3;
/// In text, at most one character in this many is a control character.
const MIN_CHARACTERS_PER_CONTROL: usize = 25;

/// A kind of file that is known by its first bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Signature {
    /// Packed with gzip.
    Gzip,
    /// Packed with xz.
    Xz,
    /// A zip archive, which xlsx and DOCX files also are.
    Zip,
    /// A PDF.
    Pdf,
    /// The container of .doc and .xls files, and of encrypted Office files.
    OldOffice,
    /// Rich Text Format.
    Rtf,
    /// Text in UTF-32, which is not decoded.
    Utf32,
}

impl Signature {
    /// The signature that a file starts with, if any.
    pub fn of(start: &[u8]) -> Option<Signature> {
        const MAGIC_BYTES: [(&[u8], Signature); 8] = [
            (b"\x1f\x8b", Signature::Gzip),
            (b"\xfd7zXZ", Signature::Xz),
            (b"PK\x03\x04", Signature::Zip),
            (b"%PDF-", Signature::Pdf),
            (b"\xd0\xcf\x11\xe0", Signature::OldOffice),
            (b"{\\rtf", Signature::Rtf),
            (b"\xff\xfe\0\0", Signature::Utf32),
            (b"\0\0\xfe\xff", Signature::Utf32),
        ];
        MAGIC_BYTES
            .into_iter()
            .find(|(magic, _)| start.starts_with(magic))
            .map(|(_, signature)| signature)
    }
}

/// Whether a sample of `length` characters has too many `controls` to be text.
pub fn is_binary(controls: usize, length: usize) -> bool {
    controls > MAX_STRAY_CONTROLS && controls * MIN_CHARACTERS_PER_CONTROL > length
}

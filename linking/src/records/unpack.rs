//! Unpacks a file of records, and turns UTF-16 into UTF-8.

use std::io::{self, BufReader, Read};

use lzma_rust2::XzReader;
use parsrec_formats::decode::{Signature, gunzip, peek, transcode_records};

/// So much of a file's start tells its format.
const START_BYTES: u64 = 1 << 20;
const MAX_XZ_MEMORY_KILOBYTES: u32 = 256 << 10;
const TAR_MAGIC: &[u8] = b"ustar";
const TAR_MAGIC_OFFSET: usize = 257;

/// A stream, and a copy of its first bytes.
pub struct Peeked<'a> {
    pub start: Vec<u8>,
    /// All the bytes, from the first.
    pub bytes: Box<dyn Read + 'a>,
}

impl<'a> Peeked<'a> {
    fn new(bytes: impl Read + 'a) -> io::Result<Peeked<'a>> {
        let (start, bytes) = peek(bytes, START_BYTES)?;
        Ok(Peeked {
            start,
            bytes: Box::new(bytes),
        })
    }
}

/// The text of a plain, gzip or xz file, in UTF-8 or a legacy encoding.
pub fn unpacked<'a>(bytes: impl Read + 'a) -> io::Result<Peeked<'a>> {
    let packed = Peeked::new(bytes)?;
    let file = match Signature::of(&packed.start) {
        Some(Signature::Gzip) => Peeked::new(gunzip(packed.bytes))?,
        Some(Signature::Xz) => Peeked::new(unxz(packed.bytes))?,
        _ => packed,
    };
    if is_archive(&file.start) {
        return Err(io::Error::other(
            "it is an archive; unpack it, and give the folder",
        ));
    }
    Peeked::new(transcode_records(&file.start, file.bytes))
}

fn unxz(packed: impl Read) -> impl Read {
    let allows_several_streams = true;
    XzReader::new_mem_limit(
        BufReader::new(packed),
        allows_several_streams,
        MAX_XZ_MEMORY_KILOBYTES,
    )
}

fn is_archive(start: &[u8]) -> bool {
    let is_tar = start
        .get(TAR_MAGIC_OFFSET..)
        .is_some_and(|rest| rest.starts_with(TAR_MAGIC));
    is_tar || Signature::of(start) == Some(Signature::Zip)
}

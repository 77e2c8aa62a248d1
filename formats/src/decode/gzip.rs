//! Unpacks gzip as it is read.

use std::io::{self, Read};

use flate2::read::MultiGzDecoder;

/// References compress to a tenth at best, so a file that expands by more than this is refused.
const MAX_EXPANSION: u64 = 200;
/// Any file may expand to this size.
const ALWAYS_ALLOWED_BYTES: u64 = 256 << 20;

/// Unpacks every member of a gzip stream, however much it expands.
pub fn gunzip(packed: impl Read) -> impl Read {
    MultiGzDecoder::new(packed)
}

/// Unpacks every member of a gzip stream, and fails if it expands more than references do.
pub(super) struct BoundedGunzip<R> {
    decoder: MultiGzDecoder<CountingReader<R>>,
    unpacked_bytes: u64,
}

impl<R: Read> BoundedGunzip<R> {
    pub fn new(packed: R) -> BoundedGunzip<R> {
        let counted = CountingReader {
            inner: packed,
            bytes_read: 0,
        };
        BoundedGunzip {
            decoder: MultiGzDecoder::new(counted),
            unpacked_bytes: 0,
        }
    }
}

impl<R: Read> Read for BoundedGunzip<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let packed_bytes = self.decoder.get_ref().bytes_read;
        if self.unpacked_bytes > ALWAYS_ALLOWED_BYTES.max(MAX_EXPANSION * packed_bytes) {
            return Err(io::Error::other(format!(
                "it expands more than {MAX_EXPANSION} times, as no list of references does; \
                 if it is one, unpack it first"
            )));
        }
        let count = self.decoder.read(buffer).map_err(|cause| {
            io::Error::new(cause.kind(), format!("the gzip data is damaged: {cause}"))
        })?;
        self.unpacked_bytes += count as u64;
        Ok(count)
    }
}

struct CountingReader<R> {
    inner: R,
    bytes_read: u64,
}

impl<R: Read> Read for CountingReader<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.inner.read(buffer)?;
        self.bytes_read += count as u64;
        Ok(count)
    }
}

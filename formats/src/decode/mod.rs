//! Turns bytes into text: tells what a file is, unpacks gzip and detects the encoding.
//!
//! Each kind of input has its entry point:
//!
//! - a text file by its path: [`read_text`];
//! - a document that is already in memory: [`decode_document`];
//! - a stream of JSON or BibTeX records: [`peek`], [`gunzip`] and [`transcode_records`], and then
//!   [`decode_record`] for each record.
//!
//! Lists of references are decoded a line at a time, so that a pipe is answered as it is written.

mod detect;
pub(crate) mod encoding;
pub(crate) mod error;
mod file;
mod gzip;
pub(crate) mod lines;
mod signature;
pub(crate) mod source;
mod stream;

pub use self::detect::{decode_document, decode_record};
pub use self::encoding::{Encoding, UnknownEncoding};
pub use self::error::ReadError;
pub use self::file::read_text;
pub use self::gzip::gunzip;
pub use self::signature::{Signature, is_binary};
pub use self::stream::{peek, transcode_records};

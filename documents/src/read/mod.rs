//! From the bytes of a file to its lines. No reader opens another file or follows a link.

mod docx;
mod file;
pub mod flow;
mod format;
mod html;
mod limits;
mod markdown;
mod pdf;
pub mod text;
mod worker;

pub use self::docx::is_docx;
pub use self::file::read;
pub use self::format::{DocumentFormat, EXTENSIONS};
pub use self::limits::{MAX_FILE_BYTES, check_size};
pub use self::worker::{Worker, serve_as_worker};

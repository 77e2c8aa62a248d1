//! A local index of works, on tantivy.

mod draft;
mod error;
mod format;
mod keys;
mod reader;
mod writer;

pub use error::CatalogueError;
pub use reader::Catalogue;
pub use writer::Writer;

//! Sets made-up documents as lines, in many layouts.

mod document;
mod layout;
mod line_breaking;
mod pages;
mod plain_text;

pub use document::typeset;
pub use plain_text::as_plain_text;

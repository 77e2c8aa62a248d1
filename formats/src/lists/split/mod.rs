//! Cuts text into references, however the list is laid out.
//!
//! Indents, blank lines and numbers only suggest a layout. A small learned model of where
//! references end must agree with it, so a file of one reference a line is left as it is.

pub mod boundary;
mod detect;
mod headings;
mod labels;
mod layout;
mod paragraph;
mod splitter;
mod text_line;

pub(super) use self::splitter::entries;

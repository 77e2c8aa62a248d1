//! The lines of a PDF, in reading order.
//!
//! The glyphs of each page are gathered into fragments. These are rid of line numbers, sorted into
//! columns, and joined into rows.

mod collector;
mod fragments;
mod line_numbers;
mod order;
mod pages;
mod rows;

pub use self::pages::{MAX_TIME, crashed, read, too_slow};

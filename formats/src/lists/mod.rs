//! Reads lists of references: text, CSV and its relatives, xlsx, JSON Lines and LaTeX.

mod antecedents;
mod bibitem;
mod columns;
mod delimited;
mod entry;
mod json_lines;
mod latex;
mod options;
mod parsed;
mod read;
mod row;
mod separator;
pub mod split;
mod table;
#[cfg(test)]
mod tests;
mod windows;
mod xlsx;

pub use self::antecedents::with_antecedents;
pub use self::entry::{Entries, Entry};
pub use self::options::{ListOptions, Split};
pub use self::read::read_list;
pub use crate::decode::error::ReadError;
pub use crate::decode::lines::Notify;

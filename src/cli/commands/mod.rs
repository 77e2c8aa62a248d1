//! One file for each command: its arguments, its call of the library, and what it prints.

pub mod check;
pub mod evaluate;
pub mod find;
pub mod fit_meta;
pub mod generate;
pub mod index;
pub mod link;
pub mod parse;
pub mod parsers;
pub mod serve;
pub mod train;

//! The report as one page that loads nothing else.

mod axes;
mod mistakes;
mod page;
mod plots;
mod tables;

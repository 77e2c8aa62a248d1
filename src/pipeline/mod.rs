//! The parse, link and write pipeline that the command line, the server and Python share.

mod batching;
#[cfg(feature = "link")]
mod checking;
mod corrections;
mod explanation;
pub(crate) mod item;
mod lists;
mod ordered;
pub(crate) mod output;
mod parsing;
mod rendering;
pub(crate) mod run;
mod sink;
mod worker;
mod writing;

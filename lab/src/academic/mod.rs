//! Fits and measures the classifier of academic references.
//!
//! No corpus has this label. It is derived from the fields that the corpora do label, and the
//! classifier then sees only the string. The corpora hold little news and law, so references of
//! those kinds are also made from templates.

mod classifier;
mod command;
mod confusion;
mod labels;
mod lists;
mod templates;

pub use command::run;

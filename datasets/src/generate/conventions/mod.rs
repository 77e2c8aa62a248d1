//! The files in `datasets/conventions/`: how people write references by hand, and the words to
//! invent them from. The README there describes those files.

mod convention;
mod lines;
mod names;
mod script;
mod template;

pub(super) use convention::{Convention, ENGLISH, FieldSource};
pub(super) use names::NameFormat;
pub(super) use script::Script;
pub(super) use template::{Part, Template};

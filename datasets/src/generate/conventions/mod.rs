//! Renders records as people write them by hand, following the files in `datasets/conventions/`.
//! The README there describes those files.

mod convention;
mod names;
mod render;
mod template;
mod writer;

pub(super) use convention::{Convention, ENGLISH};
pub(super) use render::render;
pub(super) use writer::invent_value;

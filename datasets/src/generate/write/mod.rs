//! Fills in the templates of conventions, to invent a value or to write a whole reference.

mod digits;
mod fields;
mod reference;
mod titles;
mod voice;
mod writer;

pub(super) use fields::in_manner;
pub(super) use reference::render;
pub(super) use titles::draw_title;
pub(super) use voice::{Material, Voice};
pub(super) use writer::invent_value;

//! Renders records in CSL styles, and traces the output back to the fields.

mod item;
mod output;
mod render;
mod styles;
mod trace;

pub(super) use render::render;
pub(super) use styles::{LocalisedStyle, Styles};

//! Groups of options that several commands take.

pub mod input;
pub mod labels;
pub mod mode;
pub mod output;
pub mod panel;
pub mod sources;

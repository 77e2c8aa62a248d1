//! The library as its users see it.

mod any_text;
mod faults;
mod fixtures;
mod own_parser;
mod parsing;
mod pipeline;
mod training;

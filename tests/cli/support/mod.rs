//! What the tests share: ways to run the program, and invented input for it.

pub mod catalogue;
pub mod house_style;
pub mod papers;
pub mod pdf;
pub mod run;
pub mod samples;
pub mod stub_server;
pub mod word;

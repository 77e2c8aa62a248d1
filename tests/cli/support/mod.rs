//! What the tests share: ways to run the program, and invented input for it.

pub mod catalogue;
pub mod papers;
pub mod run;
pub mod samples;
pub mod served;
pub mod stub_server;

//! The command line as its users see it.
#![cfg(feature = "cli")]

#[cfg(unix)]
mod adapters;
mod evaluate;
mod find;
mod flags;
mod link;
mod outputs;
mod parse;
mod read_back;
mod serve;
mod services;
mod support;
mod training;

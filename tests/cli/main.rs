//! The command line as its users see it.
#![cfg(feature = "cli")]

#[cfg(unix)]
mod adapters;
mod check;
mod evaluate;
mod find;
mod fit_meta;
mod flags;
mod generate;
mod help;
mod index;
mod link;
mod lists;
mod models;
mod outputs;
mod parse;
mod read_back;
mod recorded;
mod serve;
mod services;
mod support;
mod train;
mod train_finder;

//! The `parsrec` command: its arguments, and what it prints. The library does the work.

mod arguments;
mod commands;
mod context;
mod exit;
mod manual;
mod options;
mod paths;
mod run;
mod terminal;

pub use self::run::{run_command_line, run_command_line_in};

//! External parsers, as shell scripts and servers on loopback.

mod children;
mod failures;
mod protocols;
mod real_tools;
mod tool;

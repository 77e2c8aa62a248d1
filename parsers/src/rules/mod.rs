//! A parser of patterns for the regular styles. It abstains unless a whole reference fits one.
//!
//! The patterns run over a sketch of the reference, with one character for each token and each
//! mark: "Orr, K. (1999). Deep moats. Dig, 4(2), 3-9." is `W,I.(Y).Ww.W,N(N),N-N.`

mod parser;
mod patterns;
mod sketch;

pub use parser::RuleParser;

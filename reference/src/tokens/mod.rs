//! Cuts a reference into words and numbers.
//!
//! Punctuation is no token: it describes the gap between two tokens. That halves the length of a
//! sequence, and no parser has to decide which field a comma belongs to.

pub(crate) mod cues;
mod gap;
mod keywords;
mod links;
mod nesting;
mod shape;
mod token;
mod tokenizer;
mod words;

pub use cues::Cues;
pub use gap::{Gap, Mark};
pub use keywords::month_number;
pub use links::{arxiv_length, doi_start};
pub use shape::Shape;
pub use token::{Token, bytes_of, tokens_in};
pub use tokenizer::tokenize;

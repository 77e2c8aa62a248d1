//! What is learned from the text of references without their labels: subwords, and embeddings of
//! words and subwords.

#[cfg(feature = "train")]
mod learn;
#[cfg(feature = "train")]
mod merges;
mod pieces;
mod subwords;
mod width;
#[cfg(feature = "train")]
pub mod word2vec;

pub use subwords::Subwords;
pub use width::WIDTH;

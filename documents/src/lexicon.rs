//! What the finder needs to know about words.

use std::fmt::Debug;

use parsrec_learn::archive::{Archive, ModelError};
use parsrec_reference::tokens::Token;

/// A lexicon that knows which words are typical of names, places, publishers and so on.
///
/// The caller supplies it, so that this crate does not depend on the parsers, which ship one. A
/// finder works only with the lexicon that it was trained with.
pub trait RoleLexicon: Debug + Send + Sync + 'static {
    /// For each token, one bit for each role that it is typical of.
    fn typical_roles(&self, tokens: &[Token]) -> Vec<u64>;

    /// The lexicon as it is stored with a finder.
    fn to_archive(&self) -> Archive;

    /// Reads what [`to_archive`](Self::to_archive) wrote.
    fn open(archive: &Archive) -> Result<Self, ModelError>
    where
        Self: Sized;
}

//! SHIM: the entry points from before the caller passed the lexicon.

use std::sync::LazyLock;

use parsrec_learn::archive::{Archive, ModelError};
use parsrec_parsers::lexicon::Lexicon;
use parsrec_parsers::shipped;
use parsrec_reference::tokens::Token;

use crate::finder::Finder;
use crate::lexicon::RoleLexicon;

impl RoleLexicon for Lexicon {
    fn typical_roles(&self, tokens: &[Token]) -> Vec<u64> {
        Lexicon::typical_roles(self, tokens).collect()
    }

    fn to_archive(&self) -> Archive {
        Lexicon::to_archive(self)
    }

    fn open(archive: &Archive) -> Result<Self, ModelError> {
        Lexicon::open(archive)
    }
}

impl Finder {
    /// SHIM
    pub fn shipped() -> &'static Finder {
        static SHIPPED: LazyLock<Finder> = LazyLock::new(|| Finder::embedded(shipped::lexicon()));
        &SHIPPED
    }

    /// SHIM
    pub fn open(archive: &Archive) -> Result<Finder, ModelError> {
        Finder::from_archive(archive, shipped::lexicon())
    }

    /// SHIM
    pub fn to_archive(&self, _with_lexicon: bool) -> Archive {
        self.to_standalone_archive()
    }
}

/// SHIM
#[cfg(feature = "train")]
pub fn train(documents: &[crate::train::Labelled], base: Option<&Finder>) -> Finder {
    match base {
        Some(base) => crate::train::further(documents, base),
        None => crate::train::from_scratch(documents, shipped::lexicon()),
    }
}

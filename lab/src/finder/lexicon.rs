//! Lends the parsers' lexicon to the finder.

use parsrec_documents::RoleLexicon;
use parsrec_learn::archive::{Archive, ModelError};
use parsrec_parsers::lexicon::Lexicon;
use parsrec_parsers::shipped;
use parsrec_reference::tokens::Token;

/// The lexicon of the parsers, as the finder asks for it.
#[derive(Debug)]
pub struct ParserLexicon(Lexicon);

impl ParserLexicon {
    /// The lexicon that is part of the program.
    pub fn shipped() -> ParserLexicon {
        ParserLexicon(shipped::lexicon())
    }
}

impl RoleLexicon for ParserLexicon {
    fn typical_roles(&self, tokens: &[Token]) -> Vec<u64> {
        self.0.typical_roles(tokens).collect()
    }

    fn to_archive(&self) -> Archive {
        self.0.to_archive()
    }

    fn open(archive: &Archive) -> Result<Self, ModelError> {
        Lexicon::open(archive).map(ParserLexicon)
    }
}

//! A parser's answer, with its second thoughts.

use std::fmt::Debug;
use std::sync::Arc;

use crate::field::Field;
use crate::labelling::Labelling;
use crate::parser::Input;

/// All that a parser says about one reference.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Readings {
    /// Its answer.
    pub best: Labelling,
    /// What it would answer if its doubtful fields were wrong.
    pub second: Option<Box<Labelling>>,
    /// How unlike its training the reference is, if it can tell.
    #[doc(hidden)]
    pub novelty: Option<Novelty>,
    /// Its scores, if it is in doubt and can decode them again.
    #[doc(hidden)]
    pub scores: Option<Arc<dyn Decodable>>,
}

impl Readings {
    /// An answer with no second reading.
    pub fn new(best: Labelling) -> Readings {
        Readings {
            best,
            second: None,
            novelty: None,
            scores: None,
        }
    }

    /// Adds the second reading.
    #[must_use]
    pub fn with_second(mut self, second: Labelling) -> Readings {
        self.second = Some(Box::new(second));
        self
    }
}

/// Signs that a reference is unlike those that a parser learned from. Each is a share, from 0 to 1.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Novelty {
    /// The features that the parser has no weights for.
    pub unknown_features: f32,
    /// The words that its lexicon lacks.
    pub unknown_words: f32,
}

/// A parser's scores for one reference.
pub trait Decodable: Debug + Send + Sync {
    /// The best labelling of that reference, `input`, once `hints` are added to the scores.
    fn decode(&self, input: &Input<'_>, hints: &dyn Hints) -> Labelling;
}

/// What speaks for a field's edges being at some tokens, apart from the reference itself.
pub trait Hints {
    /// Adds to the log-odds that `field` begins, and that it ends, at each token.
    fn add(&self, field: Field, begins: &mut [f32], ends: &mut [f32]);
}

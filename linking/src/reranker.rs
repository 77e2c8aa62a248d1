//! The learned model that gives the odds that a work is the cited one.

use std::sync::LazyLock;

use parsrec_learn::archive::{Archive, Bytes, ModelError};
use parsrec_learn::trees::Trees;

use crate::agreement::{Agreement, FEATURE_COUNT, features};

/// Log-odds further from zero than this leave no doubt.
const SURE_LOG_ODDS: f32 = 4.0;

/// The sections of the model file.
const BLEND_SECTION: &str = "blend";
const TREES_SECTION: &str = "trees";

static SHIPPED: LazyLock<Reranker> = LazyLock::new(|| {
    let bytes = Bytes::Embedded(include_bytes!("../models/reranker.bin"));
    Reranker::from_bytes(bytes).expect("the shipped reranker is valid")
});

/// The learned model that gives the odds that a work is the cited one.
#[derive(Clone, Debug)]
pub struct Reranker {
    /// Gives log-odds from the [`features`] of an agreement.
    pub trees: Trees,
    /// How a second stage's score changes those log-odds.
    pub blend: Blend,
}

/// The weights of a logistic regression on the trees' log-odds and a second stage's score.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Blend {
    /// The weight of the trees' log-odds.
    pub trees: f32,
    /// The weight of the second stage's score.
    pub second_stage: f32,
    /// The intercept.
    pub constant: f32,
}

impl Blend {
    /// The log-odds that both stages give together.
    pub fn log_odds(&self, trees_log_odds: f32, second_stage_score: f32) -> f32 {
        self.trees * trees_log_odds + self.second_stage * second_stage_score + self.constant
    }
}

impl Reranker {
    /// The model that is embedded in the program.
    pub(crate) fn shipped() -> &'static Reranker {
        &SHIPPED
    }

    fn from_bytes(bytes: Bytes) -> Result<Reranker, ModelError> {
        let archive = Archive::open(bytes)?;
        let [trees, second_stage, constant] = archive.get(BLEND_SECTION)?.floats()[..] else {
            return Err(ModelError::Damaged(
                "its blend does not have three weights".into(),
            ));
        };
        let blend = Blend {
            trees,
            second_stage,
            constant,
        };
        let trees = Trees::from_bytes(&archive.get(TREES_SECTION)?, FEATURE_COUNT)
            .ok_or_else(|| ModelError::Damaged("its trees cannot be read".into()))?;
        Ok(Reranker { trees, blend })
    }

    /// The model as a file.
    pub fn to_bytes(&self) -> Vec<u8> {
        let Blend {
            trees,
            second_stage,
            constant,
        } = self.blend;
        let mut archive = Archive::default();
        archive.add_floats(BLEND_SECTION, &[trees, second_stage, constant]);
        archive.add(TREES_SECTION, self.trees.to_bytes());
        archive.to_bytes()
    }

    /// The log-odds that a work which agrees so far is the cited one.
    pub(crate) fn log_odds(&self, agreement: &Agreement) -> f32 {
        self.trees.log_odds(&features(agreement))
    }

    /// Whether the trees' log-odds are near enough to zero for a second stage to be asked.
    pub fn is_in_doubt(log_odds: f32) -> bool {
        log_odds.abs() < SURE_LOG_ODDS
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_written_reranker_is_read_back() {
        let shipped = Reranker::shipped();
        let read = Reranker::from_bytes(shipped.to_bytes().into()).unwrap();
        assert_eq!(read.blend, shipped.blend);
        assert_eq!(read.trees.to_bytes(), shipped.trees.to_bytes());
    }

    #[test]
    fn the_shipped_file_has_a_header_and_a_right_checksum() {
        // Only loaded bytes have their checksum checked.
        let loaded = include_bytes!("../models/reranker.bin").to_vec();
        Reranker::from_bytes(loaded.into()).unwrap();
    }
}

//! The fitted model that is part of the program.

use std::sync::LazyLock;

use parsrec_learn::archive::{Archive, Bytes, ModelError};
use parsrec_learn::linear::{LinearModel, Scorer};
use parsrec_reference::known::KnownCues;

use super::features::{WEIGHTS, features};

/// The size of one step of a stored weight, for fitting a new model.
pub const WEIGHT_STEP: f32 = 1.0 / 32.0;

static MODEL_FILE: &[u8] = include_bytes!("../../../../models/boundaries.bin");
static MODEL: LazyLock<BoundaryModel> =
    LazyLock::new(|| BoundaryModel::open(MODEL_FILE).expect("the embedded model is valid"));

struct BoundaryModel {
    weights: LinearModel<WEIGHTS, 1>,
    cues: KnownCues,
}

impl BoundaryModel {
    fn open(file: &'static [u8]) -> Result<BoundaryModel, ModelError> {
        let archive = Archive::open(Bytes::Embedded(file))?;
        Ok(BoundaryModel {
            weights: LinearModel::open(&archive)?,
            cues: archive.json("cues")?,
        })
    }
}

/// The log-odds that a reference ends with `before` and another starts with `after`.
pub fn log_odds(before: &str, after: &str) -> f32 {
    let [log_odds] = MODEL.weights.scores(&features(before, after, &MODEL.cues));
    log_odds
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_model_file_has_a_valid_checksum() {
        // Embedded bytes are not checked, so they are opened as a copy.
        assert!(Archive::open(MODEL_FILE.to_vec()).is_ok());
    }

    #[test]
    fn the_end_of_a_reference_is_told_from_its_middle() {
        let whole = "Pell, A. (2004). Weirs of the northern rivers. Leeds: Fell Press.";
        let next = "Rask, B. (2016). Who keeps the dykes? Rural History Notes, 22(1), 5–28.";
        assert!(log_odds(whole, next) > 0.0);

        let (first_half, second_half) = whole.split_once(" northern ").unwrap();
        assert!(log_odds(first_half, second_half) < 0.0);
    }
}

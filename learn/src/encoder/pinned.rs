//! The exact versions of the encoders that the shipped models were trained with. Those models give
//! nonsense with any other weights, and a model on a hub can be replaced under its name.

/// The encoder that the shipped heads were trained on.
pub const DEFAULT_ENCODER: &str = "sentence-transformers/paraphrase-multilingual-MiniLM-L12-v2";

/// The cross-encoder that the linker's second stage was calibrated for.
pub(super) const CROSS_ENCODER: &str = "cross-encoder/ms-marco-MiniLM-L6-v2";

/// One version of a model on Hugging Face.
pub(super) struct PinnedModel {
    pub name: &'static str,
    /// The commit in the model's repository.
    pub revision: &'static str,
    pub config_sha256: &'static str,
    pub tokenizer_sha256: &'static str,
    pub weights_sha256: &'static str,
}

pub(super) const PINNED_MODELS: &[PinnedModel] = &[
    PinnedModel {
        name: DEFAULT_ENCODER,
        revision: "e8f8c211226b894fcb81acc59f3b34ba3efd5f42",
        config_sha256: "6300193cb75e01cf80c96decef7187dfb33094d97cc1490b7ead6ff134476e4e",
        tokenizer_sha256: "2c3387be76557bd40970cec13153b3bbf80407865484b209e655e5e4729076b8",
        weights_sha256: "eaa086f0ffee582aeb45b36e34cdd1fe2d6de2bef61f8a559a1bbc9bd955917b",
    },
    PinnedModel {
        name: CROSS_ENCODER,
        revision: "233902d25c440f23af6f7d6e94d2946bac0bee0a",
        config_sha256: "380e02c93f431831be65d99a4e7e5f67c133985bf2e77d9d4eba46847190bacc",
        tokenizer_sha256: "d241a60d5e8f04cc1b2b3e9ef7a4921b27bf526d9f6050ab90f9267a1f9e5c66",
        weights_sha256: "821d1aa69520101d6e0737f78a042ae25b19e5cb9160701909d10434f4aeb0ae",
    },
];

//! The error of finding, loading and running an encoder.

/// Why an encoder could not be loaded or run.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum EncoderError {
    /// One of its files could not be fetched or stored.
    #[error(
        "cannot download the encoder {name} ({cause}). Without a network, put its config.json, \
         tokenizer.json and model.safetensors in a folder and give that with --encoder"
    )]
    Download {
        /// Its name on Hugging Face.
        name: String,
        /// What went wrong.
        cause: String,
    },
    /// The hub sent another file than the one that the shipped models were trained with.
    #[error(
        "the downloaded {file} of the encoder {name} is not the file that parsrec's models were \
         trained with, so it was not kept: its SHA-256 is {actual}, and should be {expected}. \
         Try again, and check any mirror in HF_ENDPOINT"
    )]
    WrongChecksum {
        /// Its name on Hugging Face.
        name: String,
        /// The name of the file.
        file: &'static str,
        /// The SHA-256 that the file should have.
        expected: String,
        /// The SHA-256 of what was sent.
        actual: String,
    },
    /// Its files are missing, damaged or of another kind of model.
    #[error("the encoder {source_name} cannot be used: {cause}")]
    Unusable {
        /// Its folder or its name, as that was given.
        source_name: String,
        /// What is wrong with it.
        cause: String,
    },
}

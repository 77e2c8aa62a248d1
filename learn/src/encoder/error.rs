/// Why an encoder could not be loaded or run.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum EncoderError {
    #[error(
        "cannot download the encoder {name} ({cause}). Without a network, put its config.json, tokenizer.json and \
         model.safetensors in a folder and give that with --encoder"
    )]
    Download { name: String, cause: String },
    #[error("the encoder {source_name} cannot be used: {cause}")]
    Unusable { source_name: String, cause: String },
}

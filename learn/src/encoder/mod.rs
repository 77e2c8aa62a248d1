//! Pretrained BERT encoders. They are large, so they are downloaded and not embedded.

mod bert;
mod cross;
mod error;
mod hub;
mod model;
mod pinned;
mod settings;
mod windows;

pub use self::bert::{Bert, BertConfig};
pub use self::cross::CrossEncoder;
pub use self::error::EncoderError;
pub use self::model::{Encoder, REFERENCES_PER_GROUP, TokenizedText};
pub use self::pinned::DEFAULT_ENCODER;
pub use self::settings::EncoderSettings;

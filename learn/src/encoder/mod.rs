//! Pretrained BERT encoders. They are large, so they are downloaded and not embedded.

mod bert;
mod cross;
mod error;
mod hub;
mod settings;
mod tokens;

pub use self::cross::CrossEncoder;
pub use self::error::EncoderError;
pub use self::hub::cache;
pub use self::settings::{DEFAULT_ENCODER, EncoderSettings};
pub use self::tokens::{Encoder, GROUP, TokenizedText};

//! The model files of the neural parsers. `parsrec-lab rebuild` writes them.
//!
//! They are a crate of their own because a registry takes at most 10 MB for each.

/// The tagger over words, characters and capitalisation.
pub static BILSTM: &[u8] = include_bytes!("../models/bilstm.bin");
/// The tagger over subwords and handcrafted features.
pub static FUSED: &[u8] = include_bytes!("../models/fused.bin");
/// The narrow tagger over words and handcrafted features.
pub static SLIM: &[u8] = include_bytes!("../models/slim.bin");
/// The tagger of two layers.
pub static DEEP: &[u8] = include_bytes!("../models/deep.bin");
/// The head over the pretrained encoder.
pub static TRANSFORMER: &[u8] = include_bytes!("../models/transformer.bin");

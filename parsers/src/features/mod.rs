//! Describes each token by hashed features. No string is built.
//!
//! Model files hold weights for these hashes, so a released [`FeatureSet`] never changes: add
//! another.

mod context;
mod extract;
mod segments;
mod set;
mod site;
mod templates;

pub(crate) use extract::{Extractor, Features};
pub use set::FeatureSet;

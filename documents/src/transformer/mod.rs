//! A pretrained transformer as the judge of each line's wording, in place of the linear model.
//!
//! The encoder is frozen. It turns a line into a vector, and a softmax head gives the line's
//! class. The trees and the cutting of notes stay as they are.

mod encoder;
mod heads;
mod judge;
mod reading;

pub use encoder::LineEncoder;
pub use heads::Heads;
pub use judge::Transformer;
pub use reading::Reading;

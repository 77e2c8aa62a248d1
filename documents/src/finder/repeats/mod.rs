//! References in notes that stand for another reference: "ibid.", "op. cit." and short forms.

mod phrases;
mod pointers;
mod resolve;
mod words;

pub use phrases::is_repeat;
pub use pointers::ListedWorks;
pub use resolve::{Citation, resolve};

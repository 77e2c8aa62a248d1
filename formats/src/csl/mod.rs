//! CSL-JSON 1.0.2. What CSL has no variable for goes under `custom`.

mod custom;
mod et_al;
mod extras;
mod item;
mod link;

pub(crate) use self::et_al::has_et_al;
pub use self::extras::{Extras, FieldCandidate, SpanUnit};
pub use self::item::{CslItem, to_json};
pub use self::link::LinkOutput;

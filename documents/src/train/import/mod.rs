//! Reads labelled documents: a user's own, EXCITE's layout files and AnyStyle's `.ttx`.

mod alignment;
mod excite;
mod tags;
mod ttx;

pub use alignment::aligned;
pub use excite::excite_layout;
pub use tags::TagReader;
pub use ttx::ttx;

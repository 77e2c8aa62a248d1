//! The parts of a reference. To add one, add a row to the table in `table.rs`.

mod methods;
pub(crate) mod properties;
mod table;

pub use properties::ValueKind;
pub use table::Field;

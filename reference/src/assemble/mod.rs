//! The steps from chosen spans to a finished reference.

mod brackets;
mod doi;
mod edges;
mod final_dot;
mod implied;
mod repeat;
mod responsibility;
mod unclaimed;
mod values;

pub(crate) use repeat::repeat_names;
pub(crate) use unclaimed::unclaimed;
pub(crate) use values::read_values;

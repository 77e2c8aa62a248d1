//! Makes the records to render: real ones where there are some, completed with invented values.

mod cleaning;
mod inventor;
mod pool;

pub(super) use inventor::record;
pub(super) use pool::Pool;

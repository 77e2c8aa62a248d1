//! What every request shares.

use std::sync::Arc;

use super::engine::Engine;
use super::guard::Guard;
use super::metrics::Metrics;
use crate::observer::Observer;

pub struct State {
    pub engine: Engine,
    pub guard: Guard,
    pub metrics: Metrics,
    pub observer: Observer,
}

/// The state as a handler's argument.
pub type Shared = axum::extract::State<Arc<State>>;

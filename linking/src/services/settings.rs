//! What a user may set for one service.

use std::path::PathBuf;
use std::sync::Arc;

/// What a user may set for one service.
// Not `Debug`, since it holds a key.
#[derive(Clone, Default)]
pub struct ServiceSettings {
    /// A base URL in place of the service's own.
    pub address: Option<String>,
    /// The user's key, with which a service allows more requests.
    pub key: Option<String>,
    /// A contact address, for the services that ask for one.
    pub mailto: Option<String>,
    /// The folder in which replies are kept. Without one, none are.
    pub cache: Option<PathBuf>,
    /// Told once if the service fails.
    pub warn: Option<Arc<dyn Fn(String) + Send + Sync>>,
}

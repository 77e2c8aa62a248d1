//! Where downloads are kept between runs.

use std::env;
use std::path::PathBuf;

/// The folder for what parsrec keeps between runs: `PARSREC_CACHE`, or else `parsrec` in the
/// user's cache folder. It may not exist yet.
pub fn cache_folder() -> PathBuf {
    match env::var_os("PARSREC_CACHE") {
        Some(folder) => folder.into(),
        None => user_cache_folder().join("parsrec"),
    }
}

fn user_cache_folder() -> PathBuf {
    for variable in ["XDG_CACHE_HOME", "LOCALAPPDATA"] {
        if let Some(folder) = env::var_os(variable) {
            return folder.into();
        }
    }
    match env::home_dir() {
        Some(home) => home.join(".cache"),
        None => env::temp_dir(),
    }
}

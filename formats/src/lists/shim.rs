//! SHIM

use std::io::Read;

pub use encoding_rs::Encoding;

use super::entry::Entries;
use super::options::{ListOptions, Split};
use crate::decode::error::ReadError;
use crate::decode::lines::Notify;

#[doc(hidden)]
#[derive(Clone)]
pub struct Options {
    pub encoding: Option<&'static Encoding>,
    pub split: Split,
    pub column: Option<String>,
    pub may_pause: bool,
    pub notify: Notify,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            encoding: None,
            split: Split::Auto,
            column: None,
            may_pause: false,
            notify: std::sync::Arc::new(drop),
        }
    }
}

#[doc(hidden)]
pub fn read(
    bytes: impl Read + Send + 'static,
    name: &str,
    options: &Options,
) -> Result<Entries, ReadError> {
    let options = ListOptions {
        encoding: options.encoding.map(crate::decode::Encoding),
        split: options.split,
        column: options.column.clone(),
        may_pause: options.may_pause,
        notify: options.notify.clone(),
    };
    super::read::read_list(bytes, name, &options)
}

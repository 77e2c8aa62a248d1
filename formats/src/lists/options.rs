//! How a list is to be read.

use std::sync::Arc;

use crate::decode::encoding::Encoding;
use crate::decode::lines::Notify;

/// How text is cut into references.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Split {
    /// By the layout of the list: numbers, bullets, indents, blank lines or wrapping.
    #[default]
    Auto,
    /// One reference a line.
    Lines,
}

/// How to read a list. By default everything is detected.
#[derive(Clone)]
pub struct ListOptions {
    /// The encoding of the text, unless it starts with a byte order mark.
    pub encoding: Option<Encoding>,
    /// How text is cut into references.
    pub split: Split,
    /// The column that holds the references: a heading or JSON key, or a number from 1.
    pub column: Option<String>,
    /// Whether the source may pause, as a pipe or a terminal does. What has come before a pause is
    /// then given out at once.
    pub may_pause: bool,
    /// Is told what was guessed or passed over.
    pub notify: Notify,
}

impl Default for ListOptions {
    fn default() -> ListOptions {
        ListOptions {
            encoding: None,
            split: Split::Auto,
            column: None,
            may_pause: false,
            notify: Arc::new(drop),
        }
    }
}

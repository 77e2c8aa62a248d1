//! What the file of each output format supplies.

use std::io;

use super::item::Item;
use super::options::RenderOptions;

pub(super) const PLAIN_TEXT: &str = "text/plain; charset=utf-8";

/// Adds one item to a buffer.
type RenderItem = fn(&Item<'_>, &RenderOptions, &mut Vec<u8>) -> io::Result<()>;

/// Adds a heading to a buffer.
type RenderHeading = fn(&RenderOptions, &mut Vec<u8>) -> io::Result<()>;

/// All that there is to know about an output format.
pub(super) struct Definition {
    /// As `--format` has it, in lower case.
    pub name: &'static str,
    /// Its line in `--help`.
    pub description: &'static str,
    /// The ends of the file names that pick it, in lower case and with the dot.
    pub file_endings: &'static [&'static str],
    pub media_type: &'static str,
    pub render: RenderItem,
    pub layout: Layout,
}

/// How rendered items make up a file.
pub(super) struct Layout {
    /// Starts the file, even one without items.
    pub opening: &'static str,
    /// Follows the opening, for a start that depends on the options.
    pub heading: Option<RenderHeading>,
    pub before_first: &'static str,
    /// Stands between two items.
    pub separator: &'static str,
    pub after_last: &'static str,
    /// Ends the file, even one without items.
    pub closing: &'static str,
    /// Whether each item starts with `@type{key,` and its key must be made unique in the file.
    pub has_citation_keys: bool,
}

impl Layout {
    /// The items one after another, and nothing else.
    pub const BARE: Layout = Layout {
        opening: "",
        heading: None,
        before_first: "",
        separator: "",
        after_last: "",
        closing: "",
        has_citation_keys: false,
    };
}

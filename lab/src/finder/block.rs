//! The paragraphs of a made-up document, before they are laid out.

/// What a block is, which decides how it is set.
#[derive(Clone, Copy, PartialEq)]
pub enum BlockKind {
    Heading,
    Prose,
    TableRow,
    /// An entry in a list of references.
    ListItem,
    /// Belongs at the foot of the page that the block before it is on.
    Footnote,
    Endnote,
}

/// One paragraph.
#[derive(Clone)]
pub struct Block {
    pub kind: BlockKind,
    /// Each reference in it stands between `<ref>` and `</ref>`.
    pub text: String,
}

impl Block {
    pub fn new(kind: BlockKind, text: impl Into<String>) -> Block {
        Block {
            kind,
            text: text.into(),
        }
    }
}

/// The text, marked as a reference.
pub fn tagged(reference: &str) -> String {
    format!("<ref>{reference}</ref>")
}

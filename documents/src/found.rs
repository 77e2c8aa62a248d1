//! A reference that was found in a document.

/// A reference in a document.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Found {
    /// As it is written, on one line.
    pub text: String,
    /// The page that it starts on, from 1, if the format has pages.
    pub page: Option<u32>,
    /// Whether it is in a footnote or an endnote, and not in a list.
    pub is_in_note: bool,
    /// For "ibid.", "op. cit." and the like: the full reference that it repeats.
    pub repeats: Option<String>,
}

impl Found {
    /// The text that names the cited work: the reference that it repeats, or else its own.
    pub fn work(&self) -> &str {
        self.repeats.as_deref().unwrap_or(&self.text)
    }
}

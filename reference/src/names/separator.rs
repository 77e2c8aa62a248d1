//! What stands between the names of a list, and between the halves of a name.

use super::east_asian::is_dot_within_name;
use super::et_al::has_ellipsis;
use crate::tokens::{Mark, Shape, Token};

/// What stands between two chunks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Separator {
    /// An end of the list, or a place where it has lost its separator.
    None,
    Comma,
    Semicolon,
    Slash,
    And,
}

impl Separator {
    /// The strongest separator among the marks between two tokens of `text`.
    pub fn between(text: &str, left: &Token, right: &Token) -> Separator {
        let gap = right.before;
        if gap.is_bare() {
            Separator::None
        } else if gap.has(Mark::Semicolon) {
            Separator::Semicolon
        } else if gap.has(Mark::Slash) && !is_within_name(text, left, right) {
            Separator::Slash
        } else if gap.has(Mark::Ampersand)
            || is_plus(text, left, right)
            || has_ellipsis(text, left, right)
        {
            Separator::And
        } else if gap.has(Mark::Comma) {
            Separator::Comma
        } else if gap.has(Mark::Dash)
            && gap.is_spaced()
            && (gap.has(Mark::Dot) || right.shape == Shape::Caseless)
        {
            // The dash of "Orr, K. - Ito, M." does what a slash does.
            Separator::Slash
        } else {
            Separator::None
        }
    }

    /// Whether it only ever stands between names, and never inside one.
    pub fn is_strong(self) -> bool {
        matches!(self, Separator::Semicolon | Separator::Slash)
    }
}

fn is_within_name(text: &str, left: &Token, right: &Token) -> bool {
    let gap = &text[left.end()..right.start()];
    is_dot_within_name(&text[left.bytes()], gap, &text[right.bytes()])
}

/// Whether the tokens are joined as in "Orr K + Ito M".
pub(super) fn is_plus(text: &str, left: &Token, right: &Token) -> bool {
    right.before.has(Mark::Symbol) && text[left.end()..right.start()].contains(" + ")
}

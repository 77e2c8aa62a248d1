//! The normaliser of editions.

use super::prose::tidy;
use crate::tokens::{Cues, Token, tokenize};

/// "3" for "3rd ed" or "3. Aufl", since citation styles add the word themselves. An edition that
/// says more than its number is kept as written.
pub(crate) fn normalize(written: &str) -> String {
    let tokens = tokenize(written);
    if let Some((first, rest)) = tokens.split_first()
        && first.is_number()
        && rest.iter().all(is_wording)
    {
        return first.number.to_string();
    }
    tidy(written)
}

/// Whether `token` is a word for "edition" or the ending of an ordinal, such as "rd".
fn is_wording(token: &Token) -> bool {
    let is_ordinal_ending = token.is_lower_case() && token.length <= 3 && token.before.is_empty();
    token.is(Cues::EDITION) || is_ordinal_ending
}

//! Recognises the phrases that repeat a reference, in several languages.

use std::sync::LazyLock;

use parsrec_reference::tokens::tokenize;
use regex::Regex;

use super::words::count_long_words;

/// With more long words than this after it, "ibid." is not the whole reference.
const MOST_WORDS_AFTER_IBID: usize = 5;
/// "Id." allows fewer, because "Id., Another Title" repeats only the author.
const MOST_WORDS_AFTER_IDEM: usize = 1;

/// The work just cited, at the start of a text.
static SAME_WORK: LazyLock<Regex> = LazyLock::new(|| {
    let pattern = concat!(
        r"^(?:[Ii]bid(?:em)?|[Íí]b[ií]d(?:em)?|IBID|[Ii]b\.|[Ee]bda?|[Ee]benda|[Ii]vi",
        r"|(?<idem>[IiÍí]d(?:em)?)|[Tt]amże|[Тт]ам же)(?:$|[^A-Za-z])",
    );
    Regex::new(pattern).expect("the pattern is valid")
});

/// A work cited further back, perhaps with the number of its note.
static EARLIER_WORK: LazyLock<Regex> = LazyLock::new(|| {
    let pattern = concat!(
        r"(?:\((?:wie |oben |s\. |above,? )?|[Ss]upra,? |above,? |[Cc]it\.,? )",
        r"(?:[Nn]ote|[Aa]nm|F[Nn]|fn|[Nn])\.? ?(?<note>[0-9]{1,3})",
        r"|(?:[Oo][pb]|[Ll]oc|[Aa]rt)\.? ?[Cc]it|, cit\.|[Aa]\. ?a\. ?O\.|aaO| supra(?-u:\b)",
        r"|[ (](?:[Ee]bd|[Ii]bid)\.",
    );
    Regex::new(pattern).expect("the pattern is valid")
});

/// Whether the text says that it repeats another reference.
pub fn is_repeat(text: &str) -> bool {
    is_same_work(text) || EARLIER_WORK.is_match(text)
}

/// Whether the text stands for the work just cited, and adds nothing but a place in it.
pub fn is_same_work(text: &str) -> bool {
    let Some(phrase) = SAME_WORK.captures(text) else {
        return false;
    };
    let most_words = match phrase.name("idem") {
        Some(_) => MOST_WORDS_AFTER_IDEM,
        None => MOST_WORDS_AFTER_IBID,
    };
    count_long_words(tokenize(text).iter().skip(1)) <= most_words
}

/// A reference to a work cited further back, such as "Orr, op. cit." or "Orr (n 12)".
pub struct EarlierWork<'a> {
    /// What stands before the phrase: usually a name, perhaps with a short title.
    pub short_form: &'a str,
    /// The note that is said to cite the work in full.
    pub note_number: Option<u32>,
}

impl EarlierWork<'_> {
    pub fn in_text(text: &str) -> Option<EarlierWork<'_>> {
        let first_phrase = EARLIER_WORK.find(text)?;
        let note_number = EARLIER_WORK
            .captures_iter(text)
            .find_map(|phrase| phrase.name("note")?.as_str().parse().ok());
        Some(EarlierWork {
            short_form: &text[..first_phrase.start()],
            note_number,
        })
    }
}

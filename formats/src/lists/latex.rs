//! Turns the LaTeX of one reference into plain text.

use std::iter::Peekable;
use std::str::Chars;

use unicode_normalization::UnicodeNormalization;

/// Commands that put an accent on the next letter, each with its combining character.
const ACCENTS: [(&str, char); 15] = [
    ("`", '\u{300}'),
    ("'", '\u{301}'),
    ("^", '\u{302}'),
    ("~", '\u{303}'),
    ("=", '\u{304}'),
    ("u", '\u{306}'),
    (".", '\u{307}'),
    ("\"", '\u{308}'),
    ("r", '\u{30a}'),
    ("H", '\u{30b}'),
    ("v", '\u{30c}'),
    ("d", '\u{323}'),
    ("c", '\u{327}'),
    ("k", '\u{328}'),
    ("b", '\u{331}'),
];
/// Commands that print fixed text.
const SYMBOLS: [(&str, &str); 30] = [
    ("ss", "ß"),
    ("o", "ø"),
    ("O", "Ø"),
    ("l", "ł"),
    ("L", "Ł"),
    ("ae", "æ"),
    ("AE", "Æ"),
    ("oe", "œ"),
    ("OE", "Œ"),
    ("aa", "å"),
    ("AA", "Å"),
    ("i", "i"),
    ("j", "j"),
    ("textendash", "–"),
    ("textemdash", "—"),
    ("ldots", "…"),
    ("dots", "…"),
    ("textquotedblleft", "“"),
    ("textquotedblright", "”"),
    ("textbackslash", "\\"),
    ("newblock", " "),
    ("quad", " "),
    ("bysame", "———"),
    ("etal", "et al."),
    ("doi", " doi:"),
    ("TeX", "TeX"),
    ("LaTeX", "LaTeX"),
    ("alpha", "α"),
    ("beta", "β"),
    ("gamma", "γ"),
];
/// Commands whose first argument is not text.
const COMMANDS_WITH_SETTING: [&str; 9] = [
    "bibinfo",
    "bibfield",
    "href",
    "penalty",
    "label",
    "hskip",
    "hspace",
    "selectlanguage",
    "BibitemShut",
];

/// Spaces after a command this short, such as `\c c` or `\ss`, only end its name.
const MAX_SHORT_COMMAND_LETTERS: usize = 2;

/// LaTeX source, read from left to right.
pub struct Latex<'a> {
    characters: Peekable<Chars<'a>>,
}

impl<'a> Latex<'a> {
    pub fn new(source: &'a str) -> Latex<'a> {
        Latex {
            characters: source.chars().peekable(),
        }
    }

    /// Reads the bracketed group that comes next, if one does, and gives its inside.
    pub fn group(&mut self, open: char, close: char) -> Option<String> {
        self.skip_spaces();
        if !self.skip(open) {
            return None;
        }

        let mut inside = String::new();
        let mut brace_depth = 0_usize;
        for character in &mut self.characters {
            if character == close && brace_depth == 0 {
                break;
            }
            match character {
                '{' => brace_depth += 1,
                '}' => brace_depth = brace_depth.saturating_sub(1),
                _ => {}
            }
            inside.push(character);
        }
        Some(inside)
    }

    /// What the rest of the source prints, with single spaces.
    pub fn into_plain_text(mut self) -> String {
        let mut text = String::new();
        let mut pending_accent = None;
        while let Some(character) = self.characters.next() {
            let length_before = text.len();
            match character {
                '{' | '}' | '$' => {}
                '\\' => pending_accent = self.command(&mut text).or(pending_accent),
                _ => text.push(self.ligature(character)),
            }
            if text.len() > length_before
                && let Some(accent) = pending_accent.take()
            {
                text.push(accent);
            }
        }
        let words: Vec<&str> = text.split_whitespace().collect();
        words.join(" ").nfc().collect()
    }

    /// What `first` prints, with the characters after it that make a dash or a quotation mark.
    fn ligature(&mut self, first: char) -> char {
        match first {
            '~' => ' ',
            '-' if self.skip('-') => {
                if self.skip('-') {
                    '—'
                } else {
                    '–'
                }
            }
            '`' if self.skip('`') => '“',
            '`' => '‘',
            '\'' if self.skip('\'') => '”',
            _ => first,
        }
    }

    /// Writes what a command prints, or returns the accent that it puts on the next letter. An
    /// unknown command prints nothing, which leaves its argument as text.
    fn command(&mut self, text: &mut String) -> Option<char> {
        let name = self.command_name()?;
        match name.as_str() {
            "url" | "path" => text.push_str(&self.group('{', '}')?.replace('\\', "")),
            "&" | "%" | "_" | "#" | "$" | "{" | "}" => text.push_str(&name),
            " " | "," | ";" | "\\" => text.push(' '),
            name if COMMANDS_WITH_SETTING.contains(&name) => self.skip_setting(),
            name => text.push_str(look_up(&SYMBOLS, name).unwrap_or_default()),
        }
        look_up(&ACCENTS, &name)
    }

    /// The letters after a backslash, or else the one other character.
    fn command_name(&mut self) -> Option<String> {
        let mut name = String::new();
        while let Some(letter) = self.characters.next_if(char::is_ascii_alphabetic) {
            name.push(letter);
        }
        if name.is_empty() {
            name.push(self.characters.next()?);
        } else if name.len() <= MAX_SHORT_COMMAND_LETTERS {
            self.skip_spaces();
        }
        Some(name)
    }

    /// Skips an argument in braces, or a bare one such as the `0.5em` of `\hskip 0.5em`.
    fn skip_setting(&mut self) {
        if self.group('{', '}').is_some() {
            return;
        }
        let is_in_setting = |next: &char| next.is_ascii_alphanumeric() || *next == '.';
        while self.characters.next_if(is_in_setting).is_some() {}
        self.skip(' ');
    }

    /// Skips `expected` if it comes next, and says whether it did.
    fn skip(&mut self, expected: char) -> bool {
        self.characters.next_if_eq(&expected).is_some()
    }

    fn skip_spaces(&mut self) {
        while self.skip(' ') {}
    }
}

fn look_up<T: Copy>(table: &[(&str, T)], command: &str) -> Option<T> {
    let (_, value) = table.iter().find(|(name, _)| *name == command)?;
    Some(*value)
}

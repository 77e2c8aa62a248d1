//! The scripts that conventions are written in.

/// The script of a convention. A real value joins its lists only if it is in that script.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Script {
    #[default]
    Latin,
    Cyrillic,
    Greek,
    Arabic,
    Han,
    /// Kana and Chinese characters.
    Japanese,
    Hangul,
    Other,
}

impl Script {
    /// Panics on an unknown name.
    pub fn named(name: &str) -> Script {
        match name {
            "Latin" => Script::Latin,
            "Cyrillic" => Script::Cyrillic,
            "Greek" => Script::Greek,
            "Arabic" => Script::Arabic,
            "Han" => Script::Han,
            "Japanese" => Script::Japanese,
            "Hangul" => Script::Hangul,
            "Other" => Script::Other,
            _ => panic!("a convention names the unknown script {name:?}"),
        }
    }

    /// Whether the first letter of `text` belongs to the script.
    pub fn writes(self, text: &str) -> bool {
        let Some(letter) = text.chars().find(|character| character.is_alphabetic()) else {
            return false;
        };
        let found = Script::of(letter);
        found == self || (self == Script::Japanese && found == Script::Han)
    }

    /// Whether words are made of letters, and stand apart.
    pub fn is_alphabet(self) -> bool {
        !matches!(self, Script::Han | Script::Japanese | Script::Hangul)
    }

    fn of(letter: char) -> Script {
        match letter {
            '\0'..='\u{24f}' | '\u{1e00}'..='\u{1eff}' => Script::Latin,
            '\u{370}'..='\u{3ff}' => Script::Greek,
            '\u{400}'..='\u{52f}' => Script::Cyrillic,
            '\u{600}'..='\u{6ff}' => Script::Arabic,
            '\u{3040}'..='\u{30ff}' => Script::Japanese,
            '\u{3400}'..='\u{9fff}' => Script::Han,
            '\u{ac00}'..='\u{d7af}' => Script::Hangul,
            _ => Script::Other,
        }
    }
}

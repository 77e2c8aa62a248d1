//! A text encoding, chosen by its name.

use std::fmt;
use std::str::FromStr;

/// A text encoding. It is parsed from its name in the WHATWG Encoding Standard or in Python, in
/// upper or lower case: `"windows-1251"`, `"Shift_JIS"`, `"cp932"` or `"utf-8-sig"`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Encoding(pub(crate) &'static encoding_rs::Encoding);

/// No encoding has the name that was given.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("expected a name such as utf-8, utf-16le, windows-1252, koi8-r, gbk or shift_jis")]
#[non_exhaustive]
pub struct UnknownEncoding;

impl Encoding {
    /// The standard name, such as `"windows-1252"`.
    pub fn name(self) -> &'static str {
        self.0.name()
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.name())
    }
}

impl FromStr for Encoding {
    type Err = UnknownEncoding;

    fn from_str(name: &str) -> Result<Encoding, UnknownEncoding> {
        let name = name.to_lowercase();
        let label = match name.replace(['-', '_'], "").as_str() {
            "cp932" => "shift_jis",
            "cp936" => "gbk",
            "cp949" => "euc-kr",
            "macroman" => "macintosh",
            "utf8sig" => "utf-8",
            _ => &name,
        };
        [label, &label.replace('-', ""), &label.replace('_', "-")]
            .iter()
            .find_map(|label| encoding_rs::Encoding::for_label_no_replacement(label.as_bytes()))
            .map(Encoding)
            .ok_or(UnknownEncoding)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn usual_names_are_understood() {
        let cases = [
            ("UTF-8-sig", "UTF-8"),
            ("cp932", "Shift_JIS"),
            ("latin-1", "windows-1252"),
            ("koi8_r", "KOI8-R"),
            ("mac_roman", "macintosh"),
        ];
        for (name, standard) in cases {
            assert_eq!(name.parse().map(Encoding::name), Ok(standard), "{name}");
        }
        assert_eq!("runes".parse::<Encoding>(), Err(UnknownEncoding));
    }
}

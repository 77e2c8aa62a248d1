//! The bullets, numbers and keys that start the items of a list.

/// The closing bracket of a label is within this many bytes.
const MAX_BRACKETED_BYTES: usize = 24;
/// A larger number in parentheses is a year.
const MAX_NUMBER_IN_PARENTHESES: u32 = 999;
const MAX_DIGITS: usize = 5;

/// The form of a label, and its number if it has one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Label {
    /// The bullet, the opening bracket, or what follows a bare number.
    pub form: char,
    pub number: Option<u32>,
}

impl Label {
    /// The label that `text` starts with.
    pub fn of(text: &str) -> Option<Label> {
        let first = text.chars().next()?;
        let rest = &text[first.len_utf8()..];
        let bullet = Label {
            form: first,
            number: None,
        };
        match first {
            // U+F0B7 is Word's bullet, from the Symbol font.
            '•' | '◦' | '▪' | '‣' | '●' | '·' | '\u{f0b7}' => Some(bullet),
            '-' | '*' | '–' | '+' if rest.starts_with([' ', '\t']) => Some(bullet),
            '<' if rest.starts_with("li") || rest.starts_with("p>") => Some(bullet),
            '[' => Label::in_square_brackets(before_closing(rest, b']')?),
            '(' => Label::in_parentheses(before_closing(rest, b')')?),
            _ => Label::bare_number(text),
        }
    }

    /// "[12]", or a key such as "[Orr99]".
    fn in_square_brackets(inside: &str) -> Option<Label> {
        let number = inside.trim().parse().ok();
        let is_key = inside.starts_with(char::is_alphabetic)
            && inside.contains(|character: char| character.is_ascii_digit());
        (number.is_some() || is_key).then_some(Label { form: '[', number })
    }

    /// "(12)".
    fn in_parentheses(inside: &str) -> Option<Label> {
        let number = inside.trim().parse().ok()?;
        (number <= MAX_NUMBER_IN_PARENTHESES).then_some(Label {
            form: '(',
            number: Some(number),
        })
    }

    /// "12.", "12)" or "12 ", but not the start of "12.5".
    fn bare_number(text: &str) -> Option<Label> {
        let digits = text.bytes().take(MAX_DIGITS).take_while(u8::is_ascii_digit);
        let (number, rest) = text.split_at(digits.count());
        let number = Some(number.parse().ok()?);

        let mut rest = rest.chars();
        let mark = rest.next()?;
        let after_mark = rest.next()?;
        match mark {
            ' ' | '\t' => Some(Label { form: ' ', number }),
            '.' | ')' if !after_mark.is_ascii_digit() => Some(Label { form: mark, number }),
            _ => None,
        }
    }

    /// Whether this is the label that comes after `previous`.
    pub fn follows(self, previous: Label) -> bool {
        self.form == previous.form
            && self.number == previous.number.map(|number| number.saturating_add(1))
    }
}

fn before_closing(text: &str, closing: u8) -> Option<&str> {
    let mut bytes = text.bytes().take(MAX_BRACKETED_BYTES);
    let end = bytes.position(|byte| byte == closing)?;
    Some(&text[..end])
}

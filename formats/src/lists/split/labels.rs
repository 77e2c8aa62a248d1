//! The bullets, numbers and keys that start the items of a list.

/// The form of a label, and its number if it has one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Label {
    /// The bullet, the opening bracket, or what follows a bare number.
    pub form: char,
    pub number: Option<u32>,
}

impl Label {
    pub fn of(text: &str) -> Option<Label> {
        let first = text.chars().next()?;
        let rest = &text[first.len_utf8()..];
        match first {
            '•' | '◦' | '▪' | '‣' | '●' | '·' | '\u{f0b7}' => Some(Label {
                form: first,
                number: None,
            }),
            '-' | '*' | '–' | '+' if rest.starts_with([' ', '\t']) => Some(Label {
                form: first,
                number: None,
            }),
            '<' if rest.starts_with("li") || rest.starts_with("p>") => Some(Label {
                form: first,
                number: None,
            }),
            '[' | '(' => {
                let inside = &rest[..rest
                    .bytes()
                    .take(24)
                    .position(|byte| byte == if first == '[' { b']' } else { b')' })?];
                let number = inside
                    .trim()
                    .parse()
                    .ok()
                    .filter(|&number| number < 1000 || first == '[');
                let is_key = first == '['
                    && inside.starts_with(char::is_alphabetic)
                    && inside.contains(|character: char| character.is_ascii_digit());
                (number.is_some() || is_key).then_some(Label {
                    form: first,
                    number,
                })
            }
            _ => {
                let digits = text.bytes().take(5).take_while(u8::is_ascii_digit).count();
                let (number, mut after) = (text[..digits].parse().ok()?, text[digits..].chars());
                let form = after
                    .next()
                    .map(|form| if form == '\t' { ' ' } else { form })
                    .filter(|form| matches!(form, '.' | ')' | ' '))?;
                (!after.next()?.is_ascii_digit() || form == ' ').then_some(Label {
                    form,
                    number: Some(number),
                })
            }
        }
    }

    /// Whether this is the label that comes after `previous`.
    pub fn follows(self, previous: Label) -> bool {
        self.form == previous.form
            && self.number == previous.number.map(|number| number.saturating_add(1))
    }
}

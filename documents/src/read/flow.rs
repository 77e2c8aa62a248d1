//! Sets the paragraphs of a flowing format as lines, so that one finder serves every format.

use crate::{Document, Line};

pub const SIZE: f32 = 10.0;
pub const LEADING: f32 = 12.0;
pub const CHARACTER_WIDTH: f32 = 5.0;
const COLUMNS: usize = 88;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Role {
    #[default]
    Body,
    Heading,
    Note,
}

/// A line feed in the text is a forced line break.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Paragraph {
    pub text: String,
    pub role: Role,
}

pub fn typeset(paragraphs: &[Paragraph]) -> Document {
    let (mut lines, mut y) = (Vec::new(), 0.0);
    for paragraph in paragraphs
        .iter()
        .filter(|paragraph| !paragraph.text.trim().is_empty())
    {
        let scale = match paragraph.role {
            Role::Body => 1.0,
            Role::Heading => 1.3,
            Role::Note => 0.85,
        };
        y += scale * LEADING / 2.0;
        for part in paragraph.text.lines() {
            for (text, number) in wrap(part).into_iter().zip(0..) {
                y += scale * LEADING;
                lines.push(Line {
                    width: scale * CHARACTER_WIDTH * text.chars().count() as f32,
                    text,
                    page: 1,
                    x: 0.0,
                    y,
                    size: scale * SIZE,
                    is_wrapped: number > 0,
                    is_note: paragraph.role == Role::Note,
                });
            }
        }
    }
    Document {
        lines,
        ..Document::default()
    }
}

/// Breaks at spaces only, so that joining the lines with spaces gives the text back.
pub fn wrap(text: &str) -> Vec<String> {
    let (mut lines, mut used) = (Vec::<String>::new(), 0);
    for word in text.split_whitespace() {
        let length = word.chars().count();
        match lines.last_mut() {
            Some(line) if used + 1 + length <= COLUMNS => {
                line.extend([" ", word]);
                used += 1 + length;
            }
            _ => {
                lines.push(word.to_owned());
                used = length;
            }
        }
    }
    lines
}

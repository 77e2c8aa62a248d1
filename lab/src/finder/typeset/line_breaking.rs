//! Breaks a block into the lines of a column.

use fastrand::Rng;
use parsrec_documents::Line;

use super::layout::{BlockStyle, Layout};
use crate::finder::block::Block;

const SPACE_EMS: f32 = 0.27;
/// About so many letters fit in an em.
const LETTERS_PER_EM: f32 = 2.0;
/// A word that is broken keeps at least so many letters on the upper line.
const FEWEST_LETTERS_BEFORE_BREAK: usize = 2;
/// And it takes at least so many to the lower one.
const FEWEST_LETTERS_AFTER_BREAK: usize = 3;

/// In a hanging indent that is deeper than this, the numbers are aligned on their right.
const ALIGNED_NUMBERS_INDENT_EMS: f32 = 1.9;
const DIGIT_EMS: f32 = 0.5;

/// A line that has no place on a page yet.
pub struct UnplacedLine {
    /// Its `x` counts from the left of the column. Its `y` and `page` are not set.
    pub line: Line,
    /// How far it stands below the line above, in points.
    pub step: f32,
}

/// The words that were put on one line.
#[derive(Default)]
struct FilledLine {
    text: String,
    width_ems: f32,
}

/// The lines of a block.
pub fn break_into_lines(block: &Block, layout: &Layout, random: &mut Rng) -> Vec<UnplacedLine> {
    let style = layout.style(block.kind);
    let size = layout.font_size * style.scale;
    let mut indent = style.indents.first_line + number_offset(block, &style);
    let mut space_above = style.space_above;

    let mut lines = Vec::new();
    let mut words_left: Vec<&str> = block.text.split_whitespace().rev().collect();
    while !words_left.is_empty() {
        let room = layout.column_width / size - indent;
        let filled = fill_line(&mut words_left, room, layout, random);
        let is_stretched = layout.is_justified && !words_left.is_empty();
        let width_ems = if is_stretched {
            room
        } else {
            filled.width_ems.min(room)
        };

        let line = Line {
            text: filled.text.trim_end().to_owned(),
            x: indent * size,
            width: size * width_ems,
            size,
            ..Line::default()
        };
        lines.push(UnplacedLine {
            line,
            step: size * (style.leading + space_above),
        });

        indent = style.indents.other_lines;
        space_above = 0.0;
    }
    lines
}

/// Numbers of one digit stand further right than those of two, by so many ems.
fn number_offset(block: &Block, style: &BlockStyle) -> f32 {
    let opening = block.text.trim_start_matches("<ref>").chars().take(3);
    let has_one_digit = opening.filter(char::is_ascii_digit).count() == 1;
    let aligns_numbers = style.indents.other_lines > ALIGNED_NUMBERS_INDENT_EMS;
    if has_one_digit && aligns_numbers {
        DIGIT_EMS
    } else {
        0.0
    }
}

/// Takes as many words as fit in `room` ems, and at least one. The next word is the last of
/// `words_left`.
fn fill_line(
    words_left: &mut Vec<&str>,
    room: f32,
    layout: &Layout,
    random: &mut Rng,
) -> FilledLine {
    let mut line = FilledLine::default();
    while let Some(word) = words_left.pop() {
        let overflows = line.width_ems + width_in_ems(word) > room;
        if !overflows || line.text.is_empty() {
            line.text += word;
            line.text += " ";
            line.width_ems += width_in_ems(word) + SPACE_EMS;
            continue;
        }

        match break_word(word, room - line.width_ems, layout, random) {
            Some((upper, lower)) => {
                line.text += upper;
                if !is_link(word) {
                    line.text += "-";
                }
                line.width_ems += width_in_ems(upper);
                words_left.push(lower);
            }
            None => words_left.push(word),
        }
        break;
    }
    line
}

/// The two parts of a word that is broken so that the first fits in `room` ems.
fn break_word<'a>(
    word: &'a str,
    room: f32,
    layout: &Layout,
    random: &mut Rng,
) -> Option<(&'a str, &'a str)> {
    let has_tag = word.contains('<');
    if !word.is_ascii() || has_tag {
        return None;
    }

    // One place is left for the hyphen.
    let fitting_letters = (room * LETTERS_PER_EM) as usize;
    let cut = fitting_letters.min(word.len()).saturating_sub(1);
    if cut < FEWEST_LETTERS_BEFORE_BREAK || word.len() - cut < FEWEST_LETTERS_AFTER_BREAK {
        return None;
    }

    let is_broken = is_link(word)
        || (layout.hyphenates && random.bool() && word.starts_with(char::is_alphabetic));
    is_broken.then(|| word.split_at(cut))
}

fn is_link(word: &str) -> bool {
    word.contains("//")
}

/// Roughly how wide a word is in a serif font.
fn width_in_ems(word: &str) -> f32 {
    let untagged = word.trim_start_matches("<ref>").trim_end_matches("</ref>");
    untagged.chars().map(character_ems).sum()
}

fn character_ems(character: char) -> f32 {
    match character {
        'i' | 'l' | 'j' | 't' | 'f' | 'r' | 'I' | '.' | ',' | ';' | ':' | '(' | ')' => 0.3,
        'm' | 'w' | 'A'..='Z' => 0.7,
        // Chinese, Japanese and Korean.
        '\u{3000}'.. => 1.0,
        _ => 0.49,
    }
}

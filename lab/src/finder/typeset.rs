//! Sets generated documents on pages, in many layouts. References are marked with `<ref>` in the text.

use fastrand::Rng;
use parsrec_documents::Line;
use parsrec_documents::read::{flow, text};
use parsrec_documents::train::{Labelled, LabelledLine, import};

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Heading,
    Prose,
    Row,
    Listed,
    /// Belongs at the foot of the page that the block before it is on.
    Footnote,
    Endnote,
}

pub struct Block {
    pub kind: Kind,
    pub text: String,
}

/// In ems.
#[derive(Clone, Copy)]
struct Style {
    scale: f32,
    first_indent: f32,
    indent: f32,
    space_above: f32,
    leading: f32,
}

struct Layout {
    size: f32,
    columns: usize,
    width: f32,
    is_justified: bool,
    cuts_words: bool,
    prose: Style,
    listed: Style,
    note: Style,
}

const FOOT: f32 = 760.0;

fn between(random: &mut Rng, low: f32, high: f32) -> f32 {
    low + (high - low) * random.f32()
}

impl Layout {
    fn choose(random: &mut Rng) -> Layout {
        let leading = if random.u8(..6) == 0 {
            between(random, 1.5, 2.3)
        } else {
            between(random, 1.12, 1.35)
        };
        let (indent, space) = (between(random, 0.8, 3.0), between(random, 0.15, 1.2));
        let (first_indent, space_above) = if random.bool() {
            (indent, 0.0)
        } else {
            (0.0, space)
        };
        let prose = Style {
            scale: 1.0,
            first_indent,
            indent: 0.0,
            space_above,
            leading,
        };
        let (first_indent, indent, space_above) = match random.u8(..12) {
            0..5 => (0.0, indent, 0.0),
            5..8 => (0.0, indent, space),
            8..10 => (0.0, 0.0, space),
            10 => (indent, 0.0, 0.0),
            _ => (0.0, 0.0, 0.0),
        };
        let scale = if random.bool() {
            1.0
        } else {
            between(random, 0.75, 0.95)
        };
        let (first, rest) = [(0.0, 0.0), (0.0, 1.3), (1.2, 0.0)][random.usize(..3)];
        let note = Style {
            scale: between(random, 0.72, 0.92),
            first_indent: first,
            indent: rest,
            space_above: if random.u8(..3) == 0 { 0.3 } else { 0.0 },
            leading: 1.2,
        };
        let columns = [1, 1, 1, 1, 1, 1, 2, 2, 2, 3][random.usize(..10)];
        Layout {
            size: between(random, 9.0, 12.5 - columns as f32),
            columns,
            width: between(random, if columns == 1 { 310.0 } else { 410.0 }, 500.0)
                / columns as f32,
            is_justified: random.u8(..3) > 0,
            cuts_words: random.bool(),
            prose,
            listed: Style {
                scale,
                first_indent,
                indent,
                space_above,
                leading,
            },
            note,
        }
    }

    fn style(&self, kind: Kind) -> Style {
        match kind {
            Kind::Heading => Style {
                scale: 1.0 + self.size.fract() / 3.0,
                first_indent: 0.0,
                space_above: 1.3,
                ..self.prose
            },
            Kind::Prose => self.prose,
            Kind::Row => Style {
                scale: 0.85,
                first_indent: 0.0,
                space_above: 0.2,
                ..self.prose
            },
            Kind::Listed => self.listed,
            Kind::Footnote | Kind::Endnote => self.note,
        }
    }

    /// The lines of a block, with `y` as the step from the line above.
    fn lines(&self, block: &Block, random: &mut Rng) -> Vec<Line> {
        let style = self.style(block.kind);
        let (size, mut lines) = (self.size * style.scale, Vec::<Line>::new());
        let mut words: Vec<&str> = block.text.split_whitespace().rev().collect();
        // Numbers of one digit stand further right than those of two.
        let is_short_number = block
            .text
            .trim_start_matches("<ref>")
            .chars()
            .take(3)
            .filter(char::is_ascii_digit)
            .count()
            == 1;
        let offset = if is_short_number && style.indent > 1.9 {
            0.5
        } else {
            0.0
        };
        while !words.is_empty() {
            let (x, space) = if lines.is_empty() {
                (style.first_indent + offset, style.space_above)
            } else {
                (style.indent, 0.0)
            };
            let (room, mut text, mut used) = (self.width / size - x, String::new(), 0.0);
            while let Some(word) = words.pop() {
                if used + width_of(word) > room && !text.is_empty() {
                    let cut = word
                        .floor_char_boundary(((room - used) * 2.0) as usize)
                        .saturating_sub(1);
                    let can_cut =
                        word.is_ascii() && !word.contains('<') && cut >= 2 && cut + 3 <= word.len();
                    if can_cut
                        && (word.contains("//")
                            || self.cuts_words
                                && random.bool()
                                && word.starts_with(char::is_alphabetic))
                    {
                        text.extend([&word[..cut], if word.contains("//") { "" } else { "-" }]);
                        used += width_of(&word[..cut]);
                        words.push(&word[cut..]);
                    } else {
                        words.push(word);
                    }
                    break;
                }
                text.extend([word, " "]);
                used += width_of(word) + 0.27;
            }
            let width = size
                * if self.is_justified && !words.is_empty() {
                    room
                } else {
                    used.min(room)
                };
            let (text, y) = (text.trim_end().to_owned(), size * (style.leading + space));
            lines.push(Line {
                text,
                x: x * size,
                y,
                width,
                size,
                ..Line::default()
            });
        }
        lines
    }

    fn pages(&self, blocks: &[Block], random: &mut Rng) -> Vec<Line> {
        let (mut placed, mut notes) = (Vec::new(), Vec::<Line>::new());
        let (mut column, mut y) = (0, 70.0 + 500.0 * random.f32());
        let place = |line: Line, column: usize, y: f32| {
            let page = (column / self.columns) as u32 + 1;
            let x = line.x
                + 60.0
                + (page % 2) as f32 * 15.0
                + (column % self.columns) as f32 * (self.width + 15.0);
            Line { x, y, page, ..line }
        };
        let set_notes = |notes: &mut Vec<Line>, placed: &mut Vec<Line>, column, mut y: f32| {
            placed.extend(notes.drain(..).map(|line| {
                y += line.y;
                place(line, column, y + 15.0)
            }));
        };
        for block in blocks {
            for line in self.lines(block, random) {
                if block.kind == Kind::Footnote {
                    notes.push(line);
                    continue;
                }
                if y + notes.iter().map(|line| line.y).sum::<f32>() > FOOT {
                    set_notes(&mut notes, &mut placed, column, y);
                    (column, y) = (column + 1, 70.0);
                }
                y += line.y;
                placed.push(place(line, column, y));
            }
            y += if block.kind == Kind::Heading {
                5.0
            } else {
                0.0
            };
        }
        set_notes(&mut notes, &mut placed, column, y);
        placed
    }
}

fn width_of(word: &str) -> f32 {
    let width = |character: char| match character {
        'i' | 'l' | 'j' | 't' | 'f' | 'r' | 'I' | '.' | ',' | ';' | ':' | '(' | ')' => 0.3,
        'm' | 'w' | 'A'..='Z' => 0.7,
        '\u{3000}'.. => 1.0,
        _ => 0.49,
    };
    word.trim_start_matches("<ref>")
        .trim_end_matches("</ref>")
        .chars()
        .map(width)
        .sum()
}

/// As pages, as a flowing format or as a text file.
pub fn typeset(name: String, blocks: &[Block], random: &mut Rng) -> Labelled {
    let notes_last = || {
        blocks
            .iter()
            .filter(|block| block.kind != Kind::Footnote)
            .chain(blocks.iter().filter(|block| block.kind == Kind::Footnote))
    };
    let lines = match random.u8(..10) {
        0..6 => Layout::choose(random).pages(blocks, random),
        6..8 => {
            let (has_roles, is_tight) = (random.u8(..3) > 0, random.u8(..5) == 0);
            let mut paragraphs = Vec::<flow::Paragraph>::new();
            for (block, before) in
                notes_last().zip([None].into_iter().chain(notes_last().map(Some)))
            {
                let role = match block.kind {
                    Kind::Heading if has_roles => flow::Role::Heading,
                    Kind::Footnote if has_roles => flow::Role::Note,
                    _ => flow::Role::Body,
                };
                match paragraphs.last_mut().filter(|_| {
                    is_tight
                        && block.kind == Kind::Listed
                        && before.is_some_and(|before| before.kind == Kind::Listed)
                }) {
                    Some(list) => list.text.extend(["\n", &block.text]),
                    None => paragraphs.push(flow::Paragraph {
                        text: block.text.clone(),
                        role,
                    }),
                }
            }
            flow::typeset(&paragraphs).lines
        }
        _ => {
            let (is_wrapped, is_tight, indent) = (
                random.bool(),
                random.bool(),
                ["\n", "\n    "][random.usize(..2)],
            );
            let paragraph = |block: &Block| {
                let is_item = matches!(block.kind, Kind::Listed | Kind::Footnote | Kind::Endnote);
                let text = if is_wrapped {
                    flow::wrap(&block.text).join(if is_item { indent } else { "\n" })
                } else {
                    block.text.clone()
                };
                format!("{}{text}\n", if is_tight && is_item { "" } else { "\n" })
            };
            text::lay_out(&notes_last().map(paragraph).collect::<String>()).lines
        }
    };
    let mut tags = import::TagReader::default();
    Labelled {
        name,
        lines: lines.into_iter().map(|line| tags.untag(line)).collect(),
        weight: 0.5,
    }
}

/// The end of a real document, as a text file made from it would have it.
pub fn as_plain_text(document: &Labelled, random: &mut Rng) -> Labelled {
    let (keeps_indents, keeps_gaps) = (random.u8(..3) == 0, random.u8(..3) == 0);
    let (lines, mut y) = (
        &document.lines[document.lines.len().saturating_sub(350)..],
        0.0,
    );
    let plain = lines.iter().zip(lines.iter().take(1).chain(lines)).map(
        |(LabelledLine { line, pieces }, above)| {
            y += flow::LEADING
                * if keeps_gaps && line.y - above.line.y > 1.7 * line.size {
                    2.0
                } else {
                    1.0
                };
            let x = if keeps_indents {
                (line.x / flow::CHARACTER_WIDTH).round() * flow::CHARACTER_WIDTH
            } else {
                0.0
            };
            let width = flow::CHARACTER_WIDTH * line.text.chars().count() as f32;
            LabelledLine {
                line: Line {
                    x,
                    y,
                    width,
                    size: flow::SIZE,
                    ..line.clone()
                },
                pieces: pieces.clone(),
            }
        },
    );
    Labelled {
        name: document.name.clone(),
        lines: plain.collect(),
        weight: 0.4,
    }
}

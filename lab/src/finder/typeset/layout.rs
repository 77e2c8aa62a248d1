//! Draws the design of a paged document: its columns, font sizes, indents and spacing.

use fastrand::Rng;

use crate::draws::{between, one_in, pick};
use crate::finder::block::BlockKind;

/// How far the lines of a block stand from the left margin, in ems.
#[derive(Clone, Copy)]
pub struct Indents {
    pub first_line: f32,
    pub other_lines: f32,
}

impl Indents {
    const NONE: Indents = Indents {
        first_line: 0.0,
        other_lines: 0.0,
    };

    fn first_line(ems: f32) -> Indents {
        Indents {
            first_line: ems,
            other_lines: 0.0,
        }
    }

    fn hanging(ems: f32) -> Indents {
        Indents {
            first_line: 0.0,
            other_lines: ems,
        }
    }
}

/// How one kind of block is set.
#[derive(Clone, Copy)]
pub struct BlockStyle {
    /// Its font size, as a share of the body's.
    pub scale: f32,
    pub indents: Indents,
    /// The extra space above its first line, in ems.
    pub space_above: f32,
    /// The step from one line to the next, in ems.
    pub leading: f32,
}

/// The lengths, in ems, that the prose and the list of one document share.
struct Spacing {
    leading: f32,
    indent: f32,
    between_blocks: f32,
}

/// The design of one document.
pub struct Layout {
    /// The font size of the body, in points.
    pub font_size: f32,
    pub columns: usize,
    /// In points.
    pub column_width: f32,
    pub is_justified: bool,
    pub hyphenates: bool,
    prose: BlockStyle,
    list: BlockStyle,
    notes: BlockStyle,
}

impl Layout {
    pub fn choose(random: &mut Rng) -> Layout {
        let spacing = choose_spacing(random);
        let prose = choose_prose_style(&spacing, random);
        let list = choose_list_style(&spacing, random);
        let notes = choose_note_style(random);

        let columns = pick(random, &[1, 1, 1, 1, 1, 1, 2, 2, 2, 3]);
        let font_size = between(random, 9.0, 12.5 - columns as f32);
        let narrowest_text = if columns == 1 { 310.0 } else { 410.0 };
        let text_width = between(random, narrowest_text, 500.0);
        Layout {
            font_size,
            columns,
            column_width: text_width / columns as f32,
            is_justified: !one_in(random, 3),
            hyphenates: random.bool(),
            prose,
            list,
            notes,
        }
    }

    pub fn style(&self, kind: BlockKind) -> BlockStyle {
        match kind {
            BlockKind::Heading => BlockStyle {
                // The fraction is random, so headings are up to a third larger than the body.
                scale: 1.0 + self.font_size.fract() / 3.0,
                indents: Indents::NONE,
                space_above: 1.3,
                leading: self.prose.leading,
            },
            BlockKind::TableRow => BlockStyle {
                scale: 0.85,
                indents: Indents::NONE,
                space_above: 0.2,
                leading: self.prose.leading,
            },
            BlockKind::Prose => self.prose,
            BlockKind::ListItem => self.list,
            BlockKind::Footnote | BlockKind::Endnote => self.notes,
        }
    }
}

fn choose_spacing(random: &mut Rng) -> Spacing {
    let is_widely_spaced = one_in(random, 6);
    let leading = if is_widely_spaced {
        between(random, 1.5, 2.3)
    } else {
        between(random, 1.12, 1.35)
    };
    Spacing {
        leading,
        indent: between(random, 0.8, 3.0),
        between_blocks: between(random, 0.15, 1.2),
    }
}

impl Spacing {
    /// A style in the body's font, with nothing to show where a block starts.
    fn plain_style(&self) -> BlockStyle {
        BlockStyle {
            scale: 1.0,
            indents: Indents::NONE,
            space_above: 0.0,
            leading: self.leading,
        }
    }
}

fn choose_prose_style(spacing: &Spacing, random: &mut Rng) -> BlockStyle {
    let mut style = spacing.plain_style();
    if random.bool() {
        style.indents = Indents::first_line(spacing.indent);
    } else {
        style.space_above = spacing.between_blocks;
    }
    style
}

fn choose_list_style(spacing: &Spacing, random: &mut Rng) -> BlockStyle {
    let mut style = spacing.plain_style();
    match random.u8(..12) {
        0..5 => style.indents = Indents::hanging(spacing.indent),
        5..8 => {
            style.indents = Indents::hanging(spacing.indent);
            style.space_above = spacing.between_blocks;
        }
        8..10 => style.space_above = spacing.between_blocks,
        10 => style.indents = Indents::first_line(spacing.indent),
        _ => {}
    }

    let has_body_font = random.bool();
    if !has_body_font {
        style.scale = between(random, 0.75, 0.95);
    }
    style
}

fn choose_note_style(random: &mut Rng) -> BlockStyle {
    let indents = [
        Indents::NONE,
        Indents::hanging(1.3),
        Indents::first_line(1.2),
    ];
    BlockStyle {
        indents: pick(random, &indents),
        scale: between(random, 0.72, 0.92),
        space_above: if one_in(random, 3) { 0.3 } else { 0.0 },
        leading: 1.2,
    }
}

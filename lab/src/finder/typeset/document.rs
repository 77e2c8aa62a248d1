//! Sets a made-up document as one of the kinds of file that the finder reads.

use fastrand::Rng;
use parsrec_documents::Line;
use parsrec_documents::read::flow::{self, Paragraph, Role};
use parsrec_documents::read::text;
use parsrec_documents::train::Labelled;
use parsrec_documents::train::import::TagReader;

use super::pages::as_pages;
use crate::draws::{one_in, pick};
use crate::finder::block::{Block, BlockKind};

/// How much the lines of a made-up document count.
const WEIGHT: f32 = 0.5;

/// The blocks as pages, as a flowing format or as a text file, with their references marked.
pub fn typeset(name: String, blocks: &[Block], random: &mut Rng) -> Labelled {
    let tagged_lines = match random.u8(..10) {
        0..6 => as_pages(blocks, random),
        6..8 => as_flowing_format(blocks, random),
        _ => as_text_file(blocks, random),
    };

    let mut tags = TagReader::default();
    let lines = tagged_lines
        .into_iter()
        .map(|line| tags.untag(line))
        .collect();
    Labelled {
        name,
        lines,
        weight: WEIGHT,
    }
}

/// Formats without pages give their footnotes after the text.
fn footnotes_last(blocks: &[Block]) -> Vec<&Block> {
    let mut blocks: Vec<&Block> = blocks.iter().collect();
    blocks.sort_by_key(|block| block.kind == BlockKind::Footnote);
    blocks
}

/// As the readers of DOCX, HTML and Markdown would give the blocks.
fn as_flowing_format(blocks: &[Block], random: &mut Rng) -> Vec<Line> {
    let has_roles = !one_in(random, 3);
    let list_is_one_paragraph = one_in(random, 5);

    let mut paragraphs: Vec<Paragraph> = Vec::new();
    let mut previous_kind = None;
    for block in footnotes_last(blocks) {
        let continues_list =
            block.kind == BlockKind::ListItem && previous_kind == Some(BlockKind::ListItem);
        previous_kind = Some(block.kind);

        if list_is_one_paragraph
            && continues_list
            && let Some(list) = paragraphs.last_mut()
        {
            list.text += "\n";
            list.text += &block.text;
            continue;
        }
        let role = match block.kind {
            BlockKind::Heading if has_roles => Role::Heading,
            BlockKind::Footnote if has_roles => Role::Note,
            _ => Role::Body,
        };
        paragraphs.push(Paragraph {
            text: block.text.clone(),
            role,
        });
    }
    flow::typeset(&paragraphs).lines
}

/// As the reader of text files would give the blocks.
fn as_text_file(blocks: &[Block], random: &mut Rng) -> Vec<Line> {
    let is_wrapped = random.bool();
    let has_tight_items = random.bool();
    let item_line_break = pick(random, &["\n", "\n    "]);

    let mut file = String::new();
    for block in footnotes_last(blocks) {
        let is_item = matches!(
            block.kind,
            BlockKind::ListItem | BlockKind::Footnote | BlockKind::Endnote
        );
        let follows_blank_line = !(is_item && has_tight_items);
        if follows_blank_line {
            file += "\n";
        }

        if is_wrapped {
            let line_break = if is_item { item_line_break } else { "\n" };
            file += &flow::wrap(&block.text).join(line_break);
        } else {
            file += &block.text;
        }
        file += "\n";
    }
    text::lay_out(&file).lines
}

//! Puts prose, notes and lists together as whole papers.

use fastrand::Rng;

use super::list::list;
use super::material::Material;
use super::notes::{NotePurpose, annotated_prose};
use super::phrases::BACK_MATTER_HEADINGS;
use crate::draws::pick;
use crate::finder::block::{Block, BlockKind};

/// A paper that cites only in its notes.
pub fn essay(material: &Material<'_>, random: &mut Rng) -> Vec<Block> {
    let length = random.usize(6..16);
    annotated_prose(material, length, NotePurpose::Citations, random)
}

/// A paper of any shape. Most have prose and then one list.
pub fn paper(material: &Material<'_>, random: &mut Rng) -> Vec<Block> {
    let length = random.usize(3..16);
    let all = &material.references[..];
    let few = &all[..all.len().min(random.usize(1..7))];
    let body = annotated_prose(material, length, NotePurpose::Remarks, random);
    let back_matter_length = random.usize(..10);

    let mut blocks = match random.u8(..20) {
        0 => body,
        1 => {
            let references = if random.bool() { few } else { all };
            list(references, random)
        }
        2..5 => [material.prose(length / 3, random), list(few, random)].concat(),
        5..7 => chapters_with_lists(material, length, random),
        7..11 => annotated_prose(material, length, NotePurpose::Citations, random),
        _ => [body, list(all, random)].concat(),
    };

    let has_back_matter = random.u8(..5) < 2;
    if has_back_matter {
        blocks.push(Block::new(
            BlockKind::Heading,
            pick(random, &BACK_MATTER_HEADINGS),
        ));
        blocks.extend(material.prose(back_matter_length, random));
    }
    blocks
}

/// Two chapters of `length` blocks, each followed by half of the references.
fn chapters_with_lists(material: &Material<'_>, length: usize, random: &mut Rng) -> Vec<Block> {
    let references_per_chapter = material.references.len() / 2 + 1;
    let mut blocks = Vec::new();
    for references in material.references.chunks(references_per_chapter) {
        blocks.extend(material.prose(length, random));
        blocks.extend(list(references, random));
    }
    blocks
}

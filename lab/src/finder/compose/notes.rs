//! Makes up footnotes and endnotes.

use fastrand::Rng;

use super::citation::citation;
use super::material::Material;
use super::phrases::{
    CONJUNCTIONS, LEADS, NOTE_HEADINGS, SAME_WORK, SHORT_SIGNALS, SIGNALS, WRITTEN_SIGNALS,
    pick_with_numbers,
};
use crate::draws::{one_in, pick};
use crate::finder::block::{Block, BlockKind, tagged};

/// What a paper uses its notes for.
#[derive(Clone, Copy, PartialEq)]
pub enum NotePurpose {
    /// It has many notes, and most of them cite works.
    Citations,
    /// It has a few notes, and they cite nothing.
    Remarks,
}

/// So many blocks of prose, with their notes.
pub fn annotated_prose(
    material: &Material<'_>,
    count: usize,
    purpose: NotePurpose,
    random: &mut Rng,
) -> Vec<Block> {
    let kind = pick(
        random,
        &[BlockKind::Footnote, BlockKind::Footnote, BlockKind::Endnote],
    );
    let after_number = pick(random, &[" ", " ", ". "]);

    let mut blocks = Vec::new();
    let mut endnotes = Vec::new();
    let mut number = 0;
    for block in material.prose(count, random) {
        blocks.push(block);
        for _ in 0..notes_per_block(purpose, random) {
            number += 1;
            let text = note_text(material, purpose, random);
            let note = Block::new(kind, format!("{number}{after_number}{text}"));
            if kind == BlockKind::Footnote {
                blocks.push(note);
            } else {
                endnotes.push(note);
            }
        }
    }

    if !endnotes.is_empty() {
        blocks.push(Block::new(BlockKind::Heading, pick(random, &NOTE_HEADINGS)));
        blocks.extend(endnotes);
    }
    blocks
}

fn notes_per_block(purpose: NotePurpose, random: &mut Rng) -> u8 {
    let draw = random.u8(..4);
    match purpose {
        NotePurpose::Citations => draw,
        NotePurpose::Remarks => u8::from(draw == 3),
    }
}

fn note_text(material: &Material<'_>, purpose: NotePurpose, random: &mut Rng) -> String {
    let draw = random.u8(..10);
    if purpose == NotePurpose::Remarks {
        return remark(material, random);
    }
    match draw {
        0 => remark(material, random),
        1 => note_on_same_work(random),
        2..4 => material.notes[random.usize(..material.notes.len())].clone(),
        _ => note_with_citations(material, random),
    }
}

fn remark(material: &Material<'_>, random: &mut Rng) -> String {
    let first = material.sentence(random);
    let second = material.sentence(random);
    format!("{first} {second}")
}

/// As in "Cf. Ibid., p. 4."
fn note_on_same_work(random: &mut Rng) -> String {
    let signal = pick(random, SHORT_SIGNALS);
    let reference = pick_with_numbers(random, &SAME_WORK);
    format!("{signal}{}", tagged(&reference))
}

/// One to three citations, at times with prose before or after them.
fn note_with_citations(material: &Material<'_>, random: &mut Rng) -> String {
    let mut note = String::new();
    if one_in(random, 4) {
        note += &material.sentence(random);
        note += " ";
    }
    note += &lead_in(material, random);

    let extra_citations = pick(random, &[0, 0, 0, 1, 1, 2]);
    for _ in 0..extra_citations {
        let reference = citation(&material.references, random);
        note += &with_joint(&reference, random);
    }
    note += &tagged(&citation(&material.references, random));

    if one_in(random, 4) {
        note += " ";
        note += &material.sentence(random);
    }
    note
}

/// What stands directly before the first citation: a signal, or a part of a sentence.
fn lead_in(material: &Material<'_>, random: &mut Rng) -> String {
    if !one_in(random, 4) {
        return pick(random, &SIGNALS).to_owned();
    }
    let sentence = material.sentence(random);
    let words: Vec<&str> = sentence.split(' ').take(random.usize(2..12)).collect();
    let opening = words.join(" ");
    format!(
        "{}{}",
        opening.trim_end_matches(['.', ',']),
        pick(random, &LEADS)
    )
}

/// The marked reference, and what joins it to the next one.
fn with_joint(reference: &str, random: &mut Rng) -> String {
    if one_in(random, 5) {
        return format!("{} {}", tagged(reference), pick(random, WRITTEN_SIGNALS));
    }
    let without_stop = reference.trim_end_matches('.');
    format!("{}; {}", tagged(without_stop), pick(random, &CONJUNCTIONS))
}

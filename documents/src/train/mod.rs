//! Trains a finder on labelled documents.

pub mod import;
mod labelled;
mod linear;

use parsrec_learn::trees::{BoostingSettings, Samples, Trees};
use parsrec_parsers::shipped;
use parsrec_reference::text::{folded_hash, mix};
use rayon::prelude::*;

pub use self::labelled::{Class, Labelled, Piece};
pub use self::linear::gradient;
use self::linear::{LineExample, PassageExample};
use crate::finder::context::Context;
use crate::finder::notes::{self, BEGIN, OUTSIDE, Passage, WITHIN};
use crate::finder::weights::{Scorer, softmax};
use crate::finder::{geometry, wording};
use crate::{Finder, Line};

/// The trees must see what the wording says of lines that it has not learned, so it is trained once for each fold.
const FOLDS: u64 = 3;
/// One in so many lines that are far from any reference is trained on, with as much more weight.
const THINNING: usize = 3;

/// A document as the trainers need it.
struct Prepared {
    labelled: Labelled,
    lines: Vec<Line>,
    classes: Vec<Class>,
    examples: Vec<LineExample>,
    fold: u64,
}

impl Prepared {
    /// The weight that a line is trained with; zero for one that is left out.
    fn weight(&self, at: usize) -> f32 {
        let near = &self.classes[at.saturating_sub(4)..self.classes.len().min(at + 5)];
        let is_far = near.iter().all(|&class| class == Class::Other);
        self.labelled.weight
            * if is_far {
                f32::from(at.is_multiple_of(THINNING)) * THINNING as f32
            } else {
                1.0
            }
    }
}

/// A finder that has learned `documents`, going on from `base` if there is one. Documents of one name share a fold.
pub fn train(documents: &[Labelled], base: Option<&Finder>) -> Finder {
    let lexicon = base.map_or_else(shipped::lexicon, |base| base.lexicon.clone());
    let prepare = |document: &Labelled| {
        let labelled = document.without_furniture();
        let (lines, classes) = (labelled.document().lines, labelled.classes());
        let features = |line: &Line| wording::features(&wording::tokens_of(&line.text), &lexicon);
        let examples = lines
            .iter()
            .zip(&classes)
            .map(|(line, class)| (features(line), class.allowed(), labelled.weight))
            .collect();
        Prepared {
            fold: (mix(folded_hash(&labelled.name), 1) >> 32) % FOLDS,
            labelled,
            lines,
            classes,
            examples,
        }
    };
    let documents: Vec<Prepared> = documents.par_iter().map(prepare).collect();

    let without_fold = |fold: u64| {
        let others = documents.iter().filter(|document| document.fold != fold);
        let examples = others.flat_map(|document| {
            document
                .examples
                .iter()
                .enumerate()
                .filter(|&(at, _)| document.weight(at) > 0.0)
        });
        linear::wording(
            examples.map(|(_, example)| example).collect(),
            base.map(|base| &base.wording),
        )
    };
    let mut wordings: Vec<_> = (0..=FOLDS).into_par_iter().map(without_fold).collect();
    let sample = |document: &Prepared| {
        let wording = &wordings[document.fold as usize];
        let scores: Vec<_> = document
            .examples
            .iter()
            .map(|(rows, ..)| softmax(wording.scores(rows)))
            .collect();
        samples(document, &Context::new(&document.lines, &scores))
    };
    let join =
        |[a, b, c]: [Samples; 3], [d, e, f]: [Samples; 3]| [a.append(d), b.append(e), c.append(f)];
    let [list, start, note] = documents
        .par_iter()
        .map(sample)
        .collect::<Vec<_>>()
        .into_iter()
        .fold(Default::default(), join);
    let boost = |of: fn(&Finder) -> &Trees, samples: &Samples, trees: usize| match base {
        Some(base) => of(base).boosted(
            samples,
            BoostingSettings {
                trees: 40,
                learning_rate: 0.2,
                penalty: 3.0,
            },
        ),
        None => Trees::default().boosted(
            samples,
            BoostingSettings {
                trees,
                learning_rate: 0.1,
                penalty: 10.0,
            },
        ),
    };

    let passages: Vec<PassageExample> = documents
        .par_iter()
        .flat_map_iter(|document| passages(document, &lexicon))
        .collect();
    let (note_words, (list, start, note)) = rayon::join(
        || linear::note_words(passages.iter().collect(), base.map(|base| &base.note_words)),
        || {
            (
                boost(|base| &base.list, &list, 200),
                boost(|base| &base.start, &start, 250),
                boost(|base| &base.note, &note, 150),
            )
        },
    );
    Finder {
        wording: wordings.remove(FOLDS as usize),
        list,
        start,
        note,
        note_words,
        lexicon,
    }
}

/// For the trees of lists, of starts and of notes.
fn samples(document: &Prepared, context: &Context<'_>) -> [Samples; 3] {
    let [mut list, mut start, mut note] = <[Samples; 3]>::default();
    for (at, &class) in document.classes.iter().enumerate() {
        let weight = document.weight(at);
        if weight == 0.0 || document.lines[at].is_note || context.is_plain_prose(at) {
            continue;
        }
        let row = context.row(at);
        list.push(&row, matches!(class, Class::List(_)), weight);
        match class {
            Class::List(Some(is_start)) if !document.lines[at].is_wrapped => {
                start.push(&row, is_start, weight)
            }
            Class::List(_) => {}
            _ => note.push(&row, class == Class::Note, weight),
        }
    }
    [list, start, note]
}

fn passages(
    document: &Prepared,
    lexicon: &parsrec_parsers::lexicon::Lexicon,
) -> Vec<PassageExample> {
    let (lines, classes) = (&document.lines, &document.classes);
    let places = geometry::of(lines);
    let is_noted = |at: usize| classes[at] == Class::Note || lines[at].is_note;
    let example = |range| {
        let (passage, mut open) = (Passage::new(lines, range, |at| places[at]), None);
        let mut labels = Vec::new();
        for (number, token) in passage.tokens.iter().enumerate() {
            let at = passage.line_at(token.start());
            let byte = token.start() - passage.starts[at - passage.lines.start];
            let piece = document.labelled.lines[at]
                .1
                .iter()
                .find(|piece| piece.bytes.contains(&byte));
            // Some annotators take a note's number into its reference.
            let is_number = passage.note_number(number).is_some()
                && piece.is_some_and(|piece| piece.is_start == Some(true));
            let piece = piece.filter(|_| !is_number).map(|piece| (at, piece));
            labels.push(match (std::mem::replace(&mut open, piece), piece) {
                (_, None) => OUTSIDE,
                (Some(last), Some(own)) if last == own || own.1.is_start == Some(false) => WITHIN,
                _ => BEGIN,
            });
        }
        (passage.features(lexicon), labels, document.labelled.weight)
    };
    notes::passages(lines, is_noted, |at| !matches!(classes[at], Class::List(_)))
        .into_iter()
        .map(example)
        .collect()
}

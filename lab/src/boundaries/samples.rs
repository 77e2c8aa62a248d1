//! Draws places between references and inside them, for the model to learn from.

use fastrand::Rng;
use parsrec_formats::lists::split::boundary::features;
use parsrec_learn::linear;
use parsrec_reference::known::KnownCues;
use parsrec_reference::labels::Example;

use crate::corpora::{Corpus, GENERATED};
use crate::draws::one_in;

/// A boundary is drawn so many times, multiplied by the weight of its corpus.
const DRAWS_PER_BOUNDARY: f32 = 2.0;
/// The generated references together weigh as much as so many others.
const GENERATED_WEIGHT: f32 = 12_000.0;
/// For each true boundary, so many places are drawn after a full stop inside a reference.
const PLACES_AFTER_STOPS: usize = 2;
/// And so many at any space inside it.
const PLACES_AT_SPACES: usize = 4;
/// No place is drawn within so many bytes of the start of a reference.
const OPENING_BYTES: usize = 20;
/// A stray line of prose has at most so many words.
const MOST_STRAY_WORDS: usize = 13;

/// The features of a place, and whether a reference ends there.
pub type Sample = linear::Example<bool>;

/// The samples of all corpora. They are the same on every run.
pub fn draw(corpora: &[Corpus], cues: &KnownCues) -> Vec<Sample> {
    let mut sampler = Sampler {
        cues,
        random: Rng::with_seed(1),
        samples: Vec::new(),
    };
    for corpus in corpora {
        sampler.add_corpus(corpus);
    }

    let examples = corpora.iter().flat_map(|corpus| &corpus.examples);
    let (prose, references): (Vec<&Example>, Vec<&Example>) =
        examples.partition(|example| is_prose(example));
    for line in prose {
        sampler.add_stray_line(&line.text, &references);
    }
    sampler.samples
}

fn is_prose(example: &Example) -> bool {
    example.spans.is_empty()
}

/// Four references in a row, each on one line.
struct Run {
    previous: String,
    current: String,
    next: String,
    after_next: String,
}

impl Run {
    fn of(examples: &[Example]) -> Run {
        let text = |index: usize| examples[index].text.replace('\n', " ");
        Run {
            previous: text(0),
            current: text(1),
            next: text(2),
            after_next: text(3),
        }
    }
}

/// One side of a place.
struct Side<'a> {
    /// Up to the far end of its reference.
    text: &'a str,
    /// The reference beyond that.
    neighbour: &'a str,
}

#[derive(Clone, Copy, PartialEq)]
enum Place {
    Boundary,
    Inside,
}

struct Sampler<'a> {
    cues: &'a KnownCues,
    random: Rng,
    samples: Vec<Sample>,
}

impl Sampler<'_> {
    fn add_corpus(&mut self, corpus: &Corpus) {
        let weight = if corpus.name == GENERATED {
            GENERATED_WEIGHT / corpus.examples.len() as f32
        } else {
            corpus.weight
        };
        for examples in corpus.examples.windows(4) {
            if examples.iter().any(is_prose) {
                continue;
            }
            // A fraction of a draw is rounded up or down at random.
            let draws = (DRAWS_PER_BOUNDARY * weight + self.random.f32()) as usize;
            for _ in 0..draws {
                self.add_run(&Run::of(examples));
            }
        }
    }

    /// Adds the end of the current reference, and some places inside it.
    fn add_run(&mut self, run: &Run) {
        let before = Side {
            text: &run.current,
            neighbour: &run.previous,
        };
        let after = Side {
            text: &run.next,
            neighbour: &run.after_next,
        };
        self.add_with_neighbours(&before, &after, Place::Boundary);

        let mut spaces = Vec::new();
        let mut after_stops = Vec::new();
        for (offset, _) in run.current.match_indices(' ') {
            if offset < OPENING_BYTES {
                continue;
            }
            spaces.push(offset);
            if run.current[..offset].ends_with('.') {
                after_stops.push(offset);
            }
        }
        for _ in 0..PLACES_AFTER_STOPS {
            self.add_inner_place(run, &after_stops);
        }
        for _ in 0..PLACES_AT_SPACES {
            self.add_inner_place(run, &spaces);
        }
    }

    /// Adds one of `spaces`, which are offsets in the current reference.
    fn add_inner_place(&mut self, run: &Run, spaces: &[usize]) {
        let Some(&space) = self.random.choice(spaces) else {
            return;
        };
        let before = Side {
            text: &run.current[..space],
            neighbour: &run.previous,
        };
        let after = Side {
            text: &run.current[space + 1..],
            neighbour: &run.next,
        };
        self.add_with_neighbours(&before, &after, Place::Inside);
    }

    /// A splitter is not always sure where the neighbouring references begin and end, so they are
    /// sometimes part of the context.
    fn add_with_neighbours(&mut self, before: &Side<'_>, after: &Side<'_>, place: Place) {
        let before = if one_in(&mut self.random, 10) {
            format!("{} {}", before.neighbour, before.text)
        } else {
            before.text.to_owned()
        };
        let after = if one_in(&mut self.random, 3) {
            format!("{} {}", after.text, after.neighbour)
        } else {
            after.text.to_owned()
        };
        self.add(&before, &after, place);
    }

    /// A stray line of prose in a list belongs to neither neighbour, so it has two boundaries.
    fn add_stray_line(&mut self, prose: &str, references: &[&Example]) {
        let Some(above) = self.random.choice(references) else {
            return;
        };
        let Some(below) = self.random.choice(references) else {
            return;
        };
        let stray = stray_line(prose, &mut self.random);
        let after_above = if self.random.bool() {
            format!("{stray} {}", below.text)
        } else {
            stray.clone()
        };

        self.add(&above.text, &after_above, Place::Boundary);
        self.add(&stray, &below.text, Place::Boundary);
    }

    fn add(&mut self, before: &str, after: &str, place: Place) {
        self.samples.push(Sample {
            features: features(before, after, self.cues),
            label: place == Place::Boundary,
            weight: 1.0,
        });
    }
}

/// The first words of `prose`, at times with a capital and a full stop.
fn stray_line(prose: &str, random: &mut Rng) -> String {
    let word_count = random.usize(1..=MOST_STRAY_WORDS);
    let words: Vec<&str> = prose.split(' ').take(word_count).collect();
    let mut line = words.join(" ");
    if random.bool() {
        line.push('.');
    }
    if let Some(first_letter) = line.get_mut(..1)
        && !one_in(random, 4)
    {
        first_letter.make_ascii_uppercase();
    }
    line
}

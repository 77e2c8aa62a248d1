//! The situations that an arbiter meets: few answers or many, in a list, among strangers or alone.

use fastrand::Rng;

use super::case::Case;
use crate::answer::{Answer, leading};
use crate::list::{self, ListEvidence};
use crate::model::MetaModel;

/// A file of unrelated references is made up of so many.
const UNRELATED_WINDOW: usize = 48;

/// A case with the answers of its parsers.
#[derive(Clone, Copy)]
pub struct Answered<'a> {
    pub case: &'a Case<'a>,
    pub answers: &'a [Answer],
}

/// Some cases, and who has answered them.
pub struct Situation<'a> {
    pub cases: Vec<Answered<'a>>,
    /// In the order in which they were asked.
    pub parsers: Vec<usize>,
    pub is_list: bool,
}

impl<'a> Situation<'a> {
    /// The answers to `case` that have come.
    pub fn answers(&self, case: Answered<'a>) -> Vec<&'a Answer> {
        let answer_of =
            |&parser: &usize| case.answers.iter().find(|answer| answer.parser == parser);
        self.parsers.iter().filter_map(answer_of).collect()
    }

    pub fn evidence(&self, model: &MetaModel) -> Option<ListEvidence> {
        let members = self.cases.iter().map(|&case| {
            let leader = leading(model, self.answers(case));
            (&case.case.input, leader.map(|answer| &answer.best))
        });
        (self.is_list && self.cases.len() > 1).then(|| ListEvidence::of(members))
    }
}

/// Each case comes `rounds` times in its own list, and once more, alone or among strangers.
pub fn situations<'a>(
    model: &MetaModel,
    cases: &[Answered<'a>],
    rounds: usize,
) -> Vec<Situation<'a>> {
    let mut random = Rng::with_seed(1);
    let mut situations = Vec::new();
    let are_of_one_list = |left: &Answered<'_>, right: &Answered<'_>| {
        left.case.example.document == right.case.example.document
    };
    for window in list::windows(cases, are_of_one_list) {
        for _ in 0..rounds {
            situations.push(Situation {
                cases: cases[window.clone()].to_vec(),
                parsers: draw_parsers(model, &mut random),
                is_list: true,
            });
        }
    }

    let mut shuffled = cases.to_vec();
    random.shuffle(&mut shuffled);
    for strangers in shuffled.chunks(UNRELATED_WINDOW) {
        situations.push(Situation {
            cases: strangers.to_vec(),
            parsers: draw_parsers(model, &mut random),
            is_list: random.u8(..3) == 0,
        });
    }
    situations
}

/// One, two or three parsers of the usual panel, which is as far as a cascade goes, or else all.
fn draw_parsers(model: &MetaModel, random: &mut Rng) -> Vec<usize> {
    let mut parsers: Vec<usize> = (0..model.parsers.len()).collect();
    random.shuffle(&mut parsers);
    let count = match random.u8(..10) {
        0..4 => 1,
        4..7 => 2,
        7..9 => 3,
        _ => return parsers,
    };
    // Now and then a parser of the reserve stays, since it can be named.
    parsers.sort_by_cached_key(|&parser| model.parsers[parser].is_reserve && random.u8(..4) > 0);
    parsers.truncate(count);
    parsers
}

//! Where the templates and words of one reference come from.

use fastrand::Rng;

use crate::generate::conventions::{Convention, NameFormat, Template};
use crate::generate::pool::Pool;
use crate::generate::random::{Weighted, index_below, pick};
use crate::generate::word_lists::WordLists;

/// How often a list gives a real value, if it has at least [`FULL_LIST_LENGTH`] of them.
const REAL_VALUE_PERCENT: usize = 75;
/// A shorter list of real values is drawn from less, or its few would be repeated.
const FULL_LIST_LENGTH: usize = 100;

/// The real records and words that references are made from.
pub struct Material {
    pub pool: Pool,
    pub words: WordLists,
}

/// The conventions of one reference.
#[derive(Clone, Copy)]
pub struct Voice<'a> {
    /// The convention of the list that cites the work.
    pub list: &'static Convention,
    /// The convention of the work's own language: that of the list, or English.
    pub work: &'static Convention,
    pub material: &'a Material,
}

impl<'a> Voice<'a> {
    /// The voice in which the work's values are invented.
    pub fn of_work(self) -> Voice<'a> {
        Voice {
            list: self.work,
            ..self
        }
    }

    /// The templates under `key`, and the convention that has them.
    pub fn templates(
        self,
        key: &str,
    ) -> Option<(&'static Convention, &'static Weighted<Template>)> {
        self.find(key, Convention::templates)
    }

    /// The formats of names under `key`.
    pub fn name_formats(self, key: &str) -> Option<&'static Weighted<NameFormat>> {
        let (_, formats) = self.find(key, Convention::name_formats)?;
        Some(formats)
    }

    /// At times a real value for the list `key` of `convention`.
    pub fn real_value(
        self,
        convention: &Convention,
        key: &str,
        random: &mut Rng,
    ) -> Option<&'a str> {
        let values = self.material.words.get(convention, key);
        let weight = REAL_VALUE_PERCENT * values.len().min(FULL_LIST_LENGTH);
        let is_real = index_below(random, 100 * FULL_LIST_LENGTH) < weight;
        is_real.then(|| pick(random, values).as_str())
    }

    /// Looks for `english-KEY` if the work is in English, then for `KEY`, then in English.
    fn find<Found>(
        self,
        key: &str,
        look_up: impl Fn(&'static Convention, &str) -> Option<Found>,
    ) -> Option<(&'static Convention, Found)> {
        let english = Convention::english();
        let cites_english = self.work.is_english() && !self.list.is_english();
        if cites_english && let Some(found) = look_up(self.list, &format!("english-{key}")) {
            return Some((english, found));
        }
        if let Some(found) = look_up(self.list, key) {
            return Some((self.list, found));
        }
        Some((english, look_up(english, key)?))
    }
}

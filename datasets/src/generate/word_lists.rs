//! Real values to mix into the lists of the conventions.

use rustc_hash::FxHashMap;

use super::conventions::Convention;

/// Real names, places and titles. A convention's own few would be learned by heart.
#[derive(Default)]
pub struct WordLists {
    /// By the code of a convention, and then by the key of its list.
    lists: FxHashMap<&'static str, FxHashMap<&'static str, Vec<String>>>,
}

impl WordLists {
    /// Adds `value` to the list `key` of the convention with this code, if it is in its script.
    pub fn add(&mut self, code: &str, key: &'static str, value: &str) {
        self.add_where(key, value, |convention| convention.code == code);
    }

    /// The same for each convention of a country, given by its two capitals.
    pub fn add_for_country(&mut self, country: &str, key: &'static str, value: &str) {
        self.add_where(key, value, |convention| {
            convention.countries.contains(&country)
        });
    }

    fn add_where(&mut self, key: &'static str, value: &str, wants: impl Fn(&Convention) -> bool) {
        for convention in Convention::all() {
            if wants(convention) && convention.script.writes(value) {
                let lists = self.lists.entry(convention.code).or_default();
                lists.entry(key).or_default().push(value.to_owned());
            }
        }
    }

    pub(super) fn get(&self, convention: &Convention, key: &str) -> &[String] {
        let list = self
            .lists
            .get(convention.code)
            .and_then(|lists| lists.get(key));
        list.map_or(&[], Vec::as_slice)
    }
}

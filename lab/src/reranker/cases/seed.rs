//! What each case is made from.

use std::collections::HashMap;

use fastrand::Rng;
use parsrec_linking::Work;
use parsrec_reference::Field;
use parsrec_reference::labels::Example;

use super::draws::pick;

/// A work to make a case about.
pub struct Seed<'a> {
    pub work: &'a Work,
    /// A reference to it from a paper. Without one, the work is rendered in a citation style.
    pub real_reference: Option<&'a Example>,
}

impl<'a> Seed<'a> {
    /// A seed for each reference whose DOI is that of one of the works.
    pub fn of_real_references(references: &'a [Example], works: &'a [Work]) -> Vec<Seed<'a>> {
        let work_of_doi: HashMap<&String, &Work> =
            works.iter().map(|work| (&work.doi, work)).collect();

        let mut seeds = Vec::new();
        for reference in references {
            if let Some(span) = reference.spans_of(Field::Doi).next()
                && let Some(work) = work_of_doi.get(&reference.text[span].to_lowercase())
            {
                seeds.push(Seed {
                    work,
                    real_reference: Some(reference),
                });
            }
        }
        seeds
    }

    /// Seeds for `count` works that are drawn at random, some perhaps twice.
    pub fn drawn_from(works: &'a [Work], count: usize, random: &mut Rng) -> Vec<Seed<'a>> {
        (0..count)
            .map(|_| Seed {
                work: pick(random, works),
                real_reference: None,
            })
            .collect()
    }
}

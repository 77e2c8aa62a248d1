//! Counts the lists of names, organisations and English words.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};

use super::counts::Counts;

/// For how many people a name counts, in each locale that lists it.
const LOCALE_WEIGHT: f32 = 2.0;
/// The same, in each country where it is among the commonest.
const COUNTRY_WEIGHT: f32 = 8.0;
/// The census gives percentages. They are read as those of a sample of 20,000 people.
const PEOPLE_PER_PERCENT: f32 = 200.0;
/// For how many titles a compound counts if WordNet has it.
const WORDNET_WEIGHT: f32 = 2.0;

/// Adds every list under the `folder` of records.
pub fn add_all(counts: &mut Counts, folder: &Path) -> Result<()> {
    add_names(counts, &folder.join("person-names"))?;
    add_organisations(counts, &folder.join("organisations"))?;
    add_english(counts, &folder.join("english-words"))
}

fn add_names(counts: &mut Counts, folder: &Path) -> Result<()> {
    for [name, part] in rows(folder, "by-locale.tsv")? {
        add_name(counts, &name, &part, LOCALE_WEIGHT);
    }
    for [name, part, people] in rows(folder, "cs-authors.tsv")? {
        add_name(counts, &name, &part, people.parse()?);
    }
    for [name, part, percent] in rows(folder, "us-census-1990.tsv")? {
        let people = percent.parse::<f32>()? * PEOPLE_PER_PERCENT;
        add_name(counts, &name, &part, people.max(1.0));
    }
    for [name, romanised, part] in rows(folder, "most-common-by-country.tsv")? {
        add_name(counts, &name, &part, COUNTRY_WEIGHT);
        if romanised != name {
            add_name(counts, &romanised, &part, COUNTRY_WEIGHT);
        }
    }
    for [name, count] in rows(folder, "chinese-family.tsv")? {
        counts.add_family(&name, count.parse()?);
    }
    Ok(())
}

fn add_name(counts: &mut Counts, name: &str, part: &str, weight: f32) {
    match part {
        "given" => counts.add_given(name, weight),
        "family" => counts.add_family(name, weight),
        _ => {}
    }
}

fn add_organisations(counts: &mut Counts, folder: &Path) -> Result<()> {
    for [name, _acronyms, other_names] in rows(folder, "ror.tsv")? {
        counts.add_organisation(&name);
        for other in other_names.split('|').filter(|other| *other != name) {
            counts.add_organisation(other);
        }
    }
    for [name] in rows(folder, "government-and-companies.tsv")? {
        counts.add_organisation(&name);
    }
    Ok(())
}

fn add_english(counts: &mut Counts, folder: &Path) -> Result<()> {
    for file in ["words.tsv", "scholarly-words.tsv"] {
        for [word] in rows(folder, file)? {
            counts.word(&word).is_english = true;
        }
    }
    for [word, count, count_joined, in_wordnet] in rows(folder, "hyphenated.tsv")? {
        let surplus = count.parse::<f32>()? - count_joined.parse::<f32>()?;
        counts.add_compound(&word, surplus + in_wordnet.parse::<f32>()? * WORDNET_WEIGHT);
    }
    Ok(())
}

/// The first `N` cells of each row of a TSV file, after its heading.
fn rows<const N: usize>(folder: &Path, file: &str) -> Result<Vec<[String; N]>> {
    let path = folder.join(file);
    let content =
        fs::read_to_string(&path).with_context(|| format!("cannot read {}", path.display()))?;
    let mut rows = Vec::new();
    for line in content.lines().skip(1) {
        let mut cells = line.split('\t');
        rows.push(std::array::from_fn(|_| {
            cells.next().unwrap_or_default().to_owned()
        }));
    }
    Ok(rows)
}

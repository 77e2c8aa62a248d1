//! Measures the name splitter on GROBID's lists of names.

use std::path::Path;

use anyhow::Result;
use parsrec_datasets::import::name_lists;
use parsrec_reference::names;
use parsrec_reference::text::fold;

/// Prints each list that is split wrongly, and how many are right.
pub fn run(corpora: &Path) -> Result<()> {
    let lists = name_lists::read(&corpora.join("grobid-names"))?;
    let mut right_count = 0;
    for list in &lists {
        let wanted = &list.families;
        let found = family_names(&list.text);
        if fold_all(&found) == fold_all(wanted) {
            right_count += 1;
        } else {
            println!("{}\n    wanted {wanted:?}, found {found:?}", list.text);
        }
    }

    let list_count = lists.len();
    println!("{right_count} of {list_count} lists have every family name right");
    Ok(())
}

/// The family names that the splitter finds, each with its particle.
fn family_names(list: &str) -> Vec<String> {
    let mut families = Vec::new();
    for name in names::split(list, 0..list.len()) {
        let particle = name.particle.as_deref().unwrap_or_default();
        families.push(format!("{particle}{}", name.sort_name()));
    }
    families
}

fn fold_all(names: &[String]) -> Vec<String> {
    names.iter().map(|name| fold(name)).collect()
}

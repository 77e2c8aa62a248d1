//! Measures the name splitter on GROBID's lists of names.

use std::path::Path;

use anyhow::Result;
use parsrec_datasets::import::name_lists;
use parsrec_reference::names::split;
use parsrec_reference::text::fold;

pub fn run(corpora: &Path) -> Result<()> {
    let lists = name_lists::read(&corpora.join("grobid-names"))?;
    let mut right = 0;
    for list in &lists {
        let names = split(&list.text, 0..list.text.len());
        let found: Vec<String> = names
            .iter()
            .map(|name| {
                format!(
                    "{}{}",
                    name.particle.as_deref().unwrap_or_default(),
                    name.sort_name()
                )
            })
            .collect();
        if found
            .iter()
            .map(|family| fold(family))
            .eq(list.families.iter().map(|family| fold(family)))
        {
            right += 1;
        } else {
            println!(
                "{}\n    wanted {:?}, found {found:?}",
                list.text, list.families
            );
        }
    }
    println!(
        "{right} of {} lists have every family name right",
        lists.len()
    );
    Ok(())
}

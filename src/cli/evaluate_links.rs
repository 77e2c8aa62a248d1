//! `parsrec evaluate` with an index or a service.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use parsrec_evaluation::links::{self, Answer, Table};
use serde_json::Value;

use super::panel::PanelOptions;
use super::sources::SourceOptions;
use crate::{Link, Mode};

const MODES: [(&str, Mode); 7] = [
    ("field", Mode::Field),
    ("accurate", Mode::Accurate),
    ("fast", Mode::Fast),
    ("ref", Mode::Reference),
    ("best", Mode::Best),
    ("hybrid", Mode::Hybrid),
    ("vote", Mode::Vote),
];

fn gold_line(json: &str) -> Option<(String, Option<String>)> {
    let line: Value = serde_json::from_str(json).ok()?;
    let doi = line
        .get("doi")
        .or(line.get("DOI"))
        .filter(|doi| doi.is_null() || doi.is_string())?
        .as_str();
    Some((
        line["text"].as_str()?.to_owned(),
        doi.and_then(|doi| Some(doi[doi.find("10.")?..].trim().to_lowercase())),
    ))
}

fn answer(link: Link) -> Answer {
    let mut ranked: Vec<_> = link
        .best
        .iter()
        .chain(&link.runners_up)
        .map(|work| (work.doi.clone(), work.probability))
        .collect();
    ranked.sort_by(|left, right| right.1.total_cmp(&left.1));
    Answer {
        linked: link.doi().map(str::to_owned),
        ranked,
    }
}

/// The scores as text, a row for each parse mode.
pub fn run(
    files: &[PathBuf],
    limit: Option<usize>,
    sources: &SourceOptions,
    panel: &PanelOptions,
    as_json: bool,
) -> Result<String> {
    let mut lines = Vec::new();
    for file in files {
        let content = parsrec_datasets::read_text(file)?;
        for (number, json) in (1..)
            .zip(content.lines())
            .filter(|(_, json)| !json.trim().is_empty())
            .take(limit.unwrap_or(usize::MAX))
        {
            let expected = "expected an object with a \"text\" and its \"doi\", which is null if the sources lack the work";
            lines.push(
                gold_line(json)
                    .with_context(|| format!("{}, line {number}: {expected}", file.display()))?,
            );
        }
    }
    ensure!(!lines.is_empty(), "there is no reference to score");
    let ((texts, gold), builder): ((Vec<_>, Vec<_>), _) =
        (lines.into_iter().unzip(), panel.load()?.builder);
    let (linker, mut rows) = (sources.linker(panel.cache.as_deref())?, Vec::new());
    // Each mode would spend a service's budget again, and one parser has no modes.
    for (name, mode) in &MODES[..if sources.is_online() || panel.only.len() == 1 {
        1
    } else {
        MODES.len()
    }] {
        let links = linker.link_batch(&builder.clone().mode(*mode).build()?.parse_batch(&texts));
        rows.push(links::score(
            name,
            &gold,
            &links.into_iter().map(answer).collect::<Vec<_>>(),
        ));
    }
    Ok(if as_json {
        serde_json::to_string_pretty(&rows)? + "\n"
    } else {
        Table(&rows).to_string()
    })
}

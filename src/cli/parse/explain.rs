//! `--explain`: what each parser proposed, and what the meta-models made of it.

use std::io::{self, Write};

use parsrec_formats::write::printable;
use parsrec_meta_models::{Deliberation, Panel};
use parsrec_reference::plain::Plain;

use crate::Reference;

pub fn write(
    panel: &Panel,
    reference: &Reference,
    deliberation: &Deliberation,
    position: usize,
    out: &mut impl Write,
) -> io::Result<()> {
    let plain = Plain::of(reference.raw());
    let name = |parser: usize| printable(panel.parsers()[parser].name());
    writeln!(out, "#{position} {}", printable(reference.raw()))?;
    if let Some(error) = reference.error() {
        return writeln!(out, "  error: {}\n", printable(&error.to_string()));
    }
    let asked = deliberation.asked.iter().map(|&parser| {
        match deliberation
            .failures
            .iter()
            .find(|(failed, _)| *failed == parser)
        {
            Some((_, error)) => format!(
                "{} (failed: {})",
                name(parser),
                printable(&error.to_string())
            ),
            None if deliberation.is_silent(parser) => format!("{} (abstained)", name(parser)),
            None => name(parser),
        }
    });
    writeln!(out, "  asked: {}", asked.collect::<Vec<_>>().join(", "))?;
    let width = deliberation
        .asked
        .iter()
        .map(|&parser| name(parser).chars().count())
        .max()
        .unwrap_or(0)
        .max("parser".len());
    writeln!(
        out,
        "  {:16}   {:width$}  own confidence  probability  candidate (* chosen)",
        "field", "parser"
    )?;
    for candidates in deliberation
        .candidates()
        .chunk_by(|left, right| left.field == right.field)
    {
        if candidates.iter().all(|candidate| candidate.bytes.is_none()) {
            continue;
        }
        for (row, candidate) in candidates.iter().enumerate() {
            let is_chosen = deliberation
                .chosen()
                .iter()
                .any(|chosen| (chosen.field, chosen.parser) == (candidate.field, candidate.parser));
            let (field, mark) = (
                if row == 0 { candidate.field.name() } else { "" },
                if is_chosen { '*' } else { ' ' },
            );
            let value = candidate
                .bytes
                .clone()
                .map_or("(none)".to_owned(), |bytes| printable(&plain.text()[bytes]));
            let (parser, own, probability) = (
                name(candidate.parser),
                candidate.own_confidence,
                candidate.probability,
            );
            writeln!(
                out,
                "  {field:16} {mark} {parser:width$}  {own:14.3}  {probability:11.3}  {value}"
            )?;
        }
    }
    writeln!(out)
}

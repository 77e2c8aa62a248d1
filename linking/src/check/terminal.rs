//! The report as plain text. Whatever comes from a document or a record is made printable.

use std::fmt::{self, Write};

use parsrec_formats::write::printable;
use parsrec_reference::link::Candidate;

use super::section::{Entry, Section};

/// Writes the whole report.
pub fn write(out: &mut impl Write, summary: &str, sections: &[Section<'_>]) -> fmt::Result {
    writeln!(out, "{}", printable(summary))?;
    for Section { concern, entries } in sections {
        writeln!(out, "\n{} ({})", concern.title(), entries.len())?;
        writeln!(out, "{}", concern.meaning())?;
        for entry in entries {
            write_entry(out, entry)?;
        }
    }
    Ok(())
}

fn write_entry(out: &mut impl Write, entry: &Entry<'_>) -> fmt::Result {
    writeln!(out, "\n  {}", printable(&entry.place))?;
    writeln!(out, "    {}", printable(entry.finding.text()))?;
    if let Some(work) = entry.finding.record() {
        write_record(out, work)?;
    }
    if let Some(remark) = entry.finding.remark() {
        writeln!(out, "    {}", printable(remark))?;
    }
    Ok(())
}

fn write_record(out: &mut impl Write, work: &Candidate) -> fmt::Result {
    write!(out, "    record: {}", printable(&work.record))?;
    if let Some(doi) = &work.doi {
        write!(out, ". doi:{}", printable(doi))?;
    }
    writeln!(out)?;

    for difference in &work.differences {
        let field = difference.field;
        let cited = printable(&difference.cited);
        let recorded = printable(&difference.record);
        writeln!(
            out,
            "    {field}: cited as \"{cited}\", recorded as \"{recorded}\""
        )?;
    }
    Ok(())
}

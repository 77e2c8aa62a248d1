//! What each parser proposed for one reference, and what the meta-models made of it.

use std::io::{self, Write};
use std::sync::Arc;

use parsrec_formats::csl::FieldCandidate;
use parsrec_formats::write::printable;
use parsrec_meta_models::{Candidate, Deliberation, Panel, ReadingKind};
use parsrec_reference::Reference;
use parsrec_reference::plain::Plain;

#[derive(Clone)]
pub(crate) struct Explanation {
    pub panel: Arc<Panel>,
    pub deliberation: Arc<Deliberation>,
}

impl Explanation {
    /// Each parser's best candidate for each field, with spans in the reference as it was given.
    pub fn candidates(&self, reference: &Reference) -> Vec<FieldCandidate> {
        let plain = Plain::of(reference.raw());
        let convert = |candidate: &Candidate| FieldCandidate {
            field: candidate.field,
            parser: self.panel.parsers()[candidate.parser].name().into(),
            probability: candidate.probability,
            span: candidate
                .bytes
                .as_ref()
                .map(|bytes| plain.original_range(bytes)),
        };
        let candidates = self.proposed_fields().flatten();
        let best = candidates.filter(|candidate| candidate.reading == ReadingKind::Best);
        best.map(convert).collect()
    }

    /// Writes who was asked, and a table of the candidates.
    pub fn write(&self, reference: &Reference, out: &mut impl Write) -> io::Result<()> {
        if let Some(error) = reference.error() {
            return writeln!(out, "  error: {}", printable(&error.to_string()));
        }
        let asked = &self.deliberation.asked;
        let outcomes: Vec<String> = asked.iter().map(|&parser| self.outcome(parser)).collect();
        writeln!(out, "  asked: {}", outcomes.join(", "))?;
        let neighbours = self.deliberation.neighbours;
        if neighbours > 0 {
            writeln!(
                out,
                "  read in a list of {}; a share is of the other references that have the field, \
                 and tells how many have the same punctuation and field beside it",
                neighbours + 1
            )?;
        }

        let name_lengths = asked
            .iter()
            .map(|&parser| self.name(parser).chars().count());
        let width = name_lengths.fold("parser".len(), usize::max);
        writeln!(
            out,
            "  {:16}   {:width$}  own confidence  probability  candidate (* chosen)",
            "field", "parser"
        )?;

        let plain = Plain::of(reference.raw());
        for candidates in self.proposed_fields() {
            for (row, candidate) in candidates.iter().enumerate() {
                let field = if row == 0 { candidate.field.name() } else { "" };
                let mark = if self.is_chosen(candidate) { '*' } else { ' ' };
                let parser = self.name(candidate.parser);
                let value = match candidate.bytes.clone() {
                    Some(bytes) => printable(&plain.text()[bytes]),
                    None => "(none)".to_owned(),
                };
                writeln!(
                    out,
                    "  {field:16} {mark} {parser:width$}  {:14.3}  {:11.3}  {value}{}",
                    candidate.own_confidence,
                    candidate.probability,
                    remarks(candidate)
                )?;
            }
        }
        Ok(())
    }

    /// The candidates of each field for which some parser gave a value.
    fn proposed_fields(&self) -> impl Iterator<Item = &[Candidate]> {
        let candidates = self.deliberation.candidates();
        let by_field = candidates.chunk_by(|left, right| left.field == right.field);
        by_field.filter(|rivals| rivals.iter().any(|candidate| candidate.bytes.is_some()))
    }

    fn is_chosen(&self, candidate: &Candidate) -> bool {
        let mut chosen = self.deliberation.chosen().iter();
        chosen.any(|chosen| {
            chosen.field == candidate.field
                && chosen.parser == candidate.parser
                && chosen.reading == candidate.reading
        })
    }

    fn name(&self, parser: usize) -> String {
        printable(self.panel.parsers()[parser].name())
    }

    fn outcome(&self, parser: usize) -> String {
        let name = self.name(parser);
        let mut failures = self.deliberation.failures.iter();
        if let Some((_, error)) = failures.find(|(failed, _)| *failed == parser) {
            format!("{name} (failed: {})", printable(&error.to_string()))
        } else if self.deliberation.is_silent(parser) {
            format!("{name} (abstained)")
        } else {
            name
        }
    }
}

/// What follows a candidate's value: which reading has it, and what its list says of it.
fn remarks(candidate: &Candidate) -> String {
    let mut remarks = Vec::new();
    match candidate.reading {
        ReadingKind::Best => {}
        ReadingKind::Second => remarks.push("second reading".to_owned()),
        ReadingKind::InList => remarks.push("suggested by the list".to_owned()),
    }
    if let Some(list) = candidate.list {
        let start = 100.0 * list.start.min(1.0);
        let end = 100.0 * list.end.min(1.0);
        remarks.push(format!("list: same start {start:.0}%, same end {end:.0}%"));
        let recurrences = list.recurrences.round();
        if recurrences > 0.0 {
            remarks.push(format!("same value in {recurrences} more"));
        }
    }
    if remarks.is_empty() {
        return String::new();
    }
    format!("  [{}]", remarks.join("; "))
}

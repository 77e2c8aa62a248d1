//! For people: the reference with its fields in colour, and then a row for each field.

use std::io::{self, Write};

use anstyle::{AnsiColor, Style};
use parsrec_reference::link::{Candidate, rounded};
use parsrec_reference::{Field, Reference, Value};

use super::definition::{Definition, Layout, PLAIN_TEXT};
use super::item::Item;
use super::options::RenderOptions;
use super::text::{one_line, printable};
use crate::csl::LinkOutput;
use crate::origin::Origin;

pub(super) const DEFINITION: Definition = Definition {
    name: "table",
    description: "Coloured fields, for people (.txt)",
    file_endings: &[".txt"],
    media_type: PLAIN_TEXT,
    render,
    layout: Layout::BARE,
};

const MIN_LABEL_WIDTH: usize = 16;
/// A probability and the spaces after it.
const PROBABILITY_WIDTH: usize = 6;
const PLAIN: Style = Style::new();

fn render(item: &Item<'_>, options: &RenderOptions, out: &mut Vec<u8>) -> io::Result<()> {
    let reference = item.reference;
    let labels = reference.values().iter().map(|value| value.field().name());
    let mut table = Table {
        out,
        label_width: labels.map(str::len).fold(MIN_LABEL_WIDTH, usize::max),
        has_colours: options.has_colours,
    };
    table.write_text(reference, item.position)?;
    if let Some(error) = reference.error() {
        let cause = printable(&error.to_string());
        return writeln!(out, "  {:MIN_LABEL_WIDTH$} {cause}\n", "error");
    }

    let item_type = reference.item_type().csl_name();
    table.write_row("type", PLAIN, reference.type_confidence().into(), item_type)?;
    for value in reference.values() {
        table.write_value(value)?;
    }
    let confidence = reference.confidence().into();
    table.write_row("confidence", PLAIN, confidence, "in the whole reference")?;
    for text in reference.unclaimed() {
        table.write_remark("unclaimed", &text)?;
    }
    if let Some(origin) = item.extras.origin {
        table.write_remark("found in", &describe_origin(origin))?;
    }
    if let Some(link) = &item.extras.link {
        table.write_link(link)?;
    }
    writeln!(out)
}

/// Writes the rows of one reference.
struct Table<'a> {
    out: &'a mut Vec<u8>,
    label_width: usize,
    has_colours: bool,
}

impl Table<'_> {
    fn if_coloured(&self, style: Style) -> Style {
        if self.has_colours { style } else { PLAIN }
    }

    fn dim(&self) -> Style {
        self.if_coloured(PLAIN.dimmed())
    }

    /// The reference as it was given, with each field in its colour.
    fn write_text(&mut self, reference: &Reference, position: usize) -> io::Result<()> {
        let dim = self.dim();
        write!(self.out, "{dim}#{position}{dim:#} ")?;

        let raw = reference.raw();
        let mut written_to = 0;
        for value in reference.values() {
            let style = self.if_coloured(style_of(value.field()));
            let before = printable(&raw[written_to..value.span().start]);
            let text = printable(&raw[value.span()]);
            write!(self.out, "{before}{style}{text}{style:#}")?;
            written_to = value.span().end;
        }
        writeln!(self.out, "{}", printable(&raw[written_to..]))
    }

    fn write_value(&mut self, value: &Value) -> io::Result<()> {
        let mut text = one_line(value);
        if value.has_et_al() {
            text += "; et al.";
        }
        if value.span().is_empty() {
            text += " (from the linked record)";
        }
        let field = value.field();
        let probability = value.confidence().into();
        self.write_row(field.name(), style_of(field), probability, &text)
    }

    fn write_link(&mut self, output: &LinkOutput<'_>) -> io::Result<()> {
        let link = output.link;
        let mut words = vec![link.status.name()];
        if let Some(reason) = &link.reason {
            words.push(reason);
        }
        if let Some(work) = link.work() {
            words.extend(describe_work(work));
        }
        self.write_row("link", PLAIN, output.probability(), &words.join("  "))?;

        if let Some(work) = output.nearest() {
            self.write_work("nearest", work)?;
        }
        for work in output.runners_up() {
            self.write_work("runner-up", work)?;
        }
        Ok(())
    }

    fn write_work(&mut self, label: &str, work: &Candidate) -> io::Result<()> {
        let text = describe_work(work).join("  ");
        self.write_row(label, PLAIN, rounded(work.probability), &text)
    }

    fn write_row(
        &mut self,
        label: &str,
        label_style: Style,
        probability: f64,
        text: &str,
    ) -> io::Result<()> {
        let style = self.if_coloured(label_style);
        let dim = self.dim();
        let width = self.label_width;
        write!(self.out, "  {style}{label:width$}{style:#} ")?;
        let text = printable(text);
        writeln!(self.out, "{dim}{probability:.2}{dim:#}  {text}")
    }

    /// A row that has no probability.
    fn write_remark(&mut self, label: &str, text: &str) -> io::Result<()> {
        let dim = self.dim();
        let text = printable(text);
        let width = self.label_width + PROBABILITY_WIDTH;
        writeln!(self.out, "  {dim}{label:width$}{dim:#} {text}")
    }
}

fn describe_origin(origin: &Origin) -> String {
    let mut text = origin.file.to_string();
    if let Some(page) = origin.page {
        text += &format!(", page {page}");
    }
    if let Some(written) = &origin.written {
        text += &format!(", as {written:?}");
    }
    text
}

fn describe_work(work: &Candidate) -> Vec<&str> {
    let mut words = Vec::new();
    if let Some(doi) = &work.doi {
        words.push(doi.as_str());
    }
    words.push(&work.record);
    if work.is_retracted {
        words.push("RETRACTED");
    }
    words
}

fn style_of(field: Field) -> Style {
    match field {
        Field::Author => AnsiColor::Green.on_default(),
        Field::Title | Field::OriginalTitle => PLAIN.bold(),
        Field::Container | Field::Series => AnsiColor::Cyan.on_default(),
        Field::EventTitle | Field::Archive => AnsiColor::BrightCyan.on_default(),
        Field::Volume | Field::Publisher | Field::Authority => AnsiColor::Magenta.on_default(),
        Field::Number | Field::Version | Field::ArchiveLocation => {
            AnsiColor::BrightMagenta.on_default()
        }
        Field::Issue | Field::Place | Field::EventPlace => AnsiColor::BrightBlue.on_default(),
        Field::Pages | Field::NumberOfPages => AnsiColor::Red.on_default(),
        Field::Section | Field::Locator => AnsiColor::BrightRed.on_default(),
        _ if field.is_identifier() => AnsiColor::Blue.on_default().underline(),
        _ if field.is_names() => AnsiColor::BrightGreen.on_default(),
        _ if field.is_date() => AnsiColor::Yellow.on_default(),
        _ => PLAIN.italic(),
    }
}

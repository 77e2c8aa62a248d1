//! A reference with its fields in colour, and a row for each field.

use std::io::{self, Write};

use anstyle::{AnsiColor, Style};
use parsrec_reference::{Field, Name, Value};

use super::Item;

const DIM: Style = Style::new().dimmed();

pub(super) fn write(item: &Item<'_>, out: &mut impl Write) -> io::Result<()> {
    let Item {
        reference,
        position,
        extras,
        ..
    } = *item;
    let (raw, mut at) = (reference.raw(), 0);
    write!(out, "{DIM}#{position}{DIM:#} ")?;
    for value in reference.values() {
        let (span, style) = (value.span(), style(value.field()));
        write!(
            out,
            "{}{style}{}{style:#}",
            printable(&raw[at..span.start]),
            printable(&raw[span.clone()])
        )?;
        at = span.end;
    }
    writeln!(out, "{}", printable(&raw[at..]))?;
    if let Some(error) = reference.error() {
        return writeln!(out, "  {:16} {}\n", "error", printable(&error.to_string()));
    }
    writeln!(
        out,
        "  {:16} {DIM}{:.2}{DIM:#}  {}",
        "type",
        reference.confidence(),
        reference.item_type().csl_name()
    )?;
    for value in reference.values() {
        let style = style(value.field());
        let (field, confidence) = (value.field(), value.confidence());
        let mark = if value.span().is_empty() {
            " (from the linked record)"
        } else {
            ""
        };
        writeln!(
            out,
            "  {style}{field:16}{style:#} {DIM}{confidence:.2}{DIM:#}  {}{mark}",
            printable(&shown(value))
        )?;
    }
    for text in reference.unclaimed() {
        writeln!(out, "  {DIM}{:22}{DIM:#} {}", "unclaimed", printable(&text))?;
    }
    if let Some(origin) = extras.origin {
        let page = origin
            .page
            .map(|page| format!(", page {page}"))
            .unwrap_or_default();
        let written = origin
            .written
            .as_ref()
            .map(|written| format!(", as {written:?}"))
            .unwrap_or_default();
        writeln!(
            out,
            "  {DIM}{:22}{DIM:#} {}",
            "found in",
            printable(&format!("{}{page}{written}", origin.file))
        )?;
    }
    extras
        .link
        .iter()
        .try_for_each(|link| write_link(link, out))?;
    writeln!(out)
}

fn write_link(link: &serde_json::Value, out: &mut impl Write) -> io::Result<()> {
    let mut row = |name: &str, work: &serde_json::Value| {
        let words = ["status", "reason", "DOI", "record"]
            .iter()
            .filter_map(|key| work[key].as_str());
        let words: Vec<&str> = words
            .chain((work["retracted"] == true).then_some("RETRACTED"))
            .collect();
        let probability = work["probability"].as_f64().unwrap_or(0.0);
        writeln!(
            out,
            "  {name:16} {DIM}{probability:.2}{DIM:#}  {}",
            printable(&words.join("  "))
        )
    };
    row("link", link)?;
    link.get("nearest")
        .into_iter()
        .try_for_each(|work| row("nearest", work))?;
    link["runners-up"]
        .as_array()
        .into_iter()
        .flatten()
        .try_for_each(|work| row("runner-up", work))
}

/// Replaces control characters, so that a reference cannot steer the terminal.
pub fn printable(text: &str) -> String {
    text.chars()
        .map(|character| {
            if character.is_control() || matches!(character, '\u{2028}' | '\u{2029}') {
                ' '
            } else {
                character
            }
        })
        .collect()
}

/// A value on one line.
pub(super) fn shown(value: &Value) -> String {
    if value.field().is_names() {
        value
            .names()
            .iter()
            .map(inverted)
            .collect::<Vec<_>>()
            .join("; ")
    } else {
        value.text().to_owned()
    }
}

/// "van Orr, Karin, Jr."
pub(super) fn inverted(name: &Name) -> String {
    let family = [name.particle.as_deref(), Some(name.sort_name())]
        .into_iter()
        .flatten()
        .collect::<Vec<_>>()
        .join(" ");
    [
        Some(family.as_str()),
        name.given.as_deref(),
        name.suffix.as_deref(),
    ]
    .into_iter()
    .flatten()
    .collect::<Vec<_>>()
    .join(", ")
}

fn style(field: Field) -> Style {
    match field {
        Field::Author => AnsiColor::Green.on_default(),
        Field::Editor | Field::Translator => AnsiColor::BrightGreen.on_default(),
        Field::Title => Style::new().bold(),
        Field::Container | Field::Series => AnsiColor::Cyan.on_default(),
        Field::Date | Field::Accessed => AnsiColor::Yellow.on_default(),
        Field::Volume | Field::Publisher => AnsiColor::Magenta.on_default(),
        Field::Issue | Field::Place => AnsiColor::BrightBlue.on_default(),
        Field::Pages => AnsiColor::Red.on_default(),
        Field::Doi | Field::Arxiv | Field::Pmid | Field::Isbn | Field::Url => {
            AnsiColor::Blue.on_default().underline()
        }
        _ => Style::new().italic(),
    }
}

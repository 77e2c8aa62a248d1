//! The page's tables, with cells shaded by their figures.

use html_escape::encode_safe as escaped;
use parsrec_reference::Field;

use crate::confusion::{Confusion, NO_FIELD};
use crate::system_scores::SystemScores;
use crate::table::Table;
use crate::text::NO_FIGURE;

/// A lower F1 has no shade.
const LOWEST_SHADED_F1: f64 = 0.8;
/// A lower share of right answers has no shade.
const LOWEST_SHADED_SHARE: f64 = 0.5;

/// A table without shading.
pub fn plain(table: &Table) -> String {
    shaded(table, |_| None)
}

/// A table of F1 scores, in which a higher one has a stronger shade.
pub fn shaded_by_f1(table: &Table) -> String {
    shaded_above(table, LOWEST_SHADED_F1)
}

/// The same for shares of right answers, which are often lower.
pub fn shaded_by_share(table: &Table) -> String {
    shaded_above(table, LOWEST_SHADED_SHARE)
}

/// A table whose shade grows from none at `lowest` to the full one at 1.
fn shaded_above(table: &Table, lowest: f64) -> String {
    shaded(table, |cell| {
        let figure: f64 = cell.parse().ok()?;
        let level = ((figure - lowest) / (1.0 - lowest)).clamp(0.0, 1.0);
        Some(level.powi(2))
    })
}

/// The share of values that each way of choosing took from each parser, as bars.
pub fn choices(systems: &[SystemScores]) -> String {
    let choosers: Vec<&SystemScores> = systems
        .iter()
        .filter(|system| !system.chosen.is_empty())
        .collect();
    // The last one has every parser in its panel.
    let parsers: Vec<&String> = match choosers.last() {
        Some(system) => system.chosen.keys().collect(),
        None => Vec::new(),
    };

    let mut table = Table::new("Share of values", parsers.iter().copied());
    for system in choosers {
        let cells = parsers.iter().map(|parser| share_cell(system, parser));
        table.push(&system.name, cells);
    }

    let html = shaded(&table, |cell| {
        let percent: f64 = cell.strip_suffix('%')?.parse().ok()?;
        Some(percent / 100.0)
    });
    format!("<div class=\"bars\">{html}</div>")
}

/// The share of the values of `system` that `parser` gave, if it is in the panel.
fn share_cell(system: &SystemScores, parser: &str) -> String {
    match system.chosen.get(parser) {
        Some(share) => format!("{:.0}%", 100.0 * share),
        None => NO_FIGURE.to_owned(),
    }
}

/// The confusion matrix of the fields that occur, shaded on a logarithmic scale.
pub fn confusion(confusion: &Confusion) -> String {
    let names = occurring_fields(confusion);
    let mut table = Table::new("", names.iter().copied());
    for right in &names {
        if let Some(row) = confusion.get(right) {
            let cells = names
                .iter()
                .map(|found| row.get(found).map_or(String::new(), usize::to_string));
            table.push(right, cells);
        }
    }

    let counts = confusion.values().flat_map(|row| row.values());
    let largest = counts.max().map_or(1.0, |&count| count as f64);
    let html = shaded(&table, |cell| {
        let count: f64 = cell.parse().ok()?;
        Some(count.ln_1p() / largest.ln_1p())
    });
    format!("<div class=\"matrix\">{html}</div>")
}

/// The fields that are a row or a column of `confusion`, in the order of the field table.
fn occurring_fields(confusion: &Confusion) -> Vec<&'static str> {
    let mut names: Vec<&str> = Field::ALL.iter().map(|field| field.name()).collect();
    names.push(NO_FIELD);
    names.retain(|name| {
        confusion.contains_key(name) || confusion.values().any(|row| row.contains_key(name))
    });
    names
}

/// `level_of` is given the text of a cell, and says how strongly it is shaded, from 0 to 1.
fn shaded(table: &Table, level_of: impl Fn(&str) -> Option<f64>) -> String {
    let mut html = String::from("<div class=\"scroll\"><table><tr>");
    for heading in &table.headings {
        html += &format!("<th scope=\"col\"><span>{}</span></th>", escaped(heading));
    }
    html += "</tr>\n";

    for row in &table.rows {
        html += &format!("<tr><th scope=\"row\">{}</th>", escaped(&row.name));
        for cell in &row.cells {
            let level = level_of(cell).unwrap_or(0.0);
            html += &format!("<td style=\"--level:{level:.2}\">{}</td>", escaped(cell));
        }
        html += "</tr>\n";
    }
    html + "</table></div>"
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_confusion_matrix_shows_only_the_fields_that_occur() {
        let counts = Confusion::from([
            ("number", [("number", 4), (NO_FIELD, 1)].into()),
            ("title", [("event-title", 2)].into()),
        ]);
        let columns = ["title", "number", "event-title", NO_FIELD];
        assert_eq!(occurring_fields(&counts), columns);
        assert_eq!(confusion(&counts).matches("scope=\"row\"").count(), 2);
    }
}

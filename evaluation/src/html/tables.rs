//! The page's tables, with cells shaded by their figures.

use html_escape::encode_safe as escaped;
use parsrec_reference::Field;

use crate::report::{Confusion, NO_FIELD};
use crate::system_scores::SystemScores;
use crate::table::Table;
use crate::text::NO_FIGURE;

/// An F1 is shaded from this value upwards, over the range below.
const LOWEST_SHADED_F1: f64 = 0.8;
const SHADED_F1_RANGE: f64 = 0.2;

pub fn plain(table: &Table) -> String {
    shaded(table, |_| None)
}

pub fn shaded_by_f1(table: &Table) -> String {
    shaded(table, |cell| {
        let f1: f64 = cell.parse().ok()?;
        let level = ((f1 - LOWEST_SHADED_F1) / SHADED_F1_RANGE).clamp(0.0, 1.0);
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
        let cells = parsers
            .iter()
            .map(|&parser| match system.chosen.get(parser) {
                Some(share) => format!("{:.0}%", 100.0 * share),
                None => NO_FIGURE.to_owned(),
            });
        table.push(&system.name, cells);
    }

    let html = shaded(&table, |cell| {
        let percent: f64 = cell.strip_suffix('%')?.parse().ok()?;
        Some(percent / 100.0)
    });
    format!("<div class=\"bars\">{html}</div>")
}

/// The confusion matrix of the fields that occur, shaded on a logarithmic scale.
pub fn confusion(confusion: &Confusion) -> String {
    let mut names: Vec<&str> = Field::ALL.iter().map(|field| field.name()).collect();
    names.push(NO_FIELD);
    names.retain(|name| {
        confusion
            .iter()
            .any(|(right, row)| right == name || row.contains_key(name))
    });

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

/// `level_of` says how strongly a cell is shaded, from 0 to 1.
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

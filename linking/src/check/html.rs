//! The report as a web page that loads nothing and runs nothing.

use html_escape::encode_quoted_attribute as escaped;
use parsrec_reference::link::{Candidate, Difference};

use super::section::{Entry, Section};

/// The head of the page, its style and its heading.
const OPENING: &str = include_str!("opening.html");

/// The whole page.
pub fn page(summary: &str, sections: &[Section<'_>]) -> String {
    let mut html = format!("{OPENING}<p>{}</p>\n", escaped(summary));

    html += "<ul>";
    for (number, section) in sections.iter().enumerate() {
        let title = section.concern.title();
        let count = section.entries.len();
        html += &format!("<li><a href=\"#part-{number}\">{title}</a>: {count}");
    }
    html += "</ul>\n";

    for (number, section) in sections.iter().enumerate() {
        let title = section.concern.title();
        let meaning = section.concern.meaning();
        html += &format!("<h2 id=\"part-{number}\">{title}</h2><p>{meaning}</p>\n");
        for entry in &section.entries {
            html += &article(entry);
        }
    }
    html
}

fn article(entry: &Entry<'_>) -> String {
    let place = escaped(&entry.place);
    let text = escaped(entry.finding.text());
    let mut html = format!("<article><h3>{place}</h3><p>{text}</p>");
    if let Some(work) = entry.finding.record() {
        html += &record_paragraph(work);
        if !work.differences.is_empty() {
            html += &difference_table(&work.differences);
        }
    }
    if let Some(remark) = entry.finding.remark() {
        html += &format!("<p><i>{}</i></p>", escaped(remark));
    }
    html + "</article>\n"
}

fn record_paragraph(work: &Candidate) -> String {
    let link = work.doi.as_deref().map(doi_link).unwrap_or_default();
    format!("<p><b>Record:</b> {}. {link}</p>", escaped(&work.record))
}

fn doi_link(doi: &str) -> String {
    let encoded: String = form_urlencoded::byte_serialize(doi.as_bytes()).collect();
    let path = encoded.replace("%2F", "/");
    format!(
        "<a href=\"https://doi.org/{path}\" rel=\"noreferrer\">{}</a>",
        escaped(doi)
    )
}

fn difference_table(differences: &[Difference]) -> String {
    let mut html = String::from("<table><tr><th>Field<th>Cited as<th>Recorded as");
    for difference in differences {
        let cited = escaped(&difference.cited);
        let recorded = escaped(&difference.record);
        html += &format!("<tr><th>{}<td>{cited}<td>{recorded}", difference.field);
    }
    html + "</table>"
}

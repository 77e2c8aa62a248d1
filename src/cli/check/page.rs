//! The report as a page that loads nothing and runs nothing.

use html_escape::encode_quoted_attribute as escaped;

use super::findings::{Finding, Report};

const OPENING: &str = r#"<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Reference check</title>
<style>
:root { color-scheme: light dark; }
body { font: 1rem/1.5 system-ui, sans-serif; max-width: 52rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: anywhere; }
h2 { margin: 2rem 0 0; }
article { border-left: 3px solid #8888; padding-left: 1rem; margin: 1rem 0; break-inside: avoid; }
h3 { font-size: .85rem; margin: 0; }
p { margin: .3rem 0; }
table { border-collapse: collapse; width: 100%; font-size: .9rem; }
th, td { border-top: 1px solid #8886; padding: .2rem .6rem .2rem 0; text-align: left; vertical-align: top; }
th { white-space: nowrap; }
</style>
<h1>Reference check</h1>
"#;

fn article(finding: &Finding<'_>) -> String {
    let mut html = format!(
        "<article><h3>{}</h3><p>{}</p>",
        escaped(&finding.place),
        escaped(finding.text)
    );
    if let Some(work) = finding.record {
        html += &format!("<p><b>Record:</b> {}. ", escaped(&work.record));
        html.extend(work.doi.iter().map(|doi| {
            let path: String = form_urlencoded::byte_serialize(doi.as_bytes()).collect();
            format!(
                "<a href=\"https://doi.org/{}\" rel=\"noreferrer\">{}</a>",
                path.replace("%2F", "/"),
                escaped(doi)
            )
        }));
        html += "</p>";
    }
    if !finding.differences().is_empty() {
        html += "<table><tr><th>Field<th>Cited as<th>Recorded as";
        for difference in finding.differences() {
            html += &format!(
                "<tr><th>{}<td>{}<td>{}",
                difference.field,
                escaped(&difference.cited),
                escaped(&difference.record)
            );
        }
        html += "</table>";
    }
    html.extend(
        finding
            .remark
            .iter()
            .map(|remark| format!("<p><i>{}</i></p>", escaped(remark))),
    );
    html + "</article>\n"
}

pub fn render(report: &Report<'_>) -> String {
    let mut html = format!("{OPENING}<p>{}</p>\n<ul>", escaped(&report.summary));
    for (number, section) in report.sections.iter().enumerate() {
        html += &format!(
            "<li><a href=\"#part-{number}\">{}</a>: {}",
            section.title,
            section.findings.len()
        );
    }
    html += "</ul>\n";
    for (number, section) in report.sections.iter().enumerate() {
        html += &format!(
            "<h2 id=\"part-{number}\">{}</h2><p>{}</p>\n",
            section.title, section.meaning
        );
        html.extend(section.findings.iter().map(article));
    }
    html
}

//! Puts the sections of the page together.

use html_escape::encode_safe as escaped;

use super::{mistakes, plots, tables};
use crate::report::Report;
use crate::systems::DEFAULT_SYSTEM;
use crate::text;

impl Report {
    /// A self-contained page, with plots and the errors.
    pub fn to_html(&self) -> String {
        let sections = [
            section(
                "Parsers, baselines and recommenders",
                &tables::plain(&text::overview(self)),
            ),
            section("Whole records", &record_tables(self)),
            section("F1 by field", &f1_tables(self)),
            section(
                "Gains over the baselines",
                &tables::plain(&text::gains(self)),
            ),
            section(
                "How often each parser was chosen",
                &tables::choices(self.systems()),
            ),
            section(
                "Accuracy against cost",
                &plots::accuracy_against_cost(self.systems()),
            ),
            section("Calibration", &calibration(self)),
            section("Confusion matrix", &confusion(self)),
            section(
                "Errors",
                &mistakes::list(&self.mistakes, &text::judged_parts(self)),
            ),
        ];
        include_str!("page.html")
            .replace("{summary}", &escaped(&text::summary(self)))
            .replace("{sections}", &sections.concat())
    }
}

fn section(title: &str, body: &str) -> String {
    format!("<section><h2>{title}</h2>{body}</section>\n")
}

/// The share of whole records that are right by corpus, if there are several, and by part.
fn record_tables(report: &Report) -> String {
    let mut html =
        String::from("<p>A record is right when every part that the gold can judge is right.</p>");
    if let Some(table) = text::records_by_corpus(report) {
        html += &tables::shaded_by_share(&table);
    }
    html + &tables::shaded_by_share(&text::records_by_part(report))
}

/// The F1 by field and, if there are several corpora, by corpus.
fn f1_tables(report: &Report) -> String {
    let mut html = tables::shaded_by_f1(&text::f1_by_field(report));
    if let Some(table) = text::f1_by_corpus(report) {
        html += &tables::shaded_by_f1(&table);
    }
    html
}

fn calibration(report: &Report) -> String {
    let summary = text::confidence_summary(report);
    let plot = plots::calibration(&report.calibration.bins);
    format!("<p>{}</p>{plot}", escaped(&summary))
}

fn confusion(report: &Report) -> String {
    let matrix = tables::confusion(&report.confusion);
    format!(
        "<p>Tokens in “{DEFAULT_SYSTEM}”. A row is the right field, a column the one found.</p>\
         {matrix}"
    )
}

//! The report as one page that loads nothing else.

mod plots;

use html_escape::encode_safe as escaped;
use parsrec_datasets::import::paired::SCORED;
use parsrec_reference::Field;

use crate::report::{Mistake, Report, SUBJECT};
use crate::table::Table;

/// More would make the page slow to open.
const MOST_MISTAKES: usize = 2000;

impl Report {
    /// A self-contained page.
    pub fn to_html(&self) -> String {
        let section =
            |title: &str, body: String| format!("<section><h2>{title}</h2>{body}</section>\n");
        let shaded = |table: Table| {
            table_html(&table, |cell| {
                cell.parse::<f64>()
                    .ok()
                    .map(|f1| ((f1 - 0.8) / 0.2).clamp(0.0, 1.0).powi(2))
            })
        };
        let sections = [
            section(
                "Parsers, baselines and recommenders",
                table_html(&self.overview(), |_| None),
            ),
            section(
                "F1 by field",
                shaded(self.by_field()) + &self.by_corpus().map(shaded).unwrap_or_default(),
            ),
            section(
                "Gains over the baselines",
                table_html(&self.gains(), |_| None),
            ),
            section("How often each parser was chosen", self.choices()),
            section(
                "Accuracy against cost",
                plots::accuracy_against_cost(&self.systems),
            ),
            section(
                "Calibration",
                format!(
                    "<p>{}</p>{}",
                    escaped(&self.confidence()),
                    plots::calibration(&self.calibration.bins)
                ),
            ),
            section(
                "Confusion matrix",
                format!(
                    "<p>Tokens in “{SUBJECT}”. A row is the right field, a column the one found.</p>{}",
                    self.confusion_html()
                ),
            ),
            section("Errors", self.mistakes_html()),
        ];
        include_str!("page.html")
            .replace("{summary}", &escaped(&self.summary()))
            .replace("{sections}", &sections.concat())
    }

    fn choices(&self) -> String {
        let systems: Vec<_> = self
            .systems
            .iter()
            .filter(|system| !system.chosen.is_empty())
            .collect();
        let parsers: Vec<&String> = systems
            .last()
            .map(|system| system.chosen.keys().collect())
            .unwrap_or_default();
        let mut rows = vec![
            std::iter::once("Share of values".to_owned())
                .chain(parsers.iter().map(|&parser| parser.clone()))
                .collect(),
        ];
        for system in systems {
            let shares = parsers.iter().map(|&parser| {
                system
                    .chosen
                    .get(parser)
                    .map_or("-".to_owned(), |share| format!("{:.0}%", 100.0 * share))
            });
            rows.push(std::iter::once(system.name.clone()).chain(shares).collect());
        }
        format!(
            "<div class=\"bars\">{}</div>",
            table_html(&Table(rows), |cell| Some(
                cell.strip_suffix('%')?.parse::<f64>().ok()? / 100.0
            ))
        )
    }

    fn confusion_html(&self) -> String {
        let is_used = |name: &&str| {
            self.confusion
                .iter()
                .any(|(right, row)| right == name || row.contains_key(name))
        };
        let names: Vec<&str> = Field::ALL
            .iter()
            .map(|field| field.name())
            .chain(["none"])
            .filter(is_used)
            .collect();
        let mut rows = vec![
            std::iter::once("")
                .chain(names.iter().copied())
                .map(str::to_owned)
                .collect::<Vec<String>>(),
        ];
        for (right, row) in names
            .iter()
            .filter_map(|name| Some((name, self.confusion.get(name)?)))
        {
            rows.push(
                std::iter::once(right.to_string())
                    .chain(
                        names
                            .iter()
                            .map(|found| row.get(found).map_or(String::new(), usize::to_string)),
                    )
                    .collect(),
            );
        }
        let largest = self
            .confusion
            .values()
            .flat_map(|row| row.values())
            .max()
            .map_or(1.0, |&count| count as f64);
        format!(
            "<div class=\"matrix\">{}</div>",
            table_html(&Table(rows), |cell| Some(
                cell.parse::<f64>().ok()?.ln_1p() / largest.ln_1p()
            ))
        )
    }

    fn mistakes_html(&self) -> String {
        let item = |mistake: &Mistake| {
            let value = |text: &str| {
                if text.is_empty() {
                    "<i>none</i>".to_owned()
                } else {
                    escaped(text).into_owned()
                }
            };
            let row = |(field, wanted, found, confidence): &(&str, String, String, f32)| {
                let confidence = if found.is_empty() {
                    String::new()
                } else {
                    format!(" <small>({confidence:.2})</small>")
                };
                format!(
                    "<dt>{field}</dt><dd>right: {}<br>found: {}{confidence}</dd>",
                    value(wanted),
                    value(found)
                )
            };
            let fields: Vec<&str> = mistake.fields.iter().map(|field| field.0).collect();
            let rows: String = mistake.fields.iter().map(row).collect();
            format!(
                "<li data-fields=\"{}\"><p>{} <small>{}</small></p><dl>{rows}</dl></li>\n",
                fields.join(" "),
                escaped(&mistake.text),
                escaped(&mistake.corpus)
            )
        };
        let shown: Vec<String> = self
            .mistakes
            .iter()
            .step_by(self.mistakes.len().div_ceil(MOST_MISTAKES).max(1))
            .map(item)
            .collect();
        let options = SCORED
            .map(|field| format!("<option>{field}</option>"))
            .concat();
        format!(
            "<p>“{SUBJECT}” has an error in {} references. <output id=\"shown\">{}</output> are shown.</p>\
             <p><label>Field <select id=\"field\"><option value=\"\">any</option>{options}</select></label> \
             <label>Text <input id=\"search\" type=\"search\"></label></p><ol id=\"errors\">{}</ol>",
            self.mistakes.len(),
            shown.len(),
            shown.concat()
        )
    }
}

/// `level`, from 0 to 1, is how strongly a cell is shaded.
fn table_html(table: &Table, level: impl Fn(&str) -> Option<f64>) -> String {
    let headings: String = table.0[0]
        .iter()
        .map(|heading| format!("<th scope=\"col\"><span>{}</span></th>", escaped(heading)))
        .collect();
    let cell = |cell: &String| {
        format!(
            "<td style=\"--level:{:.2}\">{}</td>",
            level(cell).unwrap_or(0.0),
            escaped(cell)
        )
    };
    let row = |row: &Vec<String>| {
        format!(
            "<tr><th scope=\"row\">{}</th>{}</tr>\n",
            escaped(&row[0]),
            row[1..].iter().map(cell).collect::<String>()
        )
    };
    format!(
        "<div class=\"scroll\"><table><tr>{headings}</tr>\n{}</table></div>",
        table.0[1..].iter().map(row).collect::<String>()
    )
}

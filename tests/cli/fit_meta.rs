//! `parsrec fit-meta`.

use crate::support::house_style::{assert_reads_the_house_style, with_labels};
use crate::support::run::assert_says;

/// The number in the line "Gain: +0.1234 F1, ...".
fn reported_gain(report: &str) -> f64 {
    let (_, rest) = report.split_once("Gain: ").expect(report);
    let (gain, _) = rest.split_once(" F1").expect(report);
    gain.parse().unwrap()
}

#[test]
fn fit_meta_retrains_a_parser_that_saw_the_data_and_reports_the_gain() {
    let folder = with_labels(200);
    folder.run("train labels.jsonl -o house.model");
    let outcome = folder.run("fit-meta labels.jsonl --model house.model -o panel.model");
    assert_says(
        &outcome.stderr,
        &[
            "house was trained on 200 of these references",
            "wrote panel.model",
        ],
    );

    let report = outcome.stdout;
    assert_says(&report, &["held-out references", "house alone", "Gain: +"]);
    // Only the trained parser reads the house style, so learning to trust it gains much.
    assert!(reported_gain(&report) > 0.2, "{report}");

    assert_reads_the_house_style(&folder, "--model panel.model");
    assert_eq!(
        folder.output("parse --model panel.model --model house.model list.txt"),
        folder.output("parse --model panel.model list.txt")
    );
}

#[test]
fn without_a_gain_it_says_what_to_do() {
    let folder = with_labels(40);
    let report = folder.output("fit-meta labels.jsonl --parser crf-quick -o panel.model");
    assert_says(&report, &["95% interval", "keep the panel that you had"]);
}

#[cfg(unix)]
#[test]
fn a_model_that_needs_its_external_parser_says_so() {
    let folder = with_labels(30);
    folder.write(
        "panel.toml",
        "[parsers.tool]\nkind = 'command'\ncommand = ['sh', 'tool.sh']",
    );
    folder.write(
        "tool.sh",
        r#"while read -r line; do echo '{"title": "Moats"}'; done"#,
    );
    let outcome = folder.run("fit-meta labels.jsonl --config panel.toml -o panel.model");
    assert_says(&outcome.stderr, &["--config panel.toml"]);

    let message = folder.failure("parse --model panel.model list.txt");
    assert_says(&message, &["not here: tool", "--config"]);
    folder.run("parse --model panel.model --config panel.toml list.txt");
}

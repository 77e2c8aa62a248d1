//! Shows what each parser is worth alone and to the panel, and what time buys.

use std::slice;

use parsrec_evaluation::gold::Gold;
use parsrec_evaluation::measure;
use parsrec_meta_models::fit::Answers;
use parsrec_meta_models::{MetaModel, Strategy};
use parsrec_parsers::item_type;
use parsrec_reference::labels::Example;

/// The costs at which the default mode is shown, beside the meta-model's own.
const OTHER_COSTS: [f32; 5] = [0.0, 0.02, 0.04, 0.08, 0.16];

/// Prints a table of F1, errors and time. `answers` must cover `sample`.
pub fn print(sample: &[&Example], answers: &[Answers], meta: &MetaModel) {
    // The sample weighs its corpora already, so it is scored as one.
    let gold: Vec<Gold> = sample
        .iter()
        .map(|&example| Gold::of(example.clone(), ""))
        .collect();
    let print_row = |label: &str, panel: &[Answers], meta: &MetaModel, strategy: Strategy| {
        let measured = measure(&gold, panel, meta, &strategy, &item_type::decide);
        let errors = measured.tally.errors();
        println!(
            "{label:32} {:6.4} {errors:7} {:6.0}",
            measured.f1, measured.microseconds
        );
    };

    println!(
        "{:32} {:>6} {:>7} {:>6}",
        "On the held-out part", "F1", "errors", "µs"
    );
    for parser in answers {
        print_row(
            parser.name(),
            slice::from_ref(parser),
            meta,
            Strategy::Everyone,
        );
    }

    let usual_panel = without(answers, &reserve_names(meta));
    for cost in costs_around(meta.cost) {
        let mut meta = meta.clone();
        meta.cost = cost;
        print_row(
            &format!("field, at a cost of {cost}"),
            &usual_panel,
            &meta,
            Strategy::Cascade,
        );
    }

    print_row("accurate", answers, meta, Strategy::Everyone);
    for name in answers.iter().map(Answers::name) {
        let label = format!("accurate without {name}");
        print_row(&label, &without(answers, &[name]), meta, Strategy::Everyone);
    }
}

fn reserve_names(meta: &MetaModel) -> Vec<&str> {
    let reserve = meta.parsers().iter().filter(|parser| parser.is_reserve);
    reserve.map(|parser| parser.name.as_str()).collect()
}

fn without(answers: &[Answers], names: &[&str]) -> Vec<Answers> {
    answers
        .iter()
        .filter(|parser| !names.contains(&parser.name()))
        .cloned()
        .collect()
}

fn costs_around(chosen: f32) -> Vec<f32> {
    let mut costs = OTHER_COSTS.to_vec();
    costs.push(chosen);
    costs.sort_by(f32::total_cmp);
    costs
}

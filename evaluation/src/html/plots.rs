//! The report's two plots.

use html_escape::encode_safe as escaped;

use super::axes::{Axes, Axis, BOTTOM, LEFT, RIGHT, TOP};
use crate::calibration::Bin;
use crate::system_scores::SystemScores;
use crate::systems::SystemKind;

/// The least distance between two labels.
const LINE_HEIGHT: f64 = 15.0;
/// Where the line from a point to its name ends, and where the name starts.
const GUIDE_END_X: f64 = 584.0;
const NAME_X: f64 = 588.0;
const SQUARE_SIDE: f64 = 9.0;

/// A system further below the best F1 is left out, since it would squeeze the rest into one line.
const MAX_F1_SPREAD: f64 = 0.15;
/// The scale from 0 to 1 has this many steps, and the F1 axis starts and ends on one of them.
const F1_STEPS: f64 = 200.0;
/// The least room between a point and an end of the F1 axis.
const F1_MARGIN_IN_STEPS: f64 = 0.2;

const LOG_MICROSECONDS_PER_SECOND: f64 = 6.0;

/// How often values are right, against their confidence.
pub fn calibration(bins: &[Bin]) -> String {
    let axes = Axes {
        horizontal: Axis::linear("confidence", 0.0, 1.0),
        vertical: Axis::linear("share right", 0.0, 1.0),
    };
    let mut marks = format!("<path class=\"guide\" d=\"M{LEFT} {BOTTOM}L{RIGHT} {TOP}\"/>");
    for bin in bins {
        let x = axes.x(bin.confidence);
        let y = axes.y(bin.accuracy);
        marks += &dot(x, y);
        marks += &format!(
            "<text x=\"{x:.0}\" y=\"{y:.0}\" dx=\"8\" dy=\"14\">{}</text>",
            bin.fields
        );
    }
    axes.draw(&marks)
        + "<p>Each dot is a tenth of the confidence scale, with its number of values. \
           The line is perfect calibration.</p>"
}

/// A system in the plot of accuracy against cost.
struct Point<'a> {
    system: &'a SystemScores,
    /// The logarithm, to base ten, of its microseconds for one reference.
    log_time: f64,
}

impl Point<'_> {
    /// `None` for a system without a time.
    fn of(system: &SystemScores) -> Option<Point<'_>> {
        let log_time = LOG_MICROSECONDS_PER_SECOND - system.references_per_second?.log10();
        log_time.is_finite().then_some(Point { system, log_time })
    }
}

/// Each system's F1 against its time.
pub fn accuracy_against_cost(systems: &[SystemScores]) -> String {
    let mut points: Vec<Point<'_>> = systems.iter().filter_map(Point::of).collect();
    points.sort_by(|left, right| right.system.f1.total_cmp(&left.system.f1));
    let Some(best) = points.first() else {
        return String::new();
    };
    let cutoff = best.system.f1 - MAX_F1_SPREAD;
    let shown_count = points.partition_point(|point| point.system.f1 > cutoff);
    let (shown, left_out) = points.split_at(shown_count);

    let mut caption = String::from("Squares are single parsers; dots are ways of choosing.");
    for Point { system, .. } in left_out {
        caption += &format!(
            " {} (F1 {:.3}) is below the plot.",
            escaped(&system.name),
            system.f1
        );
    }
    let axes = axes_around(shown);
    let plot = axes.draw(&labelled_marks(shown, &axes));
    format!("{plot}<p>{caption}</p>")
}

/// Axes that take in `points`, which is not empty and has the best first.
fn axes_around(points: &[Point<'_>]) -> Axes {
    let best_f1 = points[0].system.f1;
    let worst_f1 = points[points.len() - 1].system.f1;
    let low_f1 = (worst_f1 * F1_STEPS - F1_MARGIN_IN_STEPS).floor() / F1_STEPS;
    let high_f1 = (best_f1 * F1_STEPS + F1_MARGIN_IN_STEPS).ceil() / F1_STEPS;

    let log_times = || points.iter().map(|point| point.log_time);
    let low_power = log_times().fold(f64::MAX, f64::min).floor() as i32;
    let high_power = log_times().fold(f64::MIN, f64::max).floor() as i32 + 1;
    Axes {
        horizontal: Axis::logarithmic("microseconds for a reference", low_power, high_power),
        vertical: Axis::linear("F1", low_f1, high_f1),
    }
}

/// Each point, with a line to its name on the right. The names are moved apart so that all fit.
fn labelled_marks(points: &[Point<'_>], axes: &Axes) -> String {
    let mut marks = String::new();
    let mut first_free_y = TOP;
    for (rank, point) in points.iter().enumerate() {
        let x = axes.x(point.log_time);
        let y = axes.y(point.system.f1);
        let labels_below = points.len() - 1 - rank;
        let label_y = y
            .min(BOTTOM - LINE_HEIGHT * labels_below as f64)
            .max(first_free_y);
        first_free_y = label_y + LINE_HEIGHT;

        marks += &format!(
            "<path class=\"guide\" d=\"M{x:.0} {y:.0}H{RIGHT}L{GUIDE_END_X} {label_y:.0}\"/>\
             <text x=\"{NAME_X}\" y=\"{label_y:.0}\" dy=\"4\">{}</text>",
            escaped(&point.system.name)
        );
        marks += &match point.system.kind {
            SystemKind::Parser => square(x, y),
            _ => dot(x, y),
        };
    }
    marks
}

fn dot(x: f64, y: f64) -> String {
    format!("<circle class=\"recommender\" cx=\"{x:.0}\" cy=\"{y:.0}\" r=\"5\"/>")
}

fn square(x: f64, y: f64) -> String {
    let left = x - SQUARE_SIDE / 2.0;
    let top = y - SQUARE_SIDE / 2.0;
    format!(
        "<rect class=\"parser\" x=\"{left:.0}\" y=\"{top:.0}\" \
         width=\"{SQUARE_SIDE}\" height=\"{SQUARE_SIDE}\"/>"
    )
}

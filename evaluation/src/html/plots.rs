//! The report's two plots, as inline SVG that takes its colours from the page.

use html_escape::encode_safe as escaped;

use crate::calibration::Bin;
use crate::report::Scores;
use crate::systems::Kind;

const LEFT: f64 = 64.0;
const RIGHT: f64 = 560.0;
const TOP: f64 = 16.0;
const BOTTOM: f64 = 336.0;
/// The least distance between two labels.
const LINE_HEIGHT: f64 = 15.0;

/// The values at the ends of an axis, its title, and its labelled ticks.
struct Axis {
    range: [f64; 2],
    title: &'static str,
    ticks: Vec<(f64, String)>,
}

impl Axis {
    fn even(range: [f64; 2], title: &'static str) -> Axis {
        let ticks = (0..=5).map(|step| range[0] + (range[1] - range[0]) * f64::from(step) / 5.0);
        Axis {
            range,
            title,
            ticks: ticks
                .map(|value| {
                    (
                        value,
                        format!("{value:.*}", if range[1] - range[0] < 0.5 { 3 } else { 1 }),
                    )
                })
                .collect(),
        }
    }

    fn place(&self, value: f64, from: f64, to: f64) -> f64 {
        from + (to - from) * (value - self.range[0]) / (self.range[1] - self.range[0])
    }
}

fn plot(across: &Axis, up: &Axis, marks: &str) -> String {
    let mut svg = format!(
        "<svg viewBox=\"0 0 720 385\" role=\"img\" aria-label=\"{} against {}\">",
        up.title, across.title
    );
    for (value, label) in &across.ticks {
        let x = across.place(*value, LEFT, RIGHT);
        svg += &format!(
            "<path class=\"grid\" d=\"M{x:.0} {TOP}V{BOTTOM}\"/><text x=\"{x:.0}\" y=\"354\" text-anchor=\"middle\">{label}</text>"
        );
    }
    for (value, label) in &up.ticks {
        let y = up.place(*value, BOTTOM, TOP);
        svg += &format!(
            "<path class=\"grid\" d=\"M{LEFT} {y:.0}H{RIGHT}\"/><text x=\"56\" y=\"{y:.0}\" dy=\"4\" text-anchor=\"end\">{label}</text>"
        );
    }
    svg += &format!(
        "<text x=\"312\" y=\"378\" text-anchor=\"middle\">{}</text>",
        across.title
    );
    format!(
        "{svg}<text transform=\"translate(12 176) rotate(-90)\" text-anchor=\"middle\">{}</text>{marks}</svg>",
        up.title
    )
}

pub fn calibration(bins: &[Bin]) -> String {
    let (across, up) = (
        Axis::even([0.0, 1.0], "confidence"),
        Axis::even([0.0, 1.0], "share right"),
    );
    let dot = |bin: &Bin| {
        let (x, y) = (
            across.place(bin.confidence, LEFT, RIGHT),
            up.place(bin.accuracy, BOTTOM, TOP),
        );
        format!(
            "<circle class=\"recommender\" cx=\"{x:.0}\" cy=\"{y:.0}\" r=\"5\"/><text x=\"{x:.0}\" y=\"{y:.0}\" dx=\"8\" dy=\"14\">{}</text>",
            bin.fields
        )
    };
    let marks = format!(
        "<path class=\"guide\" d=\"M{LEFT} {BOTTOM}L{RIGHT} {TOP}\"/>{}",
        bins.iter().map(dot).collect::<String>()
    );
    plot(&across, &up, &marks)
        + "<p>Each dot is a tenth of the confidence scale, with its number of values. The line is perfect calibration.</p>"
}

pub fn accuracy_against_cost(systems: &[Scores]) -> String {
    let mut points: Vec<(f64, &Scores)> = systems
        .iter()
        .filter_map(|system| Some((-system.references_per_second?.log10() + 6.0, system)))
        .filter(|point| point.0.is_finite())
        .collect();
    points.sort_by(|left, right| right.1.f1.total_cmp(&left.1.f1));
    let Some(best) = points.first().map(|point| point.1.f1) else {
        return String::new();
    };
    // A parser far below the rest would squeeze them into one line.
    let (points, far_below): (Vec<_>, Vec<_>) = points
        .into_iter()
        .partition(|point| point.1.f1 > best - 0.15);
    let up = Axis::even(
        [
            (points[points.len() - 1].1.f1 * 200.0 - 0.2).floor() / 200.0,
            (best * 200.0 + 0.2).ceil() / 200.0,
        ],
        "F1",
    );
    let costs = || points.iter().map(|point| point.0);
    let range = [
        costs().fold(f64::MAX, f64::min).floor(),
        costs().fold(f64::MIN, f64::max).floor() + 1.0,
    ];
    let ticks = (range[0] as i32..=range[1] as i32)
        .map(|power| (f64::from(power), 10_f64.powi(power).to_string()))
        .collect();
    let across = Axis {
        range,
        title: "microseconds for a reference",
        ticks,
    };

    let (mut marks, mut free) = (String::new(), TOP);
    for (rank, (cost, system)) in points.iter().enumerate() {
        let (x, y) = (
            across.place(*cost, LEFT, RIGHT),
            up.place(system.f1, BOTTOM, TOP),
        );
        let label = y
            .min(BOTTOM - LINE_HEIGHT * (points.len() - 1 - rank) as f64)
            .max(free);
        free = label + LINE_HEIGHT;
        marks += &format!(
            "<path class=\"guide\" d=\"M{x:.0} {y:.0}H{RIGHT}L584 {label:.0}\"/><text x=\"588\" y=\"{label:.0}\" dy=\"4\">{}</text>",
            escaped(&system.name)
        );
        marks += &match system.kind {
            Kind::Parser => {
                format!(
                    "<rect class=\"parser\" x=\"{:.0}\" y=\"{:.0}\" width=\"9\" height=\"9\"/>",
                    x - 4.5,
                    y - 4.5
                )
            }
            _ => format!("<circle class=\"recommender\" cx=\"{x:.0}\" cy=\"{y:.0}\" r=\"5\"/>"),
        };
    }
    let omitted: Vec<String> = far_below
        .iter()
        .map(|(_, system)| {
            format!(
                " {} (F1 {:.3}) is below the plot.",
                escaped(&system.name),
                system.f1
            )
        })
        .collect();
    plot(&across, &up, &marks)
        + &format!(
            "<p>Squares are single parsers; dots are ways of choosing.{}</p>",
            omitted.concat()
        )
}

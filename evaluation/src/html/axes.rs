//! The axes and grid of a plot, as inline SVG that takes its colours from the page.

// The size of the whole picture, in the SVG's units.
const WIDTH: f64 = 720.0;
const HEIGHT: f64 = 385.0;

// The edges of the plotting area. Labels stand outside it.
pub const LEFT: f64 = 64.0;
pub const RIGHT: f64 = 560.0;
pub const TOP: f64 = 16.0;
pub const BOTTOM: f64 = 336.0;

// Where the labels of the ticks and the titles of the axes stand.
const HORIZONTAL_TICKS_Y: f64 = 354.0;
const HORIZONTAL_TITLE_Y: f64 = 378.0;
const VERTICAL_TICKS_X: f64 = 56.0;
const VERTICAL_TITLE_X: f64 = 12.0;

/// The ticks of a linear axis cut it into this many parts.
const LINEAR_STEPS: u8 = 5;
/// The labels of a shorter axis need more decimals.
const SHORT_AXIS_LENGTH: f64 = 0.5;

/// The values at the ends of an axis, its title, and its ticks.
pub struct Axis {
    title: &'static str,
    low: f64,
    high: f64,
    ticks: Vec<Tick>,
}

struct Tick {
    value: f64,
    label: String,
}

impl Axis {
    /// An axis with evenly spaced ticks.
    pub fn linear(title: &'static str, low: f64, high: f64) -> Axis {
        let decimals = if high - low < SHORT_AXIS_LENGTH { 3 } else { 1 };
        let ticks = (0..=LINEAR_STEPS).map(|step| {
            let value = low + (high - low) * f64::from(step) / f64::from(LINEAR_STEPS);
            Tick {
                value,
                label: format!("{value:.decimals$}"),
            }
        });
        Axis {
            title,
            low,
            high,
            ticks: ticks.collect(),
        }
    }

    /// An axis whose values are logarithms, labelled with the powers of ten that they stand for.
    pub fn logarithmic(title: &'static str, low: i32, high: i32) -> Axis {
        let ticks = (low..=high).map(|power| Tick {
            value: power.into(),
            label: 10_f64.powi(power).to_string(),
        });
        Axis {
            title,
            low: low.into(),
            high: high.into(),
            ticks: ticks.collect(),
        }
    }

    /// Where `value` lies, if the axis is drawn from `start` to `end`.
    fn position(&self, value: f64, start: f64, end: f64) -> f64 {
        start + (end - start) * (value - self.low) / (self.high - self.low)
    }
}

/// The two axes of a plot.
pub struct Axes {
    pub horizontal: Axis,
    pub vertical: Axis,
}

impl Axes {
    /// The position in the SVG of a value on the horizontal axis.
    pub fn x(&self, value: f64) -> f64 {
        self.horizontal.position(value, LEFT, RIGHT)
    }

    /// The position in the SVG of a value on the vertical axis.
    pub fn y(&self, value: f64) -> f64 {
        self.vertical.position(value, BOTTOM, TOP)
    }

    /// The whole plot, with the SVG elements in `marks` drawn over the grid.
    pub fn draw(&self, marks: &str) -> String {
        let x_title = self.horizontal.title;
        let y_title = self.vertical.title;
        let middle_x = (LEFT + RIGHT) / 2.0;
        let middle_y = (TOP + BOTTOM) / 2.0;
        let grid = self.grid();
        format!(
            "<svg viewBox=\"0 0 {WIDTH} {HEIGHT}\" role=\"img\" \
             aria-label=\"{y_title} against {x_title}\">\
             {grid}\
             <text x=\"{middle_x}\" y=\"{HORIZONTAL_TITLE_Y}\" text-anchor=\"middle\">\
             {x_title}</text>\
             <text transform=\"translate({VERTICAL_TITLE_X} {middle_y}) rotate(-90)\" \
             text-anchor=\"middle\">{y_title}</text>\
             {marks}</svg>"
        )
    }

    /// A line and a label for each tick.
    fn grid(&self) -> String {
        let mut svg = String::new();
        for Tick { value, label } in &self.horizontal.ticks {
            let x = self.x(*value);
            svg += &format!(
                "<path class=\"grid\" d=\"M{x:.0} {TOP}V{BOTTOM}\"/>\
                 <text x=\"{x:.0}\" y=\"{HORIZONTAL_TICKS_Y}\" \
                 text-anchor=\"middle\">{label}</text>"
            );
        }
        for Tick { value, label } in &self.vertical.ticks {
            let y = self.y(*value);
            svg += &format!(
                "<path class=\"grid\" d=\"M{LEFT} {y:.0}H{RIGHT}\"/>\
                 <text x=\"{VERTICAL_TICKS_X}\" y=\"{y:.0}\" dy=\"4\" \
                 text-anchor=\"end\">{label}</text>"
            );
        }
        svg
    }
}

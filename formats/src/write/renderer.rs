//! Turns one item into the bytes of a format or a citation style.

use std::io::{self, Write};

use super::definition::{Layout, PLAIN_TEXT};
use super::format::Format;
use super::item::Item;
use super::options::{LeadingColumns, RenderOptions};
use super::style::Style;
use super::styled;
use super::text::printable;
use crate::csl::SpanUnit;

/// A [`Format`] or a [`Style`], with the choices that it leaves open.
#[derive(Clone, Debug)]
pub struct Renderer {
    output: Output,
    options: RenderOptions,
}

#[derive(Clone, Debug)]
enum Output {
    Format(Format),
    Styled(Style),
}

impl From<Format> for Renderer {
    fn from(format: Format) -> Renderer {
        Renderer {
            output: Output::Format(format),
            options: RenderOptions::default(),
        }
    }
}

impl From<Style> for Renderer {
    fn from(style: Style) -> Renderer {
        Renderer {
            output: Output::Styled(style),
            options: RenderOptions::default(),
        }
    }
}

impl Renderer {
    /// Gives a CSV these columns before the fields.
    #[must_use]
    pub fn with_columns(mut self, columns: LeadingColumns) -> Renderer {
        self.options.columns = columns;
        self
    }

    /// Colours a table with a terminal's escape codes.
    #[must_use]
    pub fn with_colours(mut self) -> Renderer {
        self.options.has_colours = true;
        self
    }

    /// Sets what the spans in CSL-JSON count. The label format always counts bytes.
    #[must_use]
    pub fn with_span_unit(mut self, unit: SpanUnit) -> Renderer {
        self.options.span_unit = unit;
        self
    }

    /// The format, or `None` for a citation style.
    pub fn format(&self) -> Option<Format> {
        match self.output {
            Output::Format(format) => Some(format),
            Output::Styled(_) => None,
        }
    }

    /// The value for a `Content-Type` header.
    pub fn media_type(&self) -> &'static str {
        self.format().map_or(PLAIN_TEXT, Format::media_type)
    }

    /// Adds one item to `out`.
    pub fn render(&self, item: &Item<'_>, out: &mut Vec<u8>) -> io::Result<()> {
        match &self.output {
            Output::Format(format) => format.render(item, &self.options, out),
            Output::Styled(style) => writeln!(out, "{}", printable(&styled::text(item, style))),
        }
    }

    pub(super) fn layout(&self) -> &'static Layout {
        match self.output {
            Output::Format(format) => &format.definition().layout,
            Output::Styled(_) => &Layout::BARE,
        }
    }

    /// All that goes before the items.
    pub(super) fn opening(&self) -> io::Result<Vec<u8>> {
        let layout = self.layout();
        let mut opening = Vec::from(layout.opening);
        if let Some(render_heading) = layout.heading {
            render_heading(&self.options, &mut opening)?;
        }
        Ok(opening)
    }
}

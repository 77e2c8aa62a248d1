//! Receives what a page draws, and keeps its text.

use std::ops::Range;

use hayro_interpret::font::{Glyph, GlyphRun};
use hayro_interpret::hayro_cmap::BfString;
use hayro_interpret::kurbo::{Affine, BezPath, Point, Rect, Vec2};
use hayro_interpret::{
    BlendMode, ClipPath, Device, DrawMode, DrawProps, Image, ImageDrawProps, SoftMask,
};

use super::fragments::{Fragments, GlyphBox};
use crate::document::Line;

/// The units of a glyph's outline in one em.
const UNITS_PER_EM: f64 = 1000.0;
/// The width of a glyph that declares none, in units.
const DEFAULT_ADVANCE: f32 = 500.0;
/// A font whose glyphs are this wide on average has the usual [`UNITS_PER_EM`].
const USUAL_ADVANCES: Range<f64> = 0.15 * UNITS_PER_EM..1.5 * UNITS_PER_EM;
/// How far outside the page text still counts, in points.
const PAGE_MARGIN: f64 = 5.0;
/// A glyph that is smaller or larger, in points, is not text to be read.
const MIN_GLYPH_SIZE: f32 = 0.5;
const MAX_GLYPH_SIZE: f32 = 1e4;
/// Text whose baseline slopes more than this, as a watermark's does, is dropped.
const MAX_SLOPE: f64 = 0.2;
/// A page with a picture and fewer letters than this is a scan, perhaps with a library's stamp.
const MAX_STAMP_LETTERS: usize = 100;

/// Which way text runs on the page.
#[derive(Clone, Copy)]
enum Direction {
    Right,
    Left,
    Down,
    Up,
}

impl Direction {
    /// The direction of a baseline, unless it is askew.
    fn of(baseline: Vec2) -> Option<Direction> {
        let across = baseline.x.abs();
        let upright = baseline.y.abs();
        if across.min(upright) > MAX_SLOPE * across.max(upright) {
            return None;
        }
        let is_level = across >= upright;
        let is_forward = baseline.x + baseline.y > 0.0;
        Some(match (is_level, is_forward) {
            (true, true) => Direction::Right,
            (true, false) => Direction::Left,
            (false, true) => Direction::Down,
            (false, false) => Direction::Up,
        })
    }

    /// Where a point is once the page is turned so that this direction runs to the right.
    fn turn(self, point: Point) -> Point {
        match self {
            Direction::Right => point,
            Direction::Left => Point::new(-point.x, -point.y),
            Direction::Down => Point::new(point.y, -point.x),
            Direction::Up => Point::new(-point.y, point.x),
        }
    }
}

/// The text of one page.
pub struct Collector {
    area: Rect,
    /// One for each [`Direction`].
    by_direction: [Fragments; 4],
    /// How many glyphs stood for no known character.
    unknown_glyphs: usize,
    has_image: bool,
}

impl Collector {
    pub fn new(page_area: Rect) -> Collector {
        Collector {
            area: page_area.inflate(PAGE_MARGIN, PAGE_MARGIN),
            by_direction: Default::default(),
            unknown_glyphs: 0,
            has_image: false,
        }
    }

    /// Whether the page needs OCR: it is a picture, or most of its glyphs are unknown.
    pub fn is_scan(&self) -> bool {
        let known_glyphs: usize = self.by_direction.iter().map(Fragments::glyph_count).sum();
        (self.has_image && known_glyphs < MAX_STAMP_LETTERS) || self.unknown_glyphs > known_glyphs
    }

    /// The fragments in the page's main direction. The rest are stamps in the margin, and the
    /// labels of axes.
    pub fn finish(self) -> Vec<Line> {
        // Of equals, `max_by_key` takes the last.
        let directions = self.by_direction.into_iter().rev();
        let main = directions.max_by_key(Fragments::glyph_count);
        main.unwrap_or_default().finish()
    }

    /// `transform` takes the glyph's units to the page.
    fn add_glyph(&mut self, glyph: &Glyph<'_>, transform: Affine, units_per_em: f64) {
        let [baseline_x, baseline_y, upward_x, upward_y, ..] = transform.as_coeffs();
        let baseline = Vec2::new(baseline_x, baseline_y);
        let Some(direction) = Direction::of(baseline) else {
            return;
        };

        let origin = transform * Point::ZERO;
        let size = (Vec2::new(upward_x, upward_y).length() * units_per_em) as f32;
        let width = baseline.length() as f32 * advance(glyph).unwrap_or(DEFAULT_ADVANCE);
        let is_legible = (MIN_GLYPH_SIZE..MAX_GLYPH_SIZE).contains(&size)
            && (0.0..MAX_GLYPH_SIZE).contains(&width);
        if !is_legible || !self.area.contains(origin) {
            return;
        }

        let origin = direction.turn(origin);
        let place = GlyphBox {
            x: origin.x as f32,
            y: origin.y as f32,
            width,
            size,
        };
        let fragments = &mut self.by_direction[direction as usize];
        match glyph.as_unicode() {
            Some(BfString::Char(character)) => fragments.add_character(character, &place),
            Some(BfString::String(text)) => fragments.add(&text, &place),
            // Fonts that name no letters mostly keep to Latin 1.
            None => match u8::try_from(glyph.char_code()) {
                Ok(code) if code >= b' ' => fragments.add_character(char::from(code), &place),
                _ => self.unknown_glyphs += 1,
            },
        }
    }
}

fn advance(glyph: &Glyph<'_>) -> Option<f32> {
    match glyph {
        Glyph::Outline(glyph) => glyph.advance_width(),
        Glyph::Type3(glyph) => glyph.advance_width(),
    }
}

/// The em of a bitmap font has any size, but its letters are about half an em wide like all others.
fn units_per_em(run: &GlyphRun<'_, '_>) -> f64 {
    let glyphs = run.glyphs();
    let is_bitmap = glyphs
        .first()
        .is_some_and(|glyph| matches!(**glyph, Glyph::Type3(_)));
    if !is_bitmap {
        return UNITS_PER_EM;
    }

    let total_advance: f32 = glyphs.iter().filter_map(|glyph| advance(glyph)).sum();
    let mean_advance = f64::from(total_advance) / glyphs.len() as f64;
    if USUAL_ADVANCES.contains(&mean_advance) {
        return UNITS_PER_EM;
    }
    2.0 * mean_advance
}

impl Device<'_> for Collector {
    fn draw_glyph_run(&mut self, run: &GlyphRun<'_, '_>, properties: DrawProps<'_>, _: &DrawMode) {
        let units_per_em = units_per_em(run);
        for glyph in run.glyphs() {
            let transform = properties.transform * glyph.transform();
            self.add_glyph(glyph, transform, units_per_em);
        }
    }

    fn draw_image(&mut self, _: Image<'_, '_>, _: ImageDrawProps<'_>) {
        self.has_image = true;
    }

    fn draw_path(&mut self, _: &BezPath, _: DrawProps<'_>, _: &DrawMode) {}
    fn draw_rect(&mut self, _: &Rect, _: DrawProps<'_>, _: &DrawMode) {}
    fn push_clip_path(&mut self, _: &ClipPath) {}
    fn push_transparency_group(&mut self, _: f32, _: Option<SoftMask<'_>>, _: BlendMode) {}
    fn pop_clip(&mut self) {}
    fn pop_transparency_group(&mut self) {}
}

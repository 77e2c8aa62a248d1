//! Gathers the glyphs of a page into fragments: stretches of text that were drawn one after another on one line.

use hayro_interpret::font::{Glyph, GlyphRun};
use hayro_interpret::hayro_cmap::BfString;
use hayro_interpret::kurbo::{BezPath, Point, Rect, Vec2};
use hayro_interpret::{
    BlendMode, ClipPath, Device, DrawMode, DrawProps, Image, ImageDrawProps, SoftMask,
};
use unicode_normalization::UnicodeNormalization;

use crate::Line;

/// The units of a glyph's outline in one em.
const EM: f64 = 1000.0;
/// Gaps in ems: one that parts words, and one that may part columns.
pub const WORD_GAP: f32 = 0.15;
const COLUMN_GAP: f32 = 0.9;
/// More on one page are a drawing or an attack, and ordering them would take too long.
const MAX_FRAGMENTS: usize = 20_000;

/// A glyph, turned so that it runs from left to right.
struct Placed {
    x: f32,
    y: f32,
    width: f32,
    size: f32,
}

/// The fragments of the text that runs in one direction.
#[derive(Default)]
struct Direction {
    fragments: Vec<Line>,
    glyphs: usize,
    /// The last glyph: where it starts, and its first character.
    last: (f32, char),
    has_space: bool,
}

pub struct Collector {
    area: Rect,
    directions: [Direction; 4],
    unknown_glyphs: usize,
    has_image: bool,
}

impl Collector {
    pub fn new(area: Rect) -> Collector {
        Collector {
            area: area.inflate(5.0, 5.0),
            directions: Default::default(),
            unknown_glyphs: 0,
            has_image: false,
        }
    }

    pub fn is_scan(&self, stamp_letters: usize) -> bool {
        let known: usize = self
            .directions
            .iter()
            .map(|direction| direction.glyphs)
            .sum();
        self.has_image && known < stamp_letters || self.unknown_glyphs > known
    }

    /// The text in the page's main direction. The rest is stamps in the margin, and the labels of axes.
    pub fn finish(self) -> Vec<Line> {
        let main = self
            .directions
            .into_iter()
            .rev()
            .max_by_key(|direction| direction.glyphs);
        let mut fragments = main.unwrap_or_default().fragments;
        for fragment in fragments
            .iter_mut()
            .filter(|fragment| !fragment.text.is_ascii())
        {
            let is_ligature = |character: &char| matches!(character, '\u{fb00}'..='\u{fb06}');
            for ligature in fragment
                .text
                .chars()
                .filter(is_ligature)
                .collect::<Vec<_>>()
            {
                fragment.text = fragment
                    .text
                    .replace(ligature, &[ligature].into_iter().nfkc().collect::<String>());
            }
            fragment.text = fragment.text.nfc().collect();
        }
        fragments
    }
}

/// The combining form of an accent that TeX draws as a glyph of its own.
fn combining(accent: char) -> Option<char> {
    let at = "`´ˆ˜¯˘˙¨˚˝ˇ¸˛".chars().position(|known| known == accent)?;
    "\u{300}\u{301}\u{302}\u{303}\u{304}\u{306}\u{307}\u{308}\u{30a}\u{30b}\u{30c}\u{327}\u{328}"
        .chars()
        .nth(at)
}

impl Direction {
    fn add(&mut self, text: &str, glyph: &Placed) {
        let Some(first) = text
            .chars()
            .next()
            .filter(|first| !first.is_whitespace() && !first.is_control())
        else {
            self.has_space = true;
            return;
        };
        self.glyphs += 1;
        let (has_space, (last_x, last)) = (
            std::mem::take(&mut self.has_space),
            std::mem::replace(&mut self.last, (glyph.x, first)),
        );
        let is_full = self.fragments.len() >= MAX_FRAGMENTS;
        let Some(fragment) = self
            .fragments
            .last_mut()
            .filter(|fragment| is_full || glyph.goes_on(fragment))
        else {
            let Placed { x, y, width, size } = *glyph;
            return self.fragments.push(Line {
                text: text.to_owned(),
                x,
                y,
                width,
                size,
                ..Line::default()
            });
        };
        let gap = (glyph.x - fragment.right()) / glyph.size.max(fragment.size);
        let is_raised_mark = fragment.size < 0.85 * glyph.size
            && fragment.text.len() <= 4
            && fragment.y < glyph.y - 0.5;
        match (combining(last), combining(first)) {
            // Bold is sometimes faked by drawing each letter twice.
            _ if first == last && (glyph.x - last_x).abs() < 0.3 * glyph.width => return,
            (Some(accent), None) if gap < -0.15 => {
                fragment.text.pop();
                fragment
                    .text
                    .extend([if first == 'ı' { 'i' } else { first }, accent]);
            }
            (None, Some(accent)) if gap < -0.15 => fragment.text.push(accent),
            _ => {
                fragment.text.extend(
                    (gap > WORD_GAP || has_space && gap > 0.02 || is_raised_mark).then_some(' '),
                );
                fragment.text += text;
            }
        }
        // The size and the baseline are those of the text, not of a note's number or a large initial before it.
        if fragment.text.len() <= 8 && (glyph.size > fragment.size || first.is_lowercase()) {
            (fragment.size, fragment.y) = (glyph.size, glyph.y);
        }
        fragment.width = fragment.width.max(glyph.x + glyph.width - fragment.x);
    }
}

impl Placed {
    fn goes_on(&self, fragment: &Line) -> bool {
        let size = self.size.max(fragment.size);
        let gap = (self.x - fragment.right()) / size;
        // A number in the margin must stay apart, to be known for a line number.
        let is_number =
            fragment.text.len() <= 4 && fragment.text.bytes().all(|byte| byte.is_ascii_digit());
        (self.y - fragment.y).abs() < 0.55 * size
            && gap > -1.0
            && gap < if is_number { 0.45 } else { COLUMN_GAP }
    }
}

impl Device<'_> for Collector {
    fn draw_glyph_run(&mut self, run: &GlyphRun<'_, '_>, properties: DrawProps<'_>, _: &DrawMode) {
        let advance = |glyph: &Glyph<'_>| match glyph {
            Glyph::Outline(glyph) => glyph.advance_width(),
            Glyph::Type3(glyph) => glyph.advance_width(),
        };
        // The em of a bitmap font has any size, but its letters are about half an em wide like all others.
        let mut em = EM;
        if run
            .glyphs()
            .first()
            .is_some_and(|glyph| matches!(**glyph, Glyph::Type3(_)))
        {
            let mean = f64::from(
                run.glyphs()
                    .iter()
                    .filter_map(|glyph| advance(glyph))
                    .sum::<f32>(),
            ) / run.glyphs().len() as f64;
            em = if (0.15 * EM..1.5 * EM).contains(&mean) {
                EM
            } else {
                2.0 * mean
            };
        }
        for glyph in run.glyphs() {
            let transform = properties.transform * glyph.transform();
            let ([a, b, c, d, ..], origin) = (transform.as_coeffs(), transform * Point::ZERO);
            let size = (Vec2::new(c, d).length() * em) as f32;
            let width = Vec2::new(a, b).length() as f32 * advance(glyph).unwrap_or(500.0);
            let is_askew = a.abs().min(b.abs()) > 0.2 * a.abs().max(b.abs());
            if is_askew
                || !self.area.contains(origin)
                || !(0.5..1e4).contains(&size)
                || !(0.0..1e4).contains(&width)
            {
                continue;
            }
            let (x, y) = (origin.x as f32, origin.y as f32);
            let (direction, x, y) = match (a.abs() >= b.abs(), a + b > 0.0) {
                (true, true) => (0, x, y),
                (true, false) => (1, -x, -y),
                (false, true) => (2, y, -x),
                (false, false) => (3, -y, x),
            };
            let (placed, direction) = (
                Placed { x, y, width, size },
                &mut self.directions[direction],
            );
            match glyph.as_unicode() {
                Some(BfString::Char(character)) => {
                    direction.add(character.encode_utf8(&mut [0; 4]), &placed)
                }
                Some(BfString::String(text)) => direction.add(&text, &placed),
                None => match u8::try_from(glyph.char_code())
                    .ok()
                    .filter(|code| *code >= b' ')
                {
                    // Fonts that name no letters mostly keep to Latin 1.
                    Some(code) => direction.add(char::from(code).encode_utf8(&mut [0; 4]), &placed),
                    None => self.unknown_glyphs += 1,
                },
            }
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

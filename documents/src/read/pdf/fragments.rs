//! Gathers glyphs into fragments: stretches of text that were drawn one after another on one line.

use unicode_normalization::UnicodeNormalization;

use crate::document::Line;

/// A wider gap parts two words.
pub const WORD_GAP_EMS: f32 = 0.15;
/// The same, where a space was drawn.
const SPACED_WORD_GAP_EMS: f32 = 0.02;
/// A gap this wide may part two columns, so it ends a fragment.
const COLUMN_GAP_EMS: f32 = 0.9;
/// The same after a number, which must stay apart in the margin to be known for a line number.
const NUMBER_GAP_EMS: f32 = 0.45;
/// A glyph that overlaps the last one by more than this may be its accent, or the letter under it.
const ACCENT_OVERLAP_EMS: f32 = 0.15;
/// A glyph that steps this far back, or this far up or down, starts a new fragment.
const MAX_OVERLAP_EMS: f32 = 1.0;
const MAX_RISE_EMS: f32 = 0.55;
/// A letter that is drawn again within this share of its width fakes bold type.
const MAX_REDRAW_SHIFT: f32 = 0.3;

/// The number of a note or a line is no longer than this.
pub const MAX_MARK_BYTES: usize = 4;
/// The number of a note is smaller than this share of the size of the text.
pub const MAX_MARK_SCALE: f32 = 0.85;
/// It is raised by more than this many points.
const MIN_MARK_RISE: f32 = 0.5;
/// While a fragment is this short, a glyph may still set its size and baseline.
const MAX_OPENING_BYTES: usize = 8;

/// A page with more fragments is not ordinary text, and ordering them would take too long.
const MAX_FRAGMENTS: usize = 20_000;

/// Where a glyph is, in points, on a page that is turned so that it runs from left to right.
pub struct GlyphBox {
    pub x: f32,
    pub y: f32,
    pub width: f32,
    pub size: f32,
}

impl GlyphBox {
    /// The gap from the end of `fragment` to this glyph, in ems. It is negative if they overlap.
    fn gap_after(&self, fragment: &Line) -> f32 {
        (self.x - fragment.right()) / self.size.max(fragment.size)
    }

    fn continues(&self, fragment: &Line) -> bool {
        let is_number = fragment.text.len() <= MAX_MARK_BYTES
            && fragment.text.bytes().all(|byte| byte.is_ascii_digit());
        let max_gap = if is_number {
            NUMBER_GAP_EMS
        } else {
            COLUMN_GAP_EMS
        };
        let gap = self.gap_after(fragment);
        let is_on_line = (self.y - fragment.y).abs() < MAX_RISE_EMS * self.size.max(fragment.size);
        is_on_line && gap > -MAX_OVERLAP_EMS && gap < max_gap
    }

    /// Whether `fragment` is only a small raised mark, such as the number of a note.
    fn follows_mark(&self, fragment: &Line) -> bool {
        fragment.size < MAX_MARK_SCALE * self.size
            && fragment.text.len() <= MAX_MARK_BYTES
            && fragment.y < self.y - MIN_MARK_RISE
    }
}

/// The glyph that was drawn last, not counting spaces.
#[derive(Clone, Copy, Default)]
struct LastGlyph {
    x: f32,
    first_character: char,
    is_followed_by_space: bool,
}

/// The fragments of the text that runs in one direction.
#[derive(Default)]
pub struct Fragments {
    fragments: Vec<Line>,
    glyph_count: usize,
    last: LastGlyph,
}

impl Fragments {
    /// How many glyphs were added, not counting spaces.
    pub fn glyph_count(&self) -> usize {
        self.glyph_count
    }

    pub fn add_character(&mut self, character: char, glyph: &GlyphBox) {
        self.add(character.encode_utf8(&mut [0; 4]), glyph);
    }

    /// Adds a glyph that stands for `text`.
    pub fn add(&mut self, text: &str, glyph: &GlyphBox) {
        let first = text.chars().next().unwrap_or(' ');
        if first.is_whitespace() || first.is_control() {
            self.last.is_followed_by_space = true;
            return;
        }

        let is_full = self.fragments.len() >= MAX_FRAGMENTS;
        match self.fragments.last_mut() {
            Some(fragment) if is_full || glyph.continues(fragment) => {
                append(fragment, text, first, glyph, self.last);
            }
            _ => self.fragments.push(Line {
                text: text.to_owned(),
                x: glyph.x,
                y: glyph.y,
                width: glyph.width,
                size: glyph.size,
                ..Line::default()
            }),
        }

        self.glyph_count += 1;
        self.last = LastGlyph {
            x: glyph.x,
            first_character: first,
            is_followed_by_space: false,
        };
    }

    /// The fragments, with ligatures spelled out and accents composed.
    pub fn finish(mut self) -> Vec<Line> {
        for fragment in &mut self.fragments {
            if !fragment.text.is_ascii() {
                fragment.text = without_ligatures(&fragment.text).nfc().collect();
            }
        }
        self.fragments
    }
}

/// Adds a glyph to the end of `fragment`. `first` is the first character of its `text`.
fn append(fragment: &mut Line, text: &str, first: char, glyph: &GlyphBox, last: LastGlyph) {
    // Bold is sometimes faked by drawing each letter twice.
    if first == last.first_character && (glyph.x - last.x).abs() < MAX_REDRAW_SHIFT * glyph.width {
        return;
    }

    let gap = glyph.gap_after(fragment);
    let overlaps = gap < -ACCENT_OVERLAP_EMS;
    let accent_before = combining_accent(last.first_character);
    match (accent_before, combining_accent(first)) {
        (Some(accent), None) if overlaps => {
            fragment.text.pop();
            // TeX puts an accent on a dotless i.
            fragment.text.push(if first == 'ı' { 'i' } else { first });
            fragment.text.push(accent);
        }
        (None, Some(accent)) if overlaps => fragment.text.push(accent),
        _ => {
            let is_spaced = last.is_followed_by_space && gap > SPACED_WORD_GAP_EMS;
            if gap > WORD_GAP_EMS || is_spaced || glyph.follows_mark(fragment) {
                fragment.text.push(' ');
            }
            fragment.text.push_str(text);
        }
    }

    // The size and the baseline are those of the text, not of a note's number or a large initial
    // before it.
    let is_body_text = glyph.size > fragment.size || first.is_lowercase();
    if fragment.text.len() <= MAX_OPENING_BYTES && is_body_text {
        fragment.size = glyph.size;
        fragment.y = glyph.y;
    }
    fragment.width = fragment.width.max(glyph.x + glyph.width - fragment.x);
}

/// The combining form of an accent that TeX draws as a glyph of its own.
fn combining_accent(accent: char) -> Option<char> {
    match accent {
        '`' => Some('\u{300}'),
        '´' => Some('\u{301}'),
        'ˆ' => Some('\u{302}'),
        '˜' => Some('\u{303}'),
        '¯' => Some('\u{304}'),
        '˘' => Some('\u{306}'),
        '˙' => Some('\u{307}'),
        '¨' => Some('\u{308}'),
        '˚' => Some('\u{30a}'),
        '˝' => Some('\u{30b}'),
        'ˇ' => Some('\u{30c}'),
        '¸' => Some('\u{327}'),
        '˛' => Some('\u{328}'),
        _ => None,
    }
}

/// `text` with "fi" for "ﬁ", and so on.
fn without_ligatures(text: &str) -> String {
    let mut spelled = String::with_capacity(text.len());
    for character in text.chars() {
        if matches!(character, 'ﬀ'..='ﬆ') {
            spelled.extend(std::iter::once(character).nfkc());
        } else {
            spelled.push(character);
        }
    }
    spelled
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn accents_ligatures_gaps_and_faked_bold_are_read() {
        let glyphs = [
            ("ﬁ", 0.0),
            ("¨", 5.0),
            ("o", 5.0),
            ("a", 13.0),
            ("a", 13.2),
            ("b", 60.0),
        ];
        let mut fragments = Fragments::default();
        for (text, x) in glyphs {
            let glyph = GlyphBox {
                x,
                y: 100.0,
                width: 5.0,
                size: 10.0,
            };
            fragments.add(text, &glyph);
        }

        let texts: Vec<String> = fragments
            .finish()
            .into_iter()
            .map(|line| line.text)
            .collect();
        assert_eq!(texts, ["fiö a", "b"]);
    }
}

//! What PDFs, scanners and typists do to references. The spans follow every change.

use fastrand::Rng;
use parsrec_reference::labels::{Example, Span};

use super::random::{index_below, pick};

#[derive(Clone, Copy)]
enum Harm {
    LostSpaces,
    /// As when a PDF's text is put together by position: "Phys .Rev ,12".
    ShiftedSpaces,
    StraySpaces,
    LostPunctuation,
    WrappedLines,
    ScanningSlips,
    Capitals,
    LowerCase,
}

/// Each harm as often as it is drawn.
const HARMS: &[Harm] = &[
    Harm::LostSpaces,
    Harm::LostSpaces,
    Harm::ShiftedSpaces,
    Harm::ShiftedSpaces,
    Harm::StraySpaces,
    Harm::LostPunctuation,
    Harm::LostPunctuation,
    Harm::WrappedLines,
    Harm::WrappedLines,
    Harm::WrappedLines,
    Harm::ScanningSlips,
    Harm::ScanningSlips,
    Harm::Capitals,
    Harm::LowerCase,
];

// How often a harm strikes where it can. Each is multiplied by the severity of the damage.
const LOST_SPACE_AFTER_SEPARATOR_RATE: f32 = 1.0;
const LOST_SPACE_RATE: f32 = 0.15;
const STRAY_SPACE_RATE: f32 = 0.6;
const STRAY_SPACE_IN_LINK_RATE: f32 = 0.2;
const LOST_PUNCTUATION_RATE: f32 = 0.8;
const SCANNING_SLIP_RATE: f32 = 0.12;

const MIN_SEVERITY: f32 = 0.1;
const SEVERITY_SPREAD: f32 = 0.6;

/// What a line break leaves in text that is copied.
#[derive(Clone, Copy)]
struct LineBreak {
    in_word: &'static str,
    elsewhere: &'static str,
}

const LINE_BREAKS: &[LineBreak] = &[
    LineBreak {
        in_word: "-\n",
        elsewhere: "\n",
    },
    LineBreak {
        in_word: "- ",
        elsewhere: " ",
    },
    LineBreak {
        in_word: "-",
        elsewhere: "",
    },
    LineBreak {
        in_word: "-",
        elsewhere: " ",
    },
];

/// `example` with one kind of damage.
pub fn damage(example: &Example, random: &mut Rng) -> Example {
    let mut damager = Damager::draw(example, random);
    let characters: Vec<(usize, char)> = example.text.char_indices().collect();

    // For each byte offset at which a character starts, its offset in the damaged text.
    let mut new_offsets = vec![0; example.text.len() + 1];
    for index in 0..characters.len() {
        let position = Position::new(example, &characters, index);
        new_offsets[position.offset] = damager.text.len();
        damager.copy(&position);
    }
    new_offsets[example.text.len()] = damager.text.len();

    let mut spans = Vec::new();
    for span in &example.spans {
        let bytes = new_offsets[span.bytes.start]..new_offsets[span.bytes.end];
        if !bytes.is_empty() {
            spans.push(Span::new(span.labels, bytes));
        }
    }
    Example {
        text: damager.text,
        spans,
        document: example.document.clone(),
        item_type: example.item_type,
    }
}

/// A character of the undamaged text, with its surroundings. Past either end of the text there are
/// spaces.
struct Position {
    offset: usize,
    before_previous: char,
    previous: char,
    character: char,
    next: char,
    /// Whether it is in a span, and neither the first nor the last character of that.
    is_inside_span: bool,
    is_inside_link: bool,
}

impl Position {
    fn new(example: &Example, characters: &[(usize, char)], index: usize) -> Position {
        let (offset, character) = characters[index];
        let neighbour = |step: isize| match index.checked_add_signed(step) {
            Some(other) if other < characters.len() => characters[other].1,
            _ => ' ',
        };

        let end = offset + character.len_utf8();
        let span = example
            .spans
            .iter()
            .find(|span| span.bytes.start < offset && end < span.bytes.end);
        let is_inside_link = span.is_some_and(|span| is_link(&example.text[span.bytes.clone()]));

        Position {
            offset,
            before_previous: neighbour(-2),
            previous: neighbour(-1),
            character,
            next: neighbour(1),
            is_inside_span: span.is_some(),
            is_inside_link,
        }
    }

    /// Whether this is a space that can go without two fields melting into one token.
    fn is_removable_space(&self) -> bool {
        let joins_words = self.previous.is_alphanumeric() && self.next.is_alphanumeric();
        let may_join_words = self.is_inside_span && !self.previous.is_numeric();
        self.character == ' ' && (may_join_words || !joins_words)
    }

    fn may_hyphenate(&self) -> bool {
        let letters = [
            self.before_previous,
            self.previous,
            self.character,
            self.next,
        ];
        self.is_inside_span && !self.is_inside_link && letters.into_iter().all(char::is_lowercase)
    }
}

fn is_link(text: &str) -> bool {
    text.contains('/') && !text.contains(' ')
}

fn is_separator(character: char) -> bool {
    matches!(character, '.' | ',' | ':' | ';' | '(' | ')')
}

/// What a scanner may read in place of a character.
fn misreading(character: char) -> Option<&'static str> {
    match character {
        'l' => Some("1"),
        'I' | 'i' => Some("l"),
        'O' => Some("0"),
        'm' => Some("rn"),
        'e' => Some("c"),
        'u' => Some("ii"),
        'é' => Some("e"),
        'ü' => Some("¨u"),
        ',' => Some("."),
        '.' => Some(","),
        'h' => Some("b"),
        _ => None,
    }
}

/// Copies a text a character at a time, and harms it on the way.
struct Damager<'a> {
    line_break: LineBreak,
    line_width: usize,
    harm: Harm,
    severity: f32,
    /// Spaces are shifted only after this byte offset.
    shift_start: usize,
    /// How many characters the current line has.
    column: usize,
    /// The damaged text so far.
    text: String,
    random: &'a mut Rng,
}

impl<'a> Damager<'a> {
    fn draw(example: &Example, random: &'a mut Rng) -> Damager<'a> {
        Damager {
            line_break: *pick(random, LINE_BREAKS),
            line_width: random.u32(35..90) as usize,
            harm: *pick(random, HARMS),
            severity: MIN_SEVERITY + random.f32() * SEVERITY_SPREAD,
            shift_start: index_below(random, example.text.len().max(1)) / 2,
            column: 0,
            text: String::new(),
            random,
        }
    }

    fn strikes(&mut self, rate: f32) -> bool {
        self.random.f32() < self.severity * rate
    }

    fn copy(&mut self, position: &Position) {
        let character = position.character;
        match self.harm {
            Harm::LostSpaces => self.lose_space(position),
            Harm::ShiftedSpaces => self.shift_space(position),
            Harm::StraySpaces => self.add_stray_spaces(position),
            Harm::LostPunctuation => self.lose_punctuation(position),
            Harm::WrappedLines => self.wrap(position),
            Harm::ScanningSlips if !position.is_inside_link => self.misread(character),
            Harm::Capitals if !position.is_inside_link => {
                self.text.extend(character.to_uppercase())
            }
            Harm::LowerCase if position.is_inside_span && !position.is_inside_link => {
                self.text.extend(character.to_lowercase());
            }
            Harm::ScanningSlips | Harm::Capitals | Harm::LowerCase => self.text.push(character),
        }
    }

    fn lose_space(&mut self, position: &Position) {
        let rate = if is_separator(position.previous) {
            LOST_SPACE_AFTER_SEPARATOR_RATE
        } else {
            LOST_SPACE_RATE
        };
        let is_lost = position.is_removable_space() && self.strikes(rate);
        if !is_lost {
            self.text.push(position.character);
        }
    }

    /// Moves the space after a separator in front of it.
    fn shift_space(&mut self, position: &Position) {
        if position.offset > self.shift_start {
            if is_separator(position.previous) && position.is_removable_space() {
                return;
            }
            if is_separator(position.character) && !position.is_inside_link {
                self.text.push(' ');
            }
        }
        self.text.push(position.character);
    }

    fn add_stray_spaces(&mut self, position: &Position) {
        let character = position.character;
        let is_mark = is_separator(character) || matches!(character, '-' | '/');
        let rate = if position.is_inside_link {
            STRAY_SPACE_IN_LINK_RATE
        } else {
            STRAY_SPACE_RATE
        };

        if !is_mark || !self.strikes(rate) {
            self.text.push(character);
        } else if position.is_inside_link {
            self.text.extend([character, ' ']);
        } else {
            self.text.extend([' ', character, ' ']);
        }
    }

    fn lose_punctuation(&mut self, position: &Position) {
        let ends_word = matches!(position.character, '.' | ',') && position.next == ' ';
        let is_lost = ends_word && self.strikes(LOST_PUNCTUATION_RATE);
        if !is_lost {
            self.text.push(position.character);
        }
    }

    fn wrap(&mut self, position: &Position) {
        self.column += 1;
        if self.column >= self.line_width
            && let Some(line_break) = self.line_break_before(position)
        {
            self.text.push_str(line_break);
            self.column = 0;
            if position.character == ' ' {
                return;
            }
        }
        self.text.push(position.character);
    }

    /// `None` if a line cannot end here.
    fn line_break_before(&self, position: &Position) -> Option<&'static str> {
        if position.may_hyphenate() {
            return Some(self.line_break.in_word);
        }
        let line_break = self.line_break.elsewhere;
        let breaks_link = position.is_inside_link && matches!(position.previous, '/' | '.' | '-');
        let replaces_space = position.character == ' ' && !line_break.is_empty();
        let may_break = breaks_link || replaces_space || position.is_removable_space();
        may_break.then_some(line_break)
    }

    fn misread(&mut self, character: char) {
        if self.strikes(SCANNING_SLIP_RATE)
            && let Some(misreading) = misreading(character)
        {
            self.text.push_str(misreading);
        } else {
            self.text.push(character);
        }
    }
}

//! What the boundary model sees of the text on either side of a place.
//!
//! The weights are fitted to these exact values, and to the order of the templates.

use parsrec_reference::known::KnownCues;
use parsrec_reference::text::mix;
use parsrec_reference::tokens::{Cues, Mark, Shape, Token, tokenize};

/// How much text on either side is looked at.
pub const CONTEXT_BYTES: usize = 240;
/// Features are hashed into this many weights.
pub const WEIGHTS: usize = 1 << 16;

/// How many features each place has.
const TEMPLATES: usize = 34;
/// The low bits of a hash are the least mixed, and are dropped.
const DROPPED_HASH_BITS: u32 = 40;
/// How many tokens after the place are searched for a word such as "eds".
const EDITOR_SEARCH_TOKENS: usize = 12;
/// How many of the first tokens of the two sides are compared.
const MAX_ALIKE_TOKENS: usize = 4;
/// How many of the tokens nearest to the place are hashed together, at most.
const MAX_EDGE_TOKENS: usize = 4;
/// Longer numbers are not told apart by their length.
const MAX_DIGITS: u64 = 5;
/// More than the number of any shape, so that a shape and a length fit in one value.
const SHAPE_RANGE: u64 = 16;
/// A shorter word in lower case, such as "van" or "and", also occurs among names.
const MIN_PROSE_LETTERS: u64 = 4;

/// The rows of the weights that count for a boundary between `before` and `after`.
pub fn features(before: &str, after: &str, cues: &KnownCues) -> Vec<u32> {
    let left = Side::ending(before);
    let right = Side::starting(after);

    let mut features = Features {
        rows: Vec::with_capacity(TEMPLATES),
    };
    add_edges(&mut features, &left, &right, cues);
    add_distances(&mut features, &left, &right);
    add_comparisons(&mut features, &left, &right);
    features.rows
}

/// The rows so far. Each call of `add` is one template, told from the others by its turn.
struct Features {
    rows: Vec<u32>,
}

impl Features {
    fn add(&mut self, values: &[u64]) {
        let template = self.rows.len() as u64 + 1;
        let mut hash = mix(template, template);
        for &value in values {
            hash = mix(hash, value);
        }
        let row = (hash >> DROPPED_HASH_BITS) as u32 % WEIGHTS as u32;
        self.rows.push(row);
    }
}

/// The text on one side of the place.
struct Side {
    tokens: Vec<Token>,
    /// The token next to the place.
    edge: Token,
    /// Whether the context holds all the text of this side.
    is_whole: bool,
    /// The [`distance`] from the place to the nearest year, range of numbers and initial.
    year: u64,
    range: u64,
    initial: u64,
}

impl Side {
    fn ending(text: &str) -> Side {
        let start = text.ceil_char_boundary(text.len().saturating_sub(CONTEXT_BYTES));
        let tokens = tokenize(text[start..].trim_end());
        Side {
            edge: tokens.last().copied().unwrap_or_default(),
            is_whole: text.len() <= CONTEXT_BYTES,
            year: distance(tokens.iter().rev().position(is_year)),
            range: distance(tokens.iter().rev().position(ends_range)),
            initial: distance(tokens.iter().rev().position(is_initial)),
            tokens,
        }
    }

    fn starting(text: &str) -> Side {
        let tokens = tokenize(&text[..text.floor_char_boundary(CONTEXT_BYTES)]);
        Side {
            edge: tokens.first().copied().unwrap_or_default(),
            is_whole: text.len() <= CONTEXT_BYTES,
            year: distance(tokens.iter().position(is_year)),
            range: distance(tokens.iter().position(ends_range)),
            initial: distance(tokens.iter().position(is_initial)),
            tokens,
        }
    }

    /// A hash of the forms of the first `count` tokens, with the punctuation around them.
    fn opening(&self, count: usize) -> u64 {
        let first = self.tokens.first();
        let punctuation = first.map_or(0, |first| first.before.pattern.into());
        self.tokens.iter().take(count).fold(punctuation, mix_token)
    }

    /// A hash of the forms of the last `count` tokens, with the punctuation after each.
    fn closing(&self, count: usize) -> u64 {
        self.tokens.iter().rev().take(count).fold(0, mix_token)
    }

    /// The hash of the word next to the place. All numbers are alike.
    fn edge_word(&self) -> u64 {
        if self.edge.is_number() {
            0
        } else {
            self.edge.word
        }
    }

    fn punctuation_after_edge(&self) -> u64 {
        self.edge.after.pattern.into()
    }

    /// A hash of the token next to the place, with the punctuation before it.
    fn edge_form(&self) -> u64 {
        mix(self.edge.before.pattern.into(), form(&self.edge))
    }

    /// The rough number of tokens that meet `condition`.
    fn rough_count(&self, condition: impl Fn(&Token) -> bool) -> u64 {
        rough_size(self.tokens.iter().filter(|token| condition(token)).count())
    }

    /// The punctuation before and after the first year.
    fn year_punctuation(&self) -> Option<[u64; 2]> {
        let year = self.tokens.iter().find(|token| is_year(token))?;
        Some([year.before.pattern.into(), year.after.pattern.into()])
    }
}

/// The few tokens on either side.
fn add_edges(features: &mut Features, left: &Side, right: &Side, known: &KnownCues) {
    let cues = |token: Option<&Token>| token.map_or(0, |token| known.key(token.cues));
    let end = left.punctuation_after_edge();

    features.add(&[]);
    features.add(&[end]);
    for count in 1..=MAX_EDGE_TOKENS {
        features.add(&[left.closing(count)]);
    }
    features.add(&[left.edge_word(), end]);
    features.add(&[cues(left.tokens.last()), end]);
    features.add(&[cues(left.tokens.iter().nth_back(1)), left.closing(1)]);

    features.add(&[right.edge_form()]);
    for count in 1..=MAX_EDGE_TOKENS {
        features.add(&[right.opening(count)]);
    }
    features.add(&[right.edge_word()]);
    features.add(&[cues(right.tokens.first()), right.opening(1)]);
    features.add(&[cues(right.tokens.get(1)), form(&right.edge)]);
    features.add(&[cues(right.tokens.get(2))]);

    features.add(&[left.closing(1), right.opening(1)]);
    features.add(&[end, right.edge_form(), sides_with_year(left, right)]);
}

/// How far away the usual parts of a reference are, and how long each side is.
fn add_distances(features: &mut Features, left: &Side, right: &Side) {
    let right_prose = distance(right.tokens.iter().position(is_prose));

    features.add(&[left.year, right.year]);
    features.add(&[left.year, left.range, left.is_whole.into()]);
    features.add(&[right.year, right.range]);
    features.add(&[right.year, right_prose]);
    features.add(&[left.initial, right.initial, sides_with_year(left, right)]);
    features.add(&[left.initial, left.rough_count(is_prose)]);
    for side in [left, right] {
        let length = rough_size(side.tokens.len());
        features.add(&[length, side.is_whole.into(), side.year.min(1)]);
    }
}

/// Whether the two sides look like two references in one style, or like the halves of one.
fn add_comparisons(features: &mut Features, left: &Side, right: &Side) {
    let end = left.punctuation_after_edge();
    let years = sides_with_year(left, right);
    let alike_tokens = (1..=MAX_ALIKE_TOKENS)
        .take_while(|&count| left.opening(count) == right.opening(count))
        .count() as u64;
    let are_years_alike = left.year_punctuation() == right.year_punctuation();
    let mut next_tokens = right.tokens.iter().take(EDITOR_SEARCH_TOKENS);
    let editors_follow = next_tokens.any(|token| token.is(Cues::EDITOR) && token.length > 1);
    let left_numbers = left.rough_count(Token::is_number);

    features.add(&[alike_tokens, left.is_whole.into(), end]);
    features.add(&[alike_tokens, years, right.initial.min(4)]);
    features.add(&[are_years_alike.into(), years, right.year]);
    features.add(&[left.edge.quoted.into(), left.edge.bracketed.into(), end]);
    features.add(&[editors_follow.into(), right.year]);
    features.add(&[left_numbers, left.range.min(1), right.range.min(1), years]);
}

/// One bit for each side that has a year.
fn sides_with_year(left: &Side, right: &Side) -> u64 {
    left.year.min(1) * 2 + right.year.min(1)
}

/// The shape of a token and, for a number, its length.
fn form(token: &Token) -> u64 {
    let shape = token.shape as u64;
    if token.shape == Shape::Number {
        return shape + SHAPE_RANGE * MAX_DIGITS.min(token.length.into());
    }
    shape
}

fn mix_token(hash: u64, token: &Token) -> u64 {
    mix(mix(hash, form(token)), token.after.pattern.into())
}

/// A count on a scale where each step is about half as large again.
fn rough_size(count: usize) -> u64 {
    const STEPS: [usize; 8] = [1, 2, 3, 5, 8, 12, 18, 27];
    STEPS.iter().filter(|&&step| count >= step).count() as u64
}

/// The value of a feature for a token that is so many tokens away: from 1, or 0 if there is none.
fn distance(tokens_away: Option<usize>) -> u64 {
    tokens_away.map_or(0, |count| 1 + rough_size(count))
}

fn is_year(token: &Token) -> bool {
    token.shape == Shape::Year
}

fn is_prose(token: &Token) -> bool {
    token.shape == Shape::Lower && u64::from(token.length) >= MIN_PROSE_LETTERS
}

fn ends_range(token: &Token) -> bool {
    token.is_number() && token.before.is_only(Mark::Dash)
}

fn is_initial(token: &Token) -> bool {
    matches!(token.shape, Shape::Initial | Shape::ShortCapitals)
}

//! What PDFs, scanners and typists do to references. The spans follow every change.

use fastrand::Rng;
use parsrec_reference::labels::{Example, Span};

use super::pick;

#[derive(Clone, Copy)]
enum Harm {
    LostSpaces,
    /// As when a PDF's text is put together by position: "Phys .Rev ,12".
    ShiftedSpaces,
    StraySpaces,
    LostPunctuation,
    Wrapped {
        width: usize,
        hyphen: &'static str,
        ending: &'static str,
    },
    ScanningSlips,
    Capitals,
    LowerCase,
}

const SLIPS: [(char, &str); 12] = [
    ('l', "1"),
    ('I', "l"),
    ('O', "0"),
    ('m', "rn"),
    ('e', "c"),
    ('i', "l"),
    ('u', "ii"),
    ('é', "e"),
    ('ü', "¨u"),
    (',', "."),
    ('.', ","),
    ('h', "b"),
];

/// `example` with one kind of damage.
pub fn damage(example: &Example, random: &mut Rng) -> Example {
    let (hyphen, ending) = *pick(random, &[("-\n", "\n"), ("- ", " "), ("-", ""), ("-", " ")]);
    let wrapped = Harm::Wrapped {
        width: random.u32(35..90) as usize,
        hyphen,
        ending,
    };
    use Harm::*;
    let harm = *pick(
        random,
        &[
            LostSpaces,
            LostSpaces,
            ShiftedSpaces,
            ShiftedSpaces,
            StraySpaces,
            LostPunctuation,
            LostPunctuation,
            wrapped,
            wrapped,
            wrapped,
            ScanningSlips,
            ScanningSlips,
            Capitals,
            LowerCase,
        ],
    );
    let (rate, untouched) = (
        0.1 + random.f32() * 0.6,
        random.u32(..example.text.len().max(1) as u32) as usize / 2,
    );

    let characters: Vec<(usize, char)> = example.text.char_indices().collect();
    let (mut text, mut moved, mut column) = (String::new(), vec![0; example.text.len() + 1], 0);
    for (index, &(offset, character)) in characters.iter().enumerate() {
        moved[offset] = text.len();
        let neighbour = |step: isize| {
            index
                .checked_add_signed(step)
                .and_then(|at| characters.get(at))
                .map_or(' ', |&(_, character)| character)
        };
        let (previous, next) = (neighbour(-1), neighbour(1));
        let span = example.spans.iter().find(|span| {
            span.bytes.start < offset && offset + character.len_utf8() < span.bytes.end
        });
        let in_link = span.is_some_and(|span| {
            example.text[span.bytes.clone()].contains('/')
                && !example.text[span.bytes.clone()].contains(' ')
        });
        // Two fields must not melt into one token.
        let may_close_up = span.is_some() && !previous.is_numeric()
            || !previous.is_alphanumeric()
            || !next.is_alphanumeric();
        let is_separator = |character| matches!(character, '.' | ',' | ':' | ';' | '(' | ')');
        let mut happens = |share: f32| random.f32() < rate * share;
        column += 1;
        match harm {
            LostSpaces
                if character == ' '
                    && may_close_up
                    && happens(if is_separator(previous) { 1.0 } else { 0.15 }) => {}
            ShiftedSpaces
                if offset > untouched
                    && character == ' '
                    && is_separator(previous)
                    && may_close_up => {}
            ShiftedSpaces if offset > untouched && is_separator(character) && !in_link => {
                text.extend([' ', character])
            }
            StraySpaces
                if (is_separator(character) || matches!(character, '-' | '/'))
                    && happens(if in_link { 0.2 } else { 0.6 }) =>
            {
                text.extend(if in_link {
                    vec![character, ' ']
                } else {
                    vec![' ', character, ' ']
                });
            }
            LostPunctuation if matches!(character, '.' | ',') && next == ' ' && happens(0.8) => {}
            Wrapped {
                width,
                hyphen,
                ending,
            } if column >= width => {
                let in_word = span.is_some()
                    && !in_link
                    && [neighbour(-2), previous, character, next]
                        .iter()
                        .all(|letter| letter.is_lowercase());
                let breaks_link = in_link && matches!(previous, '/' | '.' | '-');
                let inserted = match () {
                    () if in_word => hyphen,
                    () if breaks_link
                        || character == ' ' && (may_close_up || !ending.is_empty()) =>
                    {
                        ending
                    }
                    () => {
                        text.push(character);
                        continue;
                    }
                };
                text.push_str(inserted);
                text.extend((character != ' ').then_some(character));
                column = 0;
            }
            ScanningSlips if !in_link && happens(0.12) => text.push_str(
                SLIPS
                    .iter()
                    .find(|slip| slip.0 == character)
                    .map_or(&character.to_string(), |slip| slip.1),
            ),
            Capitals if !in_link => text.extend(character.to_uppercase()),
            LowerCase if !in_link && span.is_some() => text.extend(character.to_lowercase()),
            _ => text.push(character),
        }
    }
    moved[example.text.len()] = text.len();
    let spans = example
        .spans
        .iter()
        .map(|span| Span::new(span.labels, moved[span.bytes.start]..moved[span.bytes.end]))
        .filter(|span| !span.bytes.is_empty());
    Example {
        spans: spans.collect(),
        text,
        document: example.document.clone(),
    }
}

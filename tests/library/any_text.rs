//! Seeded random strings: whatever the text, the result is sound.

use fastrand::Rng;
use parsrec::{Field, Mode, Reference};

use crate::fixtures::{EXAMPLES, recommender};

/// Pieces that have upset tokenisers and normalisers, with a bar between them.
const AWKWARD_PIECES: &str = "\0|\n|\u{301}|\u{ad}|\u{202e}|👩‍🔬|«|»|\"|(|)|<i>|</i>|&amp;|*|_|\
                              10.5555/|http://|-\n|¿|ǅ|９|½|], |Jr.| y |et al.";

#[test]
fn any_string_gives_one_result_with_sound_spans() {
    let mut pieces: Vec<&str> = EXAMPLES.split_inclusive([' ', '.', ',']).collect();
    for _ in 0..12 {
        pieces.extend(AWKWARD_PIECES.split('|'));
    }
    let mut random = Rng::with_seed(1);
    let texts: Vec<String> = (0..1500)
        .map(|_| random_text(&pieces, &mut random))
        .collect();

    for mode in [Mode::Field, Mode::Hybrid, Mode::Fast] {
        let references = recommender(mode).parse_batch(&texts);
        assert!(references.iter().map(Reference::raw).eq(&texts));
        for reference in &references {
            assert_sound(reference);
        }
    }
}

/// A reference or nothing, with pieces inserted anywhere.
fn random_text(pieces: &[&str], random: &mut Rng) -> String {
    let mut text = String::new();
    if random.bool() {
        let references: Vec<&str> = EXAMPLES.lines().collect();
        text.push_str(random.choice(references).unwrap());
    }
    for _ in 0..random.usize(..14) {
        let offset = text.floor_char_boundary(random.usize(..=text.len()));
        text.insert_str(offset, pieces[random.usize(..pieces.len())]);
    }
    text
}

fn assert_sound(reference: &Reference) {
    let raw = reference.raw();
    let mut previous_end = 0;
    for value in reference.values() {
        let span = value.span();
        assert!(previous_end <= span.start, "{reference:?}");
        let can_be_implied = matches!(value.field(), Field::Doi | Field::Date);
        assert!(can_be_implied || !span.is_empty(), "{reference:?}");
        assert!(raw.get(span.clone()).is_some(), "{reference:?}");
        assert!((0.0..=1.0).contains(&value.confidence()), "{reference:?}");
        for name in value.names() {
            assert!(raw.get(name.span.clone()).is_some(), "{reference:?}");
        }
        previous_end = span.end;
    }

    let json = parsrec::to_csl_json(reference, "id");
    assert!(serde_json::from_str::<serde_json::Value>(&json).is_ok());
}

//! Characters that stand in a CSL item for what the processor would spoil or cannot say, and are
//! replaced in its output. They are noncharacters, which Unicode keeps for such uses.

use std::ops::RangeInclusive;

use parsrec_reference::{Field, Reference, Value};
use serde_json::{Map, json};

const NONCHARACTERS: RangeInclusive<char> = '\u{fdd0}'..='\u{fdef}';

/// The processor would read "7,654,321" as three numbers, and "04-17" as a range.
const CODES: [(Field, char); 2] = [(Field::Number, '\u{fdd0}'), (Field::Version, '\u{fdd1}')];

/// CSL cannot say that a list is cut short, so it gets two more names, which become "et al.". The
/// style's "and" falls between the two, and goes with them.
const MORE_NAMES: [(Field, [char; 2]); 2] = [
    (Field::Author, ['\u{fdd2}', '\u{fdd3}']),
    (Field::Editor, ['\u{fdd4}', '\u{fdd5}']),
];

/// Whether stand-ins can be told from the reference's own text.
fn can_have_stand_ins(reference: &Reference) -> bool {
    let mut characters = reference
        .values()
        .iter()
        .flat_map(|value| value.text().chars());
    !characters.any(|character| NONCHARACTERS.contains(&character))
}

/// Puts the stand-ins among the `variables` of the reference's CSL item.
pub(super) fn insert(reference: &Reference, variables: &mut Map<String, serde_json::Value>) {
    if !can_have_stand_ins(reference) {
        return;
    }
    for (field, stand_in) in CODES {
        if reference
            .text(field)
            .is_some_and(|text| !is_plain_number(text))
        {
            variables.insert(field.name().to_owned(), json!(stand_in));
        }
    }
    for (field, stand_ins) in MORE_NAMES {
        if reference.get(field).is_some_and(Value::has_et_al)
            && let Some(serde_json::Value::Array(names)) = variables.get_mut(field.name())
        {
            names.extend(stand_ins.map(|stand_in| json!({"literal": stand_in})));
        }
    }
}

/// Styles put "No." before such a number, so they must see it.
fn is_plain_number(text: &str) -> bool {
    text.parse::<i32>().is_ok() && !text.starts_with(['0', '+', '-'])
}

/// The processor's `text`, with what the stand-ins stand for.
pub(super) fn replace(reference: &Reference, mut text: String) -> String {
    if !can_have_stand_ins(reference) {
        return text;
    }
    for (field, stand_in) in CODES {
        text = text.replace(stand_in, reference.text(field).unwrap_or_default());
    }
    for (_, stand_ins) in MORE_NAMES {
        while let Some(replaced) = with_et_al(&text, stand_ins) {
            text = replaced;
        }
    }
    text
}

/// `text` with "et al." for the first pair of `stand_ins`, or `None` if it has neither of them.
fn with_et_al(text: &str, stand_ins: [char; 2]) -> Option<String> {
    let [first, last] = stand_ins;
    let (before, rest) = text.split_at(text.find(stand_ins)?);
    let Some((_, after)) = rest.split_once(last) else {
        // The style has cut the list between the two, and says so in its own words.
        let after = rest.trim_start_matches([first, ',', ';', ' ']);
        return Some(format!("{before}{after}"));
    };
    let after = after.strip_prefix('.').unwrap_or(after);
    Some(format!("{before}et al.{after}"))
}

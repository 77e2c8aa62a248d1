//! Makes up references to news, web pages, laws and interviews.

use fastrand::Rng;
use parsrec_reference::Field;
use parsrec_reference::labels::Example;

use super::lists;
use crate::examples::{first_value, longest_name};

/// So many real references are tried for one that has the wanted field.
const TRIES: usize = 50;
/// A value that is borrowed from a real reference is shorter than this.
const VALUE_BYTES: usize = 90;

/// A reference from a random template. It borrows names, titles and places from `real`.
pub fn generate(real: &[&Example], random: &mut Rng) -> String {
    let mut rest = random
        .choice(lists::entries("template"))
        .expect("there are templates");
    let mut text = String::new();
    while let Some((literal, after_brace)) = rest.split_once('{')
        && let Some((placeholder, after_placeholder)) = after_brace.split_once('}')
    {
        text += literal;
        text += &fill(placeholder, real, random);
        rest = after_placeholder;
    }
    text + rest
}

/// A placeholder stands for a field of a real reference, a number, or a draw from a list.
fn fill(placeholder: &str, real: &[&Example], random: &mut Rng) -> String {
    match placeholder {
        "author" => borrow(Field::Author, real, random).to_owned(),
        "title" => borrow(Field::Title, real, random).to_owned(),
        "place" => borrow(Field::Place, real, random).to_owned(),
        "surname" => longest_name(borrow(Field::Author, real, random)).to_owned(),
        "year" => random.u32(1950..2026).to_string(),
        "day" => random.u32(1..29).to_string(),
        "number" => random.u32(1..900).to_string(),
        list => random
            .choice(lists::entries(list))
            .unwrap_or_default()
            .to_owned(),
    }
}

/// The value of `field` in a random real reference. It is empty if none is found.
fn borrow<'a>(field: Field, real: &[&'a Example], random: &mut Rng) -> &'a str {
    for _ in 0..TRIES {
        let example = real[random.usize(..real.len())];
        if let Some(value) = first_value(example, field)
            && value.len() < VALUE_BYTES
        {
            return value;
        }
    }
    ""
}

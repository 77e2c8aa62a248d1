//! Turns the chosen spans into values.

use super::edges::adjust_span;
use crate::field::Field;
use crate::names;
use crate::parser::Input;
use crate::value::{Choice, Value};

/// The values of `choices`, in the order of the text. A span that holds no value is dropped.
pub(crate) fn read_values(input: &Input<'_>, mut choices: Vec<Choice>) -> Vec<Value> {
    let raw = input.text();
    choices.sort_unstable_by_key(|choice| choice.bytes.start);
    read_bare_issue_as_page(raw, &mut choices);

    let mut values: Vec<Value> = Vec::with_capacity(choices.len());
    let mut choices = choices.into_iter().peekable();
    while let Some(mut choice) = choices.next() {
        let previous_end = values.last().map_or(0, |value| value.span().end);
        let next_start = choices.peek().map_or(raw.len(), |next| next.bytes.start);
        choice.bytes = adjust_span(choice.field, raw, choice.bytes, previous_end..next_start);
        if let Some(value) = read_value(input, choice) {
            values.push(value);
        }
    }
    values
}

fn read_value(input: &Input<'_>, choice: Choice) -> Option<Value> {
    let text = choice
        .field
        .normalize(&input.text()[choice.bytes.clone()])?;
    if !choice.field.is_names() {
        return Some(Value::new(choice, text, Vec::new()));
    }

    let names = names::split_tokens(input.text(), input.tokens(), choice.bytes.clone());
    if names.is_empty() {
        return None;
    }
    Some(Value::new(choice, text, names))
}

/// An article that is cited without its title can be found only by its page. So there, a bare
/// number after the volume is the page.
fn read_bare_issue_as_page(raw: &str, choices: &mut [Choice]) {
    let identifies_article =
        |choice: &Choice| matches!(choice.field, Field::Title | Field::Pages | Field::Doi);
    if choices.iter().any(identifies_article) {
        return;
    }
    for index in 1..choices.len() {
        if is_bare_issue(raw, &choices[index - 1], &choices[index]) {
            choices[index].field = Field::Pages;
            return;
        }
    }
}

/// Whether `choice` is an issue that only commas and spaces separate from the volume.
fn is_bare_issue(raw: &str, previous: &Choice, choice: &Choice) -> bool {
    if previous.field != Field::Volume || choice.field != Field::Issue {
        return false;
    }
    let between = &raw[previous.bytes.end..choice.bytes.start];
    between.trim_matches([' ', ',']).is_empty()
}

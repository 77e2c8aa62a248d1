//! Reads the statement of responsibility that GOST and library catalogues put after the title.
//!
//! "Orr, K. Moats / K. Orr, M. Ito" has only the first author before the title, and all of them
//! after the slash.

use std::ops::Range;

use rustc_hash::FxHashSet;

use crate::field::Field;
use crate::names::{self, NameSigns, OrderLean};
use crate::parser::Input;
use crate::tokens::{Cues, Mark, Token, bytes_of, tokenize, tokens_in};
use crate::value::{Choice, Value};

/// The first family name of a statement is among this many tokens.
const MAX_TOKENS_OF_NAME: usize = 5;

/// Where the statement is that repeats the first author, and perhaps adds others. Any of the sorted
/// `choices` that took it for something else is cut or removed.
pub(super) fn take_statement(input: &Input<'_>, choices: &mut Vec<Choice>) -> Option<Range<usize>> {
    let heading = choices
        .iter()
        .find(|choice| choice.field == Field::Author)?;
    let tokens = input.tokens();
    let heading_tokens = tokens_in(tokens, &heading.bytes);
    let after_heading = tokens.get(heading_tokens.end + 1..)?;
    let slash = after_heading
        .iter()
        .position(|token| token.before.has(Mark::Slash) && token.before.is_spaced())?;
    let rest = &after_heading[slash..];

    let family = tokens[heading_tokens]
        .iter()
        .find(|token| token.length > 1)?;
    let mut first_name = rest
        .iter()
        .take(MAX_TOKENS_OF_NAME)
        .take_while(|token| !is_role(token));
    if is_after_double_slash(&rest[0]) || !first_name.any(|token| token.word == family.word) {
        return None;
    }

    // After a container, or within a list, a slash introduces other people.
    let start = rest[0].start();
    let is_other_list = |choice: &Choice| {
        let is_list = choice.field.is_names() && choice.field != Field::Author;
        choice.bytes.start < start && (is_list || choice.field == Field::Container)
    };
    if choices.iter().any(is_other_list) {
        return None;
    }

    let is_later_field = |choice: &&Choice| choice.bytes.start > start && !may_be_statement(choice);
    let end = choices
        .iter()
        .find(is_later_field)
        .map_or(usize::MAX, |choice| choice.bytes.start);
    let goes_on = |token: &&Token| token.start() < end && !ends_statement(token);
    let length = 1 + rest[1..].iter().take_while(goes_on).count();
    let statement = bytes_of(&rest[..length])?;

    let title_end = tokens[tokens_in(tokens, &(0..start))].last()?.end();
    choices.retain(|choice| {
        !statement.contains(&choice.bytes.start) || choice.bytes.end > statement.end + 1
    });
    for choice in choices.iter_mut() {
        if choice.bytes.start < title_end && statement.contains(&(choice.bytes.end - 1)) {
            choice.bytes.end = title_end;
        }
    }
    Some(statement)
}

/// Gives the authors among `values` the names of the `statement`, unless they already have more.
pub(super) fn complete_authors(input: &Input<'_>, statement: Range<usize>, values: &mut [Value]) {
    let Some(authors) = values
        .iter_mut()
        .find(|value| value.field() == Field::Author)
    else {
        return;
    };
    let raw = input.text();
    // The dot of "Ito M." is no token.
    let end = statement.end + usize::from(raw[statement.end..].starts_with('.'));
    let bytes = statement.start..end;
    let names = names::split_tokens(raw, input.tokens(), bytes, OrderLean::default()).names;
    if names.len() >= authors.names.len() {
        authors.has_et_al = names::is_cut(raw, input.tokens(), &statement, statement.end);
    }
    if names.len() > authors.names.len() {
        authors.names = names;
        // The signs were those of the names that are replaced.
        authors.name_signs = NameSigns::default();
    }
}

/// Whether an unclaimed `stretch` of `raw` only repeats the authors, before or after a slash.
pub(crate) fn repeats_authors(raw: &str, values: &[Value], stretch: &str) -> bool {
    let Some(authors) = values.iter().find(|value| value.field() == Field::Author) else {
        return false;
    };
    if !raw.contains(" /") && !raw.contains("/ ") {
        return false;
    }
    let mut words = FxHashSet::default();
    for name in authors.names() {
        let written = raw.get(name.span.clone()).unwrap_or_default();
        words.extend(tokenize(written).iter().map(|token| token.word));
    }

    let tokens = tokenize(stretch);
    let mut has_name = false;
    let mut index = 0;
    while let Some(token) = tokens.get(index) {
        let et_al_tokens = names::et_al_length(stretch, &tokens[index..]);
        let is_repeated = words.contains(&token.word);
        if et_al_tokens == 0 && !is_repeated && !token.is(Cues::AND) && !is_initial(token) {
            return false;
        }
        has_name |= is_repeated && token.length > 1;
        index += et_al_tokens.max(1);
    }
    has_name
}

fn is_initial(token: &Token) -> bool {
    token.length == 1 && !token.is_number()
}

fn is_role(token: &Token) -> bool {
    token.is(Cues::EDITOR | Cues::TRANSLATOR)
}

fn is_after_double_slash(token: &Token) -> bool {
    token
        .before
        .marks()
        .filter(|&mark| mark == Mark::Slash as u8)
        .count()
        > 1
}

fn may_be_statement(choice: &Choice) -> bool {
    choice.field.is_names() || choice.field == Field::Note
}

/// Whether `token` is the first of what follows a statement.
fn ends_statement(token: &Token) -> bool {
    let gap = token.before;
    let is_after_dash = gap.has(Mark::Dash) && gap.is_spaced();
    let is_after_mark = gap.has_any([Mark::Semicolon, Mark::Slash, Mark::Colon, Mark::OpenRound]);
    is_after_dash || is_after_mark || token.is_number() || token.is_link() || is_role(token)
}

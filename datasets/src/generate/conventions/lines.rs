//! Reads the `key: value` lines of a convention's files.
//!
//! The files are part of the program, so a malformed one is a bug, and panics.

/// The code of a convention, with the content of one of its files.
const FILES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/convention_files.rs"));

/// A line that is neither empty nor a comment.
#[derive(Clone, Copy)]
pub(super) struct Line {
    pub key: &'static str,
    pub weight: usize,
    pub value: &'static str,
}

/// The code of each convention, in alphabetical order.
pub(super) fn codes() -> Vec<&'static str> {
    let mut codes: Vec<&str> = FILES.iter().map(|&(code, _)| code).collect();
    codes.sort_unstable();
    codes.dedup();
    codes
}

/// The lines of a convention, with those that it takes from the one that it extends.
pub(super) fn of(code: &str) -> Vec<Line> {
    let mut lines = Vec::new();
    for (_, content) in FILES.iter().filter(|(known, _)| *known == code) {
        for line in content.lines() {
            if !line.trim().is_empty() && !line.starts_with('#') {
                lines.push(parse(code, line));
            }
        }
    }

    if let Some(parent) = lines.iter().find(|line| line.key == "extends") {
        let mut inherited = of(parent.value);
        inherited.retain(|theirs| lines.iter().all(|own| own.key != theirs.key));
        lines.extend(inherited);
    }
    lines
}

fn parse(code: &str, line: &'static str) -> Line {
    let Some((head, value)) = line.split_once(": ") else {
        panic!("a line of the convention {code} has no key: {line:?}");
    };
    let (key, weight) = without_weight(head);
    Line { key, weight, value }
}

/// Takes apart "article*3". The weight is 1 if none is given.
pub(super) fn without_weight(text: &str) -> (&str, usize) {
    match text.split_once('*') {
        Some((name, weight)) => (name, number(weight)),
        None => (text, 1),
    }
}

pub(super) fn number<Number: std::str::FromStr>(text: &str) -> Number {
    let parsed = text.trim().parse().ok();
    parsed.unwrap_or_else(|| panic!("a convention has {text:?} in place of a number"))
}

/// The items of a list: `value` cut at each "; " that is neither escaped nor in brackets.
pub(super) fn items(value: &str) -> Vec<&str> {
    let mut items = Vec::new();
    let mut start = 0;
    let mut depth = 0;
    let mut is_escaped = false;
    for (offset, character) in value.char_indices() {
        match character {
            _ if is_escaped => {}
            '[' | '<' | '{' => depth += 1,
            ']' | '>' | '}' => depth -= 1,
            ';' if depth == 0 && value[offset..].starts_with("; ") => {
                items.push(&value[start..offset]);
                start = offset + "; ".len();
            }
            _ => {}
        }
        is_escaped = character == '\\' && !is_escaped;
    }
    items.push(&value[start..]);
    items
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_list_is_cut_only_at_bare_semicolons() {
        let found = items(r"a; <b; c|d>; e\; f; \[; g;h");
        assert_eq!(found, ["a", "<b; c|d>", r"e\; f", r"\[", "g;h"]);
    }
}

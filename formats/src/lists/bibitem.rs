//! LaTeX's `\bibitem` lists, turned into plain text.

use std::io;
use std::iter::Peekable;
use std::str::Chars;

use parsrec_reference::MAX_REFERENCE_BYTES;
use unicode_normalization::UnicodeNormalization;

use super::{Entries, Entry};
use crate::decode::lines::Line;

const ITEM: &str = "\\bibitem";
const ACCENTS: [(&str, char); 15] = [
    ("`", '\u{300}'),
    ("'", '\u{301}'),
    ("^", '\u{302}'),
    ("~", '\u{303}'),
    ("=", '\u{304}'),
    ("u", '\u{306}'),
    (".", '\u{307}'),
    ("\"", '\u{308}'),
    ("r", '\u{30a}'),
    ("H", '\u{30b}'),
    ("v", '\u{30c}'),
    ("d", '\u{323}'),
    ("c", '\u{327}'),
    ("k", '\u{328}'),
    ("b", '\u{331}'),
];
const SYMBOLS: [(&str, &str); 30] = [
    ("ss", "ß"),
    ("o", "ø"),
    ("O", "Ø"),
    ("l", "ł"),
    ("L", "Ł"),
    ("ae", "æ"),
    ("AE", "Æ"),
    ("oe", "œ"),
    ("OE", "Œ"),
    ("aa", "å"),
    ("AA", "Å"),
    ("i", "i"),
    ("j", "j"),
    ("textendash", "–"),
    ("textemdash", "—"),
    ("ldots", "…"),
    ("dots", "…"),
    ("textquotedblleft", "“"),
    ("textquotedblright", "”"),
    ("textbackslash", "\\"),
    ("newblock", " "),
    ("quad", " "),
    ("bysame", "———"),
    ("etal", "et al."),
    ("doi", " doi:"),
    ("TeX", "TeX"),
    ("LaTeX", "LaTeX"),
    ("alpha", "α"),
    ("beta", "β"),
    ("gamma", "γ"),
];
/// Commands whose first argument is not text.
const WITH_SETTING: [&str; 9] = [
    "bibinfo",
    "bibfield",
    "href",
    "penalty",
    "label",
    "hskip",
    "hspace",
    "selectlanguage",
    "BibitemShut",
];

pub fn is_latex(line: &str) -> bool {
    line.contains(ITEM)
        || line.starts_with("\\begin{thebibliography}")
        || line.starts_with("\\documentclass")
}

pub fn entries(lines: impl Iterator<Item = io::Result<Line>> + Send + 'static) -> Entries {
    let mut open: Option<(String, usize)> = None;
    let finish =
        |open: Option<(String, usize)>| open.map(|(source, line)| Ok(entry(&source, line)));
    let entries = lines
        .map(Some)
        .chain([None])
        .flat_map(move |line| match line {
            None => Vec::from_iter(finish(open.take())),
            Some(Err(error)) => vec![Err(error.into())],
            Some(Ok(line)) => {
                let code = without_comment(&line.text);
                let (code, is_last) = code
                    .split_once("\\end{thebibliography}")
                    .map_or((code, false), |(before, _)| (before, true));
                let mut finished = Vec::new();
                for (index, part) in code.split(ITEM).enumerate() {
                    // "\bibitemStop" is another command.
                    if index > 0 && !part.starts_with(char::is_alphabetic) {
                        finished.extend(finish(open.replace((String::new(), line.number))));
                    }
                    if let Some((source, _)) = open
                        .as_mut()
                        .filter(|(source, _)| source.len() <= MAX_REFERENCE_BYTES)
                    {
                        source.extend([
                            part,
                            if code.len() < line.text.len() {
                                ""
                            } else {
                                " "
                            },
                        ]);
                    }
                }
                finished.extend(finish(open.take_if(|_| is_last)));
                finished
            }
        });
    Box::new(entries)
}

/// A per cent sign starts a comment, unless it is escaped or inside an address.
fn without_comment(line: &str) -> &str {
    let is_comment = |&(at, _): &(usize, &str)| {
        let word = &line[line.floor_char_boundary(at.saturating_sub(500))..at];
        !word.ends_with('\\')
            && !word
                .rsplit([' ', '}'])
                .next()
                .is_some_and(|word| word.contains("://"))
    };
    line.match_indices('%')
        .find(is_comment)
        .map_or(line, |(at, _)| &line[..at])
}

fn entry(source: &str, line: usize) -> Entry {
    if source.len() > MAX_REFERENCE_BYTES {
        return Entry::new(source.to_owned(), line);
    }
    let mut source = source.trim_start().chars().peekable();
    group(&mut source, '[', ']');
    let columns = group(&mut source, '{', '}')
        .map(|key| ("bibitem".to_owned(), key.into()))
        .into_iter()
        .collect();
    Entry {
        columns,
        ..Entry::new(plain(&mut source), line)
    }
}

/// The inside of the bracketed group that comes next, if one does.
fn group(source: &mut Peekable<Chars<'_>>, open: char, close: char) -> Option<String> {
    while source.next_if_eq(&' ').is_some() {}
    source.next_if_eq(&open)?;
    let mut depth = 0_usize;
    let inside = source.by_ref().take_while(|&character| {
        let is_inside = character != close || depth > 0;
        depth =
            (depth + usize::from(character == '{')).saturating_sub(usize::from(character == '}'));
        is_inside
    });
    Some(inside.collect())
}

fn plain(source: &mut Peekable<Chars<'_>>) -> String {
    let (mut text, mut accent) = (String::new(), None);
    while let Some(character) = source.next() {
        let length = text.len();
        match character {
            '{' | '}' | '$' => {}
            '~' => text.push(' '),
            '-' if source.next_if_eq(&'-').is_some() => {
                text.push(if source.next_if_eq(&'-').is_some() {
                    '—'
                } else {
                    '–'
                })
            }
            '`' => text.push(if source.next_if_eq(&'`').is_some() {
                '“'
            } else {
                '‘'
            }),
            '\'' if source.next_if_eq(&'\'').is_some() => text.push('”'),
            '\\' => accent = command(source, &mut text).or(accent),
            _ => text.push(character),
        }
        text.extend(accent.take_if(|_| text.len() > length));
    }
    text.split_whitespace()
        .collect::<Vec<_>>()
        .join(" ")
        .nfc()
        .collect()
}

/// Writes what a command prints, or returns the accent that it puts on the next letter. An unknown command
/// prints nothing, which leaves its argument as text.
fn command(source: &mut Peekable<Chars<'_>>, text: &mut String) -> Option<char> {
    let mut name: String =
        std::iter::from_fn(|| source.next_if(char::is_ascii_alphabetic)).collect();
    if name.is_empty() {
        name.push(source.next()?);
    } else if name.len() <= 2 {
        while source.next_if_eq(&' ').is_some() {}
    }
    match name.as_str() {
        "url" | "path" => text.push_str(&group(source, '{', '}')?.replace('\\', "")),
        "&" | "%" | "_" | "#" | "$" | "{" | "}" => text.push_str(&name),
        " " | "," | ";" | "\\" => text.push(' '),
        _ if WITH_SETTING.contains(&name.as_str()) => {
            if group(source, '{', '}').is_none() {
                while source
                    .next_if(|character| character.is_ascii_alphanumeric() || *character == '.')
                    .is_some()
                {}
                source.next_if_eq(&' ');
            }
        }
        _ => text.push_str(
            SYMBOLS
                .iter()
                .find(|symbol| symbol.0 == name)
                .map_or("", |symbol| symbol.1),
        ),
    }
    ACCENTS
        .iter()
        .find(|accent| accent.0 == name)
        .map(|accent| accent.1)
}

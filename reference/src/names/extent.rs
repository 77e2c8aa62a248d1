//! Moves the edges of a parser's span to those of the list of names.

use std::ops::Range;

use super::et_al::et_al_length;
use super::vocabulary::ascii_hash;
use crate::tokens::{Cues, Mark, Shape, Token, tokens_in};

/// A group in brackets after its members has at most this many words.
const MAX_WORDS_OF_GROUP: usize = 8;

/// Where the list is that a parser found at `bytes`. It ends no later than `free_end`.
pub(crate) fn extent(
    text: &str,
    tokens: &[Token],
    bytes: Range<usize>,
    free_end: usize,
) -> Range<usize> {
    let inside = tokens_in(tokens, &bytes);
    let list = &tokens[inside.clone()];
    let following = &tokens[tokens_in(tokens, &(bytes.end..free_end))];

    let start = start_after_back_links(text, list).unwrap_or(bytes.start);
    let end = end_of_inventors(text, list)
        .or_else(|| end_of_group(text, following).filter(|&end| end <= free_end))
        .or_else(|| end_of_editors(text, following))
        .unwrap_or(bytes.end);
    if start < end { start..end } else { bytes }
}

/// Wikipedia puts "^ a b" before a reference that it cites twice.
fn start_after_back_links(text: &str, list: &[Token]) -> Option<usize> {
    let is_link = |token: &&Token| token.shape == Shape::LowerLetter && token.after.is_bare();
    let links = list.iter().take_while(is_link).count();
    let has_links = links > 1 || (links == 1 && text[..list[0].start()].contains(['^', '↑']));
    list.get(links).filter(|_| has_links).map(Token::start)
}

/// In "Orr K, inventor; Fell Inc., assignee", only the inventor is an author.
fn end_of_inventors(text: &str, list: &[Token]) -> Option<usize> {
    let [last_of_names, _] = list.array_windows().find(|[_, role]| {
        role.is(Cues::WORDING)
            && role.after.has(Mark::Semicolon)
            && const { [ascii_hash("inventor"), ascii_hash("inventors")] }.contains(&role.word)
    })?;
    Some(end_with_dot(text, last_of_names))
}

/// In "Orr, K., Ed., and M. Ito, Ed.", the list goes on to the last name that has the role.
fn end_of_editors(text: &str, following: &[Token]) -> Option<usize> {
    let is_role = |token: &Token| token.is(Cues::EDITOR) && token.before.has(Mark::Comma);
    let first = following.first().filter(|first| is_role(first))?;
    let is_same_role = |token: &Token| token.word == first.word && is_role(token);

    let last_role = following.iter().rposition(is_same_role)?;
    let names = following.get(1..last_role)?;
    let last_of_names = names
        .last()
        .filter(|_| !names.iter().any(Token::is_number))?;
    Some(end_with_dot(text, last_of_names))
}

fn end_with_dot(text: &str, token: &Token) -> usize {
    token.end() + usize::from(text[token.end()..].starts_with('.'))
}

/// The end of the "et al. (Moat Collaboration)" that follows a list.
fn end_of_group(text: &str, following: &[Token]) -> Option<usize> {
    let group = &following[et_al_length(text, following)..];
    if !group
        .first()?
        .before
        .has_any([Mark::OpenRound, Mark::OpenSquare])
    {
        return None;
    }
    let closes = |token: &&Token| token.after.has_any([Mark::CloseRound, Mark::CloseSquare]);
    let last = group.iter().take(MAX_WORDS_OF_GROUP).find(closes)?;
    let written = text[last.bytes()].to_lowercase();
    if !written.starts_with("collab") && written != "consortium" {
        return None;
    }
    let bracket = text[last.end()..].find([')', ']'])?;
    Some(last.end() + bracket + 1)
}

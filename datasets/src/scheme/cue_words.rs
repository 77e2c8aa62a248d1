//! Words that announce a field ("In", "eds.", "vol.", "pp.") belong to no field.

use std::ops::Range;

use parsrec_reference::Field::{
    self, Accessed, Arxiv, Doi, Edition, Issue, Locator, Pages, Url, Volume,
};
use parsrec_reference::labels::LabelSet;
use parsrec_reference::tokens::{Cues, Token, tokens_in};

use super::draft::Draft;
use super::name_roles;

/// The words that announce an article number.
pub(super) const ARTICLE_WORDS: [&str; 6] = ["article", "art", "id", "no", "nr", "number"];

impl Draft {
    /// Labels pages that may be the work's own, or those that a footnote points at.
    pub fn paint_pages_or_locator(&mut self, bytes: &Range<usize>) {
        let run = tokens_in(&self.tokens, bytes);
        if !run.is_empty() {
            self.paint_tokens(run.clone(), LabelSet::of(&[Pages, Locator]));
            strip(self, Pages, run);
        }
    }
}

/// Takes the cue words off both ends of a run of `field`. At least one token stays.
pub(super) fn strip(draft: &mut Draft, field: Field, run: Range<usize>) {
    let leading = count_leading_cues(draft, field, run.clone());
    let trailing = count_trailing_cues(draft, field, run.clone()).min(run.len() - leading - 1);

    draft.paint_tokens(run.start..run.start + leading, LabelSet::NO_FIELD);
    draft.paint_tokens(run.end - trailing..run.end, LabelSet::NO_FIELD);
}

fn count_leading_cues(draft: &Draft, field: Field, run: Range<usize>) -> usize {
    let tokens = &draft.tokens[run];
    let all_but_last = &tokens[..tokens.len() - 1];
    if field.is_names() {
        return name_roles::count_opening_words(all_but_last, field);
    }

    let is_link_field = matches!(field, Doi | Url | Arxiv);
    if is_link_field && let Some(link) = tokens.iter().position(Token::is_link) {
        return link;
    }

    all_but_last
        .iter()
        .take_while(|token| is_leading_cue(&draft.text, field, token))
        .count()
}

fn count_trailing_cues(draft: &Draft, field: Field, run: Range<usize>) -> usize {
    if field.is_names() {
        return name_roles::count_closing_words(draft, run);
    }
    let all_but_first = &draft.tokens[run.start + 1..run.end];
    all_but_first
        .iter()
        .rev()
        .take_while(|token| is_trailing_cue(&draft.text, field, token))
        .count()
}

fn is_leading_cue(text: &str, field: Field, token: &Token) -> bool {
    match field {
        Volume | Issue => token.is(Cues::VOLUME | Cues::ISSUE) && !is_number_prefix(text, token),
        Pages | Locator => {
            let word = text[token.bytes()].to_lowercase();
            let announces_article = field == Pages && ARTICLE_WORDS.contains(&word.as_str());
            let is_cue = token.is(Cues::PAGE) || word == "at" || announces_article;
            is_cue && !is_number_prefix(text, token)
        }
        Edition => token.is(Cues::EDITION) || matches!(&text[token.bytes()], "第" | "제"),
        Doi | Url | Arxiv => {
            token.is(Cues::DOI | Cues::ARXIV | Cues::ONLINE | Cues::ACCESSED | Cues::FUNCTION_WORD)
        }
        Accessed => !is_part_of_date(token),
        _ => false,
    }
}

fn is_trailing_cue(text: &str, field: Field, token: &Token) -> bool {
    match field {
        Volume | Issue => token.length > 1 && token.is(Cues::VOLUME),
        Pages => token.is(Cues::PAGE) || matches!(&text[token.bytes()], "f" | "ff" | "sq" | "sqq"),
        Edition => token.is(Cues::EDITION),
        Accessed => !is_part_of_date(token),
        _ => false,
    }
}

/// Whether a token is a letter that belongs to the number after it. "S12" is a page; "S. 12" and
/// "p12" are a cue and a page.
fn is_number_prefix(text: &str, token: &Token) -> bool {
    let is_attached_letter = token.length <= 1 && token.after.is_empty();
    let is_lower_case_cue =
        token.is_lower_case() && !token.is(Cues::FUNCTION_WORD) && &text[token.bytes()] != "s";
    is_attached_letter && !is_lower_case_cue
}

/// Whether a token is a number or a month.
pub(super) fn is_part_of_date(token: &Token) -> bool {
    token.is_number() || token.is(Cues::MONTH)
}

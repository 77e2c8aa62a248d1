//! Labels the output of a CSL style. The renderer says that a stretch is some variable, but not
//! which, so each stretch is matched with the record.

use std::ops::Range;

use hayagriva::ElemMeta;
use hayagriva::citationberg::taxonomy::NameVariable;
use parsrec_formats::records::Record;
use parsrec_formats::records::align::Alignment;
use parsrec_reference::Field;
use parsrec_reference::labels::{Example, LabelSet, Span};
use parsrec_reference::tokens::{Cues, Mark, Token, tokens_in};

use super::output::Output;
use crate::scheme::Draft;

/// A reference with fewer spans is too bare to learn from.
const MIN_SPANS: usize = 3;
/// What the words that a style adds may be, such as "Internet" or "Technical report".
const STYLE_WORDING: LabelSet = LabelSet::of(&[Field::Medium, Field::Genre]);

/// A value of the record, found in the output.
struct FoundValue {
    field: Field,
    tokens: Range<usize>,
}

/// `None` unless every variable in the output is traced to exactly one field.
pub(super) fn trace(output: &Output<'_>, record: &Record, year_accessed: u32) -> Option<Example> {
    let mut draft = Draft::new(output.text.trim_end());
    let alignment = Alignment::new(&output.text);
    let year_accessed = year_accessed.to_string();

    for element in &output.elements {
        let tokens = tokens_in(&alignment.tokens, &element.bytes);
        match element.meta {
            ElemMeta::Date => {
                let written = &output.text[element.bytes.clone()];
                let field = if written.contains(&year_accessed) {
                    Field::Accessed
                } else {
                    Field::Date
                };
                draft.paint_tokens(without_date_wording(&alignment, tokens), field);
            }
            ElemMeta::CitationNumber | ElemMeta::CitationLabel => {
                draft.paint(&element.bytes, Field::CitationNumber);
            }
            ElemMeta::Text | ElemMeta::Number if !tokens.is_empty() => {
                let value = longest_value_in(&alignment, &tokens, record)?;
                draft.paint_tokens(value.tokens, value.field);
            }
            _ => {}
        }
    }
    for list in name_lists(output) {
        draft.paint(&list.bytes, list.labels);
    }

    let example = draft.finish(LabelSet::NO_FIELD | STYLE_WORDING);
    (example.spans.len() >= MIN_SPANS).then_some(example)
}

/// Each list of names, from its first name to its last.
fn name_lists(output: &Output<'_>) -> Vec<Span> {
    let mut lists: Vec<Span> = Vec::new();
    for element in &output.elements {
        let ElemMeta::Name(variable, position) = element.meta else {
            continue;
        };
        let field = match variable {
            NameVariable::Author => Field::Author,
            NameVariable::Translator => Field::Translator,
            _ => Field::Editor,
        };
        match lists.last_mut() {
            Some(list) if *position > 0 => list.bytes.end = element.bytes.end,
            _ => lists.push(Span::new(field, element.bytes.clone())),
        }
    }
    lists
}

/// The value of `record` that a style has rendered, with any affixes, in the tokens `within`.
/// `None` if no value is there, or two fields have the same one.
fn longest_value_in(
    alignment: &Alignment,
    within: &Range<usize>,
    record: &Record,
) -> Option<FoundValue> {
    let mut found = Vec::new();
    for &field in Field::ALL {
        if let Some(value) = record.get(field)
            && let Some(tokens) = find_value(alignment, within, field, value)
        {
            found.push(FoundValue { field, tokens });
        }
    }

    found.sort_by_key(|value| value.tokens.len());
    let longest = found.pop()?;
    let is_tied = found
        .last()
        .is_some_and(|next| next.tokens.len() == longest.tokens.len());
    (!is_tied).then_some(longest)
}

fn find_value(
    alignment: &Alignment,
    within: &Range<usize>,
    field: Field,
    value: &str,
) -> Option<Range<usize>> {
    if matches!(field, Field::Doi | Field::Url)
        && let Some(link) = alignment.find_link(value)
        && within.contains(&link)
    {
        return Some(within.clone());
    }
    if field == Field::Pages {
        return find_pages(alignment, within, value);
    }
    find_words(alignment, within, value)
}

/// Styles shorten the last page or leave it out, so only the first is looked for.
fn find_pages(alignment: &Alignment, within: &Range<usize>, pages: &str) -> Option<Range<usize>> {
    let first_page = pages.split('-').next()?;
    let mut tokens = find_words(alignment, within, first_page)?;
    if tokens.end < within.end && alignment.tokens[tokens.end].before.has(Mark::Dash) {
        tokens.end = within.end;
    }
    Some(tokens)
}

fn find_words(alignment: &Alignment, within: &Range<usize>, words: &str) -> Option<Range<usize>> {
    alignment
        .find(words)
        .find(|tokens| within.start <= tokens.start && tokens.end <= within.end)
}

/// The tokens of a rendered date, without the words that a style puts before it.
fn without_date_wording(alignment: &Alignment, date: Range<usize>) -> Range<usize> {
    let wording_length = alignment.tokens[date.clone()]
        .iter()
        .take_while(|token| is_date_wording(token))
        .count();
    date.start + wording_length..date.end
}

fn is_date_wording(token: &Token) -> bool {
    let wording = Cues::ACCESSED | Cues::FUNCTION_WORD | Cues::ONLINE | Cues::IN;
    token.is(wording) && !token.is(Cues::MONTH)
}

//! Turns the chosen spans into values.

use super::edges::adjust_span;
use super::{doi, implied, responsibility};
use crate::field::Field;
use crate::names::{self, OrderLean};
use crate::parser::Input;
use crate::value::{Choice, Value};

/// The values of `choices`, in the order of the text. A span that holds no value is dropped.
pub(crate) fn read_values(input: &Input<'_>, mut choices: Vec<Choice>) -> Vec<Value> {
    let raw = input.text();
    choices.sort_unstable_by_key(|choice| choice.bytes.start);
    doi::place(input, &mut choices);
    read_bare_issue_as_page(raw, &mut choices);
    let statement = responsibility::take_statement(input, &mut choices);

    let mut values: Vec<Value> = Vec::with_capacity(choices.len());
    let mut choices = choices.into_iter().peekable();
    while let Some(mut choice) = choices.next() {
        let previous_end = values.last().map_or(0, |value| value.span().end);
        let next_start = choices.peek().map_or(raw.len(), |next| next.bytes.start);
        choice.bytes = adjust_span(choice.field, raw, choice.bytes, previous_end..next_start);
        if let Some(value) = read_value(input, choice, next_start) {
            values.push(value);
        }
    }
    if let Some(statement) = statement {
        responsibility::complete_authors(input, statement, &mut values);
    }
    implied::complete(input, &mut values);
    values
}

/// The value of `choice`. No other field starts before `free_end`.
fn read_value(input: &Input<'_>, choice: Choice, free_end: usize) -> Option<Value> {
    if choice.field.is_names() {
        return read_names(input, choice, free_end);
    }
    let text = choice
        .field
        .normalize(&input.text()[choice.bytes.clone()])?;
    Some(Value::new(choice, text, Vec::new()))
}

fn read_names(input: &Input<'_>, mut choice: Choice, free_end: usize) -> Option<Value> {
    let raw = input.text();
    let tokens = input.tokens();
    choice.bytes = names::extent(raw, tokens, choice.bytes, free_end);
    let text = choice.field.normalize(&raw[choice.bytes.clone()])?;
    let split = names::split_tokens(raw, tokens, choice.bytes.clone(), OrderLean::default());
    if split.names.is_empty() {
        return None;
    }

    let mut value = Value::new(choice, text, split.names);
    value.name_signs = split.signs;
    value.has_et_al = names::is_cut(raw, tokens, &value.span(), free_end);
    Some(value)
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::names::Name;
    use crate::reference::Reference;

    /// The reference whose spans stand between bars, with these `fields` in order.
    fn assemble(marked: &str, fields: &[Field]) -> Reference {
        let mut choices = Vec::new();
        let mut start = 0;
        for (index, piece) in marked.split('|').enumerate() {
            if index % 2 == 1 {
                choices.push(Choice {
                    field: fields[index / 2],
                    bytes: start..start + piece.len(),
                    parser: "test".into(),
                    confidence: 0.9,
                });
            }
            start += piece.len();
        }
        Reference::assemble(&Input::new(&marked.replace('|', "")).unwrap(), choices)
    }

    fn authors(reference: &Reference) -> String {
        let mut names: Vec<&str> = reference.authors().iter().map(Name::sort_name).collect();
        if reference.get(Field::Author).is_some_and(Value::has_et_al) {
            names.push("et al.");
        }
        names.join(", ")
    }

    #[test]
    fn the_text_around_a_list_completes_it() {
        let cases = [
            ("|Orr K|, et al. |Moats|", "Orr, et al."),
            ("|Orr K|. |Others|", "Orr"),
            ("|Orr, K., … Ito, M|. |Moats|", "Orr, Ito, et al."),
            ("|王川等|. |护城河|", "王川, et al."),
            (
                "|K. Orr| et al. (WEIR Collaboration), |Moats|",
                "Orr, WEIR Collaboration, et al.",
            ),
            ("|Orr K, inventor; Fell Inc|., assignee. |Moats|", "Orr"),
            (
                "|Orr, K|., Ed., Ito, M., Ed., and R. Quist, Ed., |Moats|",
                "Orr, Ito, Quist",
            ),
            ("|Orr, K|., Ed., Leeds, |Moats|", "Orr"),
            ("^ |a b Orr, Karin|. |Moats|", "Orr"),
        ];
        for (marked, want) in cases {
            assert_eq!(
                authors(&assemble(marked, &[Field::Author, Field::Title])),
                want
            );
        }
    }

    #[test]
    fn the_authors_are_those_after_the_slash() {
        use Field::{Author, Editor, Title};
        let cases: [(&str, &[Field]); 4] = [
            (
                "|Тарин, А|. |Рвы| / А. Тарин, Е. Лосева. –",
                &[Author, Title],
            ),
            (
                "Тарин, А. |Рвы| / |А. Тарин, Е. Лосева|. –",
                &[Title, Author],
            ),
            (
                "|Тарин, А|. |Рвы| / |А. Тарин, Е. Лосева|. –",
                &[Author, Title, Editor],
            ),
            (
                "|Тарин, А|. |Рвы / А. Тарин, Е. Лосева|. –",
                &[Author, Title],
            ),
        ];
        for (marked, fields) in cases {
            let reference = assemble(marked, fields);
            assert_eq!(authors(&reference), "Тарин, Лосева", "{marked}");
            assert_eq!(reference.title(), Some("Рвы"));
            assert_eq!(reference.values().len(), 2);
            assert_eq!(reference.unclaimed(), [""; 0]);
        }

        let edited = assemble(
            "|Тарин, А|. |Рвы| / ред. А. Тарин, Е. Лосева",
            &[Author, Title],
        );
        assert_eq!(authors(&edited), "Тарин");
        assert_eq!(edited.unclaimed().len(), 1);
    }
}

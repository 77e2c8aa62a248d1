use std::ops::Range;
use std::sync::Arc;

use crate::plain::Plain;
use crate::{Date, Field, Input, ItemType, Name, ParseError, item_type, names, normalize};

/// The span that was chosen for a field, and who found it.
#[derive(Clone, Debug, PartialEq)]
pub struct Choice {
    pub field: Field,
    pub bytes: Range<usize>,
    pub parser: Arc<str>,
    pub confidence: f32,
}

/// The value of one field.
#[derive(Clone, Debug, PartialEq)]
pub struct Value {
    choice: Choice,
    text: String,
    names: Vec<Name>,
    date: Option<Date>,
}

impl Value {
    /// Which field this is.
    pub fn field(&self) -> Field {
        self.choice.field
    }

    /// The tidied value: "714-723" where the reference has "714–23".
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The bytes of [`Reference::raw`] that the value comes from; none, if a linked record supplied it.
    pub fn span(&self) -> Range<usize> {
        self.choice.bytes.clone()
    }

    /// The name of the parser that gave the value.
    pub fn parser(&self) -> &str {
        &self.choice.parser
    }

    /// The estimated probability that the value is right.
    pub fn confidence(&self) -> f32 {
        self.choice.confidence
    }

    /// The people and organisations of an author, editor or translator field; empty for other fields.
    pub fn names(&self) -> &[Name] {
        &self.names
    }

    /// The calendar date of a date field, unless it has none, like "in press".
    pub fn date(&self) -> Option<Date> {
        self.date
    }
}

/// A parsed reference.
#[derive(Clone, Debug, PartialEq)]
pub struct Reference {
    raw: String,
    values: Vec<Value>,
    item_type: ItemType,
    academic: f32,
    error: Option<ParseError>,
}

impl Reference {
    /// Normalises the chosen spans, which must lie on character boundaries and not overlap.
    #[doc(hidden)]
    pub fn assemble(input: &Input<'_>, mut choices: Vec<Choice>) -> Reference {
        let raw = input.text();
        choices.sort_unstable_by_key(|choice| choice.bytes.start);
        read_bare_issue_as_page(raw, &mut choices);
        let mut values: Vec<Value> = Vec::with_capacity(choices.len());
        let mut choices = choices.into_iter().peekable();
        while let Some(mut choice) = choices.next() {
            let free_from = values.last().map_or(0, |value| value.choice.bytes.end);
            let free_to = choices.peek().map_or(raw.len(), |next| next.bytes.start);
            choice.bytes =
                normalize::adjust_span(choice.field, raw, choice.bytes, free_from..free_to);
            let Some(text) = normalize::value(choice.field, &raw[choice.bytes.clone()]) else {
                continue;
            };
            let names = if choice.field.is_names() {
                names::split_tokens(raw, input.tokens(), choice.bytes.clone())
            } else {
                Vec::new()
            };
            if choice.field.is_names() && names.is_empty() {
                continue;
            }
            let date = choice.field.is_date().then(|| Date::read(&text)).flatten();
            values.push(Value {
                choice,
                text,
                names,
                date,
            });
        }
        let item_type = item_type::infer(input, &values);
        Reference {
            raw: raw.to_owned(),
            values,
            item_type,
            academic: 0.0,
            error: None,
        }
    }

    #[doc(hidden)]
    pub fn with_academic(self, academic: f32) -> Reference {
        Reference { academic, ..self }
    }

    /// Points the spans of a reference that was parsed as plain text back into the text with its markup.
    #[doc(hidden)]
    pub fn with_markup(mut self, plain: &Plain<'_>) -> Reference {
        if plain.has_markup() {
            self.raw = plain.original().to_owned();
            for value in &mut self.values {
                value.choice.bytes = plain.original_range(&value.choice.bytes);
                value
                    .names
                    .iter_mut()
                    .for_each(|name| name.span = plain.original_range(&name.span));
            }
        }
        self
    }

    /// Gives a reference that starts with a dash or "Ders." the authors, or else editors, of `earlier` in its list.
    #[doc(hidden)]
    pub fn repeat_names(&mut self, earlier: &Reference) {
        let (Some(mark), Some(repeated)) = (
            names::ditto(&self.raw),
            earlier.values.iter().find(|value| value.field().is_names()),
        ) else {
            return;
        };
        let names = repeated.names.iter().map(|name| Name {
            span: mark.clone(),
            ..name.clone()
        });
        match self
            .values
            .iter_mut()
            .find(|value| value.field() == repeated.field())
        {
            // "Ders./Orr, K." names more people after the mark.
            Some(own)
                if self
                    .raw
                    .get(mark.end..own.span().start)
                    .is_none_or(|between| {
                        between.len() <= 6 && between.contains(['/', '&', ',', ';', 'd'])
                    }) =>
            {
                own.names.splice(..0, names);
            }
            Some(_) => {}
            None => {
                self.values.retain(|value| {
                    value.span().start >= mark.end || value.span().end <= mark.start
                });
                let at = self
                    .values
                    .partition_point(|value| value.span().start < mark.start);
                self.values.insert(
                    at,
                    Value {
                        names: names.collect(),
                        choice: Choice {
                            bytes: mark.clone(),
                            ..repeated.choice.clone()
                        },
                        ..repeated.clone()
                    },
                );
            }
        }
    }

    /// Adds a value that does not come from the text. Its span is empty.
    #[doc(hidden)]
    pub fn supply(
        &mut self,
        field: Field,
        text: String,
        names: Vec<Name>,
        source: &str,
        confidence: f32,
    ) {
        let choice = Choice {
            field,
            bytes: self.raw.len()..self.raw.len(),
            parser: source.into(),
            confidence,
        };
        let date = (field == Field::Date).then(|| Date::read(&text)).flatten();
        self.values.push(Value {
            choice,
            text,
            names,
            date,
        });
    }

    /// The stretches of text that no field claimed, other than punctuation and words like "In" and "pp.".
    pub fn unclaimed(&self) -> Vec<String> {
        let starts = self
            .values
            .iter()
            .map(|value| value.span().start)
            .chain([self.raw.len()]);
        let ends = [0]
            .into_iter()
            .chain(self.values.iter().map(|value| value.span().end));
        ends.zip(starts)
            .filter_map(|(from, to)| normalize::leftover(&self.raw[from..to]))
            .collect()
    }

    /// Stands in for a reference that could not be parsed.
    #[doc(hidden)]
    pub fn failed(raw: &str, error: ParseError) -> Reference {
        Reference {
            raw: raw.to_owned(),
            values: Vec::new(),
            item_type: ItemType::Document,
            academic: 0.0,
            error: Some(error),
        }
    }

    /// The reference as it was given.
    pub fn raw(&self) -> &str {
        &self.raw
    }

    /// The values in the order of the text. Their spans never overlap.
    pub fn values(&self) -> &[Value] {
        &self.values
    }

    /// The value of `field`, with its span, parser and confidence.
    pub fn get(&self, field: Field) -> Option<&Value> {
        self.values.iter().find(|value| value.field() == field)
    }

    /// The tidied text of `field`.
    pub fn text(&self, field: Field) -> Option<&str> {
        self.get(field).map(Value::text)
    }

    /// The authors, in order.
    pub fn authors(&self) -> &[Name] {
        self.get(Field::Author).map_or(&[], Value::names)
    }

    /// The title of the cited work.
    pub fn title(&self) -> Option<&str> {
        self.text(Field::Title)
    }

    /// The year of publication.
    pub fn year(&self) -> Option<u16> {
        Some(self.get(Field::Date)?.date?.year)
    }

    /// The kind of work, judged from its fields.
    pub fn item_type(&self) -> ItemType {
        self.item_type
    }

    /// The estimated probability that it cites a scholarly work, and not news, a web page, a law or an interview.
    pub fn academic(&self) -> f32 {
        self.academic
    }

    /// Why the reference has no fields, if it could not be parsed at all.
    pub fn error(&self) -> Option<&ParseError> {
        self.error.as_ref()
    }

    /// The lowest confidence among the authors, title, container, date, volume, issue, pages and DOI.
    ///
    /// Text with fewer than three fields is seldom a reference, so it gets a third of that.
    pub fn confidence(&self) -> f32 {
        let main = self
            .values
            .iter()
            .filter(|value| Field::MAIN.contains(&value.field()));
        let lowest = main.map(Value::confidence).reduce(f32::min).unwrap_or(0.0);
        if self.values.len() < 3 {
            lowest / 3.0
        } else {
            lowest
        }
    }
}

/// An article cited without its title can be found only by its page, so that is what a bare number after the volume is.
fn read_bare_issue_as_page(raw: &str, choices: &mut [Choice]) {
    if choices
        .iter()
        .any(|choice| matches!(choice.field, Field::Title | Field::Pages | Field::Doi))
    {
        return;
    }
    let follows_volume = |pair: &[Choice]| {
        (pair[0].field, pair[1].field) == (Field::Volume, Field::Issue)
            && raw[pair[0].bytes.end..pair[1].bytes.start]
                .trim_matches([' ', ','])
                .is_empty()
    };
    if let Some(volume) = choices.windows(2).position(follows_volume) {
        choices[volume + 1].field = Field::Pages;
    }
}

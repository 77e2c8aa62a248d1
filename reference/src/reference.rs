//! A parsed reference.

use crate::assemble;
use crate::field::Field;
use crate::item_type::ItemType;
use crate::names::{self, Name, OrderLean};
use crate::parser::{Input, ParseError};
use crate::plain::Plain;
use crate::value::{Choice, Value};

/// Text with fewer fields than this is seldom a reference.
const MIN_FIELDS: usize = 3;
/// What the confidence of such a text is divided by.
const FEW_FIELDS_DIVISOR: f32 = 3.0;

/// A parsed reference.
#[derive(Clone, Debug, PartialEq)]
pub struct Reference {
    raw: String,
    values: Vec<Value>,
    item_type: ItemType,
    type_confidence: f32,
    /// The probability that every span is right and none is missing, if a meta-model gave one.
    span_confidence: Option<f32>,
    academic: f32,
    error: Option<ParseError>,
}

impl Reference {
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
        Some(self.get(Field::Date)?.date()?.year)
    }

    /// The kind of work, judged from its fields and their words.
    pub fn item_type(&self) -> ItemType {
        self.item_type
    }

    /// The estimated probability that [`item_type`](Reference::item_type) is right.
    pub fn type_confidence(&self) -> f32 {
        self.type_confidence
    }

    /// The estimated probability that it cites a scholarly work, and not news, a web page, a law or
    /// an interview.
    pub fn academic(&self) -> f32 {
        self.academic
    }

    /// Why the reference has no fields, if it could not be parsed at all.
    pub fn error(&self) -> Option<&ParseError> {
        self.error.as_ref()
    }

    /// The stretches of text that no field claimed, other than punctuation and words like "In" and
    /// "pp.".
    pub fn unclaimed(&self) -> Vec<String> {
        assemble::unclaimed(&self.raw, &self.values)
    }

    /// The estimated probability that the whole record is right: every field, with none left in the
    /// unclaimed text, the names and the type.
    ///
    /// Text with fewer than three fields is seldom a reference, so it gets a third of that.
    pub fn confidence(&self) -> f32 {
        let confidence = match self.span_confidence {
            Some(spans) => {
                let names: f32 = self.values.iter().map(Value::names_probability).product();
                spans * names * self.type_confidence
            }
            None => self.lowest_main_confidence(),
        };
        if self.values.len() < MIN_FIELDS {
            confidence / FEW_FIELDS_DIVISOR
        } else {
            confidence
        }
    }

    /// It stands in where no meta-model rates the record, as with a person's corrections.
    fn lowest_main_confidence(&self) -> f32 {
        let main_values = self.values.iter().filter(|value| value.field().is_main());
        let confidences = main_values.map(Value::confidence);
        confidences.reduce(f32::min).unwrap_or(0.0)
    }
}

// How the other crates of parsrec build a reference.
impl Reference {
    /// Normalises the chosen spans, which must lie on character boundaries and not overlap. The
    /// type is left to [`Reference::with_type`].
    #[doc(hidden)]
    pub fn assemble(input: &Input<'_>, choices: Vec<Choice>) -> Reference {
        let values = assemble::read_values(input, choices);
        Reference {
            raw: input.text().to_owned(),
            values,
            item_type: ItemType::Document,
            type_confidence: 0.0,
            span_confidence: None,
            academic: 0.0,
            error: None,
        }
    }

    /// Stands in for a reference that could not be parsed.
    #[doc(hidden)]
    pub fn failed(raw: &str, error: ParseError) -> Reference {
        Reference {
            raw: raw.to_owned(),
            values: Vec::new(),
            item_type: ItemType::Document,
            type_confidence: 0.0,
            span_confidence: None,
            academic: 0.0,
            error: Some(error),
        }
    }

    /// Sets the kind of work, with the probability that it is right.
    #[doc(hidden)]
    pub fn with_type(mut self, item_type: ItemType, type_confidence: f32) -> Reference {
        self.set_type(item_type, type_confidence);
        self
    }

    /// [`Reference::with_type`] in place.
    #[doc(hidden)]
    pub fn set_type(&mut self, item_type: ItemType, type_confidence: f32) {
        self.item_type = item_type;
        self.type_confidence = type_confidence;
    }

    /// Sets the probability that every span is right, and none is missing.
    #[doc(hidden)]
    pub fn with_span_confidence(mut self, confidence: f32) -> Reference {
        self.span_confidence = Some(confidence);
        self
    }

    /// Reads doubtful names again, in the order that the other `references` of their list show.
    /// `inputs` has the input of each.
    #[doc(hidden)]
    pub fn settle_name_order(references: &mut [Reference], inputs: &[&Input<'_>]) {
        let values = references.iter().flat_map(Reference::values);
        let lean = OrderLean::of_bibliography(values.map(|value| value.name_signs.order));
        if lean == OrderLean::default() {
            return;
        }
        for (reference, input) in references.iter_mut().zip(inputs) {
            for value in &mut reference.values {
                if value.name_signs.order.is_turned_by(lean) {
                    let split =
                        names::split_tokens(input.text(), input.tokens(), value.span(), lean);
                    value.names = split.names;
                }
            }
        }
    }

    /// Sets the probability that it cites a scholarly work.
    #[doc(hidden)]
    pub fn with_academic(self, academic: f32) -> Reference {
        Reference { academic, ..self }
    }

    /// Points the spans of a reference that was parsed as plain text back into the text with its
    /// markup.
    #[doc(hidden)]
    pub fn with_markup(mut self, plain: &Plain<'_>) -> Reference {
        if !plain.has_markup() {
            return self;
        }
        self.raw = plain.original().to_owned();
        for value in &mut self.values {
            value.choice.bytes = plain.original_range(&value.choice.bytes);
            for name in &mut value.names {
                name.span = plain.original_range(&name.span);
            }
        }
        self
    }

    /// Gives a reference that starts with a dash or "Ders." the authors, or else the editors, of
    /// `earlier` in its list.
    #[doc(hidden)]
    pub fn repeat_names(&mut self, earlier: &Reference) {
        assemble::repeat_names(&self.raw, &mut self.values, &earlier.values);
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
        let end = self.raw.len();
        let choice = Choice {
            field,
            bytes: end..end,
            parser: source.into(),
            confidence,
        };
        self.values.push(Value::new(choice, text, names));
    }
}

#[cfg(test)]
pub(crate) mod tests {
    use super::*;

    /// The reference `text`, with each field at the first place where its words stand.
    pub(crate) fn assemble(text: &str, fields: &[(Field, &str)]) -> Reference {
        let mut choices = Vec::new();
        for &(field, words) in fields {
            let start = text.find(words).unwrap();
            let bytes = start..start + words.len();
            choices.push(Choice {
                field,
                bytes,
                parser: "test".into(),
                confidence: 0.9,
            });
        }
        Reference::assemble(&Input::new(text).unwrap(), choices)
    }

    fn family_names(reference: &Reference) -> Vec<&str> {
        reference.authors().iter().map(Name::sort_name).collect()
    }

    #[test]
    fn spans_become_values_and_the_rest_is_kept() {
        let fields = [
            (Field::Pages, "14–7"),
            (Field::Author, "Orr, K"),
            (Field::Date, "1999"),
            (Field::Container, "Dig Journal"),
        ];
        let reference = assemble(
            "Orr, K. (1999). In Dig Journal, pp. 14–7. Reprinted.",
            &fields,
        );

        assert_eq!(family_names(&reference), ["Orr"]);
        assert_eq!(reference.year(), Some(1999));
        assert_eq!(reference.text(Field::Pages), Some("14-17"));
        assert_eq!(reference.unclaimed(), ["Reprinted"]);
        assert_eq!(reference.confidence(), 0.9);
    }

    #[test]
    fn a_bare_number_after_the_volume_is_a_page_if_there_is_no_title() {
        let fields = [(Field::Volume, "4"), (Field::Issue, "309")];
        assert_eq!(
            assemble("Dig 4, 309", &fields).text(Field::Pages),
            Some("309")
        );
        assert_eq!(
            assemble("Dig 4 (309)", &fields).text(Field::Issue),
            Some("309")
        );
    }

    #[test]
    fn a_ditto_mark_takes_the_names_of_the_reference_above() {
        let earlier = assemble("Orr, K.: Moats", &[(Field::Author, "Orr, K")]);

        let mut alone = assemble("———. Weirs", &[(Field::Title, "Weirs")]);
        alone.repeat_names(&earlier);
        assert_eq!(family_names(&alone), ["Orr"]);

        let mut with_another = assemble("Ders./Ito, M.: Weirs", &[(Field::Author, "Ito, M")]);
        with_another.repeat_names(&earlier);
        assert_eq!(family_names(&with_another), ["Orr", "Ito"]);
    }
}

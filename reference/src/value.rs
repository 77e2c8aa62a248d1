//! The value of one field of a reference.

use std::ops::Range;
use std::sync::Arc;

use crate::field::Field;
use crate::names::{Name, NameSigns};
use crate::normalize::Date;

/// The span that was chosen for a field, and who found it.
#[derive(Clone, Debug, PartialEq)]
pub struct Choice {
    /// The field that the span holds.
    pub field: Field,
    /// Where the span is in the reference.
    pub bytes: Range<usize>,
    /// The name of the parser that found it.
    pub parser: Arc<str>,
    /// The estimated probability that it is right.
    pub confidence: f32,
}

/// The value of one field.
#[derive(Clone, Debug, PartialEq)]
pub struct Value {
    pub(crate) choice: Choice,
    text: String,
    pub(crate) names: Vec<Name>,
    pub(crate) name_signs: NameSigns,
    pub(crate) has_et_al: bool,
    pub(crate) date: Option<Date>,
}

impl Value {
    /// A value whose `text` is already normalised. That of a date field is read as a date.
    pub(crate) fn new(choice: Choice, text: String, names: Vec<Name>) -> Value {
        let date = if choice.field.is_date() {
            Date::read(&text)
        } else {
            None
        };
        Value {
            choice,
            text,
            names,
            name_signs: NameSigns::default(),
            has_et_al: false,
            date,
        }
    }

    /// Which field this is.
    pub fn field(&self) -> Field {
        self.choice.field
    }

    /// The tidied value: "714-723" where the reference has "714–23".
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The bytes of [`Reference::raw`](crate::Reference::raw) that the value comes from; none, if a
    /// linked record supplied it or another field implies it.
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

    /// The people and organisations of an author, editor or translator field; empty for other
    /// fields.
    pub fn names(&self) -> &[Name] {
        &self.names
    }

    /// The estimated probability that the names are split rightly, if the span is right.
    #[doc(hidden)]
    pub fn names_probability(&self) -> f32 {
        if self.names.is_empty() {
            return 1.0;
        }
        self.name_signs.probability()
    }

    /// Whether "et al." or the like says that the list has more names than it gives.
    pub fn has_et_al(&self) -> bool {
        self.has_et_al
    }

    /// The calendar date of a date field, unless it has none, like "in press".
    pub fn date(&self) -> Option<Date> {
        self.date
    }
}

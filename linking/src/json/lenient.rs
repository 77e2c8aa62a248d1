//! Types for the fields of JSON records, which read a value of the wrong type as an empty one.
//!
//! Real records have `null`, numbers and lists where their schemas promise text, and one odd field
//! must not cost a whole record. A struct of these types with `#[serde(default)]` reads any JSON.

use std::fmt;
use std::marker::PhantomData;
use std::ops::Deref;

use serde::de::value::MapAccessDeserializer;
use serde::de::{DeserializeOwned, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::{Number, Value};

/// A string without outer spaces, a number, or the first of a list of them.
pub type Text = Lenient<String>;
/// A string of a fixed vocabulary, exactly as it is written.
pub type Keyword = Lenient<Verbatim>;
/// Whether the value is `true`.
pub type Flag = Lenient<bool>;
/// The items of a list.
pub type List<Item> = Lenient<Vec<Item>>;
/// The fields of an object.
pub type Object<Struct> = Lenient<Fields<Struct>>;

/// Reads the fields of a struct from a record.
pub fn read<Struct: DeserializeOwned + Default>(record: &Value) -> Struct {
    let Lenient(Fields(fields)) = Object::<Struct>::deserialize(record).unwrap_or_default();
    fields
}

/// For `deserialize_with`: `Some` for any key that is there, even if its value is `null`.
pub fn present<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<Text>, D::Error> {
    Text::deserialize(deserializer).map(Some)
}

/// A value, or its default where the JSON has another type.
#[derive(Default)]
pub struct Lenient<T>(T);

impl<T> Deref for Lenient<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

/// What a [`Keyword`] holds.
#[derive(Default)]
pub struct Verbatim(String);

impl Verbatim {
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

/// What an [`Object`] holds.
#[derive(Default)]
pub struct Fields<Struct>(Struct);

impl<Struct> Deref for Fields<Struct> {
    type Target = Struct;

    fn deref(&self) -> &Struct {
        &self.0
    }
}

/// How a type is made from each type of JSON value. Those that it does not name give its default.
pub trait FromJson: Default {
    fn from_bool(_: bool) -> Self {
        Self::default()
    }

    fn from_number(_: Number) -> Self {
        Self::default()
    }

    fn from_string(_: &str) -> Self {
        Self::default()
    }

    fn from_list<'de, A: SeqAccess<'de>>(list: A) -> Result<Self, A::Error> {
        IgnoredAny.visit_seq(list)?;
        Ok(Self::default())
    }

    fn from_object<'de, A: MapAccess<'de>>(object: A) -> Result<Self, A::Error> {
        IgnoredAny.visit_map(object)?;
        Ok(Self::default())
    }
}

impl FromJson for String {
    fn from_number(number: Number) -> String {
        number.to_string()
    }

    fn from_string(text: &str) -> String {
        text.trim().to_owned()
    }

    fn from_list<'de, A: SeqAccess<'de>>(mut list: A) -> Result<String, A::Error> {
        let first: Text = list.next_element()?.unwrap_or_default();
        IgnoredAny.visit_seq(list)?;
        Ok(first.0)
    }
}

impl FromJson for Verbatim {
    fn from_string(text: &str) -> Verbatim {
        Verbatim(text.to_owned())
    }
}

impl FromJson for bool {
    fn from_bool(value: bool) -> bool {
        value
    }
}

impl<Item: DeserializeOwned> FromJson for Vec<Item> {
    fn from_list<'de, A: SeqAccess<'de>>(mut list: A) -> Result<Vec<Item>, A::Error> {
        let mut items = Vec::new();
        while let Some(item) = list.next_element()? {
            items.push(item);
        }
        Ok(items)
    }
}

impl<Struct: DeserializeOwned + Default> FromJson for Fields<Struct> {
    fn from_object<'de, A: MapAccess<'de>>(object: A) -> Result<Self, A::Error> {
        Struct::deserialize(MapAccessDeserializer::new(object)).map(Fields)
    }
}

impl<'de, T: FromJson> Deserialize<'de> for Lenient<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer
            .deserialize_any(AnyValue(PhantomData))
            .map(Lenient)
    }
}

/// Passes each type of value on to [`FromJson`].
struct AnyValue<T>(PhantomData<T>);

impl<'de, T: FromJson> Visitor<'de> for AnyValue<T> {
    type Value = T;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("any JSON value")
    }

    fn visit_unit<E>(self) -> Result<T, E> {
        Ok(T::default())
    }

    fn visit_bool<E>(self, value: bool) -> Result<T, E> {
        Ok(T::from_bool(value))
    }

    fn visit_i64<E>(self, number: i64) -> Result<T, E> {
        Ok(T::from_number(number.into()))
    }

    fn visit_u64<E>(self, number: u64) -> Result<T, E> {
        Ok(T::from_number(number.into()))
    }

    fn visit_f64<E>(self, number: f64) -> Result<T, E> {
        Ok(Number::from_f64(number)
            .map(T::from_number)
            .unwrap_or_default())
    }

    fn visit_str<E>(self, text: &str) -> Result<T, E> {
        Ok(T::from_string(text))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<T, A::Error> {
        T::from_list(list)
    }

    fn visit_map<A: MapAccess<'de>>(self, object: A) -> Result<T, A::Error> {
        T::from_object(object)
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[derive(Default, Deserialize)]
    #[serde(default)]
    struct Book {
        title: Text,
        volume: Text,
        parts: List<Object<Book>>,
    }

    #[test]
    fn text_is_read_from_a_string_a_number_or_a_list() {
        let cases = [
            (json!(" Deep moats "), "Deep moats"),
            (json!(1999), "1999"),
            (json!([[1999, 4], [2000]]), "1999"),
            (json!({"name": "Orr"}), ""),
            (json!(null), ""),
        ];
        for (value, want) in cases {
            assert_eq!(*Text::deserialize(&value).unwrap(), want, "{value}");
        }
    }

    #[test]
    fn an_odd_field_costs_only_itself() {
        let parts = json!([7, {"title": "Kent", "parts": "none"}]);
        let book: Book = read(&json!({"title": "Deep moats", "volume": true, "parts": parts}));
        assert_eq!(*book.title, "Deep moats");
        assert_eq!(*book.volume, "");
        let titles: Vec<&str> = book.parts.iter().map(|part| part.title.as_str()).collect();
        assert_eq!(titles, ["", "Kent"]);
    }
}

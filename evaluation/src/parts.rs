//! The parts that a whole record has beyond the eight scored fields, and how each is judged.

use parsrec_reference::text::is_east_asian;
use parsrec_reference::{Field, Name, Reference, Value};

use crate::folding::folded;
use crate::pages::last_page;

/// Stands between the items of a list when it is shown.
const LIST_SEPARATOR: &str = "; ";

/// The right value of one part.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Part {
    /// The CSL types, of which any is right.
    Type(Vec<String>),
    /// The family name of every author, or of every editor.
    Names { field: Field, families: Vec<String> },
    /// The last page, which may be shortened: "23" for "714-723".
    LastPage(String),
    /// The whole value of a field.
    Text { field: Field, text: String },
    /// A field that the reference lacks. Only a value that is given for it counts.
    Absent(Field),
}

/// One part of one reference.
#[derive(Clone, Debug)]
pub struct PartScore {
    /// The value that was given; empty if none was.
    pub found: String,
    /// `None` for the type, and if no value was given.
    pub confidence: Option<f32>,
    pub is_right: bool,
}

impl Part {
    /// Its name in gold files and in reports.
    pub fn name(&self) -> &'static str {
        self.field().map_or("type", part_name)
    }

    /// The right value, for showing; empty if the reference lacks the part.
    pub fn right(&self) -> String {
        match self {
            Part::Type(types) => types.join(" or "),
            Part::Names { families, .. } => families.join(LIST_SEPARATOR),
            Part::LastPage(text) | Part::Text { text, .. } => text.clone(),
            Part::Absent(_) => String::new(),
        }
    }

    /// Judges this part of `reference`. It gives `None` for a part that is rightly absent: most
    /// references lack most parts, so counting these would hide the errors.
    pub fn score(&self, reference: &Reference) -> Option<PartScore> {
        let value = self.field().and_then(|field| reference.get(field));
        let found_text = value.map_or("", Value::text);
        let found;
        let is_right;
        match self {
            Part::Type(types) => {
                found = reference.item_type().csl_name().to_owned();
                is_right = types.contains(&found);
            }
            Part::Names { families, .. } => {
                let found_families = family_names(value.map_or(&[], Value::names));
                found = found_families.join(LIST_SEPARATOR);
                is_right = last_words(families) == last_words(&found_families);
            }
            Part::LastPage(page) => {
                found = last_page(found_text).to_owned();
                is_right = found.ends_with(page);
            }
            Part::Text { text, .. } => {
                found = found_text.to_owned();
                is_right = folded(text) == folded(found_text);
            }
            Part::Absent(_) => {
                found = value?.text().to_owned();
                is_right = false;
            }
        }
        Some(PartScore {
            found,
            confidence: value.map(Value::confidence),
            is_right,
        })
    }

    /// The field that holds the part. The type has none.
    fn field(&self) -> Option<Field> {
        match self {
            Part::Type(_) => None,
            Part::LastPage(_) => Some(Field::Pages),
            Part::Names { field, .. } | Part::Text { field, .. } | Part::Absent(field) => {
                Some(*field)
            }
        }
    }
}

/// The name of the part that `field` holds.
pub fn part_name(field: Field) -> &'static str {
    match field {
        Field::Author => "authors",
        Field::Editor => "editors",
        Field::Pages => "last_page",
        Field::Place => "place",
        Field::Url => "url",
        _ => field.name(),
    }
}

/// The family name of each person, and the whole name of each organisation.
pub fn family_names(names: &[Name]) -> Vec<String> {
    let mut families = Vec::with_capacity(names.len());
    for name in names {
        let mut family = name.sort_name().to_owned();
        // Such a name is written in one piece, and sources disagree on where to split it.
        if family.starts_with(is_east_asian) {
            family += name.given.as_deref().unwrap_or_default();
        }
        families.push(family);
    }
    families
}

/// What is compared of each name. Sources disagree on where a family name starts.
pub fn last_words(families: &[String]) -> Vec<String> {
    let mut words = Vec::with_capacity(families.len());
    for family in families {
        let word = family.split_whitespace().next_back().unwrap_or_default();
        words.push(folded(word));
    }
    words
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fixtures::{names, reference, text, types};

    #[test]
    fn each_part_is_judged_by_its_own_rule() {
        let chapter = reference(
            "Orr, K. and van Weiß, M. Moats. In Dig Papers, 714–23. Leeds: Fell Press",
            &[
                (Field::Author, "Orr, K. and van Weiß, M"),
                (Field::Title, "Moats"),
                (Field::Container, "Dig Papers"),
                (Field::Pages, "714–23"),
                (Field::Place, "Leeds"),
                (Field::Publisher, "Fell Press"),
            ],
        );
        let cases = [
            (types(&["book", chapter.item_type().csl_name()]), Some(true)),
            (types(&["thesis"]), Some(false)),
            (names(Field::Author, &["ORR", "Van Weiss"]), Some(true)),
            (names(Field::Author, &["Weiß", "Orr"]), Some(false)),
            (names(Field::Author, &["Orr"]), Some(false)),
            (names(Field::Editor, &["Orr"]), Some(false)),
            (names(Field::Editor, &[]), Some(true)),
            (Part::LastPage("723".into()), Some(true)),
            (Part::LastPage("23".into()), Some(true)),
            (Part::LastPage("714".into()), Some(false)),
            (text(Field::Publisher, "FELL press."), Some(true)),
            (text(Field::Publisher, "Fell"), Some(false)),
            (text(Field::Url, ""), Some(true)),
            (Part::Absent(Field::Url), None),
            (Part::Absent(Field::Place), Some(false)),
        ];
        for (part, want) in cases {
            let is_right = part.score(&chapter).map(|score| score.is_right);
            assert_eq!(is_right, want, "{part:?}");
        }
    }

    #[test]
    fn an_east_asian_name_is_judged_whole() {
        let people = [Name::from_parts("堀", "深"), Name::from_parts("Orr", "K.")];
        assert_eq!(family_names(&people), ["堀深", "Orr"]);
    }
}

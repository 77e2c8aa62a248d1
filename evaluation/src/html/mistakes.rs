//! The page's list of wrong references, which its script filters.

use html_escape::encode_safe as escaped;

use crate::mistakes::{Mistake, WrongField};
use crate::systems::DEFAULT_SYSTEM;

/// More would make the page slow to open.
const MAX_SHOWN: usize = 2000;

/// The mistakes, or an even sample of them, under the controls that filter them by `parts`.
pub fn list(mistakes: &[Mistake], parts: &[&str]) -> String {
    let total = mistakes.len();
    let step = total.div_ceil(MAX_SHOWN).max(1);
    let items: Vec<String> = mistakes.iter().step_by(step).map(item).collect();
    let shown = items.len();
    let items = items.concat();
    let mut options = String::new();
    for part in parts {
        options += &format!("<option>{part}</option>");
    }
    format!(
        "<p>“{DEFAULT_SYSTEM}” has an error in {total} references. \
         <output id=\"shown\">{shown}</output> are shown.</p>\
         <p><label>Part <select id=\"field\"><option value=\"\">any</option>{options}</select>\
         </label> <label>Text <input id=\"search\" type=\"search\"></label></p>\
         <ol id=\"errors\">{items}</ol>"
    )
}

/// One reference, with its wrong fields.
fn item(mistake: &Mistake) -> String {
    let names: Vec<&str> = mistake.fields.iter().map(|field| field.name).collect();
    let definitions: String = mistake.fields.iter().map(definition).collect();
    format!(
        "<li data-fields=\"{}\"><p>{} <small>{}</small></p><dl>{definitions}</dl></li>\n",
        names.join(" "),
        escaped(&mistake.text),
        escaped(&mistake.corpus)
    )
}

/// The right and the found value of a field, as an entry of a definition list.
fn definition(field: &WrongField) -> String {
    let right = value(&field.right);
    let mut found = value(&field.found);
    if let Some(confidence) = field.confidence {
        found += &format!(" <small>({confidence:.2})</small>");
    }
    format!(
        "<dt>{}</dt><dd>right: {right}<br>found: {found}</dd>",
        field.name
    )
}

fn value(text: &str) -> String {
    if text.is_empty() {
        "<i>none</i>".to_owned()
    } else {
        escaped(text).into_owned()
    }
}

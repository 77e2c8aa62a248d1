//! Text, links and names as the value of a BibTeX field.

use parsrec_reference::Name;

/// Text that LaTeX prints as it is.
pub(super) fn escaped(text: &str) -> String {
    // BibTeX counts even escaped braces, so if they do not pair up, each gets an invisible partner.
    let needs_partners = !has_balanced_braces(text);
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '{' if needs_partners => escaped += r"\{\vphantom{\}}",
            '}' if needs_partners => escaped += r"\vphantom{\{}\}",
            '{' | '}' | '%' | '&' | '#' | '_' | '$' => escaped.extend(['\\', character]),
            '\\' => escaped += r"\textbackslash{}",
            '~' => escaped += r"\textasciitilde{}",
            '^' => escaped += r"\textasciicircum{}",
            '<' => escaped += r"\textless{}",
            '>' => escaped += r"\textgreater{}",
            _ if character.is_control() => escaped.push(' '),
            _ => escaped.push(character),
        }
    }
    escaped
}

fn has_balanced_braces(text: &str) -> bool {
    let mut depth = 0_usize;
    for character in text.chars() {
        match character {
            '{' => depth += 1,
            '}' if depth == 0 => return false,
            '}' => depth -= 1,
            _ => {}
        }
    }
    depth == 0
}

/// In braces, which keep BibTeX from changing its case or taking it apart.
pub(super) fn braced(text: &str) -> String {
    format!("{{{text}}}")
}

/// Links are read verbatim, so only what would end the value is changed.
pub(super) fn verbatim(link: &str) -> String {
    link.replace('{', "%7B")
        .replace('}', "%7D")
        .replace('\\', "%5C")
}

/// "van Orr, Jr., Karin and {Fell Society}"
pub(super) fn name_list(names: &[Name]) -> String {
    let names: Vec<String> = names.iter().map(name).collect();
    names.join(" and ")
}

fn name(name: &Name) -> String {
    if let Some(literal) = &name.literal {
        return braced(&escaped(literal));
    }
    let mut text = String::new();
    if let Some(particle) = &name.particle {
        text += &name_part(particle);
        text += " ";
    }
    // Without a comma after it, a family name of several words would be split.
    text += &match name.given {
        Some(_) => name_part(name.sort_name()),
        None => braced(&escaped(name.sort_name())),
    };
    if let Some(suffix) = &name.suffix {
        text += ", ";
        text += &name_part(suffix);
    }
    // A suffix is known by the comma that follows it, even if there is no given name.
    if name.given.is_some() || name.suffix.is_some() {
        text += ", ";
        text += &name_part(name.given.as_deref().unwrap_or_default());
    }
    text
}

/// In braces if it holds what separates names or their parts.
fn name_part(text: &str) -> String {
    let has_and = text.split(' ').any(|word| word.eq_ignore_ascii_case("and"));
    if text.contains(',') || has_and {
        braced(&escaped(text))
    } else {
        escaped(text)
    }
}

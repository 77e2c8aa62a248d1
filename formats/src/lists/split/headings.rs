//! Lines that stand above or around a list and are no reference.

use parsrec_reference::plain::Plain;
use parsrec_reference::text::fold;

/// The usual titles of a reference list, folded, so each is one word.
const TITLES: &str = "\
    references reference referencelist listofreferences referencescited citedreferences \
    bibliography selectbibliography selectedbibliography workscited worksconsulted literature \
    literaturecited citedliterature sources primarysources secondarysources furtherreading \
    citations notes endnotes referencesandnotes notesandreferences publications literatur \
    literaturverzeichnis literaturliste literaturangaben quellen quellenverzeichnis \
    quellenundliteratur primarliteratur sekundarliteratur bibliographie bibliografie \
    referencesbibliographiques ouvragescites bibliografia referencias referenciasbibliograficas \
    obrascitadas literaturacitada riferimentibibliografici referenties literatuur \
    literatuurlijst literatura pismiennictwo kaynakca kaynaklar \
    литература списоклитературы библиография библиографическиисписок списокиспользованныхисточников \
    参考文献 參考文獻 引用文献 文献 참고문헌";
const MAX_HEADING_BYTES: usize = 100;
const MAX_HEADING_SPACES: usize = 10;
/// The longest line that is compared with the usual titles.
const MAX_TITLE_BYTES: usize = 79;
const MIN_UNDERLINE_BYTES: usize = 3;

/// Whether a trimmed line is a heading, an underline, or markup with no words.
pub fn is_heading(line: &str) -> bool {
    if line.is_empty() || line.len() > MAX_HEADING_BYTES {
        return false;
    }
    if is_underline(line) || is_markdown_heading(line) || is_html_heading(line) {
        return true;
    }
    if line.matches(' ').count() > MAX_HEADING_SPACES || line.contains(',') {
        return false;
    }

    let plain = Plain::of(line);
    let words = fold(without_section_number(plain.text()));
    if words.is_empty() {
        return plain.has_markup();
    }
    line.len() <= MAX_TITLE_BYTES && TITLES.split(' ').any(|title| fold(title) == words)
}

fn is_underline(line: &str) -> bool {
    line.len() >= MIN_UNDERLINE_BYTES
        && line
            .chars()
            .all(|character| matches!(character, '=' | '-' | '_' | '*'))
}

fn is_markdown_heading(line: &str) -> bool {
    line.starts_with('#')
        && line.trim_start_matches('#').starts_with(' ')
        && !line.contains([',', '('])
}

fn is_html_heading(line: &str) -> bool {
    matches!(line.as_bytes(), [b'<', b'h' | b'H', b'0'..=b'9', _, ..])
}

/// Without a leading "IV. " or "4.2 ".
fn without_section_number(text: &str) -> &str {
    let text = match text.split_once(". ") {
        Some((number, rest)) if number.chars().all(|digit| "IVX".contains(digit)) => rest,
        _ => text,
    };
    text.trim_start_matches(|character: char| !character.is_alphabetic())
}

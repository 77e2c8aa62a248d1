//! Lines that stand above or around a list and are no reference.

use parsrec_reference::plain::Plain;
use parsrec_reference::text::fold;

/// Folded, so without spaces.
const HEADINGS: &str = "references reference referencelist listofreferences referencescited citedreferences bibliography \
    selectbibliography selectedbibliography workscited worksconsulted literature literaturecited citedliterature sources \
    primarysources secondarysources furtherreading citations notes endnotes referencesandnotes notesandreferences \
    publications literatur literaturverzeichnis literaturliste literaturangaben quellen quellenverzeichnis \
    quellenundliteratur primarliteratur sekundarliteratur bibliographie bibliografie referencesbibliographiques \
    ouvragescites bibliografia referencias referenciasbibliograficas obrascitadas literaturacitada \
    riferimentibibliografici referenties literatuur literatuurlijst literatura pismiennictwo kaynakca kaynaklar \
    литература списоклитературы библиография библиографическиисписок списокиспользованныхисточников \
    参考文献 參考文獻 引用文献 文献 참고문헌";

pub fn is_heading(line: &str) -> bool {
    if line.len() > 100 || line.is_empty() {
        return false;
    }
    let is_underline = line.len() >= 3
        && line
            .chars()
            .all(|character| matches!(character, '=' | '-' | '_' | '*'));
    let is_markdown = line.starts_with('#')
        && line.trim_start_matches('#').starts_with(' ')
        && !line.contains([',', '(']);
    if is_underline || is_markdown {
        return true;
    }
    let is_tagged = line.len() > 3
        && line.as_bytes()[..2].eq_ignore_ascii_case(b"<h")
        && line.as_bytes()[2].is_ascii_digit();
    if is_tagged || line.matches(' ').count() > 10 || line.contains(',') {
        return is_tagged;
    }
    let plain = Plain::of(line);
    let words = plain
        .text()
        .split_once(". ")
        .filter(|(number, _)| number.chars().all(|digit| "IVX".contains(digit)))
        .map_or(plain.text(), |(_, rest)| rest);
    let folded = fold(words.trim_start_matches(|character: char| !character.is_alphabetic()));
    plain.has_markup() && folded.is_empty()
        || !folded.is_empty()
            && line.len() < 80
            && HEADINGS
                .split(' ')
                .any(|heading| heading.len() >= folded.len().min(4) && fold(heading) == folded)
}

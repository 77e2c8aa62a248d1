//! Resolves "ibid.", "op. cit." and their kin to the reference that they repeat.

use std::sync::LazyLock;

use parsrec_reference::text::year_in;
use parsrec_reference::tokens::{Cues, Shape, Token, tokenize};
use regex::Regex;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Found;

/// The work just cited, with nothing after it but a place in it.
static SAME_WORK: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r"^(?:[Ii]bid(?:em)?|[Íí]b[ií]d(?:em)?|IBID|[Ii]b\.|[Ee]bda?|[Ee]benda|[Ii]vi|([IiÍí]d(?:em)?)|[Tt]amże|[Тт]ам же)(?:$|[^A-Za-z])")
        .expect("the pattern is valid")
});
/// A work cited further back, perhaps with the number of its note.
static EARLIER_WORK: LazyLock<Regex> = LazyLock::new(|| {
    let note = r"(?:\((?:wie |oben |s\. |above,? )?|[Ss]upra,? |above,? |[Cc]it\.,? )(?:[Nn]ote|[Aa]nm|F[Nn]|fn|[Nn])\.? ?([0-9]{1,3})";
    Regex::new(&format!(
        r"{note}|(?:[Oo][pb]|[Ll]oc|[Aa]rt)\.? ?[Cc]it|, cit\.|[Aa]\. ?a\. ?O\.|aaO| supra(?-u:\b)|[ (](?:[Ee]bd|[Ii]bid)\."
    ))
    .expect("the pattern is valid")
});

/// How many words at the start of a reference may be its authors' names.
const NAME_WORDS: usize = 6;
/// The most words in a short form such as "Orr, Deep Moats, 12".
const SHORT_TITLE_WORDS: usize = 7;

pub fn is_repeat(text: &str) -> bool {
    is_same_work(text) || EARLIER_WORK.is_match(text)
}

/// "Id., Another Title" repeats only the author.
fn is_same_work(text: &str) -> bool {
    let words = || {
        tokenize(text)
            .iter()
            .skip(1)
            .filter(|token| token.length > 3 && !token.is_number())
            .count()
    };
    SAME_WORK
        .captures(text)
        .is_some_and(|cue| words() < if cue.get(1).is_some() { 2 } else { 6 })
}

/// The words that could name the authors of a full reference.
fn names(text: &str) -> Vec<u64> {
    let opening = text
        .trim_start_matches(|c: char| !c.is_alphabetic())
        .split(['(', ':', '“', '"', '„', '«'])
        .next();
    key_words(opening.unwrap_or_default())
        .into_iter()
        .take(NAME_WORDS)
        .collect()
}

/// The words that could be names or a short title.
fn key_words(text: &str) -> Vec<u64> {
    let tokens = tokenize(text)
        .into_iter()
        .filter(|token| token.length > 1 && !token.is(Cues::SIGNAL | Cues::FUNCTION_WORD));
    tokens
        .filter(|token| !token.is_number() && token.shape != Shape::Lower)
        .map(|token| token.word)
        .collect()
}

/// For each reference, whether it is only a name and a year in a note, as "Orr (1999: 31)", for a work in the list.
pub fn pointers(found: &[&Found]) -> Vec<bool> {
    let is_year = |token: &Token| token.shape == Shape::Year;
    let mut listed = FxHashSet::default();
    for found in found.iter().filter(|found| !found.is_in_note) {
        let (tokens, names) = (tokenize(&found.text), names(&found.text));
        for year in tokens.iter().filter(|token| is_year(token)).take(3) {
            listed.extend(names.iter().take(3).map(|&name| (name, year.number)));
        }
    }
    let points = |text: &str| {
        let tokens = tokenize(text);
        let Some(year) = tokens.iter().position(is_year) else {
            return false;
        };
        // A title would follow the year, or stand between it and the name.
        let has_title = tokens[year..]
            .iter()
            .filter(|token| token.length > 3 && !token.is_number())
            .count()
            > 1;
        let mut names = tokens[..year].iter().rev().take(3);
        !has_title && names.any(|name| listed.contains(&(name.word, tokens[year].number)))
    };
    found
        .iter()
        .map(|found| found.is_in_note && points(&found.text))
        .collect()
}

/// `notes` has the number of the note that each reference is in.
pub fn resolve(found: &mut [Found], notes: &[Option<u32>]) {
    let words: Vec<Vec<u64>> = found.iter().map(|found| key_words(&found.text)).collect();
    let (mut by_name, mut by_note) = (
        FxHashMap::<u64, Vec<usize>>::default(),
        FxHashMap::<u32, Vec<usize>>::default(),
    );
    // A list usually comes last, and is where a note's "op. cit." points if no note before it does.
    let (listed, noted): (Vec<usize>, Vec<usize>) =
        (0..found.len()).partition(|&at| !found[at].is_in_note);
    for at in listed.into_iter().chain(noted) {
        let antecedent = if !found[at].is_in_note {
            None
        } else if is_same_work(&found[at].text) {
            // After a note in which nothing was found, it repeats something unknown.
            let is_adjacent = |above: &usize| {
                notes[*above]
                    .zip(notes[at])
                    .is_none_or(|(above, own)| own <= above + 1)
            };
            at.checked_sub(1)
                .filter(is_adjacent)
                .filter(|&above| found[above].is_in_note || notes[above].is_some())
        } else if let Some(cue) = EARLIER_WORK.find(&found[at].text) {
            let wanted = key_words(&found[at].text[..cue.start()]);
            let number = EARLIER_WORK
                .captures_iter(&found[at].text)
                .find_map(|cue| cue.get(1)?.as_str().parse().ok());
            let shared = |earlier: &usize| {
                wanted
                    .iter()
                    .filter(|word| words[*earlier].contains(word))
                    .count()
            };
            let in_note = number
                .and_then(|number| by_note.get(&number))
                .into_iter()
                .flatten()
                .rev()
                .take(20);
            let by_author = wanted
                .first()
                .and_then(|name| by_name.get(name))
                .into_iter()
                .flatten()
                .rev()
                .take(50);
            let named = in_note
                .filter(|earlier| wanted.is_empty() || shared(earlier) > 0)
                .copied()
                .min_by_key(|at| wanted.len() - shared(at));
            let by_author = by_author.filter(|earlier| 2 * shared(earlier) > wanted.len());
            named
                .or_else(|| {
                    by_author
                        .copied()
                        .min_by_key(|at| wanted.len() - shared(at))
                })
                .or_else(|| {
                    at.checked_sub(1).filter(|&above| {
                        wanted.is_empty() && number.is_none() && found[above].is_in_note
                    })
                })
        } else if words[at].len() <= SHORT_TITLE_WORDS && year_in(&found[at].text).is_none() {
            let by_author = words[at]
                .first()
                .and_then(|name| by_name.get(name))
                .into_iter()
                .flatten()
                .rev()
                .take(50);
            let has_all = |earlier: &usize| {
                words[*earlier].len() > words[at].len()
                    && words[at].iter().all(|word| words[*earlier].contains(word))
            };
            by_author.copied().find(has_all)
        } else {
            None
        };
        let full = antecedent
            .map(|earlier| found[earlier].work().to_owned())
            .filter(|work| !is_repeat(work));
        found[at].repeats = full;
        if found[at].repeats.is_none() && !is_repeat(&found[at].text) {
            names(&found[at].text)
                .into_iter()
                .for_each(|name| by_name.entry(name).or_default().push(at));
            notes[at]
                .iter()
                .for_each(|&number| by_note.entry(number).or_default().push(at));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_and_a_year_only_point_to_the_list() {
        let texts = [
            "Orr, K. (1999). Deep moats. Leeds.",
            "Orr (1999: 31).",
            "Orr (2003).",
            "K. Orr, Deep Moats, Leeds: Fell Press 1999",
        ];
        let found = texts.map(|text| Found {
            text: text.into(),
            page: None,
            is_in_note: text != texts[0],
            repeats: None,
        });
        assert_eq!(pointers(&found.each_ref()), [false, true, false, false]);
    }

    #[test]
    fn short_forms_find_their_work() {
        let (moats, walls, ito) = (
            "K. Orr, Deep Moats (1999)",
            "K. Orr, High Walls (2003)",
            "M. Ito, Gräben, Kiel 1988",
        );
        let cases = [
            (1, moats, None),
            (2, "Ibid., p. 7.", Some(moats)),
            (3, walls, None),
            (3, ito, None),
            (4, "Ebd., S. 12 ff.", Some(ito)),
            (5, "Orr, op. cit., p. 3.", Some(walls)),
            (6, "ibid.", Some(walls)),
            (7, "Orr, Deep Moats, op. cit.", Some(moats)),
            (8, "Orr (n 1) 14.", Some(moats)),
            (9, "Ito, a.a.O., S. 4", Some(ito)),
            (10, "Vane, op. cit.", None),
            (11, ito, None),
            (13, "Ibid.", None),
            (14, "Orr, Moats, 99.", Some(moats)),
            (
                15,
                "Ibid., chapter 3, especially the second table.",
                Some(moats),
            ),
            (
                16,
                "J. Vance, The Supraspinatus (Leeds: Orr Press, 1970)",
                None,
            ),
            (17, "Orr, op. cit.", Some(walls)),
            (18, "Orr, Low Dykes, 4.", None),
            (19, "Orr Brewer, op. cit.", None),
        ];
        let note = |text: &str| Found {
            text: text.into(),
            page: None,
            is_in_note: true,
            repeats: None,
        };
        let mut found = cases.map(|(_, text, _)| note(text));
        resolve(&mut found, &cases.map(|(number, ..)| Some(number)));
        for (found, (_, text, want)) in found.iter().zip(cases) {
            assert_eq!(found.repeats.as_deref(), want, "{text}");
        }
    }
}

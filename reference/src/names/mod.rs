//! Splits a list of names into people and organisations.
//!
//! The list is cut at its separators into chunks. A chunk is a whole name ("K. Orr", "Orr K") or half of one
//! ("Orr" and "Karin"). Each reading of a chunk has a cost, and the cheapest reading of the whole list wins.

mod chunks;
mod given;
mod person;

use std::ops::Range;

use chunks::{Chunk, Kind, Separator, Word};
use person::Habits;

use crate::normalize::tidy;
use crate::text::is_dash;
use crate::tokens::{Token, tokenize, tokens_in};

/// A person or an organisation, in the parts that CSL uses.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Name {
    /// The family name, without its particle.
    pub family: Option<String>,
    /// The given names or initials.
    pub given: Option<String>,
    /// Such as "van der".
    pub particle: Option<String>,
    /// Such as "Jr.".
    pub suffix: Option<String>,
    /// The whole name of an organisation, or a name that is not written in parts.
    pub literal: Option<String>,
    /// The bytes of the reference that the name comes from.
    pub span: Range<usize>,
}

impl Name {
    /// A name from a record. One with no given name is an organisation's.
    #[doc(hidden)]
    pub fn from_parts(family: &str, given: &str) -> Name {
        match given {
            "" => Name {
                literal: Some(family.into()),
                ..Name::default()
            },
            _ => Name {
                family: Some(family.into()),
                given: Some(given.into()),
                ..Name::default()
            },
        }
    }

    /// The name that a bibliography sorts by: the family name, or the whole name of an organisation.
    pub fn sort_name(&self) -> &str {
        self.family
            .as_deref()
            .or(self.literal.as_deref())
            .unwrap_or_default()
    }

    fn literal(text: &str, span: Range<usize>) -> Name {
        Name {
            literal: Some(tidy(&text[span.clone()])),
            span,
            ..Name::default()
        }
    }
}

/// The names in `bytes` of `text`.
pub fn split(text: &str, bytes: Range<usize>) -> Vec<Name> {
    split_tokens(text, &tokenize(&text[..bytes.end]), bytes)
}

/// The same, given the tokens of `text`.
pub(crate) fn split_tokens(text: &str, tokens: &[Token], bytes: Range<usize>) -> Vec<Name> {
    let tokens = &tokens[tokens_in(tokens, &bytes)];
    let chunks = chunks::read(
        &text[..bytes.end],
        &tokens[..tokens.partition_point(|token| token.end() <= bytes.end)],
    );
    if is_one_organisation(&chunks) {
        return vec![Name::literal(text, bytes)];
    }
    let habits = Habits::of(&chunks);
    // cheapest[i] is the cost of the chunks from i on, and how many of them the first name takes.
    let mut cheapest = vec![(0, 0); chunks.len() + 1];
    for (index, chunk) in chunks.iter().enumerate().rev() {
        cheapest[index] = (cost_alone(chunk) + cheapest[index + 1].0, 1);
        if let Some(cost) = chunks
            .get(index + 1)
            .and_then(|given| cost_paired(chunk, given, index == 0))
        {
            cheapest[index] = cheapest[index].min((cost + cheapest[index + 2].0, 2));
        }
    }
    let mut names = Vec::with_capacity(chunks.len());
    let mut index = 0;
    while let Some(chunk) = chunks.get(index) {
        let taken = cheapest[index].1;
        names.push(match taken {
            2 => person::from_halves(text, chunk, &chunks[index + 1]),
            _ if chunk.is_organisation() => Name::literal(text, chunk.bytes()),
            _ => person::from_whole(text, chunk, habits),
        });
        index += taken;
    }
    names
}

/// The dash, rule or word at the start of a reference that stands for the authors of the one above.
pub fn ditto(text: &str) -> Option<Range<usize>> {
    let rest = text.trim_start_matches(|c: char| {
        c.is_ascii_digit() || c.is_whitespace() || matches!(c, '[' | ']' | '(' | ')' | '.' | '•')
    });
    let after_rule =
        rest.trim_start_matches(|c: char| is_dash(c) || matches!(c, '_' | '⸺' | '⸻' | '─'));
    let word = rest
        .split(|c: char| !c.is_alphabetic())
        .next()
        .unwrap_or_default();
    let is_word = [
        "ders", "dies", "idem", "eadem", "id", "ead", "derselbe", "dieselbe",
    ]
    .iter()
    .any(|ditto| word.eq_ignore_ascii_case(ditto));
    let length = if is_word
        && !rest[word.len()..]
            .trim_start()
            .starts_with(char::is_alphabetic)
    {
        word.len()
    } else {
        rest.len() - after_rule.len()
    };
    (length > 0).then(|| text.len() - rest.len()..text.len() - rest.len() + length)
}

/// "Ministry of Food, Farms and Fish" is one name, though it has a comma and an "and".
fn is_one_organisation(chunks: &[Chunk]) -> bool {
    let is_personal = |chunk: &Chunk| {
        !chunk.is_organisation()
            && chunk.words.iter().any(|word| {
                word.is_dotted_initials()
                    || word.is_common_given
                    || word.kind == Kind::Initials && !word.is_bracketed() && chunk.words.len() > 1
            })
    };
    chunks.iter().any(Chunk::is_organisation)
        && chunks.len() <= 6
        && !chunks.iter().any(is_personal)
        && chunks
            .iter()
            .all(|chunk| !matches!(chunk.before, Separator::Semicolon | Separator::Slash))
}

fn cost_alone(chunk: &Chunk) -> u32 {
    let (initials, full) = (chunk.count(Kind::Initials), chunk.count(Kind::Full));
    match (initials, full) {
        _ if chunk.is_organisation() || chunk.count(Kind::Unspaced) > 0 => 0,
        (1, 0) if !chunk.words[0].is_dotted_initials() => 5,
        (0 | 1, 0) => 20,
        (_, 0) if chunk.words.iter().all(Word::is_dotted_initials) => 20,
        (0, 1) => 6,
        (0, _) if chunk.words[0].is_common_given => 1,
        (0, _) => 2,
        _ => 0,
    }
}

/// The cost of reading two chunks as "family, given"; `None` where they cannot be.
fn cost_paired(family: &Chunk, given: &Chunk, is_first: bool) -> Option<u32> {
    let is_initials = given.count(Kind::Full) == 0 && given.count(Kind::Initials) > 0;
    if given.before != Separator::Comma
        || family.words.iter().any(Word::is_dotted_initials)
        || family
            .words
            .iter()
            .chain(&given.words)
            .any(|word| word.kind == Kind::Unspaced)
        || !is_initials && (family.is_organisation() || given.is_organisation())
    {
        return None;
    }
    // Capitals without dots are initials beside a word ("Orr KT"), but a short family name alone ("LEE").
    let has_initials = family.count(Kind::Initials) > 0 && family.words.len() > 1;
    let family_cost = match family.count(Kind::Full) {
        _ if has_initials => 10,
        0 | 1 => 0,
        _ if family.words[0].is_common_given => 3,
        _ => 1,
    };
    let first = &given.words[0];
    let given_cost = match given.count(Kind::Full) {
        0 => 0,
        _ if first.is_dotted_initials() => 5,
        1 => 1,
        _ if first.is_common_given => 2,
        _ => 3,
    };
    // Between semicolons or slashes, a single comma nearly always inverts a name.
    let is_fenced = |separator| matches!(separator, Separator::Semicolon | Separator::Slash);
    let fenced = is_fenced(given.after) && (is_first || is_fenced(family.before))
        || is_fenced(family.before) && given.after == Separator::None;
    Some(if fenced && !has_initials {
        0
    } else {
        family_cost + given_cost
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each name as `particle_family/given+suffix`, or `{literal}`.
    fn parts(list: &str) -> String {
        let describe = |name: Name| {
            let part = |value: Option<String>, before, after| {
                value.map_or(String::new(), |value| format!("{before}{value}{after}"))
            };
            [
                part(name.literal, "{", "}"),
                part(name.particle, "", "_"),
                part(name.family, "", ""),
                part(name.given, "/", ""),
                part(name.suffix, "+", ""),
            ]
            .concat()
        };
        split(list, 0..list.len())
            .into_iter()
            .map(describe)
            .collect::<Vec<_>>()
            .join(" | ")
    }

    #[test]
    fn lists_in_the_usual_styles_are_split() {
        let cases = [
            (
                "Orr, K. T., Vance, J.-P., & Ito, M.",
                "Orr/K. T. | Vance/J.-P. | Ito/M.",
            ),
            (
                "Orr KT, Ng WH, Vance JRM, et al.",
                "Orr/KT | Ng/WH | Vance/JRM",
            ),
            (
                "K. T. Orr, M. Ito and J.Vance",
                "Orr/K. T. | Ito/M. | Vance/J.",
            ),
            (
                "Karin T. Orr, Mei Ito, and Jorund Vance",
                "Orr/Karin T. | Ito/Mei | Vance/Jorund",
            ),
            (
                "Orr, Karin, Mei Ito, and Jorund Vance",
                "Orr/Karin | Ito/Mei | Vance/Jorund",
            ),
            (
                "Orr, Karin, Ito, Mei, and Vance, Jorund P.",
                "Orr/Karin | Ito/Mei | Vance/Jorund P.",
            ),
            ("Orr, Karin/Ito, Mei Lin u.a.", "Orr/Karin | Ito/Mei Lin"),
            (
                "PRADO LIMA, Rui Carlos de; SÁ, Ana",
                "de_PRADO LIMA/Rui Carlos | SÁ/Ana",
            ),
            ("Orr K T and Ito M", "Orr/K T | Ito/M"),
            ("Orr K. Ito M. Vance J.", "Orr/K. | Ito/M. | Vance/J."),
            ("K. Orr M. Ito", "Orr/K. | Ito/M."),
            ("Orr, K. Ito, M.", "Orr/K. | Ito/M."),
            ("LEE, J.; KIM, H. S.", "LEE/J. | KIM/H. S."),
            (
                "Orr ABCE, Ito T-EJP, Vance RA, Pell Ch",
                "Orr/ABCE | Ito/T-EJP | Vance/RA | Pell/Ch",
            ),
            ("LEE JH, KIM S", "LEE/JH | KIM/S"),
            ("Orr, E, Ito, Y", "Orr/E | Ito/Y"),
            ("Тарин А. П., Лосева Е. С.", "Тарин/А. П. | Лосева/Е. С."),
            ("林田花子・森本太郎", "{林田花子} | {森本太郎}"),
        ];
        for (list, want) in cases {
            assert_eq!(parts(list), want);
        }
    }

    #[test]
    fn particles_suffixes_and_compound_names_stay_with_their_person() {
        let cases = [
            (
                "van der Wiel, T., Soto Marin, P.",
                "van der_Wiel/T. | Soto Marin/P.",
            ),
            (
                "T. van der Wiel and Anna de la Mora",
                "van der_Wiel/T. | de la_Mora/Anna",
            ),
            (
                "Van Wiel T, O'Dare K, Soto-Marin P",
                "Van Wiel/T | O'Dare/K | Soto-Marin/P",
            ),
            (
                "Orr Jr. KT, Ito M 3rd, and Vance CL, III",
                "Orr/KT+Jr. | Ito/M+3rd | Vance/CL+III",
            ),
            ("Orr, K., Jr., & Ito, M.", "Orr/K.+Jr. | Ito/M."),
            ("Mora y Soto, J. y Prado, L.", "Mora y Soto/J. | Prado/L."),
            ("Prado Filho, R.", "Prado Filho/R."),
            (
                "VANCE Pierre et DUMAS Anne-Marie",
                "VANCE/Pierre | DUMAS/Anne-Marie",
            ),
            (
                "Vancel Pierre, Dumont Nathalie",
                "Vancel/Pierre | Dumont/Nathalie",
            ),
            ("DUMAS (J.-P.), Vancel (Noé)", "DUMAS/J.-P. | Vancel/Noé"),
            ("Robert J. Orr II and Mei Li.", "Orr/Robert J.+II | Li/Mei"),
            (
                "Karin Orr Peter Vance and Ann St. Clair",
                "Orr/Karin | Vance/Peter | St. Clair/Ann",
            ),
            ("Th. Orr & Yu. A. Ito", "Orr/Th. | Ito/Yu. A."),
        ];
        for (list, want) in cases {
            assert_eq!(parts(list), want);
        }
    }

    #[test]
    fn organisations_are_kept_whole() {
        let cases = [
            (
                "Upland Institute for Soil and Water",
                "{Upland Institute for Soil and Water}",
            ),
            (
                "Ministry of Food, Farms and Fish (MFF)",
                "{Ministry of Food, Farms and Fish (MFF)}",
            ),
            ("OECD", "{OECD}"),
            (
                "Orr K, Ito M; Moat Study Group",
                "Orr/K | Ito/M | {Moat Study Group}",
            ),
            ("Bank, K., & Press, M.", "Bank/K. | Press/M."),
            ("Ders.", ""),
            ("———.", ""),
        ];
        for (list, want) in cases {
            assert_eq!(parts(list), want);
        }
    }
}

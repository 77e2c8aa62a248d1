//! Tests of whole lists of names.

use super::list::split;
use super::name::Name;

/// A name as `particle_family/given+suffix`, or as `{literal}`.
fn describe(name: &Name) -> String {
    let mut description = String::new();
    if let Some(literal) = &name.literal {
        description += &format!("{{{literal}}}");
    }
    if let Some(particle) = &name.particle {
        description += &format!("{particle}_");
    }
    if let Some(family) = &name.family {
        description += family;
    }
    if let Some(given) = &name.given {
        description += &format!("/{given}");
    }
    if let Some(suffix) = &name.suffix {
        description += &format!("+{suffix}");
    }
    description
}

/// The names of `list`, with bars between them.
fn parts(list: &str) -> String {
    let names = split(list, 0..list.len());
    let descriptions: Vec<String> = names.iter().map(describe).collect();
    descriptions.join(" | ")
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

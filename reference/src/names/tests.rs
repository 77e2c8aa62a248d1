//! Tests of whole lists of names.

use super::et_al::is_cut;
use super::list::split;
use super::name::Name;
use crate::tokens::tokenize;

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

/// Reports every list that is split wrongly, and not only the first.
fn check(cases: &[(&str, &str)]) {
    let found = cases.iter().map(|&(list, want)| (parts(list), want));
    let wrong: Vec<_> = found.filter(|(found, want)| found != want).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn lists_in_the_usual_styles_are_split() {
    check(&[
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
        (
            "Orr, K., Ito, M. Vance, J. P. Pell, A.",
            "Orr/K. | Ito/M. | Vance/J. P. | Pell/A.",
        ),
        ("ORR, Karin. VANCE, Peter", "ORR/Karin | VANCE/Peter"),
        ("17. Orr Kt, Ito MJ", "Orr/Kt | Ito/MJ"),
        ("Orr K1, Ito M", "Orr/K1 | Ito/M"),
        ("Edited by K. Orr", "Orr/K."),
        ("hrsg. von K. Orr", "Orr/K."),
        ("LEE, J.; KIM, H. S.", "LEE/J. | KIM/H. S."),
        (
            "Orr ABCE, Ito T-EJP, Vance RA, Pell Ch",
            "Orr/ABCE | Ito/T-EJP | Vance/RA | Pell/Ch",
        ),
        ("LEE JH, KIM S", "LEE/JH | KIM/S"),
        ("Orr, E, Ito, Y", "Orr/E | Ito/Y"),
        ("Тарин А. П., Лосева Е. С.", "Тарин/А. П. | Лосева/Е. С."),
        ("林田花子・森本太郎", "{林田花子} | {森本太郎}"),
    ]);
}

#[test]
fn particles_suffixes_and_compound_names_stay_with_their_person() {
    check(&[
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
        ("Orr K + Ito M + Vance J", "Orr/K | Ito/M | Vance/J"),
        ("Th. Orr & Yu. A. Ito", "Orr/Th. | Ito/Yu. A."),
    ]);
}

#[test]
fn organisations_are_kept_whole() {
    check(&[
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
    ]);
}

#[test]
fn ordinary_words_show_an_organisation() {
    check(&[
        ("CumulusAI", "{CumulusAI}"),
        ("Cumulus AI", "{Cumulus AI}"),
        ("Smith AI", "Smith/AI"),
        ("Harvelt Research", "{Harvelt Research}"),
        ("Harvelt Labs", "{Harvelt Labs}"),
        ("Q Core Team", "{Q Core Team}"),
        ("Wikipedia", "{Wikipedia}"),
        ("Plato", "Plato"),
        (
            "MTB 2011 Moat Injury Collaborators",
            "{MTB 2011 Moat Injury Collaborators}",
        ),
        (
            "CumulusAI, Karin Orr, and Mei Ito",
            "{CumulusAI} | Orr/Karin | Ito/Mei",
        ),
        ("Harvelt, Inc.", "{Harvelt, Inc.}"),
        ("Harvelt & Co.", "{Harvelt & Co.}"),
        ("Orr, K., & Harvelt Software", "Orr/K. | {Harvelt Software}"),
        (
            "Moat Society & Weir Council",
            "{Moat Society} | {Weir Council}",
        ),
        (
            "Ann and Peter Orr Foundation",
            "{Ann and Peter Orr Foundation}",
        ),
        (
            "Orr K, Ito M, for the Moat Study Group",
            "Orr/K | Ito/M | {Moat Study Group}",
        ),
        (
            "K. Orr et al. (WEIR Collaboration)",
            "Orr/K. | {WEIR Collaboration}",
        ),
        (
            "WEIR Collaboration (K. Orr et al.)",
            "{WEIR Collaboration} | Orr/K.",
        ),
        ("Statistisches Landesamt", "{Statistisches Landesamt}"),
        ("Министерство речного флота", "{Министерство речного флота}"),
        ("Badan Pusat Irigasi", "{Badan Pusat Irigasi}"),
        ("وزارة الري", "{وزارة الري}"),
        (
            "Orr, K., & Food and Moat Council",
            "Orr/K. | {Food and Moat Council}",
        ),
        ("Banco Fluvial", "{Banco Fluvial}"),
        ("Emily Field and Mark Church", "Field/Emily | Church/Mark"),
    ]);
}

#[test]
fn a_comma_inverts_a_name_or_parts_two() {
    check(&[
        ("Baker Lindholm, Greta M.", "Baker Lindholm/Greta M."),
        (
            "PRADO NETO, Rui Bento da Silva",
            "PRADO NETO/Rui Bento da Silva",
        ),
        ("Soto Marin, Ana Lucia", "Soto Marin/Ana Lucia"),
        ("Greta Baker, Rui Prado", "Baker/Greta | Prado/Rui"),
        (
            "Wiel, T. van, Orr, Jr., K. T., & Ito, M.",
            "van_Wiel/T. | Orr/K. T.+Jr. | Ito/M.",
        ),
        (
            "Orr, K., Vance, J., … Ito, M.",
            "Orr/K. | Vance/J. | Ito/M.",
        ),
        ("Orr, K., . . . Ito, M.", "Orr/K. | Ito/M."),
        ("orr, a., vance, e.", "orr/a. | vance/e."),
        ("کریمی، نسرین", "کریمی/نسرین"),
        ("کریمی، ن.، رستمی، م.", "کریمی/ن. | رستمی/م."),
    ]);
}

#[test]
fn the_family_name_may_come_first() {
    check(&[
        ("Zhao Wei, Liu Xiaofeng", "Zhao/Wei | Liu/Xiaofeng"),
        ("Wei Zhao, Xiaofeng Liu", "Zhao/Wei | Liu/Xiaofeng"),
        ("LI Xiaofeng, WU Jun", "LI/Xiaofeng | WU/Jun"),
        ("Xiaofeng LI", "LI/Xiaofeng"),
        ("HE K M, LI Y, VANCE J", "HE/K M | LI/Y | VANCE/J"),
        ("Szabó Gábor és Tóth Katalin", "Szabó/Gábor | Tóth/Katalin"),
        ("Тарин Андрей Петрович", "Тарин/Андрей Петрович"),
        ("Андрей Петрович Тарин", "Тарин/Андрей Петрович"),
        ("Nguyen Van Binh", "Nguyen/Van Binh"),
        (
            "VANCE Pierre K., VAN WIEL Anna",
            "VANCE/Pierre K. | VAN WIEL/Anna",
        ),
        ("Kim Min-jung, Park Ji-hoon", "Kim/Min-jung | Park/Ji-hoon"),
    ]);
}

#[test]
fn east_asian_names_lose_the_words_around_them() {
    check(&[
        ("林清和,骆文,闵川等", "{林清和} | {骆文} | {闵川}"),
        ("王川主编", "{王川}"),
        ("王川, 等译", "{王川}"),
        ("[法]皮埃尔·万斯著", "{皮埃尔·万斯}"),
        ("K·T·奥尔", "{K·T·奥尔}"),
        ("王川和李文舟", "{王川} | {李文舟}"),
        ("王川 李文舟", "{王川} | {李文舟}"),
        ("林田 花子，森本 太郎 編", "林田/花子 | 森本/太郎"),
        ("カリン・オア", "{カリン・オア}"),
        ("林田花子ほか", "{林田花子}"),
        ("김하늘·박도윤 외 3인", "{김하늘} | {박도윤}"),
        ("김하늘.박도윤", "{김하늘} | {박도윤}"),
        ("오어 지음", "{오어}"),
        ("オア，K. T.", "オア/K. T."),
    ]);
}

#[test]
fn and_is_read_in_many_languages() {
    for and in "dan és a ja och ve và și και та و 和 및 oraz i y e u.".split(' ') {
        for list in [
            format!("K. Orr {and} M. Ito"),
            format!("Orr, K. {and} Ito, M."),
        ] {
            assert_eq!(parts(&list), "Orr/K. | Ito/M.", "{list}");
        }
    }
    check(&[("سمير حداد ومحمد نجار", "حداد/سمير | نجار/محمد")]);
}

#[test]
fn et_al_is_read_in_many_languages() {
    let phrases = "et al.|ET AL.|dkk.|m.fl.|i in.|[и др.]|等|ほか|외|& others|etc|\
        a kol.|ve ark.|و همکاران";
    for phrase in phrases.split('|') {
        let list = format!("Orr K, Ito M {phrase}");
        assert_eq!(parts(&list), "Orr/K | Ito/M", "{list}");
        let tokens = tokenize(&list);
        for end in ["Orr K, Ito M".len(), list.len()] {
            assert!(is_cut(&list, &tokens, &(0..end), list.len()), "{list}");
        }
    }
    for list in [
        "Orr ET, Al Amin K",
        "K. Orr et al-Amin",
        "Orr UA",
        "王等",
        "Orr, K. T.",
    ] {
        assert!(
            !is_cut(list, &tokenize(list), &(0..list.len()), list.len()),
            "{list}"
        );
    }
}

#[test]
fn no_text_makes_the_splitter_panic() {
    let pieces = [
        "Orr",
        "K",
        "LI",
        "van",
        "Jr",
        "et al",
        "and",
        "for the",
        "Inc",
        "AI",
        "Group",
        "王川",
        "等",
        "和",
        "著",
        "و",
        "ومحمد",
        "オア",
        "·",
        "・",
        " ",
        " ",
        ", ",
        ".",
        "-",
        "(",
        ")",
        "…",
        "3",
        "/",
    ];
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..20_000 {
        let list: String = (0..random.usize(..10))
            .map(|_| pieces[random.usize(..pieces.len())])
            .collect();
        for name in split(&list, 0..list.len()) {
            assert!(!list[name.span].is_empty(), "{list}");
        }
    }
}

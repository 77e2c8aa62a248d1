use std::io::{self, Write};

use parsrec_reference::ParseError;

use super::entry::{EXCERPT_BYTES, MAX_LINE_BYTES};
use super::*;

const LIST: [&str; 4] = [
    "Orr, K., Möller, T., & Ito, M. (1999). Deep moats and the villages that dug them, from the coast to the uplands. Journal of Earthworks, 4(2), 31–49.",
    "Pell, A. (2004). Weirs of the northern rivers: A survey of what remains. Leeds: Fell Press.",
    "Quist, R. T., & Vance, J. (2011). Dating ditches by their snails. In M. Ito (Ed.), Field methods for wet ground (pp. 112–130). York: Ouse Books.",
    "Rask, B. (2016). Who keeps the dykes? Drainage boards after the war. Rural History Notes, 22(1), 5–28.",
];

fn try_read(
    name: &str,
    bytes: impl Into<Vec<u8>>,
    options: &Options,
) -> Result<Vec<Entry>, ReadError> {
    read(io::Cursor::new(bytes.into()), name, options)?.collect()
}

fn texts(name: &str, bytes: impl Into<Vec<u8>>) -> Vec<String> {
    try_read(name, bytes, &Options::default())
        .unwrap()
        .into_iter()
        .map(|entry| entry.text)
        .collect()
}

fn wrapped(text: &str, width: usize, indent: &str) -> String {
    let mut lines = vec![String::new()];
    for word in text.split(' ') {
        match lines.last_mut().unwrap() {
            line if line.is_empty() => *line += word,
            line if line.chars().count() + word.chars().count() < width => {
                *line += &format!(" {word}")
            }
            _ => lines.push(format!("{indent}{word}")),
        }
    }
    lines.join("\n")
}

#[test]
fn encodings_line_ends_and_compression_make_no_difference() {
    let text = LIST.join("\n");
    let utf16 = |text: &str| {
        text.encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect::<Vec<u8>>()
    };
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    gzip.write_all(text.as_bytes()).unwrap();
    let files = [
        format!("\u{feff}{}\r\n\r\n", LIST.join("\r\n")).into_bytes(),
        LIST.join("\u{2028}").into_bytes(),
        encoding_rs::WINDOWS_1252
            .encode(&LIST.join("\r"))
            .0
            .into_owned(),
        utf16(&format!("\u{feff}{text}")),
        utf16(&text),
        gzip.finish().unwrap(),
    ];
    files
        .into_iter()
        .for_each(|file| assert_eq!(texts("list", file), LIST));
}

#[test]
fn a_legacy_encoding_is_guessed_unless_it_is_given() {
    let russian =
        "Тарин А. П. Промерзание рвов и канав // Вестник земляных работ. 2012. № 3. С. 41.";
    let bytes = encoding_rs::WINDOWS_1251.encode(russian).0.into_owned();
    assert_eq!(texts("list", bytes), [russian]);
    let options = Options {
        encoding: Some(encoding_rs::MACINTOSH),
        ..Options::default()
    };
    assert_eq!(
        try_read("list", b"M\x9aller 1999".to_vec(), &options).unwrap()[0].text,
        "Möller 1999"
    );
}

#[test]
fn every_layout_gives_the_same_references() {
    for label in [
        |_| String::new(),
        |number| format!("[{number}] "),
        |number| format!("{number}. "),
        |_| "• ".to_owned(),
    ] as [fn(usize) -> String; 4]
    {
        let list: Vec<String> = LIST
            .iter()
            .zip(1..)
            .map(|(text, number)| label(number) + text)
            .collect();
        let each = |width, indent| {
            list.iter()
                .map(|text| wrapped(text, width, indent))
                .collect::<Vec<_>>()
        };
        let layouts = [
            format!("REFERENCES\n\n{}", list.join("\n")),
            format!("## Works cited\n{}", each(60, "    ").join("\n")),
            each(72, "").join("\n\n"),
            each(60, "").join("\n"),
            each(80, "").join("\n"),
            list.join(" "),
        ];
        layouts
            .into_iter()
            .for_each(|text| assert_eq!(texts("list", text.clone()), list, "{text}"));
    }
}

#[test]
fn short_whole_lines_are_not_joined() {
    let list = [
        "K. Orr and M. Ito, Dig. Res. B 4, 309 (1999).",
        "A. Pell, Weir Lett. 12, 88 (2004).",
        "R. Quist and J. Vance, J. Ditch. 7, 112 (2011).",
    ];
    assert_eq!(texts("list", list.join("\n")), list);
}

#[test]
fn a_stray_line_in_a_clean_list_stays_a_line() {
    for (stray, at) in [
        "This is not a reference.",
        "hello world",
        "See the appendix for more",
    ]
    .into_iter()
    .flat_map(|stray| (0..=4).map(move |at| (stray, at)))
    {
        let mut list = LIST.to_vec();
        list.insert(at, stray);
        assert_eq!(texts("list", list.join("\n")), list);
    }
}

#[test]
fn a_wrapped_list_longer_than_a_window_loses_nothing() {
    let text = LIST
        .map(|text| wrapped(text, 60, "  ") + "\n")
        .concat()
        .repeat(400);
    assert_eq!(texts("list", text), LIST.repeat(400));
}

#[test]
fn tables_give_their_references_and_keep_the_other_columns() {
    let rows = |separator: &str| {
        LIST.iter()
            .zip(1..)
            .map(|(text, number)| format!("{number}{separator}\"{text}\"\n"))
            .collect::<String>()
    };
    let json: String = LIST
        .iter()
        .zip(1..)
        .map(|(text, number)| format!("{{\"id\": \"{number}\", \"Cited\": \"{text}\"}}\n"))
        .collect();
    let files = [
        ("a.csv", format!("id,cited\n{}", rows(",")), None),
        (
            "a.CSV",
            format!("Export of March\n\nid;Cited\n;\n{}", rows(";")),
            Some("cited"),
        ),
        (
            "a.csv",
            format!("sep=|\nid|cited\n{}", rows("|")),
            Some("2"),
        ),
        (
            "-",
            format!("id\tcited\n{}", rows("\t").replace('"', "")),
            Some("cited"),
        ),
        ("a.jsonl", json, Some("cited")),
    ];
    for (name, content, column) in files {
        let entries = try_read(
            name,
            content.clone(),
            &Options {
                column: column.map(str::to_owned),
                ..Options::default()
            },
        )
        .unwrap();
        assert_eq!(
            entries
                .iter()
                .map(|entry| entry.text.as_str())
                .collect::<Vec<_>>(),
            LIST,
            "{content}"
        );
        assert_eq!(entries[1].columns, [("id".to_owned(), "2".into())]);
    }
    for content in [
        LIST.join("\n"),
        format!("Reference\n{}", LIST.join("\n")),
        LIST.map(|text| format!("\"{text}\"")).join("\n"),
    ] {
        assert_eq!(texts("one-column.csv", content), LIST);
    }
}

#[test]
fn bibitems_become_plain_text() {
    let latex = r#"\begin{thebibliography}{9} % two works
        \bibitem[Orr({1999})]{orr} K.~Orr and T.~M{\"o}ller.
        \newblock {\em Deep Moats \& Fran\c{c}ois}, 31--49, 1999.
        \bibitem{pell} \bibinfo{author}{A. Pell}, ``Weirs,'' \url{https://example.org/~a%20b}.
        \end{thebibliography} Text after the list."#;
    assert_eq!(
        texts("paper.bbl", latex),
        [
            "K. Orr and T. Möller. Deep Moats & François, 31–49, 1999.",
            "A. Pell, “Weirs,” https://example.org/~a%20b."
        ]
    );
}

#[test]
fn a_ditto_mark_has_an_antecedent_only_in_a_list() {
    let antecedents = |content: String| {
        try_read("list", content, &Options::default())
            .unwrap()
            .into_iter()
            .map(|entry| entry.antecedent.is_some())
            .collect::<Vec<_>>()
    };
    let ditto = "———. 2001. Shallow moats. Leeds: Fell Press.";
    assert_eq!(
        antecedents([ditto, LIST[1], ditto, "Ders. (2002): Gräben. Kiel: Deich."].join("\n")),
        [false, false, true, true]
    );
    assert_eq!(
        antecedents(
            [LIST[1], ditto]
                .map(|text| format!("{{\"text\": \"{text}\"}}\n"))
                .concat()
        ),
        [false, false]
    );
}

#[test]
fn a_bad_line_costs_only_itself() {
    let long = "x".repeat(3 * MAX_LINE_BYTES);
    let found = try_read(
        "a",
        format!("{{\"text\": \"a\"}}\r\n{{\"title\": 1}}\r\n{long}\r\n{{\"text\": \"b\"}}"),
        &Options::default(),
    )
    .unwrap();
    assert_eq!(
        found
            .iter()
            .map(|entry| (entry.line, entry.problem.is_some()))
            .collect::<Vec<_>>(),
        [(1, false), (2, true), (3, true), (4, false)]
    );
    assert_eq!(found[2].text.len(), EXCERPT_BYTES);
}

#[test]
fn an_endless_line_is_answered_before_it_is_skipped() {
    let first = read(io::repeat(b'x'), "endless", &Options::default())
        .unwrap()
        .next()
        .unwrap()
        .unwrap();
    assert_eq!(first.problem, Some(ParseError::TooLong));
}

#[test]
fn files_that_are_not_references_are_named() {
    let two_columns = format!("old,new\n\"{}\",\"{}\"", LIST[0], LIST[1]);
    let cases: [(&str, &[u8], &str); 6] = [
        (
            "a",
            b"% mine\n@Article{orr,\n title = {Moats}}",
            "BibTeX already",
        ),
        ("a", b"%PDF-1.7 and so on", "a PDF"),
        (
            "a",
            b"\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\0\0\x03\0",
            "binary file",
        ),
        ("a", b"PK\x03\x04 cut short", "not a workbook"),
        (
            "a.csv",
            two_columns.as_bytes(),
            "it could be \"old\", \"new\"",
        ),
        ("a.csv", b"id,text\n1,\"open\n2,b", "line 2 is never closed"),
    ];
    for (name, content, want) in cases {
        let message = try_read(name, content, &Options::default())
            .unwrap_err()
            .to_string();
        assert!(message.contains(want), "{message}");
    }
}

#[test]
fn no_mixture_of_syntax_panics() {
    let pieces = [
        "\n",
        "\n",
        "\r",
        " ",
        "  ",
        ",",
        "\t",
        "\"",
        "{\"text\":",
        "}",
        "\\bibitem",
        "\\c",
        "{",
        "[1] ",
        "2. ",
        "• ",
        "é",
        "漢。",
        "%",
        "<h",
        "# ",
        "-",
        LIST[0],
        LIST[1],
    ];
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..3000 {
        let text: String = (0..random.usize(..25))
            .map(|_| pieces[random.usize(..pieces.len())])
            .collect();
        let entries = try_read(
            ["a", "a.csv"][random.usize(..2)],
            text.clone(),
            &Options::default(),
        )
        .unwrap_or_default();
        assert!(
            entries.windows(2).all(|pair| pair[0].line <= pair[1].line),
            "{text:?}"
        );
    }
}

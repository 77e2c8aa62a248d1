//! Whole files, read as `read_list` reads them.

use std::io::{self, Cursor, Write};

use flate2::Compression;
use flate2::write::GzEncoder;
use parsrec_reference::ParseError;

use super::entry::{EXCERPT_BYTES, Entry, MAX_LINE_BYTES};
use super::options::ListOptions;
use super::read::read_list;
use crate::decode::error::ReadError;

const LIST: [&str; 4] = [
    "Orr, K., Möller, T., & Ito, M. (1999). Deep moats and the villages that dug them, from the \
     coast to the uplands. Journal of Earthworks, 4(2), 31–49.",
    "Pell, A. (2004). Weirs of the northern rivers: A survey of what remains. Leeds: Fell Press.",
    "Quist, R. T., & Vance, J. (2011). Dating ditches by their snails. In M. Ito (Ed.), Field \
     methods for wet ground (pp. 112–130). York: Ouse Books.",
    "Rask, B. (2016). Who keeps the dykes? Drainage boards after the war. Rural History Notes, \
     22(1), 5–28.",
];

fn read_with(
    name: &str,
    content: impl AsRef<[u8]>,
    options: &ListOptions,
) -> Result<Vec<Entry>, ReadError> {
    read_list(Cursor::new(content.as_ref().to_vec()), name, options)?.collect()
}

fn read(name: &str, content: impl AsRef<[u8]>) -> Result<Vec<Entry>, ReadError> {
    read_with(name, content, &ListOptions::default())
}

fn texts(name: &str, content: impl AsRef<[u8]>) -> Vec<String> {
    let entries = read(name, content).unwrap();
    entries.into_iter().map(|entry| entry.text).collect()
}

/// `text` in lines of up to `width` characters, with `indent` before all but the first.
fn wrapped(text: &str, width: usize, indent: &str) -> String {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ') {
        match lines.last_mut() {
            None => lines.push(word.to_owned()),
            Some(line) if line.chars().count() + word.chars().count() < width => {
                line.push(' ');
                line.push_str(word);
            }
            Some(_) => lines.push(format!("{indent}{word}")),
        }
    }
    lines.join("\n")
}

/// Each reference of `LIST` in `template`, in place of `TEXT`, and its number in place of `N`.
fn numbered(template: &str) -> Vec<String> {
    let mut items = Vec::new();
    for (index, text) in LIST.iter().enumerate() {
        let item = template.replace('N', &(index + 1).to_string());
        items.push(item.replace("TEXT", text));
    }
    items
}

fn utf16(text: &str) -> Vec<u8> {
    text.encode_utf16().flat_map(u16::to_le_bytes).collect()
}

fn gzipped(text: &str) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(text.as_bytes()).unwrap();
    encoder.finish().unwrap()
}

fn encoded(text: &str, encoding: &'static encoding_rs::Encoding) -> Vec<u8> {
    let (bytes, ..) = encoding.encode(text);
    bytes.into_owned()
}

#[test]
fn encodings_line_ends_and_compression_make_no_difference() {
    let text = LIST.join("\n");
    let files = [
        format!("\u{feff}{}\r\n\r\n", LIST.join("\r\n")).into_bytes(),
        LIST.join("\u{2028}").into_bytes(),
        encoded(&LIST.join("\r"), encoding_rs::WINDOWS_1252),
        utf16(&format!("\u{feff}{text}")),
        utf16(&text),
        gzipped(&text),
    ];
    for file in files {
        assert_eq!(texts("list", file), LIST);
    }
}

#[test]
fn a_legacy_encoding_is_guessed_unless_it_is_given() {
    let russian =
        "Тарин А. П. Промерзание рвов и канав // Вестник земляных работ. 2012. № 3. С. 41.";
    assert_eq!(
        texts("list", encoded(russian, encoding_rs::WINDOWS_1251)),
        [russian]
    );

    let options = ListOptions {
        encoding: Some("macintosh".parse().unwrap()),
        ..ListOptions::default()
    };
    let entries = read_with("list", b"M\x9aller 1999", &options).unwrap();
    assert_eq!(entries[0].text, "Möller 1999");
}

#[test]
fn every_layout_gives_the_same_references() {
    for template in ["TEXT", "[N] TEXT", "N. TEXT", "• TEXT"] {
        let list = numbered(template);
        let wrap_each = |width, indent| -> Vec<String> {
            list.iter()
                .map(|text| wrapped(text, width, indent))
                .collect()
        };
        let layouts = [
            format!("REFERENCES\n\n{}", list.join("\n")),
            format!("## Works cited\n{}", wrap_each(60, "    ").join("\n")),
            wrap_each(72, "").join("\n\n"),
            wrap_each(60, "").join("\n"),
            wrap_each(80, "").join("\n"),
            list.join(" "),
        ];
        for text in layouts {
            assert_eq!(texts("list", &text), list, "{text}");
        }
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
    for stray in [
        "This is not a reference.",
        "hello world",
        "See the appendix for more",
    ] {
        for index in 0..=LIST.len() {
            let mut list = LIST.to_vec();
            list.insert(index, stray);
            assert_eq!(texts("list", list.join("\n")), list);
        }
    }
}

#[test]
fn a_wrapped_list_longer_than_a_window_loses_nothing() {
    let once = LIST.map(|text| wrapped(text, 60, "  ") + "\n").concat();
    assert_eq!(texts("list", once.repeat(400)), LIST.repeat(400));
}

/// Asserts that a table gives `LIST`, with the numbers of its rows in a column "id".
#[track_caller]
fn assert_table(name: &str, heading: &str, row_template: &str, column: Option<&str>) {
    let content = heading.to_owned() + &numbered(row_template).concat();
    let options = ListOptions {
        column: column.map(str::to_owned),
        ..ListOptions::default()
    };
    let entries = read_with(name, &content, &options).unwrap();

    let texts: Vec<&str> = entries.iter().map(|entry| entry.text.as_str()).collect();
    assert_eq!(texts, LIST, "{content}");
    assert_eq!(entries[1].columns, [("id".to_owned(), "2".into())]);
}

#[test]
fn tables_give_their_references_and_keep_the_other_columns() {
    let with_title = "Export of March\n\nid;Cited\n;\n";
    let json_row = "{\"id\": \"N\", \"Cited\": \"TEXT\"}\n";

    assert_table("a.csv", "id,cited\n", "N,\"TEXT\"\n", None);
    assert_table("a.CSV", with_title, "N;\"TEXT\"\n", Some("cited"));
    assert_table("a.csv", "sep=|\nid|cited\n", "N|\"TEXT\"\n", Some("2"));
    assert_table("-", "id\tcited\n", "N\tTEXT\n", Some("cited"));
    assert_table("a.jsonl", "", json_row, Some("cited"));
}

#[test]
fn a_table_of_one_column_is_not_cut_at_commas() {
    let files = [
        LIST.join("\n"),
        format!("Reference\n{}", LIST.join("\n")),
        numbered("\"TEXT\"").join("\n"),
    ];
    for content in files {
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
    let expected = [
        "K. Orr and T. Möller. Deep Moats & François, 31–49, 1999.",
        "A. Pell, “Weirs,” https://example.org/~a%20b.",
    ];
    assert_eq!(texts("paper.bbl", latex), expected);
}

#[test]
fn a_ditto_mark_has_an_antecedent_only_in_a_list() {
    let have_antecedents = |content: String| -> Vec<bool> {
        let entries = read("list", content).unwrap();
        entries
            .iter()
            .map(|entry| entry.antecedent.is_some())
            .collect()
    };
    let ditto = "———. 2001. Shallow moats. Leeds: Fell Press.";

    let list = [ditto, LIST[1], ditto, "Ders. (2002): Gräben. Kiel: Deich."];
    assert_eq!(
        have_antecedents(list.join("\n")),
        [false, false, true, true]
    );

    let json_lines = [LIST[1], ditto].map(|text| format!("{{\"text\": \"{text}\"}}\n"));
    assert_eq!(have_antecedents(json_lines.concat()), [false, false]);
}

#[test]
fn a_bad_line_costs_only_itself() {
    let too_long = "x".repeat(3 * MAX_LINE_BYTES);
    let lines = [
        r#"{"text": "a"}"#,
        r#"{"title": 1}"#,
        &too_long,
        r#"{"text": "b"}"#,
    ];
    let entries = read("a", lines.join("\r\n")).unwrap();

    let problems: Vec<(usize, bool)> = entries
        .iter()
        .map(|entry| (entry.line, entry.problem.is_some()))
        .collect();
    assert_eq!(problems, [(1, false), (2, true), (3, true), (4, false)]);
    assert_eq!(entries[2].text.len(), EXCERPT_BYTES);
}

#[test]
fn an_endless_line_is_answered_before_it_is_skipped() {
    let mut entries = read_list(io::repeat(b'x'), "endless", &ListOptions::default()).unwrap();
    let first = entries.next().unwrap().unwrap();
    assert_eq!(first.problem, Some(ParseError::TooLong));
}

#[track_caller]
fn assert_refused(name: &str, content: impl AsRef<[u8]>, cause: &str) {
    let message = read(name, content).unwrap_err().to_string();
    assert!(message.contains(cause), "{message}");
}

#[test]
fn files_that_are_not_references_are_named() {
    let program = b"\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\0\0\x03\0";
    let two_columns = format!("old,new\n\"{}\",\"{}\"", LIST[0], LIST[1]);

    assert_refused(
        "a",
        "% mine\n@Article{orr,\n title = {Moats}}",
        "BibTeX already",
    );
    assert_refused("a", "%PDF-1.7 and so on", "a PDF");
    assert_refused("a", program, "binary file");
    assert_refused("a", "PK\x03\x04 cut short", "not a workbook");
    assert_refused("a.csv", two_columns, "it could be \"old\", \"new\"");
    assert_refused("a.csv", "id,text\n1,\"open\n2,b", "line 2 is never closed");
}

#[test]
fn no_mixture_of_syntax_panics() {
    let spacing = ["\n", "\n", "\r", " ", "  "];
    let tables = [",", "\t", "\"", "{\"text\":", "}"];
    let latex = ["\\bibitem", "\\c", "{"];
    let others = ["[1] ", "2. ", "• ", "é", "漢。", "%", "<h", "# ", "-"];
    let pieces = [&spacing[..], &tables, &latex, &others, &LIST[..2]].concat();

    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..3000 {
        let text: String = (0..random.usize(..25))
            .map(|_| pieces[random.usize(..pieces.len())])
            .collect();
        let name = ["a", "a.csv"][random.usize(..2)];
        let entries = read(name, &text).unwrap_or_default();
        assert!(entries.is_sorted_by_key(|entry| entry.line), "{text:?}");
    }
}

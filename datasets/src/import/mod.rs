//! Importers: each reads one corpus format into the labelling scheme.

mod chunked;
mod conll;
mod excite;
mod jats;
pub mod name_lists;
pub mod paired;
mod prose;
mod tei;

use std::path::Path;

use parsrec_reference::MAX_REFERENCE_BYTES;
use parsrec_reference::labels::Example;

use crate::{DatasetError, files_under, read_lines, read_text};

/// A file with more references than this is a collection, not the list of one paper.
const LONGEST_LIST: usize = 400;
/// A collection is cut into documents of this many references, so that it can be split.
const COLLECTION_DOCUMENT: usize = 40;

/// The formats of labelled references.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// Our own JSON Lines.
    Labels,
    /// JSON Lines, each a string with the record that it cites.
    Paired,
    /// TEI `bibl`, as GROBID and the legal footnotes use it.
    Tei,
    /// AnyStyle's `sequence` XML.
    AnyStyle,
    /// ParsCit's inline tags.
    ParsCit,
    /// EXCITE's inline tags.
    Excite,
    /// JATS `mixed-citation`, tagged or beside an `element-citation` as SciELO has it.
    Jats,
    /// Linked Books' CoNLL columns.
    Conll,
    /// AnyStyle's `.ttx` documents. They give lines that are no reference.
    Ttx,
    /// EXCITE's lines with positions. They give lines that are no reference.
    Layout,
}

impl Format {
    /// Tells the format by the content, since file names say little.
    pub fn of(content: &str) -> Option<Format> {
        let first_line = content
            .lines()
            .find(|line| !line.trim().is_empty())
            .unwrap_or_default();
        let holds = |marks: &[&str]| marks.iter().any(|mark| content.contains(mark));
        Some(match () {
            () if first_line.trim_start().starts_with('{') && paired::is_paired(first_line) => {
                Format::Paired
            }
            () if first_line.trim_start().starts_with('{') => Format::Labels,
            () if first_line.starts_with("-DOCSTART-") => Format::Conll,
            () if first_line.get(14..15) == Some("|") => Format::Ttx,
            () if first_line.matches('\t').count() >= 5
                && !first_line.trim_start().starts_with("<?xml") =>
            {
                Format::Layout
            }
            () if holds(&["<mixed-citation"]) => Format::Jats,
            () if holds(&["<sequence>"]) => Format::AnyStyle,
            () if holds(&["<bibl>", "<bibl "]) => Format::Tei,
            () if holds(&["<year>", "<surname>", "<fpage>"]) && !holds(&["<TEI", "<article"]) => {
                Format::Excite
            }
            () if holds(&["<date>"]) && !holds(&["<TEI"]) => Format::ParsCit,
            () => return None,
        })
    }
}

/// Reads a labelled file, or those in a folder. References that name no document get one from their file.
pub fn read(path: &Path) -> Result<Vec<Example>, DatasetError> {
    let mut examples = Vec::new();
    for file in files_under(path)? {
        examples.extend(read_file(&file)?);
    }
    if examples.is_empty() {
        let cause = "no labelled reference was found; expected parsrec's JSON Lines, or TEI, JATS, AnyStyle, ParsCit, EXCITE or CoNLL markup";
        return Err(DatasetError::Unusable {
            path: path.to_owned(),
            cause: cause.into(),
        });
    }
    Ok(examples)
}

fn read_file(path: &Path) -> Result<Vec<Example>, DatasetError> {
    let content = read_text(path)?;
    let mut examples = match Format::of(&content) {
        Some(Format::Labels) => read_lines(path, &content, parsrec_formats::labels::read)?,
        Some(Format::Paired) => paired::read(path, &content)?,
        Some(format) => import(format, &content),
        None => Vec::new(),
    };
    name_documents(path, &mut examples);
    Ok(examples.into_iter().map(Example::without_markup).collect())
}

/// Gives each example that names no document one from its file.
pub fn name_documents(path: &Path, examples: &mut [Example]) {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let is_collection = examples.len() > LONGEST_LIST;
    for (index, example) in examples
        .iter_mut()
        .enumerate()
        .filter(|(_, example)| example.document.is_empty())
    {
        example.document = if is_collection {
            format!("{name}#{}", index / COLLECTION_DOCUMENT)
        } else {
            name.to_string()
        };
    }
}

fn import(format: Format, content: &str) -> Vec<Example> {
    let mut examples = match format {
        Format::Ttx => return prose::from_ttx(content),
        Format::Layout => return prose::from_layout(content),
        Format::Labels | Format::Paired => Vec::new(),
        Format::Tei => tei::read(content),
        Format::AnyStyle => chunked::read_anystyle(content),
        Format::ParsCit => chunked::read_parscit(content),
        Format::Excite => excite::read(content),
        Format::Jats => jats::read(content),
        Format::Conll => conll::read(content),
    };
    // One field alone is a fragment, or a reference that its corpus gave up on.
    let settled = |example: &Example| {
        example
            .spans
            .iter()
            .filter(|span| span.labels.single().is_some())
            .count()
    };
    examples.retain(|example| settled(example) >= 2 && example.text.len() <= MAX_REFERENCE_BYTES);
    examples
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scheme::describe;

    fn imported(content: &str) -> Vec<String> {
        import(Format::of(content).unwrap(), content)
            .iter()
            .map(describe)
            .collect()
    }

    #[test]
    fn every_corpus_format_gives_the_same_labels() {
        let files = [
            r#"<bibl><author>Orr, K., Ito, M. et al.</author> (<date>1999</date>a). <title level="a">Moats</title>. <title level="j">Dig</title>, vol. <biblScope unit="volume">4</biblScope>(<biblScope unit="issue">2</biblScope>), pp. <biblScope unit="page">3-9</biblScope>.</bibl>"#,
            "<sequence><author>Orr, K., Ito, M. et al.</author> <date>(1999a).</date> <title>Moats.</title> <journal>In: Dig,</journal> <volume>vol. 4(2),</volume> <pages>pp. 3-9.</pages></sequence>",
            "<author> Orr, K., Ito, M. et al. </author> <date> (1999a). </date> <title> Moats. </title> <journal> Dig, </journal> <volume> 4, no. 2, </volume> <pages> 3-9. </pages>",
            "<author><surname>Orr</surname>, <given-names>K.</given-names></author>, <author><surname>Ito</surname>, M.</author> u.a. (<year>1999</year>a): <title>Moats</title>. In: <source>Dig</source>, Jg. <volume>4</volume>, H. <issue>2</issue>, S. <fpage>3</fpage>-<lpage>9</lpage>.",
            r#"<mixed-citation publication-type="journal"><string-name><surname>Orr</surname>, <given-names>K.</given-names></string-name>, <string-name><surname>Ito</surname>, <given-names>M.</given-names></string-name> <year>1999a</year>. <article-title>Moats</article-title>. <source>Dig</source> <volume>4</volume>(<issue>2</issue>):<fpage>3</fpage>-<lpage>9</lpage></mixed-citation>"#,
            r#"<ref><mixed-citation>Orr, K., Ito, M. (1999a). Moats. Dig, v. 4, n. 2, p. 3-9.</mixed-citation><element-citation publication-type="journal"><name><surname>Orr</surname><given-names>K</given-names></name><name><surname>Ito</surname><given-names>M</given-names></name><article-title>Moats</article-title><source>Dig</source><year>1999</year><volume>4</volume><issue>2</issue><fpage>3</fpage><lpage>9</lpage></element-citation></ref>"#,
        ];
        for content in files {
            let want = "author[Orr, K., Ito, M] issued[1999a] title[Moats] container-title[Dig] volume[4] issue[2] page[3-9]";
            assert_eq!(imported(content), [want], "{content}");
        }
    }

    #[test]
    fn a_book_is_a_title_alone_and_a_container_beside_a_chapter() {
        let content = r#"<bibl><title level="m">Moats</title>, <date>1999</date></bibl>
            <bibl><title level="a">Weirs</title>. <editor>In K. Orr (eds.)</editor>, <title level="m">Moats</title></bibl>"#;
        assert_eq!(
            imported(content),
            [
                "title[Moats] issued[1999]",
                "title[Weirs] editor[K. Orr] container-title[Moats]"
            ]
        );
    }

    #[test]
    fn remarks_are_sorted_by_their_words_or_left_partial() {
        let content = "<title>Gräben</title>, <other>2. Aufl.</other>, <other>Kiel</other> <year>1999</year>, <other>nur in Teilen erhalten</other>, <other>Zugriff am 3.4.2011</other>";
        let want = "title[Gräben] edition[2. Aufl] publisher-place[Kiel] issued[1999] ?[nur in Teilen erhalten] accessed[3.4.2011]";
        assert_eq!(imported(content), [want]);
    }

    #[test]
    fn an_extent_is_no_page_and_the_day_of_reading_no_date() {
        let content = "<sequence><title>Moats.</title> <pages>212 p.</pages> <date>Accessed 3 May 2020.</date></sequence>";
        assert_eq!(
            imported(content),
            ["title[Moats] note[212 p] accessed[3 May 2020]"]
        );
    }

    #[test]
    fn conll_columns_are_joined_into_text() {
        let rows = [
            "Rossi author b-secondary b-r",
            ", author i-secondary i-r",
            "L title i-secondary i-r",
            "’ title i-secondary i-r",
            "argine title i-secondary i-r",
            ", title i-secondary i-r",
            "1950 year e-secondary e-r",
        ];
        assert_eq!(
            imported(&format!("-DOCSTART- -X- -X- o\n\n{}", rows.join("\n"))),
            ["author[Rossi] title[L’argine] issued[1950]"]
        );
    }

    #[test]
    fn documents_give_their_prose_as_text_without_fields() {
        let ttx = "text          | The moat was drained in the spring and\nref           | Orr, K. 1999. Moats.\n              | Leeds: Fell Press.";
        let layout = "The moat was drained in the spring and\t1\t2\t3\t4\t0\n<ref>Orr, K. 1999. Moats.\t1\t2\t3\t4\t0\nLeeds: Fell Press.</ref>\t1\t2\t3\t4\t0";
        for content in [ttx, layout] {
            let examples = import(Format::of(content).unwrap(), content);
            assert_eq!(
                examples,
                [Example {
                    text: "The moat was drained in the spring and".into(),
                    ..Example::default()
                }]
            );
        }
    }
}

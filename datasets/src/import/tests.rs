//! Tests of the importers, together with the labelling rules.

use std::path::Path;

use parsrec_reference::Field;
use parsrec_reference::labels::Example;

use super::read::import;

// One article, as each corpus would give it.
const TEI: &str = "<bibl><author>Orr, K., Ito, M. et al.</author> (<date>1999</date>a). \
    <title level=\"a\">Moats</title>. <title level=\"j\">Dig</title>, \
    vol. <biblScope unit=\"volume\">4</biblScope>(<biblScope unit=\"issue\">2</biblScope>), \
    pp. <biblScope unit=\"page\">3-9</biblScope>.</bibl>";

const ANYSTYLE: &str = "<sequence><author>Orr, K., Ito, M. et al.</author> <date>(1999a).</date> \
    <title>Moats.</title> <journal>In: Dig,</journal> <volume>vol. 4(2),</volume> \
    <pages>pp. 3-9.</pages></sequence>";

const PARSCIT: &str = "<author> Orr, K., Ito, M. et al. </author> <date> (1999a). </date> \
    <title> Moats. </title> <journal> Dig, </journal> <volume> 4, no. 2, </volume> \
    <pages> 3-9. </pages>";

const EXCITE: &str = "<author><surname>Orr</surname>, <given-names>K.</given-names></author>, \
    <author><surname>Ito</surname>, M.</author> u.a. (<year>1999</year>a): <title>Moats</title>. \
    In: <source>Dig</source>, Jg. <volume>4</volume>, H. <issue>2</issue>, \
    S. <fpage>3</fpage>-<lpage>9</lpage>.";

const JATS: &str = "<mixed-citation publication-type=\"journal\">\
    <string-name><surname>Orr</surname>, <given-names>K.</given-names></string-name>, \
    <string-name><surname>Ito</surname>, <given-names>M.</given-names></string-name> \
    <year>1999a</year>. <article-title>Moats</article-title>. <source>Dig</source> \
    <volume>4</volume>(<issue>2</issue>):<fpage>3</fpage>-<lpage>9</lpage></mixed-citation>";

const SCIELO: &str = "<ref>\
    <mixed-citation>Orr, K., Ito, M. (1999a). Moats. Dig, v. 4, n. 2, p. 3-9.</mixed-citation>\
    <element-citation publication-type=\"journal\">\
    <name><surname>Orr</surname><given-names>K</given-names></name>\
    <name><surname>Ito</surname><given-names>M</given-names></name>\
    <article-title>Moats</article-title><source>Dig</source><year>1999</year>\
    <volume>4</volume><issue>2</issue><fpage>3</fpage><lpage>9</lpage></element-citation></ref>";

fn examples_in(content: &str) -> Vec<Example> {
    import(Path::new("corpus"), content).unwrap()
}

fn imported(content: &str) -> Vec<String> {
    examples_in(content).iter().map(describe).collect()
}

/// Each span as `field[text]`. The labels of a partial span are joined by `|`, or shown as `?` when
/// there are many.
pub(super) fn describe(example: &Example) -> String {
    let mut spans = Vec::new();
    for span in &example.spans {
        let names: Vec<&str> = span.labels.fields().map(Field::name).collect();
        let text = &example.text[span.bytes.clone()];
        if names.len() > 3 {
            spans.push(format!("?[{text}]"));
        } else {
            spans.push(format!("{}[{text}]", names.join("|")));
        }
    }
    spans.join(" ")
}

#[test]
fn every_corpus_format_gives_the_same_labels() {
    let want = "author[Orr, K., Ito, M] issued[1999a] title[Moats] container-title[Dig] \
                volume[4] issue[2] page[3-9]";
    for content in [TEI, ANYSTYLE, PARSCIT, EXCITE, JATS, SCIELO] {
        assert_eq!(imported(content), [want], "{content}");
    }
}

#[test]
fn a_book_is_a_title_alone_and_a_container_beside_a_chapter() {
    let content = "<bibl><title level=\"m\">Moats</title>, <date>1999</date></bibl>\n\
        <bibl><title level=\"a\">Weirs</title>. <editor>In K. Orr (eds.)</editor>, \
        <title level=\"m\">Moats</title></bibl>";
    let want = [
        "title[Moats] issued[1999]",
        "title[Weirs] editor[K. Orr] container-title[Moats]",
    ];
    assert_eq!(imported(content), want);
}

#[test]
fn remarks_are_sorted_by_their_words_or_left_partial() {
    let content = "<title>Gräben</title>, <other>2. Aufl.</other>, <other>Kiel</other> \
        <year>1999</year>, <other>nur in Teilen erhalten</other>, \
        <other>Zugriff am 3.4.2011</other>";
    let want = "title[Gräben] edition[2. Aufl] publisher-place[Kiel] issued[1999] \
                ?[nur in Teilen erhalten] accessed[3.4.2011]";
    assert_eq!(imported(content), [want]);
}

#[test]
fn an_extent_is_no_page_and_the_day_of_reading_no_date() {
    let content = "<sequence><title>Moats.</title> <pages>212 p.</pages> \
        <date>Accessed 3 May 2020.</date></sequence>";
    let want = "title[Moats] note[212 p] accessed[3 May 2020]";
    assert_eq!(imported(content), [want]);
}

#[test]
fn conll_columns_are_joined_into_text() {
    let content = "-DOCSTART- -X- -X- o\n\n\
        Rossi author b-secondary b-r\n\
        , author i-secondary i-r\n\
        L title i-secondary i-r\n\
        ’ title i-secondary i-r\n\
        argine title i-secondary i-r\n\
        , title i-secondary i-r\n\
        1950 year e-secondary e-r";
    let want = "author[Rossi] title[L’argine] issued[1950]";
    assert_eq!(imported(content), [want]);
}

#[test]
fn documents_give_their_prose_as_text_without_fields() {
    let ttx = concat!(
        "text          | The moat was drained in the spring and\n",
        "ref           | Orr, K. 1999. Moats.\n",
        "              | Leeds: Fell Press.",
    );
    let layout = concat!(
        "The moat was drained in the spring and\t1\t2\t3\t4\t0\n",
        "<ref>Orr, K. 1999. Moats.\t1\t2\t3\t4\t0\n",
        "Leeds: Fell Press.</ref>\t1\t2\t3\t4\t0",
    );
    let want = [Example {
        text: "The moat was drained in the spring and".into(),
        ..Example::default()
    }];
    assert_eq!(examples_in(ttx), want);
    assert_eq!(examples_in(layout), want);
}

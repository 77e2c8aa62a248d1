//! Tests of the importers, together with the labelling rules.

use std::path::Path;

use parsrec_reference::labels::{Example, LabelSet};
use parsrec_reference::{Field, ItemType};

use super::read::import;
use crate::scheme::Draft;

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
    let want = "title[Gräben] edition[2] publisher-place[Kiel] issued[1999] \
                ?[nur in Teilen erhalten] accessed[3.4.2011]";
    assert_eq!(imported(content), [want]);
}

#[test]
fn an_extent_is_no_page_and_the_day_of_reading_no_date() {
    let content = "<sequence><title>Moats.</title> <pages>212 p.</pages> \
        <date>Accessed 3 May 2020.</date></sequence>";
    let want = "title[Moats] number-of-pages[212] accessed[3 May 2020]";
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

/// What AnyStyle's `markup` gives after a title.
fn after_title(markup: &str) -> Example {
    let content =
        format!("<sequence><author>Orr.</author> <title>Moats.</title> {markup}</sequence>");
    let mut example = examples_in(&content).remove(0);
    example.spans.drain(..2);
    example
}

#[test]
fn fields_that_a_corpus_lacks_are_found_by_their_words() {
    let cases = [
        ("<volume>3 vols.</volume>", "number-of-volumes[3]"),
        ("<note>xii, 212 pp.</note>", "number-of-pages[xii, 212]"),
        ("<date>(in press).</date>", "status[in press]"),
        ("<date>n.d.</date>", ""),
        ("<note>(in Russian)</note>", "language[Russian]"),
        ("<date>1911/1984</date>", "original-date[1911] issued[1984]"),
        (
            "<date>1984 [1911]</date>",
            "issued[1984] original-date[1911]",
        ),
        ("<date>1999/2000</date>", "issued[1999/2000]"),
        ("<note>ISSN 1234-5679.</note>", "ISSN[1234-5679]"),
        ("<note>PMCID: PMC123456.</note>", "PMCID[PMC123456]"),
        ("<note>[Internet].</note>", "medium[Internet]"),
        ("<note>Version 2.1.</note>", "version[2.1]"),
        ("<edition>2nd ed.</edition>", "edition[2nd]"),
        ("<note>Epub 2019 Mar 3.</note>", "note[Epub 2019 Mar 3]"),
        ("<pages>Article e123.</pages>", "page[e123]"),
        (
            "<genre>Technical Report No. TR-12,</genre>",
            "genre[Technical Report] number[TR-12]",
        ),
        (
            "<collection-title>Working Paper</collection-title> <volume>123</volume>",
            "collection-title|genre[Working Paper] volume|number[123]",
        ),
        (
            "<journal>arXiv preprint arXiv:2004.01234</journal>",
            "arxiv[2004.01234]",
        ),
        (
            "<journal>CoRR,</journal> <volume>abs/2004.01234</volume>",
            "arxiv[2004.01234]",
        ),
        ("<journal>CoRR.</journal>", "container-title[CoRR]"),
    ];
    for (markup, want) in cases {
        assert_eq!(describe(&after_title(markup)), want, "{markup}");
    }
}

#[test]
fn a_meeting_has_its_own_name_place_and_days() {
    let cases = [
        (
            "<booktitle>Proc. Moat Workshop,</booktitle> <location>Ely,</location> \
             <date>3-5 May.</date> <location>Leeds:</location> <publisher>Fell,</publisher> \
             <date>1999.</date>",
            "container-title[Proc. Moat Workshop] event-place[Ely] event-date[3-5 May] \
             publisher-place[Leeds] publisher[Fell] issued[1999]",
        ),
        (
            "<booktitle>Moat Workshop, Ely, UK.</booktitle>",
            "container-title[Moat Workshop] container-title|event-place|event-date[Ely, UK]",
        ),
        (
            "<booktitle>Paper presented at the Moat Days,</booktitle> <location>Ely.</location>",
            "genre[Paper] event-title[Moat Days] event-place[Ely]",
        ),
    ];
    for (markup, want) in cases {
        assert_eq!(describe(&after_title(markup)), want, "{markup}");
    }
}

#[test]
fn a_collaboration_after_et_al_is_among_the_authors() {
    let content = "<bibl><author>K. Orr et al.</author> (MOAT Collaboration), \
        <date>1999</date></bibl>";
    let want = "author[K. Orr et al. (MOAT Collaboration] issued[1999]";
    assert_eq!(imported(content), [want]);
}

#[test]
fn a_type_is_given_only_where_the_fields_leave_no_doubt() {
    let cases = [
        (
            "<journal>Dig</journal> <volume>4</volume>",
            Some(ItemType::JournalArticle),
        ),
        ("<journal>Moat Times</journal>", None),
        (
            "<booktitle>Moat Workshop</booktitle>",
            Some(ItemType::ConferencePaper),
        ),
        (
            "<editor>Ito (ed.),</editor> <booktitle>Weirs</booktitle>",
            Some(ItemType::Chapter),
        ),
        ("<booktitle>Weirs</booktitle>", None),
        ("<genre>PhD thesis</genre>", Some(ItemType::Thesis)),
        ("<publisher>Fell Press</publisher>", Some(ItemType::Book)),
        ("<publisher>Moat Institute</publisher>", None),
    ];
    for (markup, want) in cases {
        assert_eq!(after_title(markup).item_type, want, "{markup}");
    }
}

#[test]
fn exact_labels_are_not_corrected() {
    let mut draft = Draft::new("Report 12, in press");
    draft.paint(&(0..9), Field::Genre);
    draft.paint(&(11..19), Field::Note);
    let example = draft.finish(LabelSet::NO_FIELD);
    assert_eq!(describe(&example), "genre[Report 12] note[in press]");
}

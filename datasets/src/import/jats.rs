//! JATS `mixed-citation`.

use std::sync::LazyLock;

use parsrec_reference::Field::*;
use parsrec_reference::labels::{Example, LabelSet};
use parsrec_reference::text::folded_hash;
use regex::{Captures, Regex};

use crate::import::paired::align;
use crate::scheme::{Draft, minor_labels};
use parsrec_formats::records::jats::{record, role};
use parsrec_formats::records::markup::{Marked, sections};

pub(super) fn read(content: &str) -> Vec<Example> {
    // Each article has one style.
    let mut random =
        fastrand::Rng::with_seed(folded_hash(&content[..content.floor_char_boundary(600)]));
    let style = Separators::choose(&mut random);
    let references: Vec<&str> = sections(content, "ref").collect();
    let references = if references.is_empty() {
        sections(content, "mixed-citation").collect()
    } else {
        references
    };
    let example = |reference| {
        let citation = sections(reference, "mixed-citation").next()?;
        match sections(reference, "element-citation").next() {
            Some(tagged) => Some(align(&Marked::read(citation).text, &record(tagged))),
            None => citation
                .contains("<source")
                .then(|| tagged(&style.restore(citation, sections(reference, "label").next()))),
        }
    };
    references.into_iter().filter_map(example).collect()
}

/// Publishers leave the punctuation between names, and the wording of identifiers, to their stylesheets.
struct Separators {
    in_name: &'static str,
    between_names: &'static str,
    last_name: &'static str,
    before_doi: &'static str,
    before_pmid: Option<&'static str>,
    numbered: bool,
}

fn pattern(source: &str) -> Regex {
    Regex::new(source).expect("the pattern is valid")
}

static IN_NAME: LazyLock<Regex> =
    LazyLock::new(|| pattern(r"</surname>\s*(<given-names[^>]*>([^<]*))"));
static BETWEEN_NAMES: LazyLock<Regex> =
    LazyLock::new(|| pattern(r"</(name|collab)>\s*<(name|collab|etal)\b"));
static ET_AL: LazyLock<Regex> = LazyLock::new(|| pattern(r"<etal\s*/>((?:</[a-z-]+>)*)\.?"));
static UNANNOUNCED_DOI: LazyLock<Regex> =
    LazyLock::new(|| pattern(r#"(?i)(doi(?::|\.org/| )\s*)?(<pub-id pub-id-type="doi">)"#));
static OTHER_ID: LazyLock<Regex> = LazyLock::new(|| {
    pattern(
        r#"<(?:pub|object)-id pub-id-type="(pmid|pmcid|medline|pmc)">([^<]*)</(?:pub|object)-id>"#,
    )
});
static TOUCHING: LazyLock<Regex> = LazyLock::new(|| {
    pattern(
        r"(</[a-z-]+>)(<(?:source|year|month|day|volume|article-title|chapter-title|fpage|publisher|ext-link|comment|suffix|person-group|edition|conf))",
    )
});

impl Separators {
    fn choose(random: &mut fastrand::Rng) -> Separators {
        let mut pick = |options: &[&'static str]| options[random.usize(..options.len())];
        let between_names = pick(&[", ", ", ", ", ", ", ", "; "]);
        Separators {
            in_name: pick(&[" ", ", "]),
            between_names,
            last_name: pick(&[
                between_names,
                between_names,
                between_names,
                ", and ",
                " and ",
                ", &amp; ",
                " &amp; ",
            ]),
            before_doi: pick(&[
                " doi: ",
                " doi: ",
                " doi:",
                " DOI: ",
                " https://doi.org/",
                " http://dx.doi.org/",
                " ",
            ]),
            before_pmid: Some(pick(&[
                "",
                "",
                "",
                "",
                " PMID: ",
                " pmid:",
                " PubMed PMID: ",
            ]))
            .filter(|cue| !cue.is_empty()),
            numbered: random.u8(..3) == 0,
        }
    }

    fn restore(&self, citation: &str, label: Option<&str>) -> String {
        let markup = IN_NAME.replace_all(citation, |found: &Captures<'_>| {
            format!(
                "</surname>{}{}",
                if found[2].contains('.') {
                    self.in_name
                } else {
                    " "
                },
                &found[1]
            )
        });
        let mut left = BETWEEN_NAMES.find_iter(&markup).count();
        let markup = BETWEEN_NAMES.replace_all(&markup, |found: &Captures<'_>| {
            left -= 1;
            let separator = if left == 0 && &found[2] != "etal" {
                self.last_name
            } else {
                self.between_names
            };
            format!("</{}>{separator}<{}", &found[1], &found[2])
        });
        let markup = ET_AL.replace_all(&markup, " et al.$1 ");
        let markup = UNANNOUNCED_DOI.replace_all(&markup, |found: &Captures<'_>| {
            format!(
                "{}{}",
                found.get(1).map_or(self.before_doi, |cue| cue.as_str()),
                &found[2]
            )
        });
        let markup = OTHER_ID.replace_all(&markup, |found: &Captures<'_>| {
            self.before_pmid
                .filter(|_| &found[1] == "pmid")
                .map_or(String::new(), |cue| format!("{cue}{}", &found[2]))
        });
        format!(
            "{} {}",
            label.filter(|_| self.numbered).unwrap_or_default(),
            TOUCHING.replace_all(&markup, "$1 $2")
        )
    }
}

fn tagged(markup: &str) -> Example {
    let marked = Marked::read(markup);
    let mut draft = Draft::new(&marked.text);
    let has_part = ["article-title", "chapter-title", "part-title"]
        .iter()
        .any(|name| marked.has(name));
    let is_journal = marked
        .all("mixed-citation")
        .any(|root| root.attribute("publication-type") == Some("journal"));
    let source = if marked.has("conf-name") || !has_part && (is_journal || marked.has("fpage")) {
        LabelSet::of(&[Title, Container])
    } else {
        if has_part { Container } else { Title }.into()
    };
    let title_start = marked
        .elements
        .iter()
        .find(|element| element.name.ends_with("title"))
        .map_or(usize::MAX, |title| title.bytes.start);
    for element in &marked.elements {
        let bytes = &element.bytes;
        match element.name {
            "label" => draft.paint(bytes, CitationNumber),
            "person-group" => draft.paint(bytes, role(element)),
            "name" | "string-name" | "collab"
                if !marked.all("person-group").any(|group| group.holds(element)) =>
            {
                draft.paint(
                    bytes,
                    if bytes.start < title_start {
                        Author
                    } else {
                        Editor
                    },
                );
            }
            "article-title" | "chapter-title" | "part-title" => draft.paint(bytes, Title),
            "source" => draft.paint(bytes, source),
            "conf-name" => draft.paint(bytes, LabelSet::of(&[Container, Note])),
            "series" => draft.paint(bytes, Series),
            "year" => draft.paint(bytes, Date),
            "volume" => draft.paint(bytes, Volume),
            // One publisher tags article numbers as issues: "14:191".
            "issue" if !marked.has("fpage") && marked.text[..bytes.start].ends_with(':') => {
                draft.paint(bytes, Pages)
            }
            "issue" => draft.paint(bytes, Issue),
            "fpage" | "lpage" | "elocation-id" | "page-range" => draft.paint(bytes, Pages),
            "edition" => draft.paint(bytes, Edition),
            "publisher-name" => draft.paint(bytes, Publisher),
            "publisher-loc" | "conf-loc" => draft.paint(bytes, Place),
            "pub-id" if element.attribute("pub-id-type") == Some("doi") => draft.paint(bytes, Doi),
            _ => {}
        }
    }
    // Article numbers, and sometimes whole titles, are left untagged.
    let untagged = [Pages, Title, Author]
        .into_iter()
        .filter(|&field| !draft.has(field));
    let unlabelled = untagged.fold(minor_labels(), |labels, field| labels | field);
    draft.finish(unlabelled)
}

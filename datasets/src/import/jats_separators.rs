//! Puts back what JATS publishers leave to their stylesheets: the punctuation between names, and
//! the wording of identifiers.

use std::borrow::Cow;
use std::sync::LazyLock;

use fastrand::Rng;
use parsrec_reference::text::folded_hash;
use regex::{Captures, Regex};

/// So much of the start of an article seeds the choice of its style.
const SEED_BYTES: usize = 600;

// The choices of a style. One that is listed twice is drawn twice as often.
const BETWEEN_NAMES: [&str; 5] = [", ", ", ", ", ", ", ", "; "];
const BEFORE_GIVEN_NAMES: [&str; 2] = [" ", ", "];
/// `None` stands for the separator of the other names.
const BEFORE_LAST_NAME: [Option<&str>; 7] = [
    None,
    None,
    None,
    Some(", and "),
    Some(" and "),
    Some(", &amp; "),
    Some(" &amp; "),
];
const BEFORE_DOI: [&str; 7] = [
    " doi: ",
    " doi: ",
    " doi:",
    " DOI: ",
    " https://doi.org/",
    " http://dx.doi.org/",
    " ",
];
/// `None` leaves the PMID out.
const BEFORE_PMID: [Option<&str>; 7] = [
    None,
    None,
    None,
    None,
    Some(" PMID: "),
    Some(" pmid:"),
    Some(" PubMed PMID: "),
];

static GIVEN_NAMES: LazyLock<Regex> =
    LazyLock::new(|| compile(r"</surname>\s*(?<element><given-names[^>]*>(?<given>[^<]*))"));
static ADJACENT_NAMES: LazyLock<Regex> =
    LazyLock::new(|| compile(r"</(?<left>name|collab)>\s*<(?<right>name|collab|etal)\b"));
static ET_AL: LazyLock<Regex> =
    LazyLock::new(|| compile(r"<etal\s*/>(?<end_tags>(?:</[a-z-]+>)*)\.?"));
static DOI: LazyLock<Regex> = LazyLock::new(|| {
    compile(r#"(?i)(?<cue>doi(?::|\.org/| )\s*)?(?<tag><pub-id pub-id-type="doi">)"#)
});
static PUBMED_ID: LazyLock<Regex> = LazyLock::new(|| {
    compile(concat!(
        r#"<(?:pub|object)-id pub-id-type="(?<type>pmid|pmcid|medline|pmc)">"#,
        r"(?<id>[^<]*)</(?:pub|object)-id>",
    ))
});
static TOUCHING_ELEMENTS: LazyLock<Regex> = LazyLock::new(|| {
    compile(concat!(
        r"(?<end_tag></[a-z-]+>)",
        r"(?<start_tag><(?:source|year|month|day|volume|article-title|chapter-title|fpage|",
        r"publisher|ext-link|comment|suffix|person-group|edition|conf))",
    ))
});

fn compile(pattern: &str) -> Regex {
    Regex::new(pattern).expect("the pattern is valid")
}

fn choose<Choice: Copy>(random: &mut Rng, choices: &[Choice]) -> Choice {
    choices[random.usize(..choices.len())]
}

/// The style of one article's references.
pub(super) struct Separators {
    between_names: &'static str,
    before_given_names: &'static str,
    before_last_name: &'static str,
    before_doi: &'static str,
    before_pmid: Option<&'static str>,
    shows_labels: bool,
}

impl Separators {
    /// A style drawn at random, but always the same for the same article.
    pub fn for_article(content: &str) -> Separators {
        let start = &content[..content.floor_char_boundary(SEED_BYTES)];
        let random = &mut Rng::with_seed(folded_hash(start));

        let between_names = choose(random, &BETWEEN_NAMES);
        Separators {
            between_names,
            before_given_names: choose(random, &BEFORE_GIVEN_NAMES),
            before_last_name: choose(random, &BEFORE_LAST_NAME).unwrap_or(between_names),
            before_doi: choose(random, &BEFORE_DOI),
            before_pmid: choose(random, &BEFORE_PMID),
            shows_labels: random.u8(..3) == 0,
        }
    }

    /// The markup of a citation as the reader sees it. `label` is its number in the list.
    pub fn restore(&self, citation: &str, label: Option<&str>) -> String {
        let markup = self.separate_given_names(citation);
        let markup = self.separate_names(&markup);
        let markup = ET_AL.replace_all(&markup, " et al.$end_tags ");
        let markup = self.announce_doi(&markup);
        let markup = self.announce_pmid(&markup);
        let markup = TOUCHING_ELEMENTS.replace_all(&markup, "$end_tag $start_tag");

        match label {
            Some(label) if self.shows_labels => format!("{label} {markup}"),
            _ => format!(" {markup}"),
        }
    }

    /// Initials without dots, as in "Orr KM", never take a comma.
    fn separate_given_names<'a>(&self, markup: &'a str) -> Cow<'a, str> {
        GIVEN_NAMES.replace_all(markup, |found: &Captures<'_>| {
            let separator = if found["given"].contains('.') {
                self.before_given_names
            } else {
                " "
            };
            format!("</surname>{separator}{}", &found["element"])
        })
    }

    fn separate_names<'a>(&self, markup: &'a str) -> Cow<'a, str> {
        let mut remaining = ADJACENT_NAMES.find_iter(markup).count();
        ADJACENT_NAMES.replace_all(markup, |found: &Captures<'_>| {
            remaining -= 1;
            let separator = if remaining == 0 && &found["right"] != "etal" {
                self.before_last_name
            } else {
                self.between_names
            };
            format!("</{}>{separator}<{}", &found["left"], &found["right"])
        })
    }

    /// Puts a cue before each DOI that has none.
    fn announce_doi<'a>(&self, markup: &'a str) -> Cow<'a, str> {
        DOI.replace_all(markup, |found: &Captures<'_>| {
            let cue = match found.name("cue") {
                Some(cue) => cue.as_str(),
                None => self.before_doi,
            };
            format!("{cue}{}", &found["tag"])
        })
    }

    /// Puts a cue before each PMID if the style shows them, and drops PubMed's other identifiers.
    fn announce_pmid<'a>(&self, markup: &'a str) -> Cow<'a, str> {
        PUBMED_ID.replace_all(markup, |found: &Captures<'_>| match self.before_pmid {
            Some(cue) if &found["type"] == "pmid" => format!("{cue}{}", &found["id"]),
            _ => String::new(),
        })
    }
}

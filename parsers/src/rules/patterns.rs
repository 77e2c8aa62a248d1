//! The patterns of the styles: regular expressions over the characters of a sketch.

use std::sync::LazyLock;

use parsrec_reference::Field;
use regex::bytes::{Regex, RegexBuilder};

/// A regular expression, in which the name of a part stands for that part.
struct Pattern {
    name: &'static str,
    source: &'static str,
}

/// The parts that the styles are written in. A part may use those above it.
const PARTS: [Pattern; 20] = [
    // Orr, van Wiel, Soto-Marin or O'Dare
    Pattern {
        name: "<family>",
        source: r"(?:v{0,2}[WUC](?:['-][WUCw]|[WU])?|I'W)",
    },
    // K. T. or J.-P.
    Pattern {
        name: "<dotted>",
        source: r"(?:I\.-?){1,4}",
    },
    // et al.
    Pattern {
        name: "<more>",
        source: r"(?:,?aw?l\.?)?",
    },
    // What stands between two names.
    Pattern {
        name: "<and>",
        source: r"(?:,?[a&]|[,;])",
    },
    // Orr, K. T., & Ito, M.
    Pattern {
        name: "<inverted names>",
        source: r"(?P<author><family>,<dotted>(?:<and><family>,<dotted>)*)<more>",
    },
    // Orr KT, Ito M
    Pattern {
        name: "<bare names>",
        source: r"(?P<author><family>(?:C|I-I|I)(?:<and><family>(?:C|I-I|I))*)<more>",
    },
    // K. T. Orr and M. Ito
    Pattern {
        name: "<initial names>",
        source: r"(?P<author><dotted><family>(?:<and><dotted><family>)*)<more>",
    },
    // Karin T. Orr
    Pattern {
        name: "<full name>",
        source: r"W(?:-?W)?(?:I\.){0,2}v{0,2}W(?:-W)?",
    },
    // Karin T. Orr and Mei Ito
    Pattern {
        name: "<full names>",
        source: r"(?P<author><full name>(?:<and><full name>)*)<more>",
    },
    // Orr, Karin, and Mei Ito
    Pattern {
        name: "<first inverted>",
        source: r"(?P<author><family>,W(?:W|(?:I\.)*I)?(?:\.?<and><full name>)*)<more>",
    },
    // Deep moats
    Pattern {
        name: "<title>",
        source: r"(?P<title>[A-Za-z][^.?{}]*[A-Za-z])[)\]]?",
    },
    // “Deep moats,”
    Pattern {
        name: "<quoted title>",
        source: r"\{(?P<title>[^{}]*[A-Za-z])[)\].,?]*\}[.,]?",
    },
    // Dig. Res.
    Pattern {
        name: "<journal>",
        source: r"(?P<journal>[WUCI](?:[.:&-]?[WUCIwaiv]){0,12})\.?",
    },
    // 1999 or 1999b
    Pattern {
        name: "<year>",
        source: r"(?P<date>Yx?)",
    },
    // 4 or 4(2)
    Pattern {
        name: "<volume>",
        source: r"(?P<volume>N)(?:\((?P<issue>N(?:[-/]N)?)\))?",
    },
    // vol. 4, no. 2
    Pattern {
        name: "<worded volume>",
        source: r"V\.?(?P<volume>N)(?:,?O\.?(?P<issue>N(?:[-/]N)?))?",
    },
    // pp. 3–9 or e12
    Pattern {
        name: "<pages>",
        source: r"(?:P\.)?(?P<pages>[Ix]?[NY](?:-[Ix]?[NY])?)",
    },
    // Leeds: Fell Press
    Pattern {
        name: "<imprint>",
        source: r"(?P<place>W{1,3}(?:,C)?):(?P<publisher>[WUC](?:[&-]?[WUCwa]){0,6})",
    },
    // The number in a list, if there is one.
    Pattern {
        name: "<start>",
        source: r"^(?:[\[(]?(?P<number>N)[\]).]?)?",
    },
    // The last mark, and a DOI if there is one.
    Pattern {
        name: "<end>",
        source: r"[.,;]?(?:(?:d:?)?(?P<doi>D)\.?)?$",
    },
];

/// What stands between `<start>` and `<end>` in each style. The first style that fits wins.
const STYLES: [Pattern; 14] = [
    Pattern {
        name: "APA article",
        source: r"<inverted names>\(<year>\)\.?<title>[.?]<journal>,?<volume>[,:]<pages>",
    },
    Pattern {
        name: "APA book",
        source: r"<inverted names>\(<year>\)\.<title>\.<imprint>",
    },
    Pattern {
        name: "Harvard article",
        source: r"<inverted names>\(<year>\)<quoted title><journal>,<volume>,<pages>",
    },
    Pattern {
        name: "Harvard article, plain",
        source: r"<inverted names>,?<year>\.<title>[.?]<journal>,?<volume>[,:]<pages>",
    },
    Pattern {
        name: "Vancouver",
        source: r"<bare names>\.<title>[.?]<journal>(?P<date>Y(?:MN?)?);<volume>:<pages>",
    },
    Pattern {
        name: "Springer",
        source: r"<bare names>\(<year>\)<title>[.?]<journal><volume>:<pages>",
    },
    Pattern {
        name: "IEEE",
        source: concat!(
            r"<initial names>,<quoted title><journal>",
            r",<worded volume>,<pages>,(?P<date>(?:M\.?)?Y)"
        ),
    },
    Pattern {
        name: "Chicago article",
        source: concat!(
            r"<first inverted>\.<quoted title>",
            r"<journal>(?P<volume>N)(?:,O\.(?P<issue>N))?\((?P<date>M?Y)\):<pages>"
        ),
    },
    Pattern {
        name: "Chicago author-date",
        source: r"<first inverted>\.<year>\.<quoted title><journal><volume>:<pages>",
    },
    Pattern {
        name: "Chicago book",
        source: r"<first inverted>\.<title>\.<imprint>,<year>",
    },
    Pattern {
        name: "MLA",
        source: concat!(
            r"<first inverted>\.<quoted title>",
            r"<journal>,<worded volume>,(?P<date>(?:M\.?)?Y),<pages>"
        ),
    },
    Pattern {
        name: "ACM",
        source: concat!(
            r"<full names>\.<year>\.<title>[.?]",
            r"<journal>(?P<volume>N)(?:,(?P<issue>N))?\((?:M\.?)?Y\),<pages>"
        ),
    },
    Pattern {
        name: "physics",
        source: r"<initial names>,<journal>(?P<volume>N),<pages>\(<year>\)",
    },
    Pattern {
        name: "chemistry",
        source: concat!(
            r"<inverted names>(?:(?P<title>[WUC]w|[WwUC][WwUC][^.?{}]*[A-Za-z])[.?])?",
            r"<journal><year>,<volume>,<pages>"
        ),
    },
];

/// The field that each named group of the patterns captures.
pub(super) const GROUPS: [(&str, Field); 11] = [
    ("number", Field::CitationNumber),
    ("author", Field::Author),
    ("title", Field::Title),
    ("journal", Field::Container),
    ("date", Field::Date),
    ("volume", Field::Volume),
    ("issue", Field::Issue),
    ("pages", Field::Pages),
    ("place", Field::Place),
    ("publisher", Field::Publisher),
    ("doi", Field::Doi),
];

/// The styles, in order, each as one regular expression.
pub(super) static COMPILED_STYLES: LazyLock<Vec<Regex>> =
    LazyLock::new(|| STYLES.iter().map(compile).collect());

fn compile(style: &Pattern) -> Regex {
    let mut source = format!("<start>{}<end>", style.source);
    for part in PARTS.iter().rev() {
        source = expand(&source, part);
    }
    RegexBuilder::new(&source)
        .unicode(false)
        .build()
        .unwrap_or_else(|error| panic!("the {} pattern: {error}", style.name))
}

/// Writes out each use of `part` in `source`.
fn expand(source: &str, part: &Pattern) -> String {
    // The `<title>` of `(?P<title>…)` names a group, and stays as it is.
    let group_name = format!("P{}", part.name);
    let expanded: Vec<String> = source
        .split(&group_name)
        .map(|between| between.replace(part.name, part.source))
        .collect();
    expanded.join(&group_name)
}

//! A parser of patterns for the regular styles. It abstains unless a whole reference fits one.
//!
//! The patterns run over a sketch of the reference, with one character for each token and each mark:
//! "Orr, K. (1999). Deep moats. Dig, 4(2), 3-9." is `W,I.(Y).Ww.W,N(N),N-N.`

use std::sync::LazyLock;

use parsrec_reference::tokens::{Cues, Gap, Mark, Shape, Token};
use parsrec_reference::{Field, Input, Labelling, ParseError, Parser};
use regex::bytes::{Regex, RegexBuilder};

/// The character of each [`Mark`], in order.
const MARKS: &[u8] = b" .,;:-()[]{}'/&?=#{}*";

/// Named parts that the styles are written in. A part may use those above it.
const PARTS: [(&str, &str); 20] = [
    ("<family>", r"(?:v{0,2}[WUC](?:['-][WUCw]|[WU])?|I'W)"),
    ("<dotted>", r"(?:I\.-?){1,4}"),
    ("<more>", r"(?:,?aw?l\.?)?"),
    ("<and>", r"(?:,?[a&]|[,;])"),
    (
        "<inverted names>",
        r"(?P<author><family>,<dotted>(?:<and><family>,<dotted>)*)<more>",
    ),
    (
        "<bare names>",
        r"(?P<author><family>(?:C|I-I|I)(?:<and><family>(?:C|I-I|I))*)<more>",
    ),
    (
        "<initial names>",
        r"(?P<author><dotted><family>(?:<and><dotted><family>)*)<more>",
    ),
    ("<full name>", r"W(?:-?W)?(?:I\.){0,2}v{0,2}W(?:-W)?"),
    (
        "<full names>",
        r"(?P<author><full name>(?:<and><full name>)*)<more>",
    ),
    (
        "<first inverted>",
        r"(?P<author><family>,W(?:W|(?:I\.)*I)?(?:\.?<and><full name>)*)<more>",
    ),
    ("<title>", r"(?P<title>[A-Za-z][^.?{}]*[A-Za-z])[)\]]?"),
    (
        "<quoted title>",
        r"\{(?P<title>[^{}]*[A-Za-z])[)\].,?]*\}[.,]?",
    ),
    (
        "<journal>",
        r"(?P<journal>[WUCI](?:[.:&-]?[WUCIwaiv]){0,12})\.?",
    ),
    ("<year>", r"(?P<date>Yx?)"),
    ("<volume>", r"(?P<volume>N)(?:\((?P<issue>N(?:[-/]N)?)\))?"),
    (
        "<worded volume>",
        r"V\.?(?P<volume>N)(?:,?O\.?(?P<issue>N(?:[-/]N)?))?",
    ),
    ("<pages>", r"(?:P\.)?(?P<pages>[Ix]?[NY](?:-[Ix]?[NY])?)"),
    (
        "<imprint>",
        r"(?P<place>W{1,3}(?:,C)?):(?P<publisher>[WUC](?:[&-]?[WUCwa]){0,6})",
    ),
    ("<start>", r"^(?:[\[(]?(?P<number>N)[\]).]?)?"),
    ("<end>", r"[.,;]?(?:(?:d:?)?(?P<doi>D)\.?)?$"),
];

const STYLES: [(&str, &str); 14] = [
    (
        "APA article",
        r"<inverted names>\(<year>\)\.?<title>[.?]<journal>,?<volume>[,:]<pages>",
    ),
    (
        "APA book",
        r"<inverted names>\(<year>\)\.<title>\.<imprint>",
    ),
    (
        "Harvard article",
        r"<inverted names>\(<year>\)<quoted title><journal>,<volume>,<pages>",
    ),
    (
        "Harvard article, plain",
        r"<inverted names>,?<year>\.<title>[.?]<journal>,?<volume>[,:]<pages>",
    ),
    (
        "Vancouver",
        r"<bare names>\.<title>[.?]<journal>(?P<date>Y(?:MN?)?);<volume>:<pages>",
    ),
    (
        "Springer",
        r"<bare names>\(<year>\)<title>[.?]<journal><volume>:<pages>",
    ),
    (
        "IEEE",
        r"<initial names>,<quoted title><journal>,<worded volume>,<pages>,(?P<date>(?:M\.?)?Y)",
    ),
    (
        "Chicago article",
        r"<first inverted>\.<quoted title><journal>(?P<volume>N)(?:,O\.(?P<issue>N))?\((?P<date>M?Y)\):<pages>",
    ),
    (
        "Chicago author-date",
        r"<first inverted>\.<year>\.<quoted title><journal><volume>:<pages>",
    ),
    (
        "Chicago book",
        r"<first inverted>\.<title>\.<imprint>,<year>",
    ),
    (
        "MLA",
        r"<first inverted>\.<quoted title><journal>,<worded volume>,(?P<date>(?:M\.?)?Y),<pages>",
    ),
    (
        "ACM",
        r"<full names>\.<year>\.<title>[.?]<journal>(?P<volume>N)(?:,(?P<issue>N))?\((?:M\.?)?Y\),<pages>",
    ),
    (
        "physics",
        r"<initial names>,<journal>(?P<volume>N),<pages>\(<year>\)",
    ),
    (
        "chemistry",
        r"<inverted names>(?:(?P<title>[WUC]w|[WwUC][WwUC][^.?{}]*[A-Za-z])[.?])?<journal><year>,<volume>,<pages>",
    ),
];

const GROUPS: [(&str, Field); 11] = [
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

/// A whole match is seldom wrong. The meta-models learn how seldom.
const CONFIDENCE: f32 = 0.95;

static PATTERNS: LazyLock<Vec<Regex>> = LazyLock::new(|| {
    let compile = |(style, pattern): &(&str, &str)| {
        let expanded =
            PARTS
                .iter()
                .rev()
                .fold(format!("<start>{pattern}<end>"), |pattern, (name, part)| {
                    // A group's name may be spelled like a part's.
                    pattern
                        .replace(&format!("P{name}"), "\0")
                        .replace(name, part)
                        .replace('\0', &format!("P{name}"))
                });
        RegexBuilder::new(&expanded)
            .unicode(false)
            .build()
            .unwrap_or_else(|error| panic!("the {style} pattern: {error}"))
    };
    STYLES.iter().map(compile).collect()
});

/// Parses APA, Harvard, Vancouver, Springer, IEEE, Chicago, MLA, ACM, physics and chemistry references.
#[derive(Clone, Copy, Debug, Default)]
pub struct RuleParser;

impl Parser for RuleParser {
    fn name(&self) -> &str {
        "rules"
    }

    fn description(&self) -> &str {
        "patterns for ten regular styles; abstains on anything else"
    }

    fn parse_batch(&self, inputs: &[&Input<'_>]) -> Vec<Result<Labelling, ParseError>> {
        inputs
            .iter()
            .map(|input| Ok(parse(input.tokens()).unwrap_or_default()))
            .collect()
    }
}

fn parse(tokens: &[Token]) -> Option<Labelling> {
    let (mut sketch, mut places) = (
        Vec::with_capacity(tokens.len() * 2),
        Vec::with_capacity(tokens.len()),
    );
    let marks = |gap: Gap| gap.marks().map(|mark| MARKS[usize::from(mark)]);
    sketch.extend(marks(tokens.first()?.before));
    for (index, token) in tokens.iter().enumerate() {
        places.push(sketch.len());
        sketch.push(letter(token, tokens.get(index + 1)));
        sketch.extend(marks(token.after));
    }
    let captures = PATTERNS
        .iter()
        .find(|pattern| pattern.is_match(&sketch))?
        .captures(&sketch)?;
    let mut labelling = Labelling::new();
    Field::ALL
        .iter()
        .for_each(|&field| labelling.set(field, 0..0, CONFIDENCE));
    for (group, field) in GROUPS {
        let Some(found) = captures.name(group) else {
            continue;
        };
        let [first, end] = [found.start(), found.end()]
            .map(|offset| places.partition_point(|&place| place < offset));
        labelling.set(
            field,
            parsrec_reference::tokens::bytes_of(&tokens[first..end])?,
            CONFIDENCE,
        );
    }
    Some(labelling)
}

fn letter(token: &Token, next: Option<&Token>) -> u8 {
    let announces_number =
        next.is_some_and(Token::is_number) && !token.after.is_empty() && !token.before.is_bare();
    let is_cue = announces_number
        && (token.is_lower_case() || token.length > 1 && token.after.has(Mark::Dot));
    match token.shape {
        Shape::Number => b'N',
        Shape::Year => b'Y',
        Shape::Doi => b'D',
        Shape::Url | Shape::Arxiv | Shape::Caseless | Shape::Edge => b'*',
        _ if is_cue && token.is(Cues::VOLUME) => b'V',
        _ if is_cue && token.is(Cues::ISSUE) => b'O',
        _ if is_cue && token.is(Cues::PAGE) => b'P',
        _ if token.is(Cues::DOI) => b'd',
        Shape::Capitalised
            if token.is(Cues::MONTH)
                && (next.is_some_and(Token::is_number) || token.after.has(Mark::Semicolon)) =>
        {
            b'M'
        }
        Shape::Initial => b'I',
        Shape::ShortCapitals | Shape::Roman => b'C',
        Shape::Capitals => b'U',
        Shape::Capitalised | Shape::MixedCase => b'W',
        Shape::LowerLetter => b'x',
        Shape::Lower if token.is(Cues::AND) => b'a',
        Shape::Lower if token.is(Cues::ET_AL) => b'l',
        Shape::Lower if token.is(Cues::IN) => b'i',
        Shape::Lower if token.is(Cues::PARTICLE) => b'v',
        Shape::Lower => b'w',
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn fields(text: &str) -> String {
        let labelling = RuleParser
            .parse_batch(&[&Input::new(text).unwrap()])
            .remove(0)
            .unwrap();
        let wanted = [
            Field::Title,
            Field::Container,
            Field::Date,
            Field::Volume,
            Field::Issue,
            Field::Pages,
            Field::Publisher,
        ];
        wanted
            .into_iter()
            .filter_map(|field| Some(&text[labelling.span(field)?]))
            .collect::<Vec<_>>()
            .join("|")
    }

    #[test]
    fn one_article_is_read_in_every_style() {
        let references = [
            "Orr, K. T., & Ito, M. (1999). Deep moats. Dig Res, 4(2), 3–9. https://doi.org/10.5555/dr.1",
            "Orr, K.T. and Ito, M. (1999) ‘Deep moats’, Dig Res, 4(2), pp. 3–9.",
            "Orr, K., Ito, M., 1999. Deep moats. Dig Res 4(2), 3–9.",
            "12. Orr KT, Ito M, et al. Deep moats. Dig Res. 1999;4(2):3–9.",
            "Orr KT, van Ito M (1999) Deep moats. Dig Res 4(2):3–9",
            "[3] K. T. Orr and M. Ito, “Deep moats,” Dig Res, vol. 4, no. 2, pp. 3–9, 1999.",
            "Orr, Karin, and Mei Ito. “Deep moats.” Dig Res 4, no. 2 (1999): 3–9.",
            "Orr, Karin T. 1999. “Deep moats.” Dig Res 4 (2): 3–9.",
            "Orr, Karin. \"Deep moats.\" Dig Res, vol. 4, no. 2, 1999, pp. 3–9.",
            "Karin T. Orr and Mei Ito. 1999. Deep moats. Dig Res 4, 2 (Oct. 1999), 3–9.",
            "Orr, K. T.; Ito, M. Deep moats. Dig Res 1999, 4 (2), 3–9.",
        ];
        for text in references {
            assert_eq!(fields(text), "Deep moats|Dig Res|1999|4|2|3–9", "{text}");
        }
    }

    #[test]
    fn books_and_articles_without_a_title_are_read() {
        assert_eq!(
            fields("Orr, K. (1999). Deep moats. Leeds: Fell Press."),
            "Deep moats|1999|Fell Press"
        );
        assert_eq!(
            fields("Orr, Karin. Deep Moats. Leeds: Fell Press, 1999."),
            "Deep Moats|1999|Fell Press"
        );
        assert_eq!(
            fields("K. Orr and M. Ito, Dig. Res. B 4, 309 (1999)."),
            "Dig. Res. B|1999|4|309"
        );
        assert_eq!(
            fields("Orr, K.; Ito, M. Dig. Res. 1999, 4, 3–9."),
            "Dig. Res|1999|4|3–9"
        );
    }

    #[test]
    fn it_abstains_on_anything_else() {
        for text in [
            "",
            "The moat was drained in 1999.",
            "Orr, K. (1999). Deep moats. A study. In M. Ito (Ed.), Digs (pp. 3–9).",
        ] {
            assert_eq!(fields(text), "");
        }
    }
}

//! The parser, which turns the first style that fits a reference into a labelling.

use parsrec_reference::tokens::{Token, bytes_of};
use parsrec_reference::{Field, Input, Labelling, ParseError, Parser};

use super::patterns::{COMPILED_STYLES, GROUPS};
use super::sketch::Sketch;

/// A whole match is seldom wrong. The meta-models learn how seldom.
const CONFIDENCE: f32 = 0.95;

/// Parses APA, Harvard, Vancouver, Springer, IEEE, Chicago, MLA, ACM, physics and chemistry
/// references.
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

/// The fields of `tokens`; `None` if no style fits them.
fn parse(tokens: &[Token]) -> Option<Labelling> {
    if tokens.is_empty() {
        return None;
    }
    let sketch = Sketch::of(tokens);
    // Testing for a match is much quicker than capturing its groups.
    let style = COMPILED_STYLES
        .iter()
        .find(|style| style.is_match(&sketch.characters))?;
    let captures = style.captures(&sketch.characters)?;

    // The whole reference fits, so the fields that it lacks are as sure as those that it has.
    let mut labelling = Labelling::new();
    for &field in Field::ALL {
        labelling.set(field, 0..0, CONFIDENCE);
    }
    for (group, field) in GROUPS {
        if let Some(captured) = captures.name(group) {
            let bytes = bytes_of(&tokens[sketch.tokens_in(captured.range())])?;
            labelling.set(field, bytes, CONFIDENCE);
        }
    }
    Some(labelling)
}

#[cfg(test)]
mod tests {
    use super::*;

    const CHECKED_FIELDS: [Field; 7] = [
        Field::Title,
        Field::Container,
        Field::Date,
        Field::Volume,
        Field::Issue,
        Field::Pages,
        Field::Publisher,
    ];

    /// The text of each checked field that the parser finds, with bars between them.
    fn fields(text: &str) -> String {
        let input = Input::new(text).unwrap();
        let labelling = RuleParser.parse_batch(&[&input]).remove(0).unwrap();
        let spans = CHECKED_FIELDS
            .into_iter()
            .filter_map(|field| labelling.span(field));
        let values: Vec<&str> = spans.map(|span| &text[span]).collect();
        values.join("|")
    }

    #[test]
    fn one_article_is_read_in_every_style() {
        let references = [
            "Orr, K. T., & Ito, M. (1999). Deep moats. Dig Res, 4(2), 3–9. \
             https://doi.org/10.5555/dr.1",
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

//! Matches references to a small catalogue, with a parser of our own in the panel.
//!
//!     cargo run --release --example citation_matcher

use parsrec::{Field, Input, Labelling, ParseError, Parser, Recommender, Reference};

/// A work's key, first author, year and title.
const CATALOGUE: [(&str, &str, u16, &str); 3] = [
    (
        "orr-1999",
        "Orr",
        1999,
        "Deep moats and the villages that dug them",
    ),
    (
        "rask-2016",
        "Rask",
        2016,
        "Who keeps the dykes? Drainage boards after the war",
    ),
    (
        "quist-2011",
        "Quist",
        2011,
        "Dating ditches by their snails",
    ),
];

/// Reads one archive's house style, `author | year | title`, and abstains on anything else.
struct HouseStyle;

impl Parser for HouseStyle {
    fn name(&self) -> &str {
        "house-style"
    }

    fn parse_batch(&self, inputs: &[&Input<'_>]) -> Vec<Result<Labelling, ParseError>> {
        let parse = |input: &&Input<'_>| {
            let (mut labelling, text) = (Labelling::new(), input.text());
            if let [first, second] = text
                .match_indices('|')
                .map(|(at, _)| at)
                .collect::<Vec<_>>()[..]
            {
                // Sure of these three, and that there is nothing else.
                Field::ALL
                    .iter()
                    .for_each(|&field| labelling.set(field, 0..0, 0.999));
                labelling.set(Field::Author, 0..first, 0.999);
                labelling.set(Field::Date, first + 1..second, 0.999);
                labelling.set(Field::Title, second + 1..text.len(), 0.999);
            }
            Ok(labelling)
        };
        inputs.iter().map(parse).collect()
    }
}

fn words(title: &str) -> Vec<String> {
    title
        .split(|character: char| !character.is_alphanumeric())
        .filter(|word| word.len() > 3)
        .map(str::to_lowercase)
        .collect()
}

/// The work with the same first author and year, if it has most of the title's words.
fn find(reference: &Reference) -> Option<&'static str> {
    let (author, year, title) = (
        reference.authors().first()?.sort_name(),
        reference.year()?,
        words(reference.title()?),
    );
    let is_cited = |&&(_, own_author, own_year, own_title): &&(&str, &str, u16, &str)| {
        let shared = words(own_title)
            .iter()
            .filter(|word| title.contains(word))
            .count();
        own_author.eq_ignore_ascii_case(author) && own_year == year && shared * 3 >= title.len() * 2
    };
    CATALOGUE.iter().find(is_cited).map(|work| work.0)
}

fn main() -> Result<(), parsrec::Error> {
    let recommender = Recommender::builder().parser(HouseStyle).build()?;
    let references = recommender.parse_batch(&[
        "Orr K, Ito M. Deep moats and the villages that dug them. J Earthw. 1999;4(2):31-49.",
        "B. Rask, Who Keeps the Dykes? Leeds: Fell Press, 2016.",
        "QUIST, R. T. | 2011 | Dating ditches by their snails",
        "Pell, A. (2004). Weirs of the northern rivers. York: Ouse Books.",
    ]);
    for reference in &references {
        println!(
            "{:12} {:.2}  {}",
            find(reference).unwrap_or("no match"),
            reference.confidence(),
            reference.raw()
        );
    }
    Ok(())
}

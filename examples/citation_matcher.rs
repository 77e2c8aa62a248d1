//! Matches references to a small catalogue, with a parser of our own in the panel.
//!
//!     cargo run --release --example citation_matcher

use parsrec::{Field, Input, Labelling, ParseError, Parser, Recommender, Reference};

struct Work {
    key: &'static str,
    first_author: &'static str,
    year: u16,
    title: &'static str,
}

const CATALOGUE: [Work; 3] = [
    Work {
        key: "orr-1999",
        first_author: "Orr",
        year: 1999,
        title: "Deep moats and the villages that dug them",
    },
    Work {
        key: "rask-2016",
        first_author: "Rask",
        year: 2016,
        title: "Who keeps the dykes? Drainage boards after the war",
    },
    Work {
        key: "quist-2011",
        first_author: "Quist",
        year: 2011,
        title: "Dating ditches by their snails",
    },
];

const SURE: f32 = 0.999;

/// Reads one archive's house style, `author | year | title`, and abstains on anything else.
struct HouseStyle;

impl Parser for HouseStyle {
    fn name(&self) -> &str {
        "house-style"
    }

    fn parse_batch(&self, inputs: &[&Input<'_>]) -> Vec<Result<Labelling, ParseError>> {
        inputs.iter().map(|input| Ok(label(input.text()))).collect()
    }
}

fn label(text: &str) -> Labelling {
    let mut labelling = Labelling::new();
    let bars: Vec<usize> = text.match_indices('|').map(|(offset, _)| offset).collect();
    let [first_bar, second_bar] = bars[..] else {
        return labelling;
    };

    // An empty span says that the field is absent.
    for &field in Field::ALL {
        labelling.set(field, 0..0, SURE);
    }
    labelling.set(Field::Author, 0..first_bar, SURE);
    labelling.set(Field::Date, first_bar + 1..second_bar, SURE);
    labelling.set(Field::Title, second_bar + 1..text.len(), SURE);
    labelling
}

fn long_words(title: &str) -> Vec<String> {
    title
        .split(|character: char| !character.is_alphanumeric())
        .filter(|word| word.len() > 3)
        .map(str::to_lowercase)
        .collect()
}

/// The work with the same first author and year, if it has two thirds of the title's words.
fn cited_work(reference: &Reference) -> Option<&'static Work> {
    let author = reference.authors().first()?.sort_name();
    let year = reference.year()?;
    let words = long_words(reference.title()?);

    CATALOGUE.iter().find(|work| {
        let work_words = long_words(work.title);
        let shared = words.iter().filter(|word| work_words.contains(word));
        work.first_author.eq_ignore_ascii_case(author)
            && work.year == year
            && shared.count() * 3 >= words.len() * 2
    })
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
        let key = cited_work(reference).map_or("no match", |work| work.key);
        println!(
            "{key:12} {:.2}  {}",
            reference.confidence(),
            reference.raw()
        );
    }
    Ok(())
}

//! Token F1, as the published taggers report it.

use std::collections::BTreeMap;
use std::fmt;

use anyhow::{Context, Result};
use parsrec_reference::labels::Tally;
use parsrec_reference::{Field, Input};

use crate::bench::Bench;
use crate::rebuild::HeldOut;
use crate::recipes;

pub struct TokenScores(BTreeMap<&'static str, Tally>);

impl TokenScores {
    /// From the right and the found label of each token.
    pub fn of(pairs: impl IntoIterator<Item = (&'static str, &'static str)>) -> TokenScores {
        let mut tallies = BTreeMap::<_, Tally>::new();
        for (right, found) in pairs {
            tallies.entry(right).or_default().right += usize::from(right == found);
            tallies.entry(right).or_default().false_negatives += usize::from(right != found);
            tallies.entry(found).or_default().false_positives += usize::from(right != found);
        }
        TokenScores(tallies)
    }
}

impl fmt::Display for TokenScores {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let labels: Vec<_> = self
            .0
            .iter()
            .filter(|(_, tally)| tally.right + tally.false_negatives > 0)
            .collect();
        let mean = labels.iter().map(|(_, tally)| tally.f1()).sum::<f64>() / labels.len() as f64;
        write!(
            formatter,
            "micro {:.4}, macro {mean:.4}:",
            self.0.values().copied().sum::<Tally>().f1()
        )?;
        labels
            .iter()
            .try_for_each(|(label, tally)| write!(formatter, " {label} {:.3}", tally.f1()))
    }
}

/// Scores parsers on the held-out documents of EXCITE, in that corpus's classes.
pub fn excite(bench: &Bench, names: &[String]) -> Result<()> {
    let class = |field: Option<Field>| match field {
        Some(Field::Container | Field::Series) => "source",
        Some(Field::Doi | Field::Isbn | Field::Arxiv | Field::Pmid) => "identifier",
        Some(
            field @ (Field::Author
            | Field::Editor
            | Field::Title
            | Field::Date
            | Field::Volume
            | Field::Issue
            | Field::Pages
            | Field::Publisher
            | Field::Url),
        ) => field.name(),
        _ => "other",
    };
    let (held_out, corpus) = (
        HeldOut::new(bench)?,
        bench
            .corpora
            .iter()
            .find(|corpus| corpus.name == "excite")
            .context("EXCITE is missing")?,
    );
    for name in names {
        let (parser, mut pairs) = (held_out.trained(&recipes::named(name)?)?, Vec::new());
        for example in corpus.fold(0) {
            let input = Input::new(&example.text)?;
            let found = parser.token_fields(&input).context("the parser failed")?;
            pairs.extend(
                example
                    .token_labels(input.tokens())
                    .into_iter()
                    .zip(found)
                    .map(|(right, found)| (class(right.single()), class(found))),
            );
        }
        println!("{name:10} {}", TokenScores::of(pairs));
    }
    Ok(())
}

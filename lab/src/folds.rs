//! Whole corpora, languages and families of styles that are kept from copies of the parsers. The
//! meta-models learn from those copies what parsers do when they are out of their depth.

use anyhow::Result;
use parsrec_parsers::trained::Trained;
use parsrec_reference::labels::Example;
use parsrec_reference::text::folded_hash;

use crate::bench::Bench;
use crate::corpora::Hidden;
use crate::recipes::{Architecture, Recipe};

/// What the parsers of one fold never see.
pub struct Unfamiliar {
    pub name: &'static str,
    pub corpora: &'static [&'static str],
    /// The codes of generated languages.
    languages: &'static [&'static str],
    /// Half of the families of CSL styles: those whose hash has this parity.
    style_parity: u64,
}

pub const UNFAMILIAR: [Unfamiliar; 2] = [
    Unfamiliar {
        name: "fold-a",
        corpora: &[
            "excite",
            "scielo",
            "parscit-humanities",
            "legal-footnotes",
            "jats",
            "jats-articles",
        ],
        languages: &["pt", "uk", "ko", "tr", "pl", "sv"],
        style_parity: 0,
    },
    Unfamiliar {
        name: "fold-b",
        corpora: &["grobid", "anystyle", "parscit", "model-labelled"],
        languages: &["fr", "nl", "id", "bg", "cs", "fa"],
        style_parity: 1,
    },
];

impl Unfamiliar {
    /// Whether a generated reference is in a language or a family of styles that is left out. Its
    /// document is named like "generated-7-pt-chicago-author-date".
    pub fn covers_generated(&self, example: &Example) -> bool {
        let mut words = example.document.split('-').skip(2);
        let language = words.next().unwrap_or_default();
        let family = words.next().unwrap_or_default();
        let is_style = !["convention", "Latn", "Hant"].contains(&family);
        self.languages.contains(&language)
            || (is_style && folded_hash(family) % 2 == self.style_parity)
    }

    pub fn hidden(&self, bench: &Bench) -> Hidden {
        let corpora = bench.real_corpora().iter();
        let left_out = corpora.filter(|corpus| self.corpora.contains(&corpus.name));
        let mut hidden = Hidden::of(left_out.flat_map(|corpus| &corpus.examples));
        for example in bench.generated() {
            if self.covers_generated(example) {
                hidden.add_document(&example.document);
            }
        }
        hidden
    }

    /// The parser of `recipe`, trained without `hidden`. A tagger gets half its epochs, which
    /// halves the time of a rebuild.
    pub fn trained(&self, bench: &Bench, recipe: &Recipe, hidden: &Hidden) -> Result<Trained> {
        let mut recipe = recipe.clone();
        if let Architecture::Tagger(settings) = &mut recipe.architecture {
            settings.epochs = settings.epochs.div_ceil(2);
        }
        bench.trained(&recipe, self.name, hidden, None)
    }
}

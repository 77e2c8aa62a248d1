//! Links references to the works that they cite.

use std::fmt;
use std::sync::LazyLock;

use parsrec_reference::Reference;
use parsrec_reference::link::Link;
use rayon::prelude::*;

use crate::recommender::Recommender;

/// A parse with this confidence is not worth a second opinion.
const SURE_CONFIDENCE: f32 = 0.9;

/// Parsers whose errors differ most from the usual choice.
static OTHER_PARSERS: LazyLock<[Recommender; 2]> = LazyLock::new(|| {
    ["fused", "crf-shapes"].map(|name| {
        let builder = Recommender::builder().only([name]);
        builder.build().expect("the parser is embedded")
    })
});

/// Links references to the works that they cite. It is cheap to clone, and can be shared between
/// threads.
///
/// ```
/// use parsrec::{Indexer, Linker, Source};
///
/// # let folder = tempfile::tempdir()?;
/// # let index = folder.path().join("catalogue.index");
/// Indexer::new(&index).add([Source::file("examples/catalogue.bib")])?;
/// let linker = Linker::open(&index)?;
/// let link = linker.link(&parsrec::parse("Orr K, Ito M. J Earthw. 1999;4(2):31-49."));
/// assert_eq!(link.doi(), Some("10.5555/jew.1999.0042"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Linker {
    pub(super) inner: parsrec_linking::Linker,
}

impl Linker {
    /// Looks for the work that one reference cites.
    pub fn link(&self, reference: &Reference) -> Link {
        self.inner.link(reference, || other_readings(reference))
    }

    /// Links many references on rayon's threads. There is one result for each, in order.
    pub fn link_batch(&self, references: &[Reference]) -> Vec<Link> {
        references
            .par_iter()
            .map(|reference| self.link(reference))
            .collect()
    }

    /// Whether it asks a service over the network.
    pub fn is_online(&self) -> bool {
        self.inner.is_online()
    }

    pub(crate) fn source_names(&self) -> impl Iterator<Item = &str> {
        self.inner.source_names()
    }
}

fn other_readings(reference: &Reference) -> Vec<Reference> {
    if reference.confidence() >= SURE_CONFIDENCE {
        return Vec::new();
    }
    let parsers = OTHER_PARSERS.iter();
    parsers
        .map(|parser| parser.parse(reference.raw()))
        .collect()
}

impl fmt::Debug for Linker {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_list().entries(self.source_names()).finish()
    }
}

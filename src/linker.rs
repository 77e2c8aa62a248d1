use std::fmt;
use std::path::Path;
use std::sync::{Arc, LazyLock};

use parsrec_linking::{Catalogue, Link};
use rayon::prelude::*;

use crate::{Error, Recommender, Reference};

/// A parse this sure is not worth a second opinion.
const SURE: f32 = 0.9;

/// Parsers whose errors differ most from the usual choice.
static OTHER_PARSERS: LazyLock<[Recommender; 2]> = LazyLock::new(|| {
    ["fused", "crf-shapes"].map(|name| {
        Recommender::builder()
            .only([name])
            .build()
            .expect("the parser is embedded")
    })
});

/// Links references to the works that they cite. It is cheap to clone, and can be shared between threads.
///
/// ```no_run
/// let linker = parsrec::Linker::open("catalogue.index")?;
/// let link = linker.link(&parsrec::parse("Orr K. Deep moats. J Earthw. 1999;4(2):31-49."));
/// println!("{:?} {:?}", link.status, link.doi());
/// # Ok::<(), parsrec::Error>(())
/// ```
#[derive(Clone)]
pub struct Linker(pub(crate) parsrec_linking::Linker);

impl Linker {
    /// Links to an index that `parsrec index` wrote. It never uses the network.
    ///
    /// # Errors
    /// If there is no index in the folder, or it is damaged or has a newer format.
    pub fn open(index: impl AsRef<Path>) -> Result<Linker, Error> {
        let catalogue =
            Catalogue::open(index.as_ref()).map_err(|cause| Error::BadIndex(cause.to_string()))?;
        Ok(Linker(parsrec_linking::Linker {
            sources: vec![Arc::new(catalogue)],
            second_stage: None,
        }))
    }

    /// Looks for the work that one reference cites.
    pub fn link(&self, reference: &Reference) -> Link {
        self.0
            .link(reference, || match reference.confidence() < SURE {
                true => OTHER_PARSERS
                    .iter()
                    .map(|parser| parser.parse(reference.raw()))
                    .collect(),
                false => Vec::new(),
            })
    }

    /// Links many references on rayon's threads. There is one result for each, in order.
    pub fn link_batch(&self, references: &[Reference]) -> Vec<Link> {
        references
            .par_iter()
            .map(|reference| self.link(reference))
            .collect()
    }
}

impl fmt::Debug for Linker {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_list()
            .entries(self.0.sources.iter().map(|source| source.name()))
            .finish()
    }
}

//! The settings of a linker: where it looks for works.

use std::collections::HashMap;
use std::env;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use parsrec_linking::services::ServiceSettings;
use parsrec_linking::{Catalogue, Service, ServiceClient};

use super::linker::Linker;
use crate::error::Error;
use crate::observer::{Event, Observer};

impl Linker {
    /// Links to an index that `parsrec index` or an [`Indexer`](crate::Indexer) wrote. It never
    /// uses the network.
    ///
    /// # Errors
    /// If there is no index in the folder, or it is damaged or has a newer format.
    pub fn open(index: impl AsRef<Path>) -> Result<Linker, Error> {
        Linker::builder().index(index.as_ref()).build()
    }

    /// Starts with no source.
    pub fn builder() -> LinkerBuilder {
        LinkerBuilder::default()
    }
}

/// The settings of a [`Linker`]. An index and services can be used together.
///
/// ```
/// use parsrec::{Linker, Service};
///
/// # let cache = tempfile::tempdir()?;
/// let linker = Linker::builder()
///     .service(Service::Crossref)
///     .mailto("you@example.org")
///     .cache(cache.path())
///     .build()?;
/// // Nothing is sent until a reference is linked.
/// assert!(linker.is_online());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Default)]
#[must_use]
pub struct LinkerBuilder {
    index: Option<PathBuf>,
    services: Vec<Service>,
    addresses: HashMap<Service, String>,
    keys: HashMap<Service, String>,
    mailto: Option<String>,
    cache: Option<PathBuf>,
    observer: Observer,
    #[cfg(feature = "transformer")]
    cross_encoder: Option<CrossEncoderSource>,
}

/// Where the cross-encoder's files come from.
#[cfg(feature = "transformer")]
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CrossEncoderSource {
    /// 90 MB from huggingface.co, once.
    Download,
    /// A folder that holds them.
    Folder(PathBuf),
}

impl LinkerBuilder {
    /// Looks in a local catalogue.
    pub fn index(mut self, folder: impl Into<PathBuf>) -> LinkerBuilder {
        self.index = Some(folder.into());
        self
    }

    /// Also asks an online service, which is then sent parts of the references.
    pub fn service(mut self, service: Service) -> LinkerBuilder {
        self.services.push(service);
        self
    }

    /// Another base URL for a service. The default is `PARSREC_<NAME>_URL`, else its usual one.
    pub fn address(mut self, service: Service, url: impl Into<String>) -> LinkerBuilder {
        self.addresses.insert(service, url.into());
        self
    }

    /// The key for a service. The default is `PARSREC_<NAME>_KEY`.
    pub fn key(mut self, service: Service, key: impl Into<String>) -> LinkerBuilder {
        self.keys.insert(service, key.into());
        self
    }

    /// A contact address for Crossref and PubMed, which then allow more requests.
    pub fn mailto(mut self, email: impl Into<String>) -> LinkerBuilder {
        self.mailto = Some(email.into());
        self
    }

    /// Where the services' replies are kept for 30 days. The default is `PARSREC_CACHE`, else the
    /// user's cache folder.
    pub fn cache(mut self, folder: impl Into<PathBuf>) -> LinkerBuilder {
        self.cache = Some(folder.into());
        self
    }

    /// Has a cross-encoder reconsider doubtful candidates.
    #[cfg(feature = "transformer")]
    pub fn cross_encoder(mut self, source: CrossEncoderSource) -> LinkerBuilder {
        self.cross_encoder = Some(source);
        self
    }

    /// Who is warned when a service is down, throttling or out of budget.
    pub fn observer(mut self, observer: Observer) -> LinkerBuilder {
        self.observer = observer;
        self
    }

    /// Makes the linker.
    ///
    /// # Errors
    /// If there is no source, the index does not open, or a service's settings are faulty.
    pub fn build(self) -> Result<Linker, Error> {
        if self.index.is_none() && self.services.is_empty() {
            return Err(Error::NothingToLinkTo);
        }
        let mut inner = parsrec_linking::Linker::default();
        if let Some(folder) = &self.index {
            let catalogue = Catalogue::open(folder);
            inner.add_source(catalogue.map_err(|cause| Error::BadIndex(cause.to_string()))?);
        }
        for &service in &self.services {
            let client = ServiceClient::new(service, self.settings_of(service));
            inner.add_source(client.map_err(|cause| Error::BadService(cause.to_string()))?);
        }
        #[cfg(feature = "transformer")]
        if let Some(source) = &self.cross_encoder {
            let encoder = source.load()?;
            inner.set_second_stage(move |text, records| encoder.scores(text, records));
        }
        Ok(Linker { inner })
    }

    fn settings_of(&self, service: Service) -> ServiceSettings {
        let address = self.addresses.get(&service).cloned();
        let key = self.keys.get(&service).cloned();
        let key = key.or_else(|| environment_variable(service, "KEY"));
        let observer = self.observer.clone();
        ServiceSettings {
            address: address.or_else(|| environment_variable(service, "URL")),
            key: key.map(|key| key.trim().to_owned()),
            mailto: self.mailto.clone(),
            cache: Some(
                self.cache
                    .clone()
                    .unwrap_or_else(parsrec_network::cache_folder),
            ),
            warn: Some(Arc::new(move |message| {
                observer.send(Event::Warning(&message))
            })),
        }
    }
}

fn environment_variable(service: Service, suffix: &str) -> Option<String> {
    let name = format!("PARSREC_{}_{suffix}", service.name().to_uppercase());
    env::var(name).ok().filter(|value| !value.is_empty())
}

#[cfg(feature = "transformer")]
impl CrossEncoderSource {
    fn load(&self) -> Result<parsrec_learn::encoder::CrossEncoder, Error> {
        let folder = match self {
            CrossEncoderSource::Download => None,
            CrossEncoderSource::Folder(folder) => Some(folder.to_string_lossy()),
        };
        parsrec_learn::encoder::CrossEncoder::load(folder.as_deref())
            .map_err(|cause| Error::Encoder(cause.to_string()))
    }
}

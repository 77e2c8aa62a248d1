//! SHIM: the services by their names, until the commands use [`Service`] and [`ServiceClient`].
#![allow(missing_docs, clippy::new_ret_no_self)]

use super::client::{ServiceClient, ServiceError};
use super::protocols::read_works;
use super::service::Service;
use super::settings::ServiceSettings;
use crate::source::SearchError;
use crate::work::Work;

pub struct NamedProtocol {
    pub name: &'static str,
    service: Service,
}

const fn named(service: Service) -> NamedProtocol {
    NamedProtocol {
        name: service.name(),
        service,
    }
}

pub const PROTOCOLS: [&NamedProtocol; 5] = [
    &named(Service::Crossref),
    &named(Service::OpenAlex),
    &named(Service::OpenAire),
    &named(Service::PubMed),
    &named(Service::Hal),
];

impl NamedProtocol {
    pub fn works(&self, body: &str) -> Result<Vec<Work>, SearchError> {
        read_works(self.service, body)
    }
}

impl Service {
    #[doc(hidden)]
    pub fn new(
        protocol: &NamedProtocol,
        settings: ServiceSettings,
    ) -> Result<ServiceClient, ServiceError> {
        ServiceClient::new(protocol.service, settings)
    }
}

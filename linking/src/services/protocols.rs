//! The protocol of each service.

use super::crossref::Crossref;
use super::hal::Hal;
use super::openaire::OpenAire;
use super::openalex::OpenAlex;
use super::protocol::Protocol;
use super::pubmed::PubMed;
use super::service::Service;
use crate::source::SearchError;
use crate::work::Work;

/// How a service is spoken to.
pub fn protocol_of(service: Service) -> &'static dyn Protocol {
    match service {
        Service::Crossref => &Crossref,
        Service::OpenAlex => &OpenAlex,
        Service::OpenAire => &OpenAire,
        Service::PubMed => &PubMed,
        Service::Hal => &Hal,
    }
}

/// The works in the body of a service's reply.
pub fn read_works(service: Service, body: &str) -> Result<Vec<Work>, SearchError> {
    Ok(protocol_of(service).read(body)?.works)
}

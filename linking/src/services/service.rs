//! The names of the online services.

use std::fmt;
use std::str::FromStr;

/// An online catalogue of works. It is parsed from its name, in upper or lower case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Service {
    /// Crossref, which registers the DOIs of most publishers.
    Crossref,
    /// OpenAlex, an open catalogue of all fields.
    OpenAlex,
    /// OpenAIRE, which gathers the records of repositories and publishers.
    OpenAire,
    /// PubMed, for medicine and the life sciences.
    PubMed,
    /// HAL, the French open archive.
    Hal,
}

/// No service has the name that was given.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("there is no service named {0:?}")]
pub struct UnknownService(String);

impl Service {
    /// Every service.
    pub const ALL: &'static [Service] = &[
        Service::Crossref,
        Service::OpenAlex,
        Service::OpenAire,
        Service::PubMed,
        Service::Hal,
    ];

    /// Its name in options, links and messages, such as `"openalex"`.
    pub const fn name(self) -> &'static str {
        match self {
            Service::Crossref => "crossref",
            Service::OpenAlex => "openalex",
            Service::OpenAire => "openaire",
            Service::PubMed => "pubmed",
            Service::Hal => "hal",
        }
    }
}

impl fmt::Display for Service {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

impl FromStr for Service {
    type Err = UnknownService;

    fn from_str(name: &str) -> Result<Service, UnknownService> {
        let found = Service::ALL
            .iter()
            .find(|service| service.name().eq_ignore_ascii_case(name));
        found
            .copied()
            .ok_or_else(|| UnknownService(name.to_owned()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_service_is_parsed_from_its_name_in_any_case() {
        for &service in Service::ALL {
            assert_eq!(service.name().to_uppercase().parse(), Ok(service));
        }
        let error = "moats".parse::<Service>().unwrap_err();
        assert_eq!(error.to_string(), "there is no service named \"moats\"");
    }
}

//! Where works are looked for.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::cli::terminal;
use crate::{CrossEncoderSource, Linker, Service};

#[derive(clap::Args)]
#[command(next_help_heading = "Linking")]
pub struct SourceOptions {
    /// A local catalogue, made by `parsrec index`
    #[arg(long, value_name = "DIR")]
    index: Option<PathBuf>,
    /// Online services, to which the references are sent. A key is read from PARSREC_<NAME>_KEY
    #[arg(long = "source", value_name = "NAME", value_delimiter = ',')]
    #[arg(value_parser = services(), ignore_case = true)]
    services: Vec<Service>,
    /// Another base URL for a service; PARSREC_<NAME>_URL does the same
    #[arg(long = "source-url", value_name = "NAME=URL", requires = "services")]
    addresses: Vec<String>,
    /// A contact address for Crossref and PubMed, which then allow more requests
    #[arg(long, value_name = "EMAIL", requires = "services")]
    mailto: Option<String>,
    /// Have a cross-encoder reconsider doubtful candidates. Without =DIR, its first use downloads
    /// 90 MB from huggingface.co
    #[arg(long, value_name = "DIR", require_equals = true)]
    cross_encoder: Option<Option<PathBuf>>,
}

fn services() -> impl TypedValueParser<Value = Service> {
    let names = Service::ALL.iter().map(|service| service.name());
    PossibleValuesParser::new(names).try_map(|name| name.parse::<Service>())
}

impl SourceOptions {
    pub fn are_given(&self) -> bool {
        self.index.is_some() || !self.services.is_empty()
    }

    pub fn linker(&self, cache: Option<&Path>) -> Result<Linker> {
        ensure!(
            self.are_given(),
            "say where to look: --index DIR for a local catalogue, or --source crossref for a \
             service"
        );
        let mut builder = Linker::builder().observer(terminal::observer());
        if let Some(folder) = &self.index {
            builder = builder.index(folder);
        }
        for &service in &self.services {
            builder = builder.service(service);
        }
        for address in &self.addresses {
            let expected = "--source-url takes NAME=URL, with a NAME that --source gives";
            let (service, url) = self.split_address(address).context(expected)?;
            builder = builder.address(service, url);
        }
        if let Some(email) = &self.mailto {
            builder = builder.mailto(email);
        }
        if let Some(folder) = cache {
            builder = builder.cache(folder);
        }
        if let Some(folder) = self.cross_encoder.clone() {
            let source = folder.map_or(CrossEncoderSource::Download, CrossEncoderSource::Folder);
            builder = builder.cross_encoder(source);
        }
        Ok(builder.build()?)
    }

    fn split_address<'a>(&self, address: &'a str) -> Option<(Service, &'a str)> {
        let (name, url) = address.split_once('=')?;
        let service = name.parse().ok()?;
        self.services.contains(&service).then_some((service, url))
    }
}

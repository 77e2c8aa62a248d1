//! The options that say where works are looked for, shared by the commands that link.

use std::env;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result, anyhow, ensure};
use clap::builder::PossibleValuesParser;
use parsrec_learn::encoder::{CrossEncoder, cache};
use parsrec_linking::Service;
use parsrec_linking::services::{PROTOCOLS, ServiceSettings};

use super::report;
use crate::Linker;

#[derive(clap::Args, Default)]
#[command(next_help_heading = "Linking")]
pub struct SourceOptions {
    /// A local catalogue, made by `parsrec index`
    #[arg(long, value_name = "DIR")]
    pub index: Option<PathBuf>,
    /// Online services, to which the references are sent. A key is read from PARSREC_<NAME>_KEY
    #[arg(
        long = "source",
        value_name = "NAME",
        value_delimiter = ',',
        ignore_case = true
    )]
    #[arg(value_parser = PossibleValuesParser::new(PROTOCOLS.map(|protocol| protocol.name)))]
    pub services: Vec<String>,
    /// Another base URL for a service; PARSREC_<NAME>_URL does the same
    #[arg(long = "source-url", value_name = "NAME=URL", requires = "services")]
    pub addresses: Vec<String>,
    /// A contact address for Crossref and PubMed, which then allow more requests
    #[arg(long, value_name = "EMAIL", requires = "services")]
    pub mailto: Option<String>,
    /// Have a cross-encoder reconsider doubtful candidates. Without =DIR, its first use downloads 90 MB from huggingface.co
    #[arg(long, value_name = "DIR", require_equals = true)]
    pub cross_encoder: Option<Option<String>>,
}

impl SourceOptions {
    pub fn are_given(&self) -> bool {
        self.index.is_some() || self.is_online()
    }

    pub fn is_online(&self) -> bool {
        !self.services.is_empty()
    }

    /// The services' replies are kept in `replies`, or else in the user's cache.
    pub fn linker(&self, replies: Option<&Path>) -> Result<Linker> {
        ensure!(
            self.are_given(),
            "say where to look: --index DIR for a local catalogue, or --source crossref for a service"
        );
        let mut linker = self
            .index
            .as_ref()
            .map_or_else(|| Ok(Linker(Default::default())), Linker::open)?;
        let mut addresses = Vec::new();
        for address in &self.addresses {
            let named = address.split_once('=').filter(|(name, _)| {
                self.services
                    .iter()
                    .any(|own| own.eq_ignore_ascii_case(name))
            });
            addresses.push(
                named.context("--source-url takes NAME=URL, with a NAME that --source gives")?,
            );
        }
        for name in &self.services {
            let protocol = PROTOCOLS
                .into_iter()
                .find(|protocol| protocol.name.eq_ignore_ascii_case(name));
            let protocol =
                protocol.with_context(|| format!("there is no service named {name:?}"))?;
            let variable = |what: &str| {
                env::var(format!("PARSREC_{}_{what}", name.to_uppercase()))
                    .ok()
                    .filter(|value| !value.is_empty())
            };
            let address = addresses
                .iter()
                .rfind(|(own, _)| own.eq_ignore_ascii_case(name))
                .map(|&(_, address)| address.to_owned());
            let settings = ServiceSettings {
                address: address.or_else(|| variable("URL")),
                key: variable("KEY").map(|key| key.trim().to_owned()),
                mailto: self.mailto.clone(),
                cache: Some(replies.map_or_else(cache, Path::to_owned)),
                warn: Some(Arc::new(|message| report("warning", message))),
            };
            if linker
                .0
                .sources
                .iter()
                .all(|source| source.name() != protocol.name)
            {
                linker.0.sources.push(Arc::new(
                    Service::new(protocol, settings).map_err(|cause| anyhow!(cause))?,
                ));
            }
        }
        if let Some(folder) = &self.cross_encoder {
            let encoder = CrossEncoder::load(folder.as_deref())?;
            linker.0.second_stage = Some(Arc::new(move |text, records| {
                encoder
                    .scores(text, records)
                    .map_err(|cause| cause.to_string())
            }));
        }
        Ok(linker)
    }
}

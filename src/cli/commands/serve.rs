//! `parsrec serve`

use std::net::{AddrParseError, IpAddr, Ipv4Addr};
use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context as _, Result, ensure};
use clap::value_parser;
use parsrec_formats::decode::read_text;

use crate::Server;
use crate::cli::context::Context;
use crate::cli::options::panel::PanelOptions;
use crate::cli::options::sources::SourceOptions;
use crate::cli::terminal;

const AFTER_HELP: &str = "\
If PARSREC_TOKEN is set, every route but the page and the health checks needs \
`Authorization: Bearer TOKEN`.

Examples:
  parsrec serve --port 8070
  parsrec serve --index catalogue.index      also link, and consolidate for GROBID's clients
  curl localhost:8070/v1/parse --data-binary @paper.pdf";

#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
pub struct Arguments {
    /// The port to listen on; 0 takes a free one
    #[arg(long, default_value_t = 8070, value_name = "N")]
    port: u16,
    /// The address to listen on. With 0.0.0.0, other machines can connect
    #[arg(long, default_value = "127.0.0.1", value_name = "ADDRESS", value_parser = address)]
    host: IpAddr,
    /// A file that holds the bearer token to require
    #[arg(long, value_name = "FILE")]
    token_file: Option<PathBuf>,
    /// A finder from `train --finder`
    #[arg(long, value_name = "FILE")]
    finder: Option<PathBuf>,
    #[command(flatten)]
    limits: LimitOptions,
    #[command(flatten)]
    sources: SourceOptions,
    #[command(flatten)]
    panel: PanelOptions,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Limits")]
struct LimitOptions {
    /// The largest request, in megabytes; a larger one gets 413
    #[arg(long, default_value_t = 32, value_name = "MB")]
    #[arg(value_parser = value_parser!(u16).range(1..=200))]
    max_body: u16,
    /// The most references in a request; more get 413
    #[arg(long, default_value_t = 10_000, value_name = "N")]
    #[arg(value_parser = value_parser!(u32).range(1..))]
    max_batch: u32,
    /// The most requests that wait or are worked on; another gets 503
    #[arg(long, default_value_t = 256, value_name = "N")]
    #[arg(value_parser = value_parser!(u16).range(1..=500))]
    max_queue: u16,
    /// The seconds for sending a request, past which it gets 408, and for working on it, past which
    /// it gets 503
    #[arg(long, default_value_t = 90, value_name = "SECONDS")]
    #[arg(value_parser = value_parser!(u16).range(1..))]
    timeout: u16,
}

fn address(text: &str) -> Result<IpAddr, AddrParseError> {
    if text == "localhost" {
        Ok(Ipv4Addr::LOCALHOST.into())
    } else {
        text.parse()
    }
}

pub fn run(arguments: &Arguments, context: &Context) -> Result<()> {
    let Arguments {
        limits,
        sources,
        panel,
        ..
    } = arguments;
    let token = token(arguments)?;
    // The server handles signals itself, to finish its requests.
    let builder = panel.builder_with(&panel.external_parsers()?)?;
    let mut server = Server::new(builder)
        .finder(context.finder(arguments.finder.as_deref())?)
        .max_body(limits.max_body.into())
        .max_batch(limits.max_batch as usize)
        .max_queue(limits.max_queue.into())
        .timeout(Duration::from_secs(limits.timeout.into()))
        .threads(context.threads);
    if sources.are_given() {
        server = server.linker(sources.linker(panel.cache.as_deref())?);
    }
    if let Some(token) = token {
        server = server.token(token);
    }

    let announce = |address| terminal::report("listening", format_args!("http://{address}"));
    Ok(server.run((arguments.host, arguments.port), announce)?)
}

fn token(arguments: &Arguments) -> Result<Option<String>> {
    let written = match (&arguments.token_file, std::env::var("PARSREC_TOKEN")) {
        (Some(path), _) => {
            read_text(path).with_context(|| format!("cannot read {}", path.display()))?
        }
        (None, Ok(token)) => token,
        (None, Err(_)) => return Ok(None),
    };
    ensure!(!written.trim().is_empty(), "the token is empty");
    Ok(Some(written.trim().to_owned()))
}

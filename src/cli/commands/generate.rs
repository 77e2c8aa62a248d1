//! `parsrec generate`

use std::io;
use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::builder::PossibleValuesParser;
use parsrec_datasets::generate::{GeneratorSettings, languages};
use parsrec_formats::write::AtomicFile;

use crate::cli::{paths, terminal};
use crate::{Generator, check_output};

#[derive(clap::Args)]
pub struct Arguments {
    /// Files or folders of BibTeX, CSL-JSON, JATS or TEI records; each is drawn from about equally
    #[arg(value_name = "RECORDS", required = true)]
    records: Vec<PathBuf>,
    /// The label file to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// How many references to write
    #[arg(short = 'n', long, default_value_t = 1000, value_name = "N")]
    count: usize,
    /// The same seed and records give the same references
    #[arg(long, default_value_t = GeneratorSettings::default().seed, value_name = "N")]
    seed: u64,
    /// A CSL style, or a folder of them, in place of the embedded styles
    #[arg(long, value_name = "PATH")]
    styles: Option<PathBuf>,
    /// Only these languages
    #[arg(long = "language", value_name = "CODE", value_delimiter = ',')]
    #[arg(value_parser = PossibleValuesParser::new(languages()))]
    languages: Vec<String>,
    /// The share of references to damage, from 0 to 1
    #[arg(long, default_value_t = GeneratorSettings::default().damage, value_name = "SHARE")]
    damage: f32,
    /// Render the records as they are, in CSL styles only, and invent no values
    #[arg(long)]
    faithful: bool,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let mut generator = Generator::new(&arguments.records)
        .seed(arguments.seed)
        .languages(&arguments.languages)
        .damage(arguments.damage)
        .faithful(arguments.faithful)
        .observer(terminal::observer());
    if let Some(styles) = &arguments.styles {
        generator = generator.styles(styles);
    }

    let count = arguments.count;
    let Some(output) = &arguments.output else {
        generator.write(count, io::stdout())?;
        return Ok(());
    };
    check_output(output, &arguments.records)?;
    let mut file = AtomicFile::create(output).with_context(|| paths::cannot_write(output))?;
    let styles = generator.write(count, &mut file)?;
    file.commit().with_context(|| paths::cannot_write(output))?;

    let output = output.display();
    let done = format!("wrote {count} references, drawing on {styles} CSL styles, to {output}");
    terminal::report("done", done);
    Ok(())
}

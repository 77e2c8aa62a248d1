//! `parsrec generate`

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use clap::builder::PossibleValuesParser;
use parsrec_datasets::generate::{self, DOCUMENT_LENGTH, Generator, GeneratorSettings};
use parsrec_datasets::records;
use parsrec_formats::labels;
use parsrec_formats::write::AtomicFile;
use rayon::prelude::*;

use super::{check_output, progress, report};

/// How many documents the threads make between two writes.
const ROUND: usize = 256;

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
    #[arg(long = "language", value_name = "CODE", value_delimiter = ',', value_parser = PossibleValuesParser::new(generate::languages()))]
    languages: Vec<String>,
    /// The share of references to damage, from 0 to 1
    #[arg(long, default_value_t = GeneratorSettings::default().damage, value_name = "SHARE")]
    damage: f32,
    /// Render the records as they are, in CSL styles only, and invent no values
    #[arg(long)]
    faithful: bool,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    ensure!(
        (0.0..=1.0).contains(&arguments.damage),
        "--damage must be from 0 to 1, not {}",
        arguments.damage
    );
    arguments
        .output
        .iter()
        .try_for_each(|output| check_output(output, &arguments.records))?;
    let collections = arguments
        .records
        .par_iter()
        .map(|path| records::read(path))
        .collect::<Result<_, _>>()?;
    let settings = GeneratorSettings {
        seed: arguments.seed,
        damage: arguments.damage,
        languages: arguments.languages.clone(),
        is_faithful: arguments.faithful,
    };
    let generator = Generator::new(collections, arguments.styles.as_deref(), settings)?;
    let Some(output) = &arguments.output else {
        return write(&generator, arguments.count, io::stdout());
    };
    let cannot_write = || format!("cannot write {}", output.display());
    let mut file = AtomicFile::create(output).with_context(cannot_write)?;
    write(&generator, arguments.count, &mut file)?;
    file.commit().with_context(cannot_write)?;
    report(
        "done",
        format_args!(
            "wrote {} references, drawing on {} CSL styles, to {}",
            arguments.count,
            generator.style_count(),
            output.display()
        ),
    );
    Ok(())
}

fn write(generator: &Generator, count: usize, out: impl Write) -> Result<()> {
    let (mut out, bar) = (BufWriter::new(out), progress::bar("generating", count));
    let (mut left, mut next) = (count, 0);
    while left > 0 {
        let documents = next..next + (left / DOCUMENT_LENGTH + 32).min(ROUND);
        next = documents.end;
        let examples: Vec<_> = documents
            .into_par_iter()
            .flat_map_iter(|number| generator.document(number))
            .collect();
        ensure!(
            !examples.is_empty(),
            "these styles render too few fields of these records to learn from"
        );
        for example in examples.iter().take(left) {
            labels::write(example, &mut out)?;
            bar.inc(1);
        }
        left -= examples.len().min(left);
    }
    Ok(out.flush()?)
}

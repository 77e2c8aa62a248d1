//! One writer for each output format.

mod atomic;
pub mod csl;
mod table;

use std::io::{self, Write};

use parsrec_reference::Reference;

pub use atomic::AtomicFile;
pub use table::printable;

/// An output format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// A CSL-JSON array.
    Csl,
    /// One CSL-JSON item a line.
    JsonLines,
    /// Coloured fields, for people.
    Table,
}

impl Format {
    /// What comes before the first reference.
    pub fn begin(self, out: &mut impl Write) -> io::Result<()> {
        match self {
            Format::Csl => out.write_all(b"["),
            Format::JsonLines | Format::Table => Ok(()),
        }
    }

    /// Writes the reference at `position` in the output, counted from 1.
    ///
    /// It depends on nothing written before, so threads can each write their own part.
    pub fn item(self, reference: &Reference, position: usize, out: &mut impl Write) -> io::Result<()> {
        match self {
            Format::Csl => {
                out.write_all(if position == 1 { b"\n" } else { b",\n" })?;
                csl::write(reference, position, out)
            }
            Format::JsonLines => {
                csl::write(reference, position, out)?;
                out.write_all(b"\n")
            }
            Format::Table => table::write(reference, position, out),
        }
    }

    /// What comes after the last of `count` references.
    pub fn end(self, count: usize, out: &mut impl Write) -> io::Result<()> {
        match self {
            Format::Csl => out.write_all(if count == 0 { b"]\n" } else { b"\n]\n" }),
            Format::JsonLines | Format::Table => Ok(()),
        }
    }
}

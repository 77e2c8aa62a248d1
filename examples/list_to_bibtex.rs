//! Turns a pasted list into BibTeX.
//!
//!     cargo run --release --example list_to_bibtex

use parsrec::{Format, Pipeline, Reader, Source};

/// As it comes from a PDF: with a heading, wrapped lines, and a dash for the author above.
const PASTED: &str = "\
References

Orr, K. (1999). Deep moats and the villages that dug
    them. Journal of Earthworks, 4(2), 31–49.
———. (2003). High walls. Leeds: Fell Press.
Quist, R. T., & Vance, J. (2011). Dating ditches by their
    snails. Wet Ground Methods, 7, 112–130.
";

fn main() -> Result<(), parsrec::Error> {
    let entries = Reader::new().read([Source::text(PASTED)])?;
    let bibtex = Pipeline::default().render(entries, Format::BibTeX)?;
    print!("{bibtex}");
    Ok(())
}

//! An output that is open, and takes rendered items in order.

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use parsrec_formats::write::AtomicFile;
use parsrec_formats::write::Writer;

use super::output::Target;
use super::rendering::{ItemRenderer, Rendered};
use crate::error::Error;
use crate::saving::unwritable;

const BUFFER_BYTES: usize = 256 * 1024;

pub(super) struct Sink<'a> {
    frame: Frame<'a>,
    path: Option<PathBuf>,
    pub written: usize,
}

/// What goes before, between and after the items.
enum Frame<'a> {
    OfFormat(Writer<BufWriter<Destination<'a>>>),
    None(BufWriter<Destination<'a>>),
}

enum Destination<'a> {
    Stream(Box<dyn Write + 'a>),
    File(AtomicFile),
}

impl<'a> Sink<'a> {
    pub fn open(target: Target<'a>, renderer: &ItemRenderer) -> Result<Sink<'a>, Error> {
        let path = match &target {
            Target::File(path) => Some(path.clone()),
            Target::Stream(_) => None,
        };
        let frame = Frame::open(target, renderer);
        Ok(Sink {
            frame: frame.map_err(|cause| unwritable(path.as_deref(), cause))?,
            path,
            written: 0,
        })
    }

    /// Writes a batch and flushes it.
    pub fn push(&mut self, rendered: io::Result<Rendered>) -> Result<(), Error> {
        let pushed = rendered.and_then(|rendered| self.frame.push(&rendered));
        self.written += pushed.map_err(|cause| unwritable(self.path.as_deref(), cause))?;
        Ok(())
    }

    /// Ends the output. A file appears only if the run `is_whole`.
    pub fn close(self, is_whole: bool) -> Result<(), Error> {
        let closed = self
            .frame
            .finish()
            .and_then(|destination| match destination {
                Destination::File(file) if is_whole => file.commit(),
                Destination::File(_) => Ok(()),
                Destination::Stream(mut stream) => stream.flush(),
            });
        closed.map_err(|cause| unwritable(self.path.as_deref(), cause))
    }
}

impl<'a> Frame<'a> {
    fn open(target: Target<'a>, renderer: &ItemRenderer) -> io::Result<Frame<'a>> {
        let destination = match target {
            Target::Stream(stream) => Destination::Stream(stream),
            Target::File(path) => Destination::File(AtomicFile::create(&path)?),
        };
        let buffered = BufWriter::with_capacity(BUFFER_BYTES, destination);
        Ok(match &renderer.format {
            Some(format) => Frame::OfFormat(Writer::new(format, buffered)?),
            None => Frame::None(buffered),
        })
    }

    /// Returns the number of items.
    fn push(&mut self, rendered: &Rendered) -> io::Result<usize> {
        let mut count = 0;
        for item in rendered.items() {
            match self {
                Frame::OfFormat(writer) => writer.push(item)?,
                Frame::None(out) => out.write_all(item)?,
            }
            count += 1;
        }
        match self {
            Frame::OfFormat(writer) => writer.flush()?,
            Frame::None(out) => out.flush()?,
        }
        Ok(count)
    }

    fn finish(self) -> io::Result<Destination<'a>> {
        let buffered = match self {
            Frame::OfFormat(writer) => writer.finish()?,
            Frame::None(out) => out,
        };
        buffered
            .into_inner()
            .map_err(io::IntoInnerError::into_error)
    }
}

impl Write for Destination<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self {
            Destination::Stream(stream) => stream.write(bytes),
            Destination::File(file) => file.write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        match self {
            Destination::Stream(stream) => stream.flush(),
            Destination::File(file) => file.flush(),
        }
    }
}

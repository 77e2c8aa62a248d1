//! Puts rendered items together as one file.

use std::io::{self, Write};

use super::citation_key::UsedKeys;
use super::definition::Layout;
use super::renderer::Renderer;

/// Writes rendered items as one file, which is whole only after [`Writer::finish`].
pub struct Writer<Out> {
    out: Out,
    layout: &'static Layout,
    has_items: bool,
    used_keys: UsedKeys,
}

impl<Out: Write> Writer<Out> {
    /// Writes what goes before the items that `renderer` makes.
    pub fn new(renderer: &Renderer, mut out: Out) -> io::Result<Writer<Out>> {
        out.write_all(&renderer.opening()?)?;
        Ok(Writer {
            out,
            layout: renderer.layout(),
            has_items: false,
            used_keys: UsedKeys::default(),
        })
    }

    /// Writes one item, as [`Renderer::render`] made it.
    pub fn push(&mut self, rendered: &[u8]) -> io::Result<()> {
        let before = if self.has_items {
            self.layout.separator
        } else {
            self.layout.before_first
        };
        self.has_items = true;
        self.out.write_all(before.as_bytes())?;

        if self.layout.has_citation_keys {
            self.used_keys
                .write_with_unique_key(rendered, &mut self.out)
        } else {
            self.out.write_all(rendered)
        }
    }

    /// Passes on what has been written so far.
    pub fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }

    /// Writes what goes after the items, flushes, and gives the destination back.
    pub fn finish(mut self) -> io::Result<Out> {
        if self.has_items {
            self.out.write_all(self.layout.after_last.as_bytes())?;
        }
        self.out.write_all(self.layout.closing.as_bytes())?;
        self.out.flush()?;
        Ok(self.out)
    }
}

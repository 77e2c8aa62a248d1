//! Takes Markdown, HTML and terminal colours out of a reference, and remembers where everything
//! was.

mod markup;
mod plain_text;

pub use plain_text::Plain;

//! The ways of cutting a document into the inputs of the transformer.

use std::ops::Range;

/// The lines in a window.
const WINDOW_LINES: usize = 9;
/// The windows that see each line.
const VOTES: usize = 3;

/// What the transformer reads at a time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reading {
    /// One line.
    Line,
    /// A line between its two neighbours.
    Context,
    /// Overlapping windows of lines, which vote on each line that they hold.
    Windows,
}

/// One input of the transformer, as indices of lines.
pub(super) struct Excerpt {
    /// The lines that are read together.
    pub read: Range<usize>,
    /// Those of them that are judged.
    pub judged: Range<usize>,
}

impl Reading {
    /// Every way of reading.
    pub const ALL: [Reading; 3] = [Reading::Line, Reading::Context, Reading::Windows];

    /// The name under which its head is stored.
    pub fn name(self) -> &'static str {
        match self {
            Reading::Line => "line",
            Reading::Context => "context",
            Reading::Windows => "windows",
        }
    }

    /// The inputs for a document with so many lines.
    pub(super) fn excerpts(self, line_count: usize) -> Vec<Excerpt> {
        match self {
            Reading::Line => single_lines(line_count, 0),
            Reading::Context => single_lines(line_count, 1),
            Reading::Windows => windows(line_count),
        }
    }
}

/// Each line is judged once, and read with `context_lines` lines on either side.
fn single_lines(line_count: usize, context_lines: usize) -> Vec<Excerpt> {
    let excerpt = |index: usize| Excerpt {
        read: index.saturating_sub(context_lines)..line_count.min(index + 1 + context_lines),
        judged: index..index + 1,
    };
    (0..line_count).map(excerpt).collect()
}

/// The first and last windows hang over the ends, so that every line gets all its votes.
fn windows(line_count: usize) -> Vec<Excerpt> {
    const STRIDE: usize = WINDOW_LINES / VOTES;
    if line_count == 0 {
        return Vec::new();
    }
    let mut excerpts = Vec::new();
    for end in (STRIDE..line_count + WINDOW_LINES).step_by(STRIDE) {
        let lines = end.saturating_sub(WINDOW_LINES)..end.min(line_count);
        excerpts.push(Excerpt {
            read: lines.clone(),
            judged: lines,
        });
    }
    excerpts
}

#[cfg(test)]
mod tests {
    use super::*;

    fn votes_for(line: usize, excerpts: &[Excerpt]) -> usize {
        excerpts
            .iter()
            .filter(|excerpt| excerpt.read.contains(&line) && excerpt.judged.contains(&line))
            .count()
    }

    #[test]
    fn every_line_gets_its_votes() {
        let cases = [
            (Reading::Line, 1),
            (Reading::Context, 1),
            (Reading::Windows, VOTES),
        ];
        for (reading, want) in cases {
            for line_count in [0, 1, 8, 9, 10, 31] {
                let excerpts = reading.excerpts(line_count);
                for line in 0..line_count {
                    assert_eq!(
                        votes_for(line, &excerpts),
                        want,
                        "line {line} of {line_count}"
                    );
                }
            }
        }
    }
}

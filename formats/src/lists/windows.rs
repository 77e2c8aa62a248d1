//! Hands out lines some thousands at a time, which is enough to see how a list is laid out.

use std::io;
use std::sync::mpsc::{Receiver, RecvTimeoutError, sync_channel};
use std::time::Duration;

use crate::decode::lines::{Line, Lines};

const MAX_WINDOW_LINES: usize = 2000;
const MAX_WINDOW_BYTES: usize = 1 << 20;
/// A source that is silent for this long is waiting for its answers.
const PAUSE: Duration = Duration::from_millis(40);
/// How far the reading thread may be ahead.
const CHANNEL_LINES: usize = 64;

/// Why a window stops where it does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Full,
    Pause,
    End,
}

/// Consecutive lines of the input.
pub struct Window {
    pub lines: Vec<Line>,
    pub stop: Stop,
}

impl Window {
    fn is_blank(&self) -> bool {
        self.lines.iter().all(|line| line.text.trim().is_empty())
    }
}

enum LineSource {
    Direct(Lines),
    /// Read by another thread, so that waiting can time out.
    Threaded(Receiver<io::Result<Line>>),
}

/// What came of waiting for a line.
enum Arrival {
    Line(Line),
    Failure(io::Error),
    Pause,
    End,
}

impl From<io::Result<Line>> for Arrival {
    fn from(result: io::Result<Line>) -> Arrival {
        match result {
            Ok(line) => Arrival::Line(line),
            Err(failure) => Arrival::Failure(failure),
        }
    }
}

impl LineSource {
    /// The next line, however long it takes to come.
    fn next(&mut self) -> Arrival {
        let next = match self {
            LineSource::Direct(lines) => lines.next(),
            LineSource::Threaded(receiver) => receiver.recv().ok(),
        };
        next.map_or(Arrival::End, Arrival::from)
    }

    fn next_unless_paused(&mut self) -> Arrival {
        let LineSource::Threaded(receiver) = self else {
            return self.next();
        };
        match receiver.recv_timeout(PAUSE) {
            Ok(result) => Arrival::from(result),
            Err(RecvTimeoutError::Timeout) => Arrival::Pause,
            Err(RecvTimeoutError::Disconnected) => Arrival::End,
        }
    }
}

/// The windows of an input, in order.
pub struct Windows {
    source: LineSource,
    peeked: Option<Window>,
    /// A failure is held back until the lines before it are out.
    failure: Option<io::Error>,
    has_ended: bool,
}

impl Windows {
    /// Windows that are all full, but for the last.
    pub fn new(lines: Lines) -> Windows {
        Windows::from_source(LineSource::Direct(lines))
    }

    /// Windows that also stop where the input pauses.
    pub fn with_pauses(lines: Lines) -> Windows {
        let (sender, receiver) = sync_channel(CHANNEL_LINES);
        std::thread::spawn(move || {
            for line in lines {
                if sender.send(line).is_err() {
                    break;
                }
            }
        });
        Windows::from_source(LineSource::Threaded(receiver))
    }

    fn from_source(source: LineSource) -> Windows {
        Windows {
            source,
            peeked: None,
            failure: None,
            has_ended: false,
        }
    }

    /// The first window that holds more than blank lines. Those before it are dropped. This is
    /// called once, before any window is taken.
    pub fn peek(&mut self) -> &[Line] {
        let mut window = self.read_window();
        while window.stop != Stop::End && window.is_blank() {
            window = self.read_window();
        }
        &self.peeked.insert(window).lines
    }

    /// The lines of all the windows, one at a time.
    pub fn lines(self) -> impl Iterator<Item = io::Result<Line>> + Send {
        self.flat_map(|window| match window {
            Ok(window) => window.lines.into_iter().map(Ok).collect(),
            Err(error) => vec![Err(error)],
        })
    }

    fn read_window(&mut self) -> Window {
        let mut lines = Vec::new();
        let mut bytes = 0;
        let stop = loop {
            if lines.len() >= MAX_WINDOW_LINES || bytes >= MAX_WINDOW_BYTES {
                break Stop::Full;
            }
            let next = if lines.is_empty() {
                self.source.next()
            } else {
                self.source.next_unless_paused()
            };
            match next {
                // The rest of a cut line may take long to skip, so it is answered first.
                Arrival::Line(line) if line.is_cut => {
                    lines.push(line);
                    break Stop::Full;
                }
                Arrival::Line(line) => {
                    bytes += line.text.len();
                    lines.push(line);
                }
                Arrival::Failure(failure) => {
                    self.failure = Some(failure);
                    break Stop::End;
                }
                Arrival::Pause => break Stop::Pause,
                Arrival::End => break Stop::End,
            }
        };
        self.has_ended = stop == Stop::End;
        Window { lines, stop }
    }
}

impl Iterator for Windows {
    type Item = io::Result<Window>;

    fn next(&mut self) -> Option<Self::Item> {
        if let Some(window) = self.peeked.take() {
            return Some(Ok(window));
        }
        if self.has_ended {
            return self.failure.take().map(Err);
        }
        Some(Ok(self.read_window()))
    }
}

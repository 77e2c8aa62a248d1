//! Hands out lines some thousands at a time, which is enough to see how a list is laid out.

use std::io;
use std::sync::mpsc::{Receiver, RecvTimeoutError, sync_channel};
use std::time::Duration;

use crate::decode::lines::{Line, Lines};

const MOST_LINES: usize = 2000;
const MOST_BYTES: usize = 1 << 20;
/// A source that is silent for this long is waiting for its answers.
const PAUSE: Duration = Duration::from_millis(40);

/// Why a window stops where it does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Full,
    Pause,
    End,
}

enum Supply {
    Direct(Lines),
    /// Read by another thread, so that waiting can time out.
    Threaded(Receiver<io::Result<Line>>),
}

pub struct Windows {
    supply: Supply,
    peeked: Option<(Vec<Line>, Stop)>,
    /// A failure is held back until the lines before it are out.
    failure: Option<io::Error>,
    is_done: bool,
}

impl Windows {
    pub fn new(lines: Lines) -> Windows {
        Windows::start(lines, false)
    }

    pub fn with_pauses(lines: Lines) -> Windows {
        Windows::start(lines, true)
    }

    fn start(mut lines: Lines, may_pause: bool) -> Windows {
        let supply = if may_pause {
            let (sender, receiver) = sync_channel(64);
            std::thread::spawn(move || lines.try_for_each(|line| sender.send(line)));
            Supply::Threaded(receiver)
        } else {
            Supply::Direct(lines)
        };
        Windows {
            supply,
            peeked: None,
            failure: None,
            is_done: false,
        }
    }

    /// The first window that holds more than blank lines.
    pub fn peek(&mut self) -> io::Result<&[Line]> {
        while self.peeked.as_ref().is_none_or(|(lines, stop)| {
            *stop != Stop::End && lines.iter().all(|line| line.text.trim().is_empty())
        }) {
            self.peeked = None;
            self.peeked = Some(self.next().transpose()?.unwrap_or((Vec::new(), Stop::End)));
        }
        Ok(self.peeked.as_ref().map_or(&[], |(lines, _)| lines))
    }

    pub fn lines(self) -> impl Iterator<Item = io::Result<Line>> + Send {
        self.flat_map(|window| {
            window.map_or_else(
                |error| vec![Err(error)],
                |(lines, _)| lines.into_iter().map(Ok).collect(),
            )
        })
    }

    fn line(&mut self, must_wait: bool) -> Result<io::Result<Line>, Stop> {
        match &mut self.supply {
            Supply::Direct(lines) => lines.next().ok_or(Stop::End),
            Supply::Threaded(lines) if must_wait => lines.recv().or(Err(Stop::End)),
            Supply::Threaded(lines) => lines.recv_timeout(PAUSE).map_err(|error| {
                if error == RecvTimeoutError::Timeout {
                    Stop::Pause
                } else {
                    Stop::End
                }
            }),
        }
    }
}

impl Iterator for Windows {
    type Item = io::Result<(Vec<Line>, Stop)>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.peeked.is_some() || self.is_done {
            return self
                .peeked
                .take()
                .map(Ok)
                .or_else(|| self.failure.take().map(Err));
        }
        let (mut lines, mut bytes) = (Vec::new(), 0);
        let stop = loop {
            if lines.len() >= MOST_LINES || bytes >= MOST_BYTES {
                break Stop::Full;
            }
            match self.line(lines.is_empty()) {
                Ok(Ok(line)) => {
                    bytes += if line.is_cut {
                        MOST_BYTES
                    } else {
                        line.text.len()
                    };
                    lines.push(line);
                }
                Ok(Err(failure)) => {
                    self.failure = Some(failure);
                    break Stop::End;
                }
                Err(stop) => break stop,
            }
        };
        self.is_done = stop == Stop::End;
        Some(Ok((lines, stop)))
    }
}

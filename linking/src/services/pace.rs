//! Keeps to a service's rate and budget.

use std::collections::VecDeque;
use std::time::{Duration, Instant, SystemTime};

use reqwest::header::HeaderMap;

use super::request::RequestKind;
use crate::source::SearchError;

/// Whatever a service advertises, one request a minute is sent.
const MIN_REQUESTS_PER_SECOND: f32 = 1.0 / 60.0;
/// Larger numbers and later dates in a header would overflow a clock.
const MAX_HEADER_NUMBER: f32 = 1e9;
const MAX_WAIT_UNTIL_DATE: Duration = Duration::from_secs(1 << 30);

/// What a service allows.
#[derive(Clone, Copy)]
pub struct Limits {
    pub lookups_per_second: f32,
    pub searches_per_second: f32,
    pub budget: Option<Budget>,
}

impl Limits {
    /// One rate for all requests, and no budget.
    pub fn per_second(rate: f32) -> Limits {
        Limits {
            lookups_per_second: rate,
            searches_per_second: rate,
            budget: None,
        }
    }
}

/// So many requests in any stretch of time of one length.
#[derive(Clone, Copy)]
pub struct Budget {
    pub requests: usize,
    pub window: Duration,
    /// Whether look-ups count too, and not only searches.
    pub counts_lookups: bool,
}

/// When the next request to one service may be sent.
pub struct Pace {
    limits: Limits,
    last_reply: Option<Instant>,
    /// The end of a wait after a failure, which may be longer than the rate demands.
    not_before: Instant,
    /// When each request that still counts against the budget was sent.
    spent: VecDeque<Instant>,
    pause: Option<Pause>,
    searches_paused_until: Instant,
}

/// A time during which nothing is sent, and every request fails at once.
struct Pause {
    until: Instant,
    cause: SearchError,
}

impl Pace {
    pub fn new(limits: Limits) -> Pace {
        let now = Instant::now();
        Pace {
            limits,
            last_reply: None,
            not_before: now,
            spent: VecDeque::new(),
            pause: None,
            searches_paused_until: now,
        }
    }

    /// How long to wait before a request, which is then counted; or why none may be sent.
    pub fn admit(&mut self, kind: RequestKind, now: Instant) -> Result<Duration, SearchError> {
        if let Some(pause) = &self.pause
            && now < pause.until
        {
            return Err(pause.cause.clone());
        }
        if kind == RequestKind::Search && now < self.searches_paused_until {
            return Err(SearchError::OutOfBudget);
        }
        self.spend(kind, now)?;

        let rate = match kind {
            RequestKind::Lookup => self.limits.lookups_per_second,
            RequestKind::Search => self.limits.searches_per_second,
        };
        let by_rate = self
            .last_reply
            .map_or(now, |last| last + Duration::from_secs_f32(1.0 / rate));
        Ok(by_rate.max(self.not_before).saturating_duration_since(now))
    }

    /// Counts a request against the budget, if it costs anything.
    fn spend(&mut self, kind: RequestKind, now: Instant) -> Result<(), SearchError> {
        let Some(budget) = self.limits.budget else {
            return Ok(());
        };
        if kind == RequestKind::Lookup && !budget.counts_lookups {
            return Ok(());
        }
        while self
            .spent
            .front()
            .is_some_and(|&sent| now.duration_since(sent) >= budget.window)
        {
            self.spent.pop_front();
        }
        if self.spent.len() >= budget.requests {
            return Err(SearchError::OutOfBudget);
        }
        self.spent.push_back(now);
        Ok(())
    }

    /// Notes that a request has just been answered, or has failed.
    pub fn note_reply(&mut self) {
        self.last_reply = Some(Instant::now());
    }

    /// Slows down to the rate that the headers of a reply advertise.
    pub fn learn_rate(&mut self, headers: &HeaderMap) {
        if let Some(requests) = header_number(headers, "x-rate-limit-limit")
            && let Some(seconds) = header_number(headers, "x-rate-limit-interval")
        {
            let rate = (requests / seconds).max(MIN_REQUESTS_PER_SECOND);
            self.limits.lookups_per_second = self.limits.lookups_per_second.min(rate);
            self.limits.searches_per_second = self.limits.searches_per_second.min(rate);
        }
    }

    /// Takes in what the headers of a reply say of the budget. Says whether it is spent.
    pub fn learn_budget(&mut self, headers: &HeaderMap) -> bool {
        let Some(budget) = &mut self.limits.budget else {
            return false;
        };
        let Some(remaining) = remaining_requests(headers) else {
            return false;
        };
        // The service's own count knows of other runs, and of larger allowances. So while it gives
        // one, ours always allows one more request.
        budget.requests = self.spent.len() + 1;
        if remaining > 0.0 {
            return false;
        }

        let reset = header_number(headers, "x-ratelimit-reset").map(Duration::from_secs_f32);
        let until = Instant::now() + reset.unwrap_or(budget.window);
        self.searches_paused_until = until;
        if budget.counts_lookups {
            self.pause = Some(Pause {
                until,
                cause: SearchError::OutOfBudget,
            });
        }
        true
    }

    /// Makes the next request wait.
    pub fn delay(&mut self, wait: Duration) {
        self.not_before = Instant::now() + wait;
    }

    /// Makes every request fail with `cause` for some time.
    pub fn pause(&mut self, time: Duration, cause: SearchError) {
        self.pause = Some(Pause {
            until: Instant::now() + time,
            cause,
        });
    }
}

/// The wait that a reply asks for, in seconds or by a date.
pub fn retry_after(headers: &HeaderMap) -> Option<Duration> {
    if let Some(seconds) = header_number(headers, "retry-after") {
        return Some(Duration::from_secs_f32(seconds));
    }
    let text = headers.get("retry-after")?.to_str().ok()?;
    let date = httpdate::parse_http_date(text).ok()?;
    let wait = date.duration_since(SystemTime::now()).unwrap_or_default();
    Some(wait.min(MAX_WAIT_UNTIL_DATE))
}

fn remaining_requests(headers: &HeaderMap) -> Option<f32> {
    if let Some(remaining) = header_number(headers, "x-ratelimit-remaining") {
        return Some(remaining);
    }
    let limit = header_number(headers, "x-ratelimit-limit")?;
    let used = header_number(headers, "x-ratelimit-used")?;
    Some(limit - used)
}

/// A count, or a number of seconds such as `1s`.
fn header_number(headers: &HeaderMap, name: &str) -> Option<f32> {
    let text = headers.get(name)?.to_str().ok()?;
    let number: f32 = text.trim().trim_end_matches('s').parse().ok()?;
    (0.0..MAX_HEADER_NUMBER).contains(&number).then_some(number)
}

#[cfg(test)]
mod tests {
    use super::RequestKind::{Lookup, Search};
    use super::*;

    #[test]
    fn a_budget_slides_and_spares_free_lookups() {
        let hour = Duration::from_secs(3600);
        let mut pace = Pace::new(Limits {
            lookups_per_second: 10.0,
            searches_per_second: 0.5,
            budget: Some(Budget {
                requests: 2,
                window: hour,
                counts_lookups: false,
            }),
        });
        let start = Instant::now();

        assert!(pace.admit(Search, start).is_ok());
        assert!(pace.admit(Search, start).is_ok());
        assert_eq!(pace.admit(Search, start), Err(SearchError::OutOfBudget));
        assert!(pace.admit(Lookup, start).is_ok());
        assert!(pace.admit(Search, start + 2 * hour).is_ok());
    }

    #[test]
    fn the_lower_of_our_rate_and_the_advertised_one_holds() {
        let mut pace = Pace::new(Limits {
            lookups_per_second: 4.0,
            searches_per_second: 1.0,
            budget: None,
        });
        let mut headers = HeaderMap::new();
        headers.insert("x-rate-limit-limit", "2".parse().unwrap());
        headers.insert("x-rate-limit-interval", "1s".parse().unwrap());
        pace.learn_rate(&headers);
        pace.note_reply();

        let now = pace.last_reply.unwrap();
        assert_eq!(pace.admit(Lookup, now).unwrap().as_millis(), 500);
        assert_eq!(pace.admit(Search, now).unwrap().as_millis(), 1000);
    }
}

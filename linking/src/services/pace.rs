//! Keeps to a service's rate and budget.

use std::collections::VecDeque;
use std::time::{Duration, Instant, SystemTime};

use reqwest::header::HeaderMap;

/// What a service allows.
#[derive(Clone, Copy)]
pub struct Terms {
    pub lookups_a_second: f32,
    pub searches_a_second: f32,
    /// So many requests in so much time, and whether look-ups count too.
    pub budget: Option<(usize, Duration, bool)>,
}

pub struct Pace {
    terms: Terms,
    /// When the last reply came, and whether the service has asked for a longer wait than its rate.
    last: Option<Instant>,
    not_before: Instant,
    spent: VecDeque<Instant>,
    /// Until when nothing is sent, or no search is, and why.
    closed: Option<(Instant, String)>,
    searches_closed_until: Instant,
}

pub const OUT_OF_BUDGET: &str = "its budget of requests is spent";

fn number(headers: &HeaderMap, name: &str) -> Option<f32> {
    let value: f32 = headers
        .get(name)?
        .to_str()
        .ok()?
        .trim()
        .trim_end_matches('s')
        .parse()
        .ok()?;
    (0.0..1e9).contains(&value).then_some(value)
}

/// In seconds or as a date.
pub fn retry_after(headers: &HeaderMap) -> Option<Duration> {
    let date = || httpdate::parse_http_date(headers.get("retry-after")?.to_str().ok()?).ok();
    let until = || {
        Some(
            date()?
                .duration_since(SystemTime::now())
                .unwrap_or_default()
                .min(Duration::from_secs(1 << 30)),
        )
    };
    number(headers, "retry-after")
        .map(Duration::from_secs_f32)
        .or_else(until)
}

impl Pace {
    pub fn new(terms: Terms) -> Pace {
        let now = Instant::now();
        Pace {
            terms,
            last: None,
            not_before: now,
            spent: VecDeque::new(),
            closed: None,
            searches_closed_until: now,
        }
    }

    /// How long to wait before a request, which is then counted; or why none may be sent.
    pub fn admit(&mut self, is_search: bool, now: Instant) -> Result<Duration, String> {
        if let Some((_, cause)) = self.closed.as_ref().filter(|(until, _)| now < *until) {
            return Err(cause.clone());
        } else if is_search && now < self.searches_closed_until {
            return Err(OUT_OF_BUDGET.into());
        }
        if let Some((limit, window, _)) = self
            .terms
            .budget
            .filter(|&(.., counts_lookups)| is_search || counts_lookups)
        {
            while self
                .spent
                .pop_front_if(|sent| now.duration_since(*sent) >= window)
                .is_some()
            {}
            if self.spent.len() >= limit {
                return Err(OUT_OF_BUDGET.into());
            }
            self.spent.push_back(now);
        }
        let rate = if is_search {
            self.terms.searches_a_second
        } else {
            self.terms.lookups_a_second
        };
        let earliest = self
            .last
            .map_or(now, |last| last + Duration::from_secs_f32(1.0 / rate))
            .max(self.not_before);
        Ok(earliest.saturating_duration_since(now))
    }

    pub fn note_reply(&mut self) {
        self.last = Some(Instant::now());
    }

    /// Takes in what the headers say of the rate and the budget. Says whether the budget is spent.
    pub fn learn(&mut self, headers: &HeaderMap) -> bool {
        if let Some((limit, seconds)) =
            number(headers, "x-rate-limit-limit").zip(number(headers, "x-rate-limit-interval"))
        {
            let rate = (limit / seconds).max(1.0 / 60.0);
            self.terms.lookups_a_second = self.terms.lookups_a_second.min(rate);
            self.terms.searches_a_second = self.terms.searches_a_second.min(rate);
        }
        let Some((limit, window, counts_lookups)) = &mut self.terms.budget else {
            return false;
        };
        let unused =
            || Some(number(headers, "x-ratelimit-limit")? - number(headers, "x-ratelimit-used")?);
        let Some(left) = number(headers, "x-ratelimit-remaining").or_else(unused) else {
            return false;
        };
        // The service's own count knows of other runs, and of larger allowances.
        *limit = self.spent.len() + 1;
        if left <= 0.0 {
            let until = Instant::now()
                + number(headers, "x-ratelimit-reset").map_or(*window, Duration::from_secs_f32);
            self.searches_closed_until = until;
            self.closed = counts_lookups.then(|| (until, OUT_OF_BUDGET.to_owned()));
        }
        left <= 0.0
    }

    pub fn delay(&mut self, wait: Duration) {
        self.not_before = Instant::now() + wait;
    }

    pub fn close(&mut self, time: Duration, cause: &str) {
        self.closed = Some((Instant::now() + time, cause.to_owned()));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_budget_slides_and_spares_free_lookups() {
        let hour = Duration::from_secs(3600);
        let mut pace = Pace::new(Terms {
            lookups_a_second: 10.0,
            searches_a_second: 0.5,
            budget: Some((2, hour, false)),
        });
        let start = Instant::now();
        let admitted = [
            (true, start),
            (true, start),
            (true, start),
            (false, start),
            (true, start + 2 * hour),
        ]
        .map(|(is_search, now)| pace.admit(is_search, now).is_ok());
        assert_eq!(admitted, [true, true, false, true, true]);
    }

    #[test]
    fn the_lower_of_our_rate_and_the_advertised_one_holds() {
        let mut pace = Pace::new(Terms {
            lookups_a_second: 4.0,
            searches_a_second: 1.0,
            budget: None,
        });
        let headers = [("x-rate-limit-limit", "2"), ("x-rate-limit-interval", "1s")];
        pace.learn(
            &headers
                .into_iter()
                .map(|(name, value)| (name.parse().unwrap(), value.parse().unwrap()))
                .collect(),
        );
        pace.note_reply();
        let now = pace.last.unwrap();
        assert_eq!(
            [false, true].map(|is_search| pace.admit(is_search, now).unwrap().as_millis()),
            [500, 1000]
        );
    }
}

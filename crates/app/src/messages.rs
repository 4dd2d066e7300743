//! What the window has to tell the user, or to ask.

use std::fmt::Display;
use std::time::{Duration, Instant};

use reibun_project::unclear::Unclear;
use reibun_text::error::Error;

use crate::notice::Notice;
use crate::purpose::Purpose;

/// Long enough to read a line twice.
const STATUS_LIFE: Duration = Duration::from_secs(10);

#[derive(Default)]
pub(crate) struct Messages {
    /// Stands across the window until it is dismissed.
    pub(crate) notice: Option<Notice>,
    /// A line on what just happened.
    pub status: String,
    /// The status that is being shown, and since when.
    shown: Option<(String, Instant)>,
    /// A file that needs an answer from the user before it can be used, and why.
    pub(crate) unclear: Option<(Purpose, Unclear)>,
    /// Whether the store was just found to be damaged.
    pub(crate) is_damaged: bool,
}

impl Messages {
    /// Takes a stale status away. Returns how long a fresh one has left, which counts from when the work ends.
    pub(crate) fn age_status(&mut self, now: Instant, is_working: bool) -> Option<Duration> {
        self.shown.take_if(|(text, _)| *text != self.status || is_working);
        if self.status.is_empty() {
            return None;
        }
        let (_, since) = self.shown.get_or_insert_with(|| (self.status.clone(), now));
        let left = STATUS_LIFE.checked_sub(now - *since);
        if left.is_none() {
            (self.status, self.shown) = Default::default();
        }
        left
    }

    pub(crate) fn note(&mut self, text: impl Display) {
        self.notice = Some(Notice::note(text));
    }

    pub(crate) fn report(&mut self, error: Error) {
        self.is_damaged |= matches!(error, Error::Damaged { .. });
        match error {
            Error::Cancelled => self.status = "Cancelled.".into(),
            error => self.notice = Some(Notice::error(error)),
        }
    }

    /// Asks the user what a failure left open, or else just shows it.
    pub(crate) fn settle(&mut self, purpose: Purpose, error: Error) {
        match Unclear::of(error) {
            Ok(unclear) => self.unclear = Some((purpose, unclear)),
            Err(error) => self.report(error),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_status_outlasts_its_work_and_then_goes_away() {
        let (mut messages, start) = (Messages { status: "Merging…".into(), ..Default::default() }, Instant::now());
        let mut status_after = |seconds, is_working| {
            messages.age_status(start + Duration::from_secs(seconds), is_working);
            messages.status.clone()
        };
        let seen =
            [(0, true), (60, true), (65, false), (71, false)].map(|(at, is_working)| status_after(at, is_working));
        assert_eq!(seen, ["Merging…", "Merging…", "Merging…", ""]);
    }
}

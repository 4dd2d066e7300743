//! Getting drafts from a service. Nothing here needs the engine or the store, so any thread can do it.

use std::fmt;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, OnceLock, mpsc};

use reibun_engine::translate::drafts::Draft;
use reibun_services::{Client, Failure, Keys, Request, RetryPolicy, Scope, Service};
use reibun_text::error::Result;
use reibun_text::progress::Progress;
use reibun_text::tags;

use super::Order;

/// A service that gives so many useless answers in a row is not paid for more.
const MOST_REFUSALS_IN_A_ROW: usize = 20;

/// Asks the service to which a project is connected.
#[derive(Clone)]
pub struct Drafter {
    service: Service,
    keys: Keys,
    retry_policy: RetryPolicy,
    style_note: String,
    /// Made for the first request, since the keychain may take a while, or ask the user.
    client: Arc<OnceLock<Client>>,
}

/// How much text a list of orders sends.
#[derive(Clone, Copy, Default, PartialEq, Debug)]
pub struct Estimate {
    pub segments: usize,
    /// Of their sources.
    pub characters: usize,
    /// With the matches, the terms and all else.
    pub(crate) with_context: usize,
}

impl fmt::Display for Estimate {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let Self { segments, characters, with_context } = *self;
        match segments {
            0 => return write!(formatter, "Nothing will be sent."),
            1 => write!(formatter, "1 segment of {characters} characters will be sent")?,
            _ => write!(formatter, "{segments} segments of {characters} characters in all will be sent")?,
        }
        if with_context > characters {
            write!(formatter, ", or {with_context} with their context")?;
        }
        write!(formatter, ".")
    }
}

#[derive(Clone, Default, PartialEq, Debug)]
pub struct Fetched {
    pub kept: usize,
    /// The orders that got no draft.
    pub missing: usize,
    /// Why.
    pub message: Option<String>,
}

/// What has gone wrong in a run of requests, and whether it is worth going on.
#[derive(Default)]
pub struct Setbacks {
    refusals_in_a_row: usize,
    has_given_up: bool,
    message: Option<String>,
}

impl Setbacks {
    pub fn has_given_up(&self) -> bool {
        self.has_given_up
    }

    /// Returns a message if there is news: the first refused answer, or the failure that ends the run.
    pub fn note(&mut self, answer: &std::result::Result<Draft, Failure>) -> Option<&str> {
        let Err(failure) = answer else {
            self.refusals_in_a_row = 0;
            return None;
        };
        if self.has_given_up || failure.scope == Scope::Cancelled {
            return None;
        }
        self.refusals_in_a_row += 1;
        if failure.scope == Scope::Service {
            (self.has_given_up, self.message) = (true, Some(failure.to_string()));
        } else if self.refusals_in_a_row == MOST_REFUSALS_IN_A_ROW {
            let message = format!("{MOST_REFUSALS_IN_A_ROW} answers in a row were of no use. {failure}");
            (self.has_given_up, self.message) = (true, Some(message));
        } else if self.message.is_none() {
            self.message = Some(failure.to_string());
        } else {
            return None;
        }
        self.message.as_deref()
    }
}

impl Drafter {
    pub(super) fn new(service: Service, keys: &Keys, style_note: &str) -> Self {
        let (keys, style_note) = (keys.clone(), style_note.to_owned());
        Self { service, keys, retry_policy: RetryPolicy::default(), style_note, client: Arc::default() }
    }

    pub fn with_retry_policy(self, retry_policy: RetryPolicy) -> Self {
        Self { retry_policy, client: Arc::default(), ..self }
    }

    pub fn service(&self) -> &Service {
        &self.service
    }

    fn request(&self, order: &Order) -> Request {
        Request { style: self.style_note.clone(), ..order.request.clone() }
    }

    pub fn estimate(&self, orders: &[Order]) -> Estimate {
        Estimate {
            segments: orders.len(),
            characters: orders.iter().map(|order| tags::plain(order.source()).chars().count()).sum(),
            with_context: orders.iter().map(|order| self.service.characters(&self.request(order))).sum(),
        }
    }

    /// Waits for the answer, or until `progress` is cancelled.
    pub fn fetch(&self, order: &Order, progress: &Progress) -> std::result::Result<Draft, Failure> {
        let connect =
            || Client::new(self.service.clone(), self.keys.get(&self.service)).with_retry_policy(self.retry_policy);
        let text = self.client.get_or_init(connect).translate(&self.request(order), progress)?;
        Ok(Draft { text, provider: self.service.provider().into() })
    }

    /// Several at a time. Each source and its draft go to `keep` as they come, on the caller's thread, so that a run
    /// which is cancelled or fails has lost nothing.
    pub fn fetch_all(
        &self,
        orders: &[Order],
        progress: &Progress,
        mut keep: impl FnMut(&str, Draft) -> Result<()>,
    ) -> Result<Fetched> {
        progress.begin("Fetching drafts", orders.len())?;
        let (next, is_over) = (&AtomicUsize::new(0), &AtomicBool::new(false));
        let (mut kept, mut setbacks) = (0, Setbacks::default());
        std::thread::scope(|scope| -> Result<()> {
            // With no room in the channel, a thread asks for no more until its answer is taken.
            let (sender, answers) = mpsc::sync_channel(0);
            for sender in vec![sender; self.service.requests_at_once().max(1)] {
                scope.spawn(move || {
                    while !is_over.load(Relaxed) && progress.advance(0).is_ok() {
                        let Some(order) = orders.get(next.fetch_add(1, Relaxed)) else { break };
                        let answer = self.fetch(order, progress);
                        is_over
                            .fetch_or(answer.as_ref().is_err_and(|failure| failure.scope != Scope::Segment), Relaxed);
                        if sender.send((order, answer)).is_err() {
                            break;
                        }
                    }
                });
            }
            for (order, answer) in answers {
                setbacks.note(&answer);
                is_over.fetch_or(setbacks.has_given_up, Relaxed);
                if let Ok(draft) = answer {
                    keep(order.source(), draft)?;
                    kept += 1;
                }
                // A cancel is reported below, once the answers that have come are kept.
                let _ = progress.advance(1);
            }
            Ok(())
        })?;
        progress.advance(0)?;
        Ok(Fetched { kept, missing: orders.len() - kept, message: setbacks.message })
    }
}

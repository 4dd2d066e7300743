//! Keeps two threads from buying the same draft, and a service from being asked too much at once.

use std::collections::HashSet;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use reibun_project::types::translating::draft_key;
use reibun_text::error::Result;
use reibun_text::progress::Progress;

/// A thread that waits looks so often whether it is cancelled.
const CANCEL_INTERVAL: Duration = Duration::from_millis(50);

#[derive(Default)]
struct UnderWay {
    /// The keys of the drafts that some thread is getting.
    claimed: HashSet<String>,
    requests: usize,
}

#[derive(Default)]
pub(super) struct Traffic {
    under_way: Mutex<UnderWay>,
    eased: Condvar,
}

/// The sole right to get one draft, until it is dropped.
pub(super) struct Claim<'a> {
    traffic: &'a Traffic,
    key: String,
}

/// Counts as a request until it is dropped.
pub(super) struct Turn<'a>(&'a Traffic);

impl Traffic {
    fn lock(&self) -> MutexGuard<'_, UnderWay> {
        self.under_way.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn wait_until(&self, progress: &Progress, is_free: impl Fn(&UnderWay) -> bool) -> Result<MutexGuard<'_, UnderWay>> {
        let mut under_way = self.lock();
        loop {
            progress.advance(0)?;
            if is_free(&under_way) {
                return Ok(under_way);
            }
            (under_way, _) =
                self.eased.wait_timeout(under_way, CANCEL_INTERVAL).unwrap_or_else(PoisonError::into_inner);
        }
    }

    /// Waits while another thread is getting this source's draft.
    pub(super) fn claim(&self, source: &str, progress: &Progress) -> Result<Claim<'_>> {
        let key = draft_key(source);
        self.wait_until(progress, |under_way| !under_way.claimed.contains(&key))?.claimed.insert(key.clone());
        Ok(Claim { traffic: self, key })
    }

    /// Waits until fewer than `most` requests are under way.
    pub(super) fn turn(&self, most: usize, progress: &Progress) -> Result<Turn<'_>> {
        self.wait_until(progress, |under_way| under_way.requests < most)?.requests += 1;
        Ok(Turn(self))
    }

    pub(super) fn is_claimed(&self, source: &str) -> bool {
        self.lock().claimed.contains(&draft_key(source))
    }

    pub(super) fn is_sending(&self) -> bool {
        self.lock().requests > 0
    }
}

impl Drop for Claim<'_> {
    fn drop(&mut self) {
        self.traffic.lock().claimed.remove(&self.key);
        self.traffic.eased.notify_all();
    }
}

impl Drop for Turn<'_> {
    fn drop(&mut self) {
        self.0.lock().requests -= 1;
        self.0.eased.notify_all();
    }
}

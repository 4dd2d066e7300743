//! The state of long work, shared between the worker and whoever shows or cancels it.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

use crate::error::{Error, Result};

#[derive(Default)]
pub struct Progress {
    stage: Mutex<&'static str>,
    done: AtomicUsize,
    total: AtomicUsize,
    cancelled: AtomicBool,
}

impl Progress {
    /// Starts a stage of `total` steps, unless the work was cancelled.
    pub fn begin(&self, stage: &'static str, total: usize) -> Result<()> {
        *self.stage.lock().unwrap_or_else(PoisonError::into_inner) = stage;
        self.done.store(0, Relaxed);
        self.total.store(total, Relaxed);
        self.advance(0)
    }

    /// Counts finished steps; fails once the work is cancelled.
    pub fn advance(&self, steps: usize) -> Result<()> {
        self.done.fetch_add(steps, Relaxed);
        if self.cancelled.load(Relaxed) { Err(Error::Cancelled) } else { Ok(()) }
    }

    pub fn cancel(&self) {
        self.cancelled.store(true, Relaxed);
    }

    /// The current stage and the share of it that is done.
    pub fn state(&self) -> (&'static str, f32) {
        let share = self.done.load(Relaxed) as f32 / self.total.load(Relaxed).max(1) as f32;
        (*self.stage.lock().unwrap_or_else(PoisonError::into_inner), share.min(1.0))
    }
}

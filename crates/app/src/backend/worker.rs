//! A thread that owns some state, and does jobs on it in the order in which they were given.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::thread::JoinHandle;
use std::time::Duration;

use reibun_text::error::{Error, Result};

use crate::desktop;
use crate::error::WindowError;

/// With no job for so long, a worker is idle.
const PAUSE: Duration = Duration::from_millis(500);

pub(super) trait WorkerState {
    /// Called once when the jobs have paused. Then the thread sleeps until the next.
    fn rest(&mut self) {}
}

enum Order<S> {
    Job(Box<dyn FnOnce(&mut S) + Send>),
    Stop,
}

pub(super) struct Queue<S>(Sender<Order<S>>);

impl<S> Clone for Queue<S> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<S> Queue<S> {
    /// Once the worker has stopped, the job is dropped.
    pub(super) fn push(&self, job: impl FnOnce(&mut S) + Send + 'static) {
        let _ = self.0.send(Order::Job(Box::new(job)));
    }
}

pub(super) struct Worker<S> {
    queue: Queue<S>,
    thread: Option<JoinHandle<()>>,
}

impl<S: WorkerState + 'static> Worker<S> {
    /// `make` runs first, on the thread. If it gives no state, no job is done.
    pub(super) fn start(make: impl FnOnce() -> Option<S> + Send + 'static) -> Self {
        let (sender, orders) = channel();
        let thread = std::thread::spawn(move || {
            let Some(mut state) = make() else { return };
            let mut order = orders.recv().ok();
            while let Some(Order::Job(job)) = order {
                job(&mut state);
                order = match orders.recv_timeout(PAUSE) {
                    Err(RecvTimeoutError::Timeout) => {
                        state.rest();
                        orders.recv().ok()
                    }
                    next => next.ok(),
                };
            }
        });
        Self { queue: Queue(sender), thread: Some(thread) }
    }

    pub(super) fn queue(&self) -> Queue<S> {
        self.queue.clone()
    }
}

impl<S> Drop for Worker<S> {
    /// Waits for the jobs that were given so far.
    fn drop(&mut self) {
        let _ = self.queue.0.send(Order::Stop);
        if let Some(thread) = self.thread.take() {
            let _ = thread.join();
        }
    }
}

/// A fault in Reibun costs one answer, not the window.
pub(crate) fn guarded<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| {
        Err(Error::other(WindowError::Panicked { log: desktop::home().join(desktop::FAULT_LOG).display().to_string() }))
    })
}

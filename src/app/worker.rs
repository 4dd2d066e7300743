//! The thread that owns a project's store and engine, and the threads for long tasks.
//!
//! One queue holds saves and lookups alike, so a lookup sees every confirmation made before it.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, OnceLock};
use std::thread::JoinHandle;

use eframe::egui::Context;

use super::workspace::Workspace;
use crate::desktop;
use crate::error::{Error, Result};
use crate::memory::store::{Changes, Revisions};
use crate::progress::Progress;
use crate::project::speller::Speller;
use crate::project::{Project, Snapshot};
use crate::translate::completion::Outlook;
use crate::translate::proposal::Proposal;

pub(super) struct Core {
    pub(super) project: Project,
    pub(super) snapshot: Snapshot,
    /// What could not be saved yet, to be tried again with the next save.
    pub(super) unsaved: Vec<Changes>,
    /// For completing the segment with this source.
    pub(super) outlook: Option<(String, Outlook)>,
    /// The proposals for the next segment, with all that they depend on.
    pub(super) ahead: Option<(Question, Vec<Proposal>)>,
    /// Loaded in the background.
    pub(super) speller: Arc<OnceLock<Speller>>,
}

/// A source, its context, and the state of the store.
pub(super) type Question = (String, Option<i64>, Revisions);

/// Of the questions on one topic, only the latest is answered.
#[derive(Clone, Copy)]
pub(super) enum Topic {
    Proposals,
    Completion,
    Review,
    Concordance,
    Browser,
    Ahead,
}

pub(super) type Reply = Box<dyn FnOnce(&mut Workspace) + Send>;
type Job = Box<dyn FnOnce(&mut Core) -> Option<Reply> + Send>;

/// Sends replies to the window, and wakes it.
#[derive(Clone)]
pub(super) struct Mailbox(Sender<Reply>, Context);

impl Mailbox {
    pub(super) fn send(&self, reply: impl FnOnce(&mut Workspace) + Send + 'static) {
        let _ = self.0.send(Box::new(reply));
        self.1.request_repaint();
    }
}

pub(super) struct Worker {
    jobs: Option<Sender<Job>>,
    thread: Option<JoinHandle<()>>,
    latest: Arc<[AtomicU64; 6]>,
    pub(super) mailbox: Mailbox,
    pub(super) replies: Receiver<Reply>,
}

/// A fault in Reibun costs one answer, not the window.
pub(super) fn guarded<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| {
        Err(Error::Other(format!(
            "Reibun met a fault of its own and skipped this step. Your work is kept. {} has the details.",
            desktop::home().join(desktop::FAULT_LOG).display()
        )))
    })
}

impl Worker {
    /// `open` runs first, on the worker. If it fails, the workspace hears why and no job is done.
    pub(super) fn start(context: &Context, open: impl FnOnce() -> Result<Core> + Send + 'static) -> Self {
        let ((jobs, queue), (sender, replies)) = (channel::<Job>(), channel());
        let mailbox = Mailbox(sender, context.clone());
        let own = mailbox.clone();
        let thread = std::thread::spawn(move || match guarded(open) {
            Ok(mut core) => queue.into_iter().filter_map(|job| job(&mut core)).for_each(|reply| own.send(reply)),
            Err(error) => own.send(|workspace| workspace.fail_to_open(error)),
        });
        Self { jobs: Some(jobs), thread: Some(thread), latest: Arc::default(), mailbox, replies }
    }

    /// Runs `work` on the worker, then `then` in the window. A failure is shown in words instead.
    pub(super) fn run<T: Send + 'static>(
        &self,
        topic: Option<Topic>,
        work: impl FnOnce(&mut Core) -> Result<T> + Send + 'static,
        then: impl FnOnce(&mut Workspace, T) + Send + 'static,
    ) {
        let (latest, ticket) = (
            self.latest.clone(),
            topic.map(|topic| (topic as usize, self.latest[topic as usize].fetch_add(1, Relaxed) + 1)),
        );
        let is_wanted = move || ticket.is_none_or(|(topic, number)| latest[topic].load(Relaxed) == number);
        let job = move |core: &mut Core| {
            let result = is_wanted().then(|| guarded(|| work(core)))?;
            Some(Box::new(move |workspace: &mut Workspace| match result {
                Ok(value) if is_wanted() => then(workspace, value),
                Ok(_) => {}
                Err(error) => workspace.report(error),
            }) as Reply)
        };
        let _ = self.jobs.as_ref().map(|jobs| jobs.send(Box::new(job)));
    }

    /// Whether every job is done and every reply taken in: each holds a share of `latest` until then.
    #[cfg(test)]
    pub(super) fn is_idle(&self) -> bool {
        Arc::strong_count(&self.latest) == 1
    }

    /// Drops the answer to the latest question on a topic.
    pub(super) fn withdraw(&self, topic: Topic) {
        self.latest[topic as usize].fetch_add(1, Relaxed);
    }

    /// Runs long work on a thread of its own.
    pub(super) fn spawn<T: Send + 'static>(
        &self,
        progress: Arc<Progress>,
        work: impl FnOnce(&Progress) -> Result<T> + Send + 'static,
        then: impl FnOnce(&mut Workspace, Result<T>) + Send + 'static,
    ) -> JoinHandle<()> {
        let mailbox = self.mailbox.clone();
        std::thread::spawn(move || {
            let result = guarded(|| work(&progress));
            mailbox.send(|workspace| then(workspace, result));
        })
    }
}

impl Drop for Worker {
    /// Waits for what is still to be saved, and for no lookup.
    fn drop(&mut self) {
        self.latest.iter().for_each(|latest| latest.store(0, Relaxed));
        self.jobs = None;
        let _ = self.thread.take().map(JoinHandle::join);
    }
}

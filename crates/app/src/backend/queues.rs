//! The handle through which any part of the window changes the project, or asks the engine.
//!
//! Changes and lookups each have a thread and a connection of their own. A lookup waits for the changes that were
//! queued before it, so it sees every confirmation. A change never waits for a lookup.

use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::mpsc::channel;
use std::sync::{Arc, OnceLock};

use reibun_project::lookup::CompletionCache;
use reibun_project::pairing::Pairing;
use reibun_project::proposals::ProposalCache;
use reibun_project::speller::Speller;
use reibun_project::{Opener, Project, Snapshot};
use reibun_text::error::{Error, Result};

use super::event::{Event, Mailbox};
use super::pending::Pending;
use super::saver::{Saver, Unsaved};
use super::worker::{Queue, WorkerState, guarded};

/// What a lookup works with.
pub(crate) struct Core {
    pub project: Project,
    pub snapshot: Snapshot,
    pub(crate) proposals: ProposalCache,
    pub(crate) completions: CompletionCache,
    /// Loaded in the background.
    pub speller: Arc<OnceLock<Speller>>,
}

impl Core {
    /// Brings the engine up to date with the store.
    pub(crate) fn catch_up(&mut self) -> Result<()> {
        self.project.analysis_mut().catch_up(&mut self.snapshot)
    }
}

impl WorkerState for Core {}

#[derive(Clone)]
pub(crate) struct Queues {
    changes: Queue<Saver>,
    lookups: Queue<Core>,
    /// How many changes, other than edits, are not in the store yet.
    changing: Arc<AtomicUsize>,
    pub(super) mailbox: Mailbox,
    opener: Opener,
}

impl Queues {
    pub(super) fn new(changes: Queue<Saver>, lookups: Queue<Core>, mailbox: Mailbox, opener: Opener) -> Self {
        Self { changes, lookups, changing: Arc::default(), mailbox, opener }
    }

    /// With a connection of its own to the store.
    pub(crate) fn project(&self) -> Result<Project> {
        self.opener.open()
    }

    /// Saves an edit, and answers with [`Event::Saved`].
    pub(crate) fn save(&self, edit: Unsaved) {
        let errand = self.mailbox.errand();
        self.changes.push(move |saver| errand.finish(Ok(Event::Saved(saver.save(edit)))));
    }

    /// Saves a review of paired sentences, and answers with [`Event::Stored`].
    pub(crate) fn save_review(&self, pairing: Pairing) {
        self.write(move |saver| Ok(Event::Stored(saver.save(Unsaved::Review(pairing)))));
    }

    /// Waits for all edits, tries again those that failed, and says whether the store has them all.
    pub(crate) fn flush(&self) -> Result<()> {
        let (sender, receiver) = channel();
        self.changes.push(move |saver| drop(sender.send(saver.flush())));
        // A project that did not open has nothing to save.
        receiver.recv().unwrap_or(Ok(()))
    }

    /// Has the saving thread look at the store when it next rests.
    pub(crate) fn wake_saver(&self) {
        self.changes.push(|_| ());
    }

    /// Changes the project, in order with the saves.
    pub(crate) fn change(&self, work: impl FnOnce(&mut Project) -> Result<Event> + Send + 'static) {
        self.write(|saver| work(&mut saver.project));
    }

    fn write(&self, work: impl FnOnce(&mut Saver) -> Result<Event> + Send + 'static) {
        let (errand, changing) = (self.mailbox.errand(), self.changing.clone());
        changing.fetch_add(1, SeqCst);
        self.changes.push(move |saver| {
            let result = guarded(|| work(saver));
            changing.fetch_sub(1, SeqCst);
            errand.finish(result);
        });
    }

    pub(crate) fn is_changing(&self) -> bool {
        self.changing.load(SeqCst) > 0
    }

    /// A lookup that cannot be withdrawn.
    pub(crate) fn run(&self, work: impl FnOnce(&mut Core) -> Result<Event> + Send + 'static) {
        let errand = self.mailbox.errand();
        self.after_changes(move |core| errand.finish(guarded(|| work(core))));
    }

    /// A lookup that is skipped if nobody waits for its answer any more.
    #[must_use]
    pub(crate) fn ask<T: Send + 'static>(
        &self,
        work: impl FnOnce(&mut Core) -> Result<T> + Send + 'static,
    ) -> Pending<T> {
        let (promise, pending) = Pending::new();
        self.run(move |core| {
            if promise.is_wanted() {
                promise.keep(work(core)?);
            }
            Ok(Event::Done)
        });
        pending
    }

    /// A lookup that also writes, and so is done even if nobody waits for its answer.
    pub(crate) fn insist<T: Send + 'static>(
        &self,
        work: impl FnOnce(&mut Core) -> Result<T> + Send + 'static,
    ) -> Pending<T> {
        let ((promise, pending), changing) = (Pending::new(), self.changing.clone());
        changing.fetch_add(1, SeqCst);
        self.run(move |core| {
            let result = guarded(|| work(core));
            changing.fetch_sub(1, SeqCst);
            promise.keep(result?);
            Ok(Event::Done)
        });
        pending
    }

    /// A lookup for a task or a source of proposals. It blocks, so it is not for the window's own thread.
    pub(crate) fn wait_for<T: Send + 'static>(
        &self,
        work: impl FnOnce(&mut Core) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let (sender, receiver) = channel();
        self.after_changes(move |core| drop(sender.send(guarded(|| work(core)))));
        receiver.recv().unwrap_or(Err(Error::Cancelled))
    }

    /// Runs work on a thread of its own, for which closing the project does not wait.
    pub(crate) fn detach<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Self) -> Result<T> + Send + 'static,
    ) -> Pending<T> {
        let (promise, pending) = Pending::new();
        let (errand, queues) = (self.mailbox.errand(), self.clone());
        std::thread::spawn(move || {
            let result = guarded(|| work(&queues)).map(|answer| promise.keep(answer));
            errand.finish(result.map(|()| Event::Done));
        });
        pending
    }

    /// For news from the middle of a job.
    pub(crate) fn tell(&self, event: Event) {
        self.mailbox.send(Ok(event), None);
    }

    fn after_changes(&self, job: impl FnOnce(&mut Core) + Send + 'static) {
        // The channel closes when the saving thread gets this far.
        let (marker, passed) = channel::<()>();
        self.changes.push(move |_| drop(marker));
        self.lookups.push(move |core| {
            let _ = passed.recv();
            job(core);
        });
    }
}

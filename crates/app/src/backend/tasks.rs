//! Long work: it runs beside the editor, shows its progress, and can be cancelled.

use std::sync::Arc;
use std::thread::JoinHandle;

use reibun_project::{Project, Snapshot};
use reibun_text::error::Result;
use reibun_text::progress::Progress;

use super::event::Event;
use super::pending::Pending;
use super::queues::Queues;
use super::worker::guarded;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum TaskKind {
    Reads,
    /// It ends in a newly analysed memory.
    Learns,
}

pub(crate) struct Task {
    pub progress: Arc<Progress>,
    kind: TaskKind,
    thread: Option<JoinHandle<()>>,
}

impl Drop for Task {
    /// Waits, so that an import that is cut short takes itself back.
    fn drop(&mut self) {
        self.progress.cancel();
        if let Some(thread) = self.thread.take() {
            let _ = thread.join();
        }
    }
}

/// What a task works with.
pub(crate) struct TaskContext {
    pub progress: Arc<Progress>,
    pub(crate) queues: Queues,
}

impl TaskContext {
    /// With a connection of its own to the store.
    pub(crate) fn project(&self) -> Result<Project> {
        self.queues.project()
    }

    /// A copy, so that lookups go on meanwhile. All that was typed before is saved by then.
    pub(crate) fn snapshot(&self) -> Result<Snapshot> {
        self.queues.wait_for(|core| {
            core.catch_up()?;
            Ok(core.snapshot.clone())
        })
    }
}

pub(crate) struct Tasks {
    running: Vec<Task>,
    queues: Queues,
}

impl Tasks {
    pub(super) fn new(queues: Queues) -> Self {
        Self { running: Vec::new(), queues }
    }

    pub(crate) fn running(&self) -> &[Task] {
        &self.running
    }

    pub(crate) fn is_learning(&self) -> bool {
        self.running.iter().any(|task| task.kind == TaskKind::Learns)
    }

    /// A task whose result goes to the workspace.
    pub(crate) fn start(&mut self, kind: TaskKind, work: impl FnOnce(&TaskContext) -> Result<Event> + Send + 'static) {
        let progress = Arc::new(Progress::default());
        let task = TaskContext { progress: progress.clone(), queues: self.queues.clone() };
        let thread = std::thread::spawn(move || {
            let result = guarded(|| work(&task));
            task.queues.mailbox.send(result, Some(task.progress));
        });
        self.running.push(Task { progress, kind, thread: Some(thread) });
    }

    /// A task whose result goes to whoever asked.
    #[must_use]
    pub(crate) fn ask<T: Send + 'static>(
        &mut self,
        work: impl FnOnce(&TaskContext) -> Result<T> + Send + 'static,
    ) -> Pending<T> {
        let (promise, pending) = Pending::new();
        self.start(TaskKind::Reads, move |task| {
            promise.keep(work(task)?);
            Ok(Event::Done)
        });
        pending
    }

    pub(super) fn forget(&mut self, ended: &Arc<Progress>) {
        self.running.retain(|task| !Arc::ptr_eq(&task.progress, ended));
    }
}

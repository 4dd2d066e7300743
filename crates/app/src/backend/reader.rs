//! Reading through the whole store, on a thread and a connection for which neither saves nor lookups wait.

use std::sync::{Arc, Mutex, PoisonError};

use reibun_project::Project;
use reibun_text::error::{Error, Result};
use reibun_text::progress::Progress;

use super::pending::Pending;
use super::queues::Queues;

/// The connection is opened for the first question, and kept for the next.
#[derive(Clone, Default)]
pub(crate) struct Reader(Arc<Mutex<Option<Project>>>);

/// An answer that is on its way. Dropping or replacing it stops the work.
pub(crate) struct Scan<T> {
    answer: Pending<Option<T>>,
    progress: Arc<Progress>,
}

impl Reader {
    /// The work sees all changes that were queued before it.
    #[must_use]
    pub(crate) fn ask<T: Send + 'static>(
        &self,
        queues: &Queues,
        work: impl FnOnce(&Project, &Progress) -> Result<T> + Send + 'static,
    ) -> Scan<T> {
        let (reader, progress) = (self.clone(), Arc::<Progress>::default());
        let own = progress.clone();
        let answer = queues.detach(move |queues| match reader.read(queues, &own, work) {
            Err(Error::Cancelled) => Ok(None),
            result => result.map(Some),
        });
        Scan { answer, progress }
    }

    fn read<T>(
        &self,
        queues: &Queues,
        progress: &Progress,
        work: impl FnOnce(&Project, &Progress) -> Result<T>,
    ) -> Result<T> {
        // All that was queued before is saved by then.
        queues.wait_for(|_| Ok(()))?;
        let mut kept = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        progress.advance(0)?;
        let project = kept.take().map_or_else(|| queues.project(), Ok)?;
        work(kept.insert(project), progress)
    }
}

impl<T> Scan<T> {
    pub(crate) fn take(&mut self) -> Option<T> {
        self.answer.take().flatten()
    }

    pub(crate) fn is_waiting(&self) -> bool {
        self.answer.is_waiting()
    }
}

impl<T> Default for Scan<T> {
    fn default() -> Self {
        Self { answer: Pending::default(), progress: Arc::default() }
    }
}

impl<T> Drop for Scan<T> {
    fn drop(&mut self) {
        self.progress.cancel();
    }
}

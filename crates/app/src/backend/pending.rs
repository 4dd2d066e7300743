//! An answer that is on its way from another thread.

use std::sync::mpsc::{Receiver, Sender, TryRecvError, channel};
use std::sync::{Arc, Weak};

/// Dropping or replacing it withdraws the question, so a late answer never overwrites a newer one.
pub(crate) struct Pending<T>(Option<(Receiver<T>, Arc<()>)>);

/// The answering end of a [`Pending`].
pub(super) struct Promise<T> {
    sender: Sender<T>,
    asker: Weak<()>,
}

impl<T> Default for Pending<T> {
    fn default() -> Self {
        Self(None)
    }
}

impl<T> Pending<T> {
    pub(super) fn new() -> (Promise<T>, Self) {
        let (sender, receiver) = channel();
        let asker = Arc::new(());
        (Promise { sender, asker: Arc::downgrade(&asker) }, Self(Some((receiver, asker))))
    }

    /// The answer, once. Work that fails gives none: the workspace hears of that.
    pub(crate) fn take(&mut self) -> Option<T> {
        let (receiver, _) = self.0.as_ref()?;
        match receiver.try_recv() {
            Err(TryRecvError::Empty) => None,
            ended => {
                self.0 = None;
                ended.ok()
            }
        }
    }

    pub(crate) fn is_waiting(&self) -> bool {
        self.0.is_some()
    }
}

impl<T> Promise<T> {
    pub(super) fn is_wanted(&self) -> bool {
        self.asker.strong_count() > 0
    }

    pub(super) fn keep(self, answer: T) {
        let _ = self.sender.send(answer);
    }
}

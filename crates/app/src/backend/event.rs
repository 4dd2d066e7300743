//! What the threads tell the workspace, and how it gets there.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::mpsc::{Receiver, Sender, channel};

use eframe::egui::Context;

use reibun_project::Snapshot;
use reibun_project::lookup::Overview;
use reibun_project::quote::Quote;
use reibun_services::Key;
use reibun_text::error::{Error, Result};
use reibun_text::progress::Progress;

use super::outcomes::{Occasion, Pretranslation, ReadDocuments, Report};
use crate::notice::Notice;
use crate::purpose::Purpose;

/// A document is named by its id, since others may have come or gone meanwhile.
pub(crate) enum Event {
    /// A job has ended, and there is nothing to tell.
    Done,
    Failed(Error),
    /// A file could not be used for this purpose. The user may be able to say how to read it.
    Refused(Purpose, Error),
    Note(String),
    Noticed(Notice),
    Status(String),
    Opened(Overview, ReadDocuments),
    NotOpened(Error),
    Saved(Result<()>),
    /// Whether the store holds all the work, when that is found out apart from an edit.
    Stored(Result<()>),
    /// The list of recent changes has grown, and nothing else that the window shows.
    Acted,
    /// A change was undone or redone, or a colleague's work merged: anything in the project may differ.
    ProjectChanged(Result<Option<String>>),
    DocumentsRead(Occasion, ReadDocuments),
    DocumentReplaced {
        document: String,
    },
    DocumentRemoved(PathBuf),
    FolderAdded(Notice),
    SegmentationChanged,
    /// Pairs or terms have changed in the store.
    MemoryChanged,
    /// The attached memories or the checks that are on have changed, with a line for the status bar.
    ProjectFileChanged(String),
    /// The spelling dictionary is loaded, or the words that the project adds to it have changed.
    SpellingChanged,
    /// A finding was ignored, or a suggestion dismissed.
    VerdictsChanged,
    /// The memory is analysed anew, perhaps with a report on what it gained.
    Learned(Box<Snapshot>, Option<String>),
    AnalysisStopped(Error),
    /// The project was connected to a service, or disconnected.
    ServiceChanged,
    /// The user has joined a team or left it, perhaps with a password.
    TeamChanged(Option<Key>),
    /// Colleagues' changes have reached the store.
    TeamNews,
    Pretranslated(Pretranslation),
    /// A translation is written, with a note for the user.
    Exported(String, Report),
    Quoted(Quote),
}

impl Event {
    /// Whether the list of recent changes may have changed before it.
    pub(crate) fn may_follow_action(&self) -> bool {
        !matches!(self, Self::Done | Self::Failed(_) | Self::Saved(_) | Self::Stored(_) | Self::TeamNews)
    }
}

pub(super) struct Letter {
    pub(super) event: Event,
    /// A task counts as running until its result is taken in.
    pub(super) ended_task: Option<Arc<Progress>>,
}

/// Sends events to the window, and wakes it.
#[derive(Clone)]
pub(super) struct Mailbox {
    sender: Sender<Letter>,
    context: Context,
    errands: Arc<AtomicUsize>,
}

impl Mailbox {
    pub(super) fn new(context: &Context) -> (Self, Receiver<Letter>) {
        let (sender, receiver) = channel();
        (Self { sender, context: context.clone(), errands: Arc::default() }, receiver)
    }

    pub(super) fn send(&self, result: Result<Event>, ended_task: Option<Arc<Progress>>) {
        let _ = self.sender.send(Letter { event: result.unwrap_or_else(Event::Failed), ended_task });
        self.context.request_repaint();
    }

    pub(super) fn errand(&self) -> Errand {
        self.errands.fetch_add(1, SeqCst);
        Errand(self.clone())
    }

    #[cfg(test)]
    pub(super) fn is_idle(&self) -> bool {
        self.errands.load(SeqCst) == 0
    }
}

/// A job's way back to the window. Errands are counted, so that a test can wait for the last.
pub(super) struct Errand(Mailbox);

impl Errand {
    pub(super) fn finish(self, result: Result<Event>) {
        self.0.send(result, None);
    }
}

impl Drop for Errand {
    fn drop(&mut self) {
        self.0.errands.fetch_sub(1, SeqCst);
    }
}

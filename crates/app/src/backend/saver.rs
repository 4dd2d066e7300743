//! The state of the thread that writes to the project.

use std::collections::VecDeque;

use reibun_project::pairing::Pairing;
use reibun_project::{Changes, Project};
use reibun_text::error::Result;

use super::event::{Event, Mailbox};
use super::worker::{WorkerState, guarded};

/// Work that the window shows, on its way to the store.
pub(crate) enum Unsaved {
    Edit(Changes),
    /// An edit that stands among the recent changes, under this title.
    ListedEdit(Changes, String),
    Review(Pairing),
}

pub(super) struct Saver {
    pub(super) project: Project,
    /// What could not be saved yet, to be tried again.
    unsaved: VecDeque<Unsaved>,
    /// Whether the window was last told that the store does not hold everything.
    is_failing: bool,
    mailbox: Mailbox,
}

impl Saver {
    pub(super) fn new(project: Project, mailbox: Mailbox) -> Self {
        Self { project, unsaved: VecDeque::new(), is_failing: false, mailbox }
    }

    pub(super) fn save(&mut self, work: Unsaved) -> Result<()> {
        self.unsaved.push_back(work);
        let saved = self.flush();
        self.is_failing = saved.is_err();
        saved
    }

    /// Saves what is left, in order.
    pub(super) fn flush(&mut self) -> Result<()> {
        while let Some(work) = self.unsaved.front() {
            guarded(|| match work {
                Unsaved::Edit(changes) => self.project.documents_mut().save(std::slice::from_ref(changes)),
                Unsaved::ListedEdit(changes, title) => self.project.documents_mut().save_as_action(changes, title),
                Unsaved::Review(pairing) => self.project.pairings_mut().save(pairing),
            })?;
            if matches!(work, Unsaved::ListedEdit(..)) {
                self.mailbox.send(Ok(Event::Acted), None);
            }
            self.unsaved.pop_front();
        }
        Ok(())
    }
}

impl WorkerState for Saver {
    /// After a checkpoint the store's own file holds all the work, so a copy of it is whole. The window is woken
    /// only if there is news.
    fn rest(&mut self) {
        let stored = self.flush().and_then(|()| guarded(|| self.project.copies().checkpoint()));
        if std::mem::replace(&mut self.is_failing, stored.is_err()) != self.is_failing {
            self.mailbox.send(Ok(Event::Stored(stored)), None);
        }
    }
}

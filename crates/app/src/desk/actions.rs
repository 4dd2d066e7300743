//! What the user has lately done to the project, and can undo even after a restart.

use reibun_project::{Action, ActionId};

use crate::backend::{Pending, Queues};

const MOST_LISTED: usize = 1000;

#[derive(Default)]
pub(crate) struct Actions {
    /// The newest first. Nothing until they are read.
    listed: Option<Vec<Action>>,
    /// What was just done, undone or redone.
    offered: Option<ActionId>,
    /// The merges that the open documents show, and whether each is undone. Nothing while they are read anew anyway.
    merges: Option<Vec<(ActionId, bool)>>,
    listing: Pending<Vec<Action>>,
}

impl Actions {
    pub(crate) fn listed(&self) -> &[Action] {
        self.listed.as_deref().unwrap_or_default()
    }

    pub(crate) fn offered(&self) -> Option<&Action> {
        self.listed().iter().find(|action| Some(action.id) == self.offered)
    }

    pub(super) fn offer(&mut self, action: Option<ActionId>) {
        self.offered = action;
    }

    pub(crate) fn refresh(&mut self, queues: &Queues) {
        self.listing = queues.ask(|core| core.project.history().actions(MOST_LISTED));
    }

    /// After a change of the window's own, for which it reads the documents again by itself.
    pub(crate) fn expect_merges(&mut self) {
        self.merges = None;
    }

    /// Returns whether another program has merged work into the project, or undone that.
    pub(super) fn receive(&mut self) -> bool {
        let Some(actions) = self.listing.take() else { return false };
        if let (Some(known), Some(newest)) = (&self.listed, actions.first())
            && known.iter().all(|action| action.id != newest.id)
        {
            self.offered = Some(newest.id);
        }
        let merges: Vec<_> = actions.iter().filter(|own| own.is_merge).map(|own| (own.id, own.is_undone)).collect();
        self.listed = Some(actions);
        self.merges.replace(merges.clone()).is_some_and(|known| known != merges)
    }
}

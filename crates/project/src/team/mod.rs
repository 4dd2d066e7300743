//! Sharing a project's memory and terms with a team. The store stays the working copy, and the server only relays.

#[cfg(test)]
mod crash_tests;
#[cfg(test)]
mod tests;

use std::ops::Deref;
use std::time::Duration;

use reibun_services::Key;
use reibun_services::team::{Address, Fault, Log, Page};
use reibun_text::error::{Error, Result};
use reibun_text::progress::Progress;

use super::{Project, Revisions};
use crate::error::ProjectError;
use crate::handles::Team;

/// The changes in one transaction, on either side. Saving a confirmation waits for one such at most.
const BATCH: usize = if cfg!(test) { 25 } else { 2000 };
/// Between two batches the store is left free for the thread that saves.
const BREATH: Duration = Duration::from_millis(25);
/// Fewer rows with nothing to send are looked at again next time, so that typing does not cause a second write.
const ROWS_WORTH_NOTING: usize = BATCH / 20;

/// An open connection to the team's memory.
pub struct Link {
    log: Log,
    /// Known once a change has been turned down.
    pub is_read_only: bool,
}

/// What an exchange has done, even if it then failed.
#[derive(Clone, Copy, Default, PartialEq, Debug)]
pub struct Tally {
    /// Changes that were new to the server.
    pub sent: usize,
    /// Changes that were new here.
    pub received: usize,
    pub unreadable: usize,
}

/// One exchange, as whoever started it sees it.
pub struct Exchange<'a> {
    pub tally: Tally,
    progress: &'a Progress,
    /// Called when a stage of more than one batch begins.
    on_long_stage: &'a dyn Fn(),
}

impl<'a> Exchange<'a> {
    pub fn new(progress: &'a Progress, on_long_stage: &'a dyn Fn()) -> Self {
        Self { tally: Tally::default(), progress, on_long_stage }
    }

    fn begin(&self, stage: &'static str, changes: usize) -> Result<()> {
        self.progress.begin(stage, changes).map(|()| (self.on_long_stage)())
    }
}

impl<P: Deref<Target = Project>> Team<P> {
    /// The team with which this user shares this project. As with a service, no copy of the project has the consent.
    pub fn address(&self) -> Result<Option<Address>> {
        match self.project.store.consent_token()? {
            Some(token) => self.project.consents().team(&self.project.path, &token),
            None => Ok(None),
        }
    }

    /// What was exchanged stays, on both sides.
    pub fn leave(&self) -> Result<()> {
        self.project.consents().leave_team(&self.project.path)
    }

    pub fn reach(
        &self,
        address: &Address,
        password: Option<&Key>,
        progress: &Progress,
    ) -> std::result::Result<Link, Fault> {
        Ok(Link { log: Log::open(address, password, self.project.languages(), progress)?, is_read_only: false })
    }

    /// Differs after any change of the store, and is quicker to get than a count.
    pub fn change_stamp(&self) -> Result<(i64, Revisions)> {
        Ok((self.project.store.sequence()?, self.project.store.revisions()?))
    }
}

impl Team<&mut Project> {
    /// Sends nothing.
    pub fn join(&mut self, address: &Address) -> Result<()> {
        let token = self.project.store.make_consent_token()?;
        self.project.consents().join_team(&self.project.path, &token, address)
    }

    /// How many changes the team has yet to get.
    pub fn waiting_changes(&mut self) -> Result<usize> {
        let cursors = self.project.store.cursors()?;
        self.project.store.waiting(cursors)
    }

    /// Takes in the team's changes, and then sends this copy's. Each batch is kept, so it resumes where it stopped.
    pub fn sync(&mut self, link: &mut Link, exchange: &mut Exchange) -> std::result::Result<(), Fault> {
        self.pull(&link.log, exchange)?;
        if !link.is_read_only {
            match self.push(&link.log, exchange) {
                Err(Fault::Denied(_)) => link.is_read_only = true,
                other => other?,
            }
        }
        Ok(())
    }

    fn pull(&mut self, log: &Log, exchange: &mut Exchange) -> std::result::Result<(), Fault> {
        let (mut has_restarted, mut is_long) = (false, false);
        loop {
            let cursors = self.project.store.cursors()?;
            let (records, end, head) = match log.read(cursors.received, BATCH, cursors.witness, exchange.progress)? {
                Page::Empty => return Ok(()),
                Page::Records { records, end, head } => (records, end, head),
                Page::Unknown if std::mem::replace(&mut has_restarted, true) => {
                    let cause = ProjectError::OtherTeam;
                    return Err(Error::file(self.project.store.path(), cause).into());
                }
                Page::Unknown => {
                    self.project.store.restart_exchange(cursors)?;
                    continue;
                }
            };
            let distance = |position: i64| position.abs_diff(cursors.received) as usize;
            if end.position < head && !std::mem::replace(&mut is_long, true) {
                exchange.begin("Receiving changes", distance(head))?;
            }
            let received = self.project.store.receive(cursors, &records, end)?;
            exchange.tally.received += received.new;
            exchange.tally.unreadable += received.unreadable;
            exchange.progress.advance(distance(end.position))?;
            if self.project.store.cursors()?.received >= head {
                return Ok(());
            }
            std::thread::sleep(BREATH);
        }
    }

    fn push(&mut self, log: &Log, exchange: &mut Exchange) -> std::result::Result<(), Fault> {
        let mut is_long = false;
        loop {
            let cursors = self.project.store.cursors()?;
            let outgoing = self.project.store.outgoing(cursors, BATCH)?;
            let has_more = outgoing.rows == BATCH;
            if !outgoing.records.is_empty() {
                if has_more && !std::mem::replace(&mut is_long, true) {
                    exchange.begin("Sending changes", self.project.store.waiting(cursors)?)?;
                }
                let (end, new) = log.append(&outgoing, cursors.witness, exchange.progress)?;
                exchange.tally.sent += new;
                self.project.store.note_sent(cursors, &outgoing, Some(end))?;
            } else if outgoing.rows >= ROWS_WORTH_NOTING {
                self.project.store.note_sent(cursors, &outgoing, None)?;
            }
            exchange.progress.advance(outgoing.waiting)?;
            if !has_more {
                return Ok(());
            }
        }
    }
}

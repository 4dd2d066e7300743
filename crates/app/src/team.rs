//! Keeping an open project in step with its team, on a thread that closing does not wait for.

use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use reibun_project::team::{Exchange, Link};
use reibun_project::{Project, Revisions};
use reibun_services::team::{Address, Fault};
use reibun_services::{Kept, Key, Keys};
use reibun_text::error::{Error, Result};
use reibun_text::progress::Progress;

use super::backend::{Event, Queues, guarded};

/// A confirmation waits for this once on each side. Asking also shows that the server is still there.
const INTERVAL: Duration = Duration::from_millis(400);
/// The wait for a server that is away doubles up to this.
const LONGEST_WAIT: Duration = Duration::from_secs(15);

#[derive(Clone, PartialEq, Debug)]
pub(crate) enum State {
    Connecting,
    /// In an exchange of many batches.
    Busy,
    Synced,
    ReadOnly,
    Offline(String),
    /// It is not tried again until the user asks, since wrong passwords may lock an account.
    Refused(String),
}

#[derive(Clone, PartialEq)]
pub(crate) struct TeamStatus {
    pub address: Address,
    pub state: State,
    pub waiting: usize,
}

/// What the thread shares with the window.
#[derive(Default)]
struct Shared {
    standing: Mutex<Option<TeamStatus>>,
    progress: Progress,
}

#[derive(Default)]
pub(crate) struct Team {
    shared: Arc<Shared>,
    /// Dropping it wakes the thread, to end.
    _running: Option<Sender<()>>,
}

impl Team {
    /// Connects nowhere unless this user has agreed to it for this project. A password is kept once it has worked.
    pub(crate) fn start(keys: Keys, password: Option<Key>, queues: &Queues) -> Self {
        let (shared, (running, stop)) = (Arc::<Shared>::default(), channel());
        let (own, queues) = (shared.clone(), queues.clone());
        std::thread::spawn(move || {
            let ended = guarded(|| {
                let project = queues.project()?;
                let Some(address) = project.team().address()? else { return Ok(()) };
                let (shared, queues) = (&*own, &queues);
                Syncer { project, address, keys, password, link: None, counted: None, shared, queues }.run(&stop)
            });
            own.publish(None, &queues);
            if let Err(error) = ended.or_else(ignore_cancelling) {
                queues.tell(Event::Failed(error));
            }
        });
        Self { shared, _running: Some(running) }
    }

    pub(crate) fn standing(&self) -> Option<TeamStatus> {
        self.shared.standing.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    pub(crate) fn progress(&self) -> &Progress {
        &self.shared.progress
    }
}

fn ignore_cancelling(error: Error) -> Result<()> {
    if matches!(error, Error::Cancelled) { Ok(()) } else { Err(error) }
}

impl Drop for Team {
    fn drop(&mut self) {
        self.shared.progress.cancel();
    }
}

impl Shared {
    /// The window is woken only by a change.
    fn publish(&self, standing: Option<TeamStatus>, queues: &Queues) {
        let mut shown = self.standing.lock().unwrap_or_else(PoisonError::into_inner);
        if *shown != standing {
            *shown = standing;
            queues.tell(Event::Done);
        }
    }
}

struct Syncer<'a> {
    project: Project,
    address: Address,
    keys: Keys,
    /// One that was just typed, and has not worked yet.
    password: Option<Key>,
    link: Option<Link>,
    /// How many changes were waiting, and in which state of the store.
    counted: Option<((i64, Revisions), usize)>,
    shared: &'a Shared,
    queues: &'a Queues,
}

impl Syncer<'_> {
    /// Until the window closes, or the user leaves the team, which a command can do too.
    fn run(mut self, stop: &Receiver<()>) -> Result<()> {
        let (mut state, mut due, mut wait) = (State::Connecting, Instant::now(), INTERVAL);
        self.publish(&state)?;
        while let Some(address) = self.project.team().address()? {
            if address != self.address {
                (self.address, self.link, self.password, state) = (address, None, None, State::Connecting);
            }
            if !matches!(state, State::Refused(_)) && Instant::now() >= due {
                state = match self.exchange() {
                    Ok(state) => state,
                    Err(Fault::Local(Error::Cancelled)) => break,
                    Err(fault @ (Fault::Away(_) | Fault::Local(_))) => {
                        wait = (2 * wait).min(LONGEST_WAIT);
                        due = Instant::now() + wait;
                        State::Offline(fault.to_string())
                    }
                    Err(Fault::Refused(reason) | Fault::Denied(reason)) => State::Refused(reason),
                };
            }
            if self.link.is_some() {
                wait = INTERVAL;
            }
            self.publish(&state)?;
            if stop.recv_timeout(INTERVAL) != Err(RecvTimeoutError::Timeout) {
                break;
            }
        }
        Ok(())
    }

    fn connect(&mut self) -> std::result::Result<Link, Fault> {
        let password = self.password.clone().or_else(|| self.keys.password(&self.address));
        self.shared.progress.advance(0)?;
        let link = self.project.team().reach(&self.address, password.as_ref(), &self.shared.progress)?;
        if let Some(password) = self.password.take()
            && self.keys.set_password(&self.address, password) == Kept::UntilClosed
        {
            self.queues
                .tell(Event::Status("There is no keychain, so the password is kept until Reibun closes.".into()));
        }
        Ok(link)
    }

    /// The link is kept only if it went well.
    fn exchange(&mut self) -> std::result::Result<State, Fault> {
        let mut link = self.link.take().map_or_else(|| self.connect(), Ok)?;
        let Self { shared, queues, address, .. } = &*self;
        let (shared, queues, busy) =
            (*shared, *queues, TeamStatus { address: address.clone(), state: State::Busy, waiting: 0 });
        let show_progress = || shared.publish(Some(busy.clone()), queues);
        let mut exchange = Exchange::new(&shared.progress, &show_progress);
        let outcome = self.project.team_mut().sync(&mut link, &mut exchange);
        if exchange.tally.received > 0 {
            queues.tell(Event::TeamNews);
        }
        if exchange.tally.unreadable > 0 {
            queues.tell(Event::Note("The team's server has records that are unreadable. They are left out.".into()));
        }
        if !link.is_read_only {
            self.counted = None;
        }
        outcome?;
        Ok(if self.link.insert(link).is_read_only { State::ReadOnly } else { State::Synced })
    }

    fn publish(&mut self, state: &State) -> Result<()> {
        let waiting = if *state == State::Synced { 0 } else { self.count_waiting()? };
        let standing = TeamStatus { address: self.address.clone(), state: state.clone(), waiting };
        self.shared.publish(Some(standing), self.queues);
        Ok(())
    }

    fn count_waiting(&mut self) -> Result<usize> {
        let stamp = self.project.team().change_stamp()?;
        match self.counted {
            Some((counted_at, count)) if counted_at == stamp => Ok(count),
            _ => Ok(self.counted.insert((stamp, self.project.team_mut().waiting_changes()?)).1),
        }
    }
}

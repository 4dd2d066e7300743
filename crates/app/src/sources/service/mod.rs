//! Drafts from the service that the user has connected. Each is kept in the store, where the examples' source finds
//! it from then on, so this source only adds the draft that was not there on arrival.

mod batch;
mod link;
mod traffic;

use std::sync::Arc;

use reibun_project::types::translating::Proposal;
use reibun_services::{Kept, Key, Keys, RetryPolicy, Service};
use reibun_text::error::{Error, Result};
use reibun_text::progress::Progress;

use super::{Question, Source, examples};
use crate::backend::{Event, Pending, Queues};
use crate::error::WindowError;
pub(crate) use batch::Batch;
use link::ServiceConnection;
use traffic::Traffic;

/// So many of the next segments have their drafts asked for ahead.
const DRAFTS_AHEAD: usize = 3;

const KEY_NOT_KEPT: &str = "This computer has no keychain that Reibun can use, so the key is kept only until you quit.";

/// Clones share one connection.
#[derive(Clone)]
pub(crate) struct ServiceSource {
    link: Arc<ServiceConnection>,
    traffic: Arc<Traffic>,
}

/// What the status bar shows of a connection.
pub(crate) struct ServiceStatus {
    pub service: Service,
    pub(crate) is_sending: bool,
    /// Whether it has failed, and is not asked until the user says so.
    pub(crate) is_offline: bool,
}

/// Why a segment's draft is not there.
pub(crate) enum Absence {
    /// From this provider.
    Awaited(String),
    /// For this reason.
    Refused(String),
}

#[derive(Clone, Copy, PartialEq)]
enum Need {
    Ahead,
    Now,
    /// In the place of any draft that is kept.
    Anew,
}

impl ServiceSource {
    pub(crate) fn new(keys: Keys, retry_policy: RetryPolicy) -> Self {
        Self { link: Arc::new(ServiceConnection::new(keys, retry_policy)), traffic: Arc::default() }
    }

    pub(crate) fn keys(&self) -> Keys {
        self.link.keys().clone()
    }

    pub(crate) fn standing(&self) -> Option<ServiceStatus> {
        let service = self.link.service()?;
        Some(ServiceStatus { service, is_sending: self.traffic.is_sending(), is_offline: self.link.is_offline() })
    }

    pub(crate) fn absence(&self, source: &str) -> Option<Absence> {
        let service = self.link.service()?;
        if self.traffic.is_claimed(source) {
            return Some(Absence::Awaited(service.provider()));
        }
        self.link.refusal(source).map(Absence::Refused)
    }

    /// Finds out whether a draft will be asked for. Nothing is sent, and a failure is told when one is to be.
    pub(super) fn will_ask(&self, question: &Question, queues: &Queues) -> Pending<bool> {
        let (passage, link) = (question.passage.clone(), self.link.clone());
        queues.ask(move |core| {
            let is_connected = link.follow(&mut core.project).is_ok() && link.for_segment(passage.source()).is_some();
            Ok(is_connected && passage.needs_draft(&core.snapshot.engine))
        })
    }

    /// Finds out whether the project is connected. Nothing is sent.
    pub(crate) fn follow_consent(&self, queues: &Queues) {
        let link = self.link.clone();
        queues.run(move |core| link.follow(&mut core.project).map(|_| Event::Done));
    }

    /// Records the user's consent. With no key, one that is kept already serves.
    pub(crate) fn connect(&self, service: Service, key: Option<Key>, style_note: String, queues: &Queues) {
        let link = self.link.clone();
        // The keychain may keep its caller waiting, and saving must not wait with it.
        queues.detach(move |queues| {
            if key.is_some_and(|key| matches!(link.keys().set(&service, key), Kept::UntilClosed)) {
                queues.tell(Event::Note(KEY_NOT_KEPT.into()));
            }
            queues.change(move |project| {
                if project.drafts().style_note() != style_note {
                    project.drafts_mut().set_style_note(&style_note)?;
                }
                project.drafts_mut().connect(&service)?;
                link.cut();
                Ok(Event::ServiceChanged)
            });
            Ok(())
        });
    }

    pub(crate) fn disconnect(&self, forgets_key: bool, queues: &Queues) {
        if forgets_key && let Some(service) = self.link.service() {
            let keys = self.keys();
            queues.detach(move |_| {
                keys.forget(&service);
                Ok(())
            });
        }
        let link = self.link.clone();
        queues.change(move |project| {
            let disconnected = project.drafts().disconnect();
            link.cut();
            disconnected.map(|_| Event::ServiceChanged)
        });
    }

    /// After a failure of the service, or a refused answer for this source, lets it be asked again.
    pub(crate) fn forgive(&self, source: &str) {
        self.link.forgive(source);
    }

    /// Stops all that is being sent.
    pub(super) fn hang_up(&self) {
        self.link.cut();
    }

    /// Gets a segment's draft into the store, unless it is there by now. `progress` cancels only the waiting.
    fn obtain(&self, question: &Question, need: Need, queues: &Queues, progress: &Progress) -> Result<()> {
        let source = question.text.clone();
        if self.link.for_segment(&source).is_none() {
            return Ok(());
        }
        let _claim = self.traffic.claim(&source, progress)?;
        let (passage, link) = (question.passage.clone(), self.link.clone());
        let (order, earlier) = queues.wait_for(move |core| {
            link.follow(&mut core.project)?;
            core.catch_up()?;
            let engine = &core.snapshot.engine;
            let order = (need == Need::Anew || passage.needs_draft(engine)).then(|| passage.order(engine));
            Ok((order, core.snapshot.draft(passage.source()).cloned()))
        })?;
        let (Some(order), Some(service)) = (order, self.link.service()) else { return Ok(()) };
        // The current segment has a turn of its own, so that it need not wait for one that was left.
        let _turn = self.traffic.turn(service.requests_at_once() + usize::from(need != Need::Ahead), progress)?;
        let Some((drafter, requests)) = self.link.for_segment(&source) else { return Ok(()) };
        // The status bar says that text is being sent.
        queues.tell(Event::Done);
        match drafter.fetch(&order, &requests) {
            // This is queued while the claim stands, so whoever claims next finds the draft.
            Ok(draft) => queues.change(move |project| {
                project.drafts_mut().keep(&source, &draft)?;
                let is_same = earlier.is_some_and(|earlier| earlier.text == draft.text);
                Ok(if is_same { Event::Status("The service gave the same draft again.".into()) } else { Event::Done })
            }),
            Err(failure) if self.link.note(&source, &failure) => {
                queues.tell(Event::Failed(Error::other(WindowError::ServiceFailed { failure: failure.to_string() })))
            }
            Err(_) => {}
        }
        Ok(())
    }
}

impl Source for ServiceSource {
    fn is_prompt(&self) -> bool {
        false
    }

    fn propose(&self, question: &Question, queues: &Queues, progress: &Arc<Progress>) -> Result<Vec<Proposal>> {
        let (passage, link, own_progress) = (question.passage.clone(), self.link.clone(), progress.clone());
        let needs_draft = queues.wait_for(move |core| {
            own_progress.advance(0)?;
            Ok(link.follow(&mut core.project)?.then(|| passage.needs_draft(&core.snapshot.engine)))
        })?;
        match needs_draft {
            None => return Ok(Vec::new()),
            Some(_) if question.wants_new_draft => self.obtain(question, Need::Anew, queues, progress)?,
            Some(true) => self.obtain(question, Need::Now, queues, progress)?,
            // One that was asked for ahead may have come since the examples answered.
            Some(false) => {}
        }
        let (question, progress) = (question.clone(), progress.clone());
        queues.wait_for(move |core| {
            progress.advance(0)?;
            core.catch_up()?;
            if core.snapshot.draft(&question.text).is_none() {
                return Ok(Vec::new());
            }
            let mut proposals = examples::look_up(core, &question)?;
            proposals.retain(Proposal::is_drafted);
            Ok(proposals)
        })
    }

    fn prepare(&self, coming: &[Question], queues: &Queues, progress: &Arc<Progress>) -> Result<()> {
        let (mut coming, link, own_progress) = (coming.to_vec(), self.link.clone(), progress.clone());
        let lacking = queues.wait_for(move |core| {
            own_progress.advance(0)?;
            if !link.follow(&mut core.project)? {
                return Ok(Vec::new());
            }
            let engine = &core.snapshot.engine;
            let has_draft = |question: &Question| core.snapshot.draft(&question.text).is_some();
            coming.retain(|question| has_draft(question) || question.passage.needs_draft(engine));
            coming.truncate(DRAFTS_AHEAD);
            coming.retain(|question| !has_draft(question));
            Ok(coming)
        })?;
        lacking.iter().try_for_each(|question| self.obtain(question, Need::Ahead, queues, progress))
    }
}

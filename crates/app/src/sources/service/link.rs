//! The service that the user has agreed to for this project, and how it has answered so far.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use reibun_project::Project;
use reibun_project::drafts::Drafter;
use reibun_project::types::translating::draft_key;
use reibun_services::{Failure, Keys, RetryPolicy, Scope, Service};
use reibun_text::error::Result;
use reibun_text::progress::Progress;

/// Dropping it stops all that is being sent.
struct Connected {
    drafter: Drafter,
    /// Of the requests for single segments. Leaving a segment does not stop its request, which is paid for by then.
    requests: Arc<Progress>,
    /// Of the tasks that ask for many segments.
    batches: Vec<Arc<Progress>>,
    /// Why a segment has no draft, by the draft's key. It is not asked for again unless the user says so.
    refusals: HashMap<String, String>,
    is_offline: bool,
}

impl Drop for Connected {
    fn drop(&mut self) {
        self.requests.cancel();
        self.batches.iter().for_each(|batch| batch.cancel());
    }
}

pub(super) struct ServiceConnection {
    keys: Keys,
    retry_policy: RetryPolicy,
    connected: Mutex<Option<Connected>>,
}

impl ServiceConnection {
    pub(super) fn new(keys: Keys, retry_policy: RetryPolicy) -> Self {
        Self { keys, retry_policy, connected: Mutex::default() }
    }

    fn lock(&self) -> MutexGuard<'_, Option<Connected>> {
        self.connected.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn keys(&self) -> &Keys {
        &self.keys
    }

    /// Reads the consent anew, since a command may have given it or taken it back. Returns whether there is one.
    pub(super) fn follow(&self, project: &mut Project) -> Result<bool> {
        let agreed = project.drafts().connection().inspect_err(|_| self.cut())?;
        if agreed != self.service() {
            self.cut();
            project.reload()?;
            *self.lock() = project.drafts().drafter(&self.keys)?.map(|drafter| Connected {
                drafter: drafter.with_retry_policy(self.retry_policy),
                requests: Arc::default(),
                batches: Vec::new(),
                refusals: HashMap::new(),
                is_offline: false,
            });
        }
        Ok(agreed.is_some())
    }

    pub(super) fn cut(&self) {
        *self.lock() = None;
    }

    pub(super) fn service(&self) -> Option<Service> {
        Some(self.lock().as_ref()?.drafter.service().clone())
    }

    pub(super) fn is_offline(&self) -> bool {
        self.lock().as_ref().is_some_and(|own| own.is_offline)
    }

    pub(super) fn refusal(&self, source: &str) -> Option<String> {
        self.lock().as_ref()?.refusals.get(&draft_key(source)).cloned()
    }

    /// What a request for this source needs, if one may be sent.
    pub(super) fn for_segment(&self, source: &str) -> Option<(Drafter, Arc<Progress>)> {
        let connected = self.lock();
        let own = connected.as_ref().filter(|own| !own.is_offline && !own.refusals.contains_key(&draft_key(source)))?;
        Some((own.drafter.clone(), own.requests.clone()))
    }

    /// The work that `progress` stands for is cancelled when the link is cut.
    pub(super) fn for_batch(&self, progress: &Arc<Progress>) -> Option<Drafter> {
        let mut connected = self.lock();
        let own = connected.as_mut()?;
        own.batches.push(progress.clone());
        Some(own.drafter.clone())
    }

    /// Returns whether the service has gone offline by this failure.
    pub(super) fn note(&self, source: &str, failure: &Failure) -> bool {
        let mut connected = self.lock();
        let Some(own) = connected.as_mut() else { return false };
        match failure.scope {
            Scope::Service => return !std::mem::replace(&mut own.is_offline, true),
            Scope::Segment => drop(own.refusals.insert(draft_key(source), failure.to_string())),
            Scope::Cancelled => {}
        }
        false
    }

    /// Lets requests go out again, and also one for this source.
    pub(super) fn forgive(&self, source: &str) {
        if let Some(own) = self.lock().as_mut() {
            own.is_offline = false;
            own.refusals.remove(&draft_key(source));
        }
    }
}

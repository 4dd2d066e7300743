//! The drafts that a whole document lacks: counted first, and sent only once the user has seen how much that is.

use std::collections::BTreeMap;
use std::sync::Arc;

use reibun_project::document::Document;
use reibun_project::drafts::{Estimate, Order, Passage, orders};
use reibun_project::types::translating::draft_key;
use reibun_services::Service;
use reibun_text::error::{Error, Result};
use reibun_text::progress::Progress;

use super::ServiceSource;
use crate::backend::{Queues, TaskContext};
use crate::error::WindowError;
use crate::widgets::counted;

pub(crate) struct Batch {
    pub service: Service,
    pub estimate: Estimate,
    orders: Vec<Order>,
    source: ServiceSource,
}

impl Batch {
    /// Sends nothing. With no service there is no batch.
    pub(crate) fn count(
        source: ServiceSource,
        document: &Document,
        queues: &Queues,
        progress: &Arc<Progress>,
    ) -> Result<Option<Self>> {
        let link = source.link.clone();
        let engine = queues.wait_for(move |core| {
            link.follow(&mut core.project)?;
            core.catch_up()?;
            Ok(core.snapshot.engine.clone())
        })?;
        let Some(drafter) = source.link.for_batch(progress) else { return Ok(None) };
        let passages: Vec<_> = document.open_segments().map(|at| Passage::of(document, at)).collect();
        let orders = orders(&passages, &engine, progress)?;
        Ok(Some(Self { service: drafter.service().clone(), estimate: drafter.estimate(&orders), orders, source }))
    }

    /// Keeps each draft as it comes. Returns what the user must be told, if some did not.
    pub(crate) fn fetch(mut self, task: &TaskContext) -> Result<Option<String>> {
        let (ServiceSource { link, traffic }, progress) = (&self.source, &task.progress);
        progress.begin("Fetching drafts", self.orders.len())?;
        let mut project = task.project()?;
        link.follow(&mut project)?;
        let Some(drafter) = link.for_batch(progress).filter(|drafter| *drafter.service() == self.service) else {
            return Err(Error::other(WindowError::ServiceChanged));
        };
        // All batches claim in the order of the keys, so that two cannot wait for each other.
        let sources: BTreeMap<_, _> =
            self.orders.iter().map(|order| (draft_key(order.source()), order.source())).collect();
        let mut claims = BTreeMap::new();
        for (key, source) in sources {
            claims.insert(key, traffic.claim(source, progress)?);
        }
        let kept = task.snapshot()?;
        self.orders.retain(|order| kept.draft(order.source()).is_none());
        claims.retain(|key, _| kept.draft(key).is_none());

        let _turn = traffic.turn(usize::MAX, progress)?;
        let fetched = drafter.fetch_all(&self.orders, progress, |source, draft| {
            project.drafts_mut().keep(source, &draft)?;
            claims.remove(&draft_key(source));
            Ok(())
        })?;
        let missing = counted(fetched.missing, "segment");
        Ok(fetched
            .message
            .map(|cause| format!("{cause} No draft came for {missing}; pre-translate again to ask for those.")))
    }
}

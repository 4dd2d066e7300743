//! Filling in a whole document, perhaps after asking a service for its drafts.

use reibun_project::document::Document;
use reibun_text::error::Error;

use crate::backend::outcomes::Pretranslation;
use crate::backend::{Event, TaskKind, Tasks};
use crate::sources::Batch;
use crate::widgets::counted;

const MOST_SEGMENTS_NAMED: usize = 20;
const CANCELLED: &str = "Cancelled. The drafts that have come are kept, and pre-translating goes on from there.";

pub(crate) struct Plan {
    pub least_confidence: f32,
    /// Whether a proposal may leave words out, or untranslated.
    pub(crate) allows_gaps: bool,
    /// The drafts to get first.
    pub(crate) batch: Option<Batch>,
}

impl Pretranslation {
    pub(crate) fn warning(&self) -> Option<String> {
        if self.withheld.is_empty() {
            return None;
        }
        let named = self.withheld.iter().take(MOST_SEGMENTS_NAMED).map(|at| (at + 1).to_string());
        let more = if self.withheld.len() > MOST_SEGMENTS_NAMED { " and more" } else { "" };
        Some(format!(
            "{} not filled in, since the proposal may have changed the meaning: {}{more}.",
            counted(self.withheld.len(), "segment"),
            named.collect::<Vec<_>>().join(", ")
        ))
    }
}

pub(crate) fn start(document: Document, plan: Plan, tasks: &mut Tasks) {
    tasks.start(TaskKind::Reads, move |task| {
        let failure = match plan.batch.map_or(Ok(None), |batch| batch.fetch(task)) {
            Err(Error::Cancelled) => return Ok(Event::Status(CANCELLED.into())),
            fetched => fetched?,
        };
        let mut done = Pretranslation { document: document.id.clone(), failure, ..Pretranslation::default() };
        for (at, best) in task.snapshot()?.best_proposals(&document, &task.progress)? {
            if best.is_warned() && (best.is_drafted() || best.confidence >= plan.least_confidence) {
                done.withheld.push(at);
            } else if best.confidence < plan.least_confidence || (best.has_gaps() && !plan.allows_gaps) {
                done.unsure += 1;
            } else {
                done.proposals.insert(document.segments[at].key.clone(), (best.basis(), best.text));
            }
        }
        Ok(Event::Pretranslated(done))
    });
}

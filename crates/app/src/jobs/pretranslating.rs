//! Filling in a whole document, perhaps after asking a service for its drafts.

use std::collections::HashMap;

use rayon::prelude::*;

use reibun_engine::translate::proposal::Proposal;
use reibun_project::document::Document;
use reibun_project::{Basis, SegmentKey};
use reibun_text::error::{Error, Result};

use crate::backend::{Event, Means, TaskKind, Tasks};
use crate::sources::{self, Batch};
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

#[derive(Default)]
pub(crate) struct Pretranslation {
    pub document: String,
    pub proposals: HashMap<SegmentKey, (Basis, String)>,
    /// How many segments have a proposal that is not sure enough, or lacks words.
    pub(crate) unsure: usize,
    /// The segments whose proposal may have changed the meaning, and so is not filled in unseen.
    withheld: Vec<usize>,
    /// Why some drafts did not come.
    pub(crate) failure: Option<String>,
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

pub(crate) fn start(document: Document, is_analysed: bool, plan: Plan, tasks: &mut Tasks) {
    tasks.start(TaskKind::Reads, move |means| {
        let failure = match plan.batch.map_or(Ok(None), |batch| batch.fetch(means)) {
            Err(Error::Cancelled) => return Ok(Event::Status(CANCELLED.into())),
            fetched => fetched?,
        };
        let mut done = Pretranslation { document: document.id.clone(), failure, ..Pretranslation::default() };
        for (at, best) in best_proposals(&document, is_analysed, means)? {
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

/// For each open segment that has one.
fn best_proposals(document: &Document, is_analysed: bool, means: &Means) -> Result<Vec<(usize, Proposal)>> {
    let (mut engine, progress) = (means.engine()?, &means.progress);
    let open: Vec<usize> = document.open_segments().collect();
    progress.begin("Pre-translating", open.len())?;
    for &at in &open {
        engine.prepare(document.segments[at].source())?;
        progress.advance(0)?;
    }
    let best = |&at: &usize| {
        let proposals = sources::proposals(&engine, is_analysed, document.segments[at].source(), document.place(at));
        progress.advance(1)?;
        Ok(proposals.into_iter().next().map(|best| (at, best)))
    };
    open.par_iter().map(best).filter_map(Result::transpose).collect()
}

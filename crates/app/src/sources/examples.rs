//! Proposals from what the project holds: the examples in the memory, and the drafts that it has kept.

use std::sync::Arc;

use reibun_project::types::translating::Proposal;
use reibun_text::error::Result;
use reibun_text::progress::Progress;

use super::{Question, Source};
use crate::backend::{Core, Queues};

pub(super) struct Examples;

impl Source for Examples {
    fn is_prompt(&self) -> bool {
        true
    }

    fn propose(&self, question: &Question, queues: &Queues, progress: &Arc<Progress>) -> Result<Vec<Proposal>> {
        let (question, progress) = (question.clone(), progress.clone());
        queues.wait_for(move |core| {
            progress.advance(0)?;
            look_up(core, &question)
        })
    }

    /// This also has the next segment's close matches analysed.
    fn prepare(&self, coming: &[Question], queues: &Queues, progress: &Arc<Progress>) -> Result<()> {
        coming.first().map_or(Ok(()), |next| self.propose(next, queues, progress).map(drop))
    }
}

pub(super) fn look_up(core: &mut Core, question: &Question) -> Result<Vec<Proposal>> {
    core.proposals.look_up(&core.project, &mut core.snapshot, &question.text, question.place)
}

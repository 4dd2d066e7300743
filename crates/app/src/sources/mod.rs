//! Sources of proposals. They run side by side, as the completion providers of the Helix editor do: each on a thread
//! of its own, where it may answer late, fail or be cancelled.

mod examples;
mod list;
mod service;

use std::sync::Arc;

use reibun_project::document::Document;
use reibun_project::drafts::Passage;
use reibun_project::types::translating::{Place, Proposal};
use reibun_text::SOURCE;
use reibun_text::error::{Error, Result};
use reibun_text::progress::Progress;

use super::backend::{Event, Pending, Queues, guarded};
use list::Listed;
pub(crate) use list::ProposalList;
pub(crate) use service::{Absence, Batch, ServiceSource, ServiceStatus};

/// Those that serve any project; each adds its own [`ServiceSource`]. Of two equally sure proposals, that of the earlier
/// source comes first.
pub(crate) fn all() -> Vec<Arc<dyn Source>> {
    vec![Arc::new(examples::Examples)]
}

/// The segment that proposals are wanted for.
#[derive(Clone)]
pub(crate) struct Question {
    pub text: String,
    pub place: Place,
    /// Whether its language has spaces between words.
    is_spaced: bool,
    passage: Arc<Passage>,
    /// Whether the user has asked for another draft than the one that is kept.
    pub(crate) wants_new_draft: bool,
}

impl Question {
    pub(crate) fn about(document: &Document, at: usize) -> Option<Self> {
        let text = document.segments.get(at)?.source().to_owned();
        let (place, passage) = (document.place(at), Arc::new(Passage::of(document, at)));
        Some(Self { text, place, is_spaced: document.profiles[SOURCE].spaced, passage, wants_new_draft: false })
    }
}

/// Both of its jobs may block. They reach the engine through [`Queues::wait_for`], and should stop once `progress`
/// is cancelled.
pub(crate) trait Source: Send + Sync {
    /// Whether it answers in a moment, so that the list and the keys that insert from it can wait for it.
    fn is_prompt(&self) -> bool;

    /// The best first. An error is shown as it is, so it should name the source.
    fn propose(&self, question: &Question, queues: &Queues, progress: &Arc<Progress>) -> Result<Vec<Proposal>>;

    /// Gets ready for the questions that are likely to come next, in their order.
    fn prepare(&self, _coming: &[Question], _queues: &Queues, _progress: &Arc<Progress>) -> Result<()> {
        Ok(())
    }
}

/// What the sources have done to the list.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Arrival {
    /// The prompt sources have answered, and the list is new.
    First,
    /// A draft has taken the place that was held for it.
    Draft,
    /// Another late answer.
    Late,
}

/// A source, and how far it is with the current question.
struct Asked {
    source: Arc<dyn Source>,
    pending: Pending<Result<Vec<Listed>>>,
    /// An answer that is not in the list yet.
    answer: Option<Vec<Listed>>,
    /// A failure is told once, and not again until the source has recovered.
    is_failing: bool,
}

impl Asked {
    fn ask(&mut self, question: Option<&Question>, queues: &Queues, progress: &Arc<Progress>) {
        (self.pending, self.answer) = (Pending::default(), None);
        let Some(question) = question.cloned() else { return };
        let (source, progress) = (self.source.clone(), progress.clone());
        let answer = move |queues: &Queues| {
            let proposals = source.propose(&question, queues, &progress)?;
            Ok(proposals.into_iter().map(|proposal| Listed::new(proposal, &question)).collect())
        };
        self.pending = queues.detach(move |queues| Ok(guarded(|| answer(queues))));
    }

    fn receive(&mut self, queues: &Queues) {
        match self.pending.take() {
            None | Some(Err(Error::Cancelled)) => {}
            Some(Ok(answer)) => (self.answer, self.is_failing) = (Some(answer), false),
            Some(Err(error)) => {
                if !self.is_failing {
                    queues.tell(Event::Failed(error));
                }
                self.is_failing = true;
            }
        }
    }
}

/// Asks all sources one question at a time.
pub(crate) struct Sources {
    /// It is the last of those that are asked.
    pub service: ServiceSource,
    asked: Vec<Asked>,
    queues: Queues,
    /// Cancels all work on the current question.
    progress: Arc<Progress>,
    is_waiting: bool,
    /// Whether a draft will be asked for, once that is known.
    awaits_draft: (bool, Pending<bool>),
}

impl Sources {
    pub(crate) fn new(mut sources: Vec<Arc<dyn Source>>, service: ServiceSource, queues: Queues) -> Self {
        sources.push(Arc::new(service.clone()));
        let unasked = |source| Asked { source, pending: Pending::default(), answer: None, is_failing: false };
        let asked = sources.into_iter().map(unasked).collect();
        Self { service, asked, queues, progress: Arc::default(), is_waiting: false, awaits_draft: Default::default() }
    }

    /// Whether the first answers are still on their way.
    pub(crate) fn is_waiting(&self) -> bool {
        self.is_waiting
    }

    /// Why a segment has no draft, if one was asked for.
    pub(crate) fn absence(&self, source: &str) -> Option<Absence> {
        let is_asking = self.awaits_draft.0 && self.asked.last().is_some_and(|service| service.pending.is_waiting());
        let awaited = || Some(Absence::Awaited(self.service.standing()?.service.provider())).filter(|_| is_asking);
        self.service.absence(source).or_else(awaited)
    }

    /// How many answers wait for the list to be shown.
    #[cfg(test)]
    pub(crate) fn answers_in(&self) -> usize {
        self.asked.iter().filter(|asked| asked.answer.is_some()).count()
    }

    /// Cancels the question before. With no new one, the list will be emptied.
    pub(crate) fn ask(&mut self, question: Option<&Question>) {
        std::mem::take(&mut self.progress).cancel();
        self.is_waiting = true;
        self.awaits_draft = (false, question.map(|own| self.service.will_ask(own, &self.queues)).unwrap_or_default());
        for asked in &mut self.asked {
            asked.ask(question, &self.queues, &self.progress);
        }
    }

    /// Puts the current question to the slow sources again. The list stays, and their answers join it.
    pub(crate) fn ask_late(&mut self, question: &Question) {
        for asked in self.asked.iter_mut().filter(|asked| !asked.source.is_prompt()) {
            asked.ask(Some(question), &self.queues, &self.progress);
        }
    }

    pub(crate) fn prepare(&self, coming: Arc<[Question]>) {
        for asked in &self.asked {
            let (source, coming, progress) = (asked.source.clone(), coming.clone(), self.progress.clone());
            // A failure is told when that segment's turn comes.
            self.queues.detach(move |queues| Ok(guarded(|| source.prepare(&coming, queues, &progress)).is_ok()));
        }
    }

    /// Merges what has been answered into the list.
    pub(crate) fn receive(&mut self, list: &mut ProposalList) -> Option<Arrival> {
        for asked in &mut self.asked {
            asked.receive(&self.queues);
        }
        let (awaits_draft, finding_out) = &mut self.awaits_draft;
        *awaits_draft |= finding_out.take().unwrap_or_default();
        if finding_out.is_waiting()
            || self.asked.iter().any(|asked| asked.pending.is_waiting() && asked.source.is_prompt())
        {
            return None;
        }
        let answers: Vec<_> = self.asked.iter_mut().filter_map(|asked| asked.answer.take()).collect();
        if std::mem::take(&mut self.is_waiting) {
            *list = ProposalList::new(answers, self.awaits_draft.0);
            Some(Arrival::First)
        } else if answers.is_empty() {
            None
        } else {
            let was_held = list.is_held();
            list.merge(answers);
            Some(if was_held && !list.is_held() { Arrival::Draft } else { Arrival::Late })
        }
    }
}

impl Drop for Sources {
    fn drop(&mut self) {
        self.progress.cancel();
        self.service.hang_up();
    }
}

//! The proposals of all sources, as one list.

use std::ops::Range;

use reibun_project::types::translating::{Kind, Proposal, differences};

use super::Question;

/// The bytes of the segment's source, and of the main example's source, that differ.
type Differences = [Vec<Range<usize>>; 2];

pub(super) struct Listed {
    proposal: Proposal,
    differences: Differences,
    /// Why a match with the very words of the segment is not exact.
    doubt: Option<String>,
    /// Whether it comes from a draft whose place another has taken since.
    is_superseded: bool,
}

impl Listed {
    pub(super) fn new(proposal: Proposal, question: &Question) -> Self {
        let differences = match &proposal.main_example {
            Some((pair, _)) => differences([&question.text, &pair.source], question.is_spaced),
            None => Differences::default(),
        };
        let doubt = proposal.doubt(&question.text, question.place).map(|doubt| doubt.to_string());
        Self { proposal, differences, doubt, is_superseded: false }
    }

    fn is_current_draft(&self) -> bool {
        self.proposal.is_drafted() && !self.is_superseded
    }
}

/// A proposal that is listed keeps its rank, and so its key: the user may be about to press that.
#[derive(Default)]
pub(crate) struct ProposalList {
    /// Only the first may be empty, which is held for a draft.
    places: Vec<Option<Listed>>,
}

impl ProposalList {
    /// Of the answers that came first. Unless they have a draft, `awaits_draft` holds the first place for one.
    pub(super) fn new(answers: Vec<Vec<Listed>>, awaits_draft: bool) -> Self {
        let mut list = Self::default();
        answers.into_iter().for_each(|answer| list.insert_from(0, answer));
        if awaits_draft && list.best_draft().is_none() {
            list.places.insert(0, None);
        }
        list
    }

    /// Late answers stand below all that is listed. But a draft takes the place that is held for it, or that of the
    /// draft before.
    pub(super) fn merge(&mut self, answers: Vec<Vec<Listed>>) {
        let first_free = self.len();
        for mut answer in answers {
            let untouched = answer.iter().find(|new| new.proposal.kind == Kind::Draft);
            if untouched.is_some_and(|new| self.untouched_draft() == Some(&new.proposal.text)) {
                answer.retain(|new| !new.proposal.is_drafted());
            }
            if let Some(best) = answer.iter().position(Listed::is_current_draft) {
                let place = self.is_held().then_some(0).or(self.best_draft());
                self.places.iter_mut().flatten().for_each(|own| own.is_superseded = own.proposal.is_drafted());
                let earlier = place.and_then(|rank| self.places[rank].replace(answer.remove(best)));
                answer.extend(earlier);
            }
            self.insert_from(first_free, answer);
        }
    }

    /// By confidence, but in the answer's own order. A text that is listed already is left out, unless it is a draft's.
    fn insert_from(&mut self, mut rank: usize, answer: Vec<Listed>) {
        for new in answer {
            if self.rank_of(&new.proposal.text).is_some() && !new.is_current_draft() {
                continue;
            }
            while self.get(rank).is_some_and(|listed| listed.confidence >= new.proposal.confidence) {
                rank += 1;
            }
            self.places.insert(rank, Some(new));
            rank += 1;
        }
    }

    fn listed(&self, rank: usize) -> Option<&Listed> {
        self.places.get(rank)?.as_ref()
    }

    /// Whether the first place waits for a draft.
    pub(crate) fn is_held(&self) -> bool {
        matches!(self.places.first(), Some(None))
    }

    pub(crate) fn ranked(&self) -> impl Iterator<Item = (usize, &Proposal)> {
        self.places.iter().enumerate().filter_map(|(rank, own)| Some((rank, &own.as_ref()?.proposal)))
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &Proposal> {
        self.ranked().map(|(_, proposal)| proposal)
    }

    pub(crate) fn iter_mut(&mut self) -> impl Iterator<Item = &mut Proposal> {
        self.places.iter_mut().flatten().map(|own| &mut own.proposal)
    }

    pub(crate) fn rank_of(&self, text: &str) -> Option<usize> {
        self.ranked().find(|(_, listed)| listed.text == text).map(|(rank, _)| rank)
    }

    pub(crate) fn with_text(&self, text: &str) -> Option<&Proposal> {
        self.get(self.rank_of(text)?)
    }

    pub(crate) fn best_draft(&self) -> Option<usize> {
        (0..self.len()).find(|&rank| self.listed(rank).is_some_and(Listed::is_current_draft))
    }

    pub(crate) fn untouched_draft(&self) -> Option<&str> {
        let mut drafts = self.places.iter().flatten().filter(|own| own.is_current_draft());
        drafts.find(|own| own.proposal.kind == Kind::Draft).map(|own| own.proposal.text.as_str())
    }

    pub(crate) fn is_superseded(&self, rank: usize) -> bool {
        self.listed(rank).is_some_and(|own| own.is_superseded)
    }

    /// With a place that is held.
    pub(crate) fn len(&self) -> usize {
        self.places.len()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.iter().next().is_none()
    }

    pub(crate) fn get(&self, rank: usize) -> Option<&Proposal> {
        self.listed(rank).map(|own| &own.proposal)
    }

    pub(crate) fn get_mut(&mut self, rank: usize) -> Option<&mut Proposal> {
        self.places.get_mut(rank)?.as_mut().map(|own| &mut own.proposal)
    }

    pub(crate) fn doubt(&self, rank: usize) -> Option<&str> {
        self.listed(rank)?.doubt.as_deref()
    }

    pub(crate) fn differences(&self, rank: usize) -> Differences {
        self.listed(rank).map(|own| own.differences.clone()).unwrap_or_default()
    }
}

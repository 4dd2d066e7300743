//! The suggestions in sight, and which of them the keys are for.

use std::cell::Cell;

use reibun_project::types::translating::{Rewording, Suggestion};

use super::help::Help;

/// Names a suggestion in sight.
#[derive(Clone, Copy, PartialEq, Debug)]
pub(crate) struct Offer {
    /// Of its proposal. Nothing for one in the editor.
    pub(crate) rank: Option<usize>,
    pub number: usize,
}

#[derive(Default)]
pub(crate) struct Suggested {
    /// The editor's text, and what was suggested for it.
    pub(super) for_editor: (String, Vec<Suggestion>),
    /// Dismissed here, which the engine may not know yet.
    dismissed: Vec<Rewording>,
    /// Under the pointer in the frame that is being drawn, and in the one before.
    pointing: Cell<Option<Offer>>,
    pointed: Option<Offer>,
}

impl Suggested {
    pub(super) fn begin_frame(&mut self) {
        self.pointed = self.pointing.take();
    }

    pub(super) fn receive(&mut self, text: String, mut suggestions: Vec<Suggestion>) {
        suggestions.retain(|own| !self.dismissed.contains(&own.wording));
        self.for_editor = (text, suggestions);
    }
}

impl Help {
    pub(crate) fn point_at(&self, offer: Offer) {
        self.suggested.pointing.set(Some(offer));
    }

    /// Those for the editor's text. A draft brings its own, of which none undoes what was mended.
    pub(crate) fn suggestions_for(&self, typed: &str) -> &[Suggestion] {
        let (text, found) = &self.suggested.for_editor;
        match self.proposals.with_text(typed).filter(|own| own.is_drafted()) {
            Some(draft) => &draft.suggestions,
            None if text == typed => found,
            None => &[],
        }
    }

    /// With the text that it is for.
    pub(crate) fn suggestion<'a>(&'a self, offer: Offer, typed: &'a str) -> Option<(&'a str, &'a Suggestion)> {
        match offer.rank {
            Some(rank) => {
                self.proposals.get(rank).and_then(|own| Some((own.text.as_str(), own.suggestions.get(offer.number)?)))
            }
            None => Some((typed, self.suggestions_for(typed).get(offer.number)?)),
        }
    }

    /// The editor's suggestion at the cursor, or else its first.
    pub(crate) fn offer_in_editor(&self, typed: &str, cursor: usize) -> Option<Offer> {
        let all = self.suggestions_for(typed);
        let is_there = |own: &Suggestion| own.places(typed).any(|bytes| (bytes.start..=bytes.end).contains(&cursor));
        (!all.is_empty()).then(|| Offer { rank: None, number: all.iter().position(is_there).unwrap_or_default() })
    }

    /// The one under the pointer, else the editor's, or while that is empty the first of the chosen proposal.
    pub(super) fn offer_at_hand(&self, typed: &str, cursor: usize) -> Option<Offer> {
        let of_proposal = typed.is_empty().then_some(Offer { rank: Some(self.chosen), number: 0 });
        let offers = [self.suggested.pointed, self.offer_in_editor(typed, cursor), of_proposal];
        offers.into_iter().flatten().find(|&offer| self.suggestion(offer, typed).is_some())
    }

    pub(super) fn drop_suggestions(&mut self, wording: &Rewording) {
        let lists = self.proposals.iter_mut().map(|own| &mut own.suggestions).chain([&mut self.suggested.for_editor.1]);
        lists.for_each(|all| all.retain(|own| own.wording != *wording));
        self.suggested.dismissed.push(wording.clone());
    }
}

//! Answering what Reibun points out: taking and dismissing suggestions, and ignoring findings.

use reibun_project::checks::Finding;
use reibun_project::types::translating::{Verdict, composed};
use reibun_text::checks::Check;
use reibun_text::tags;

use super::Desk;
use super::suggestions::Offer;
use crate::backend::Event;
use crate::messages::Messages;

impl Desk {
    /// The suggestion that the keys are for.
    pub(crate) fn offer_at_hand(&self) -> Option<Offer> {
        self.help.offer_at_hand(self.documents.typed(), self.caret.in_target.start)
    }

    /// A proposal comes into the editor with its suggestion taken.
    pub(crate) fn take_suggestion(&mut self, offer: Offer) {
        let Some((text, suggestion)) = self.help.suggestion(offer, self.documents.typed()) else { return };
        let (new, cursor) =
            (suggestion.taken_in(text), suggestion.extent(text).start + suggestion.replacement(text).len());
        let basis = offer.rank.and_then(|rank| self.help.proposals.get(rank)).map(|own| own.basis().edited());
        self.write(new, basis, cursor);
    }

    pub(crate) fn dismiss_suggestion(&mut self, offer: Offer, messages: &mut Messages) {
        let (Some(segment), Some((text, suggestion))) =
            (self.documents.segment(), self.help.suggestion(offer, self.documents.typed()))
        else {
            return;
        };
        let (wording, title) = (
            suggestion.wording.clone(),
            format!("Dismiss the suggestion “{}”", tags::plain(suggestion.replacement(text).trim())),
        );
        let verdict = Verdict::dismissed(&composed(&tags::plain(segment.source())), wording.clone());
        messages.status = "Dismissed. Once you have dismissed it in two segments, it is not offered again.".into();
        self.help.drop_suggestions(&wording);
        self.keep(verdict, title);
    }

    pub(crate) fn ignore(&mut self, at: usize, finding: &Finding) {
        let Some(open) = self.documents.shown_mut() else { return };
        let Some(segment) = open.document().segments.get(at) else { return };
        let (verdict, text) = (finding.ignored_in(segment), segment.work.target.clone());
        open.checks.remove(at, finding);
        for proposal in self.help.proposals.iter_mut().filter(|own| own.text == text) {
            proposal.flags.retain(|flag| !finding.is_also(flag));
        }
        self.cues.findings_changed = true;
        self.keep(verdict, format!("Ignore in segment {}: {}", at + 1, finding.fault));
    }

    fn keep(&self, verdict: Verdict, title: String) {
        self.queues
            .change(move |project| project.checks_mut().add_verdict(&verdict, &title).map(|()| Event::VerdictsChanged));
    }

    pub(crate) fn switch_check(&self, check: Check, is_on: bool) {
        let status = format!("The check “{}” is {} for this project.", check.name(), if is_on { "on" } else { "off" });
        self.queues.change(move |project| {
            project.checks_mut().switch(check, is_on).map(|()| Event::ProjectFileChanged(status))
        });
    }
}

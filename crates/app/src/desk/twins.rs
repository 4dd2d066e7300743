//! Passing a corrected translation on to the segments that repeat its source, in all documents.

use reibun_project::document::Segment;
use reibun_text::records::State;

use super::Desk;
use crate::messages::Messages;
use crate::widgets::counted;

/// A segment of the shown document that was just confirmed otherwise than a confirmed twin.
pub(crate) struct TwinOffer {
    pub segment: usize,
    /// How many repetitions would change, and how many of them are in other documents.
    pub(crate) twins: usize,
    pub(crate) elsewhere: usize,
}

impl Desk {
    fn confirmed(&self, at: usize) -> Option<&Segment> {
        self.documents.document()?.segments.get(at).filter(|segment| segment.work.state == State::Confirmed)
    }

    /// It lapses once its segment is no longer confirmed.
    pub(crate) fn twin_offer(&self) -> Option<&TwinOffer> {
        self.twin_offer.as_ref().filter(|offer| self.confirmed(offer.segment).is_some())
    }

    pub(super) fn offer_to_twins(&mut self, segment: usize) {
        let Some(model) = self.confirmed(segment) else { return };
        let (mut offer, mut is_needed) = (TwinOffer { segment, twins: 0, elsewhere: 0 }, false);
        for (place, open) in self.documents.open.iter().enumerate() {
            for at in open.document().differing_twins(model) {
                is_needed |= open.document().segments[at].work.state == State::Confirmed;
                offer.twins += 1;
                offer.elsewhere += usize::from(place != self.documents.shown_at);
            }
        }
        self.twin_offer = is_needed.then_some(offer);
    }

    pub(crate) fn decline_twin_offer(&mut self) {
        self.twin_offer = None;
    }

    /// Each document that changes gets a step to undo.
    pub(crate) fn push_to_twins(&mut self, at: usize, messages: &mut Messages) {
        self.twin_offer = None;
        let Some(model) = self.confirmed(at).cloned() else {
            messages.status = "Confirm the segment first; then its repetitions can take its translation.".into();
            return;
        };
        let mut changed = 0;
        for place in 0..self.documents.open.len() {
            let edit = self.documents.open[place].document().follow_twin(&model);
            changed += edit.segments();
            self.edit_many(place, edit, "Update the repetitions in");
        }
        // The old translation may have left the memory.
        self.look_up();
        messages.status = match changed {
            0 => "No repetition that is unlocked has another translation.".into(),
            _ => format!("{} updated.", counted(changed, "repetition")),
        };
    }
}

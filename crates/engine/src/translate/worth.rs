//! Which proposals are worth a translator's time. The thresholds are confidences: the share of a text that can be kept.

use super::proposal::{Concern, Kind, Proposal};

/// Below this, most proposals need more than half of their text typed anew.
const LEAST_OFFERED_CONFIDENCE: f32 = 0.3;
/// Words that are left in the source's language may make up so much of a sure proposal, and so much of any.
const MOST_UNTRANSLATED_IF_SURE: f32 = 0.5;
const MOST_UNTRANSLATED: f32 = 1.0 / 3.0;
const SURE: f32 = 0.5;
/// Pre-translation's default. The proposals that just reach it keep three quarters of their text, with small memories too.
pub const PRETRANSLATED_PERCENT: u8 = 80;

impl Proposal {
    /// Whether it costs less to read than to type. A match is a person's work, and a draft was asked for.
    pub fn is_offered(&self) -> bool {
        let most_untranslated = if self.confidence >= SURE { MOST_UNTRANSLATED_IF_SURE } else { MOST_UNTRANSLATED };
        !matches!(self.kind, Kind::Composed | Kind::Repaired)
            || (self.confidence >= LEAST_OFFERED_CONFIDENCE && self.untranslated_share() <= most_untranslated)
    }

    /// Whether it is worth having in a document for which nobody chooses. A far match is another sentence.
    pub fn is_written_unseen(&self) -> bool {
        self.is_offered()
            && (self.kind != Kind::Fuzzy || self.same_words || self.confidence >= LEAST_OFFERED_CONFIDENCE)
    }

    /// Whether it may have changed the meaning, so that it must not get into a translation unseen. What a person
    /// made of these very words is delivered as it is, and its findings stand on its row.
    pub fn is_warned(&self) -> bool {
        !self.same_words && self.flags.iter().any(|flag| flag.concern().is_warning())
    }

    /// Whether a word of the source is left out or left untranslated, or one of an example may be left in.
    pub fn has_gaps(&self) -> bool {
        self.flags
            .iter()
            .any(|flag| matches!(flag.concern(), Concern::Omitted | Concern::Unknown | Concern::Unaccounted))
    }

    /// Grey text is taken word by word, with no look at the proposal that it comes from.
    pub fn may_be_grey_text(&self) -> bool {
        self.is_offered()
            && !self.is_warned()
            && self.untranslated_share() == 0.0
            && (self.is_drafted() || self.confidence >= LEAST_OFFERED_CONFIDENCE)
    }
}

//! Chooses the changes to one sentence of a draft: terms, then the translator's corrections, then what the memory
//! suggests, then its style. All but the terms must earn their place.

use serde::Serialize;

use super::corrections::History;
use super::evidence::{Clue, Clues, Jury};
use super::meaning::is_safe;
use super::mend::{Mend, Rewrite};
use super::sentence::Sentence;
use super::style::restyles;
use super::{suggestions, terms};
use crate::text::vocabulary::Vocabulary;
use crate::translate::best::Outcome;

/// A change that is only as likely as not to help is left to the translator.
const LEAST_PROBABILITY: f32 = 0.6;
/// A less likely one is shown as a doubt, if so many more of the examples have its words than the draft's.
const DOUBTING_PROBABILITY: f32 = 0.45;
const DOUBTING_WITNESSES: f32 = 0.4;

/// A suggestion of the memory as it was weighed, for fitting the weights.
#[derive(Serialize)]
pub(crate) struct Weighed {
    rewrites: Vec<Rewrite>,
    clues: Clues,
}

#[derive(Default)]
pub(super) struct Choice {
    pub(super) mends: Vec<Mend>,
    /// Changes of content words that the memory leans to, but not enough. The likeliest first.
    pub(super) doubts: Vec<Mend>,
    pub(super) restyled: Vec<Rewrite>,
}

/// `confidence` is that of the best proposal from the examples alone.
pub(super) fn choose(
    sentence: &Sentence,
    outcome: &Outcome,
    confidence: f32,
    log: Option<&mut Vec<Weighed>>,
    vocabulary: &mut Vocabulary,
) -> Choice {
    let history = History::new(sentence, &sentence.query.engine.drafts.lessons, vocabulary);
    let mut corrections = history.corrections(vocabulary);
    corrections.retain(|mend| is_safe(sentence, mend, vocabulary));
    let mut choice = Choice { restyled: restyles(sentence, vocabulary), ..Choice::default() };
    for mend in terms::mends(sentence, outcome, vocabulary).into_iter().chain(corrections) {
        if choice.mends.iter().all(|other| !other.overlaps(&mend)) {
            choice.mends.push(mend);
        }
    }

    let mut jury = Jury::new(sentence, outcome, confidence);
    let suggested = suggestions::gather(sentence, outcome, vocabulary);
    let mut rated: Vec<(Clues, Mend)> =
        suggested.into_iter().map(|mend| (jury.clues(&mend, vocabulary), mend)).collect();
    if let Some(log) = log {
        log.extend(
            rated.iter().map(|(clues, mend)| Weighed { rewrites: mend.rewrites(sentence, vocabulary), clues: *clues }),
        );
    }
    rated.retain(|(clues, _)| clues.probability() >= DOUBTING_PROBABILITY);
    rated.sort_by(|a, b| b.0.probability().total_cmp(&a.0.probability()));
    for (clues, mend) in rated {
        let is_open = choice.mends.iter().all(|other| !other.touches(&mend));
        if is_open && is_safe(sentence, &mend, vocabulary) && !mend.splices.iter().all(|own| history.was_kept(own)) {
            choice.consider(sentence, mend, &clues);
        }
    }
    choice
}

impl Choice {
    fn consider(&mut self, sentence: &Sentence, mend: Mend, clues: &Clues) {
        if clues.probability() >= LEAST_PROBABILITY {
            self.mends.push(mend);
        } else if clues[Clue::Witnesses] >= DOUBTING_WITNESSES
            && mend.removed().any(|at| sentence.word(at).is_content())
            && self.doubts.iter().all(|other| !other.overlaps(&mend))
        {
            self.doubts.push(mend);
        }
    }
}

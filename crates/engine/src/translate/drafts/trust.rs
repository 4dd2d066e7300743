//! How much of a provider's drafts can be kept, by the translator's confirmations.

use std::sync::Arc;

use unicode_segmentation::UnicodeSegmentation;

use super::lessons::Lesson;
use crate::translate::edits::kept_share;

/// What is expected of a provider of which nothing is known, and how many confirmations that counts for.
const USUAL_TRUST: f32 = 0.75;
const PRIOR_WEIGHT: f32 = 3.0;
const LATEST_LESSONS: usize = 100;

/// The share of a draft that a translator kept: of its words, or of its letters where many words were only inflected.
pub(super) fn kept_of(draft: &str, confirmed: &str) -> f32 {
    shared_words(draft, confirmed).max(kept_share(draft, confirmed))
}

/// The Dice coefficient of two texts' words. Unlike edits, it does not take another word order for a poor draft.
fn shared_words(one: &str, other: &str) -> f32 {
    let [one, other] = [one, other].map(str::to_lowercase);
    let mut unmatched: Vec<&str> = other.unicode_words().collect();
    let (mut shared, mut total) = (0, unmatched.len());
    for word in one.unicode_words() {
        total += 1;
        if let Some(at) = unmatched.iter().position(|&own| own == word) {
            unmatched.swap_remove(at);
            shared += 2;
        }
    }
    if total == 0 { 1.0 } else { shared as f32 / total as f32 }
}

/// The share of a draft's words that can probably be kept.
pub(super) fn trust(provider: &str, lessons: &[Arc<Lesson>]) -> f32 {
    let own = lessons.iter().filter(|lesson| &*lesson.given.provider == provider).take(LATEST_LESSONS);
    let (sum, count) = own.fold((0.0, 0.0), |(sum, count), lesson| (sum + lesson.kept, count + 1.0));
    (PRIOR_WEIGHT * USUAL_TRUST + sum) / (PRIOR_WEIGHT + count)
}

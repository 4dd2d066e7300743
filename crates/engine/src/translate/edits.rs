//! How much of a text a translator must change to reach another.

use rapidfuzz::distance::levenshtein;

/// Characters to change, and never more than typing the reference from nothing.
pub fn edits(text: &str, reference: &str) -> usize {
    levenshtein::distance(text.chars(), reference.chars()).min(reference.chars().count())
}

pub fn kept_share(text: &str, reference: &str) -> f32 {
    1.0 - edits(text, reference) as f32 / reference.chars().count().max(1) as f32
}

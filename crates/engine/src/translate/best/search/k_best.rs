//! The k best paths through the recombined hypotheses.

use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use reibun_text::hashing::mix;

use super::hypothesis::{Hypothesis, HypothesisId};
use super::ranked::Ranked;
use crate::translate::best::option::{OptionId, TranslationOption};

/// Most paths are the same words in other pieces.
const PATHS_PER_RESULT: usize = 15;

/// A path that ends as a better one does, and reaches that ending through another hypothesis.
struct Detour {
    /// The better path, and how many hypotheses at its end are shared.
    parent: Option<usize>,
    shared: usize,
    through: HypothesisId,
}

/// Up to `count` paths that differ in their words, the best first. `ends` are the complete hypotheses with
/// their final scores.
pub(super) fn distinct_paths(
    hypotheses: &[Hypothesis],
    ends: &[(f32, HypothesisId)],
    options: &[TranslationOption],
    count: usize,
) -> Vec<Vec<OptionId>> {
    let mut detours = BinaryHeap::new();
    for &(score, end) in ends {
        detours.push(Ranked(score, Detour { parent: None, shared: 0, through: end }));
    }
    // Each lists its hypotheses from the last to the first.
    let mut followed: Vec<Vec<HypothesisId>> = Vec::new();
    let (mut distinct, mut seen) = (Vec::new(), FxHashSet::default());
    while distinct.len() < count
        && followed.len() < PATHS_PER_RESULT * count
        && let Some(Ranked(score, detour)) = detours.pop()
    {
        let mut trail = detour.parent.map_or(Vec::new(), |parent| followed[parent][..detour.shared].to_vec());
        trail.extend(std::iter::successors(Some(detour.through), |&id| hypotheses[id].back.map(|(_, before)| before)));
        // Detours within the shared ending are the parent's, so no path is found twice.
        for (shared, &id) in trail.iter().enumerate().skip(detour.shared) {
            if let Some(through) = hypotheses[id].recombined {
                let loss = hypotheses[id].score - hypotheses[through].score;
                detours.push(Ranked(score - loss, Detour { parent: Some(followed.len()), shared, through }));
            }
        }
        let path = trail.iter().rev().filter_map(|&id| hypotheses[id].back).map(|(option, _)| option);
        if seen.insert(hash_words(path.clone(), options)) {
            distinct.push(path.collect());
        }
        followed.push(trail);
    }
    distinct
}

fn hash_words(path: impl Iterator<Item = OptionId>, options: &[TranslationOption]) -> u64 {
    let words = path.flat_map(|id| options[id].part.target());
    words.fold(0, |hash, word| mix(hash, mix(word.key.0.into(), word.lemma.0.into())))
}

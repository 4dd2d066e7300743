//! On which side of its head the target language puts a dependent in each role. The target's trees tell that with no
//! link, so it guides the order from the first few pairs on.

use serde::{Deserialize, Serialize};

use reibun_text::language::Profile;
use reibun_text::spelling::Case;

use super::SentencePair;
use super::structure::Role;
use crate::syntax::word::Word;

/// A dependent stays on the source's side as if that had been seen so often.
const INERTIA: f32 = 2.0;
/// Of two dependents that both change sides, or that meet on one side.
const MIRRORED: f32 = 0.7;
const MET: f32 = 0.3;
/// The trees have errors, so no order is surer than this.
const SUREST: f32 = 0.9;

/// For each role, how often it stands before its head and after it.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct Typology([[f32; 2]; Role::COUNT]);

impl Typology {
    /// Between languages of like order, only a noun's modifiers have a side that is sure enough. Not even a noun has where
    /// the target writes compounds as one word, since its trees then lack the very nouns that come first.
    pub(super) fn of(pairs: &[SentencePair], [source, target]: [&Profile; 2]) -> Self {
        let is_telling = |role: Role| match role {
            Role::Other => false,
            _ if source.head_final != target.head_final => true,
            Role::NounOfNoun => !target.suspends_compounds,
            _ => role == Role::Adjective,
        };
        let mut sides = Self::default();
        for (at, word) in pairs.iter().flat_map(|pair| pair.target.iter().enumerate()) {
            if let Some(head) = word.head().filter(|_| is_telling(Role::of(word))) {
                sides.0[Role::of(word) as usize][usize::from(at > head)] += 1.0;
            }
        }
        sides
    }

    /// Of the roles that a pair's target has. One that it lacks is more likely the parser's slip than a reason to move.
    pub(super) fn within(&self, pair: &SentencePair) -> Self {
        let has = |words: &[Word], role: usize| words.iter().any(|word| Role::of(word) as usize == role);
        // Where "the red light flashes" was read as one noun phrase, its adjective has the wrong head too.
        let compound = Role::NounOfNoun as usize;
        let is_misread = has(&pair.source, compound) && !has(&pair.target, compound);
        let is_there = |role: usize| has(&pair.target, role) && !(is_misread && role == Role::Adjective as usize);
        Self(std::array::from_fn(|role| if is_there(role) { self.0[role] } else { [0.0; 2] }))
    }

    /// The probability that a dependent's translation stands before its head's.
    fn precedes(&self, word: &Word, does_in_source: bool) -> f32 {
        let [before, after] = self.0[Role::of(word) as usize];
        (before + INERTIA * f32::from(does_in_source)) / (before + after + INERTIA)
    }

    /// The logit that two branches of a head change places. `a` is the first, and either may be the head itself.
    pub(super) fn swap_logit(&self, words: &[Word], (head, a, b): (usize, usize, usize)) -> f32 {
        if [a, b].iter().all(|&at| at == head || self.0[Role::of(&words[at]) as usize] == [0.0; 2]) {
            return 0.0;
        }
        // The parts of a name keep their order: Mr. Speaker.
        let is_in_name = |at: usize| at + 1 == head && [at, head].iter().all(|&own| words[own].case == Case::Title);
        let [first, second] = [a, b].map(|at| if is_in_name(at) { 1.0 } else { self.precedes(&words[at], at < head) });
        let swapped = if a == head {
            second
        } else if b == head {
            1.0 - first
        } else {
            let (both_before, both_after) = (first * second, (1.0 - first) * (1.0 - second));
            let on_one_side = match (a < head, b < head) {
                (true, true) => MIRRORED * both_after,
                (false, false) => MIRRORED * both_before,
                _ => MET * (both_before + both_after),
            };
            (1.0 - first) * second + on_one_side
        };
        let swapped = swapped.clamp(1.0 - SUREST, SUREST);
        (swapped / (1.0 - swapped)).ln()
    }
}

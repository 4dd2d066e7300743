//! Where memories disagree on a word, the one that takes precedence decides, however many examples the others have.

use rustc_hash::FxHashMap;

use reibun_language::syntax::word::Word;
use reibun_memory::examples::{Example, Examples};
use reibun_memory::pairs::Precedence;
use reibun_text::words::WordKind;

/// So many of a word's last occurrences are read, in the first memory and in the others.
const OCCURRENCES_READ: usize = 80;
/// The share of the others' occurrences that a usual translation has.
const USUAL: f32 = 0.5;
/// The first memory avoids one that it has so many times less often, unless chance is likelier than this to explain that.
const RARER: f32 = 3.0;
const CHANCE: f32 = 0.15;
/// Added to the count of occurrences, so that one example is not certainty.
const SMOOTHING: f32 = 0.5;

/// A translation of a word that the later memories prefer, and the first that has the word avoids.
pub(super) struct HouseWording {
    precedence: Precedence,
    avoided_stems: Vec<u32>,
}

impl HouseWording {
    pub(super) fn of(word: &Word, examples: &Examples) -> Option<Self> {
        if word.function || word.kind != WordKind::Word {
            return None;
        }
        let all =
            || examples.with_concept(word.lemma).iter().rev().map(|at| (&examples[at.example], usize::from(at.word)));
        let precedence = all().map(|(example, _)| example.pair.precedence()).min()?;
        let read = |is_first: bool| -> Vec<_> {
            let own = all().filter(|(example, _)| (example.pair.precedence() == precedence) == is_first);
            own.take(OCCURRENCES_READ).collect()
        };
        let (first, later, mut counts) = (read(true), read(false), FxHashMap::<u32, f32>::default());
        for (example, at) in &later {
            if let Some(target) = example.targets_of(*at).map(|at| &example.target[at]).find(|own| own.is_content()) {
                *counts.entry(target.stem).or_default() += 1.0;
            }
        }
        // Links are not asked of the first memory: they are least sure where it differs from the others.
        let is_avoided = |(stem, count): &(u32, f32)| {
            let usual = count / (later.len() as f32 + SMOOTHING);
            let without = first.iter().filter(|(own, _)| own.target.iter().all(|word| word.stem != *stem)).count();
            let share = 1.0 - without as f32 / first.len() as f32;
            usual >= USUAL && RARER * share < usual && (1.0 - usual).powi(without as i32) < CHANCE
        };
        let avoided_stems: Vec<u32> = counts.into_iter().filter(is_avoided).map(|(stem, _)| stem).collect();
        (!avoided_stems.is_empty()).then_some(Self { precedence, avoided_stems })
    }

    /// Whether an example is of the memory that decides.
    pub(super) fn trusts(&self, example: &Example) -> bool {
        example.pair.precedence() <= self.precedence
    }

    /// Whether words go against it, unless the example that they are from is trusted.
    pub(super) fn rules_out<'a>(&self, example: Option<&Example>, mut words: impl Iterator<Item = &'a Word>) -> bool {
        !example.is_some_and(|example| self.trusts(example))
            && words.any(|word| self.avoided_stems.contains(&word.stem))
    }
}

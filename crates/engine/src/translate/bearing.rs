//! Whether a pair that joins the memory bears on proposals that were made before it.

use rustc_hash::FxHashSet;

use reibun_language::syntax::word::{self, Word};
use reibun_memory::examples::Example;
use reibun_memory::pairs::Pair;
use reibun_memory::similarity::match_percent;
use reibun_text::vocabulary::{Vocabulary, WordId};
use reibun_text::{SOURCE, tags};

use super::Engine;
use super::proposal::{Kind, Origin, Proposal};
use super::propose::LEAST_MATCH_PERCENT;
use super::stretches::stretches;

impl Engine {
    /// Changes whenever all pairs are aligned anew, after which any proposal may differ.
    pub fn learned_pairs(&self) -> usize {
        self.learned_pairs
    }

    /// Whether a pair that the engine has learned holds something for a source: it is a near match, has one of its content
    /// words, or translates one of its other words otherwise than the `best` proposal does. Any other pair only adds one
    /// to the counts of the models.
    pub fn bears_on(&self, pair: &Pair, source: &str, best: Option<&Proposal>) -> bool {
        let source = tags::plain(source.trim());
        if match_percent(&source, &pair.source, self.profiles()[SOURCE].spaced) >= LEAST_MATCH_PERCENT {
            return true;
        }
        let Some(best) = best else { return true };
        if best.kind == Kind::Exact {
            return false;
        }
        // Synonyms and parts of compounds are found in pairs that share no word with the source.
        let is_guessed =
            best.pieces.iter().any(|piece| piece.origin.is_guess() || piece.origin == Origin::Untranslated);
        if is_guessed || best.kind == Kind::Fuzzy {
            return true;
        }
        let mut vocabulary = Vocabulary::over(&self.vocabulary);
        let mut words = |side: usize, text: &str| -> Vec<Word> {
            let sentences = stretches(&self.analysers[side], text);
            sentences.iter().flat_map(|tokens| word::intern(tokens, &mut vocabulary)).collect()
        };
        let input = words(0, &source);
        let proposed = words(1, &tags::plain(&best.text)).iter().map(|word| word.key).collect();
        self.examples.of_pair(pair.id).iter().any(|example| teaches(example, &input, &proposed))
    }
}

fn teaches(example: &Example, input: &[Word], proposed: &FxHashSet<WordId>) -> bool {
    example.source.iter().enumerate().any(|(at, word)| {
        let is_same = |own: &&Word| own.key == word.key || own.stem == word.stem;
        let differs = || example.targets_of(at).any(|target| !proposed.contains(&example.target[target].key));
        input.iter().filter(is_same).any(|own| !own.function || !word.function || differs())
    })
}

#[cfg(test)]
mod tests {
    use crate::testing::{pair, sample_engine};
    use crate::translate::Method;

    #[test]
    fn only_a_pair_with_something_for_the_source_bears_on_it() {
        let (engine, source) = (sample_engine("en-es", &[]), "Clean the grille with water.");
        let before = engine.propose(source, None, Method::Best).remove(0);
        for (theirs, translation, bears) in [
            ("Keep this manual.", "Conserve este manual.", false),
            ("Two new grilles are included in each box", "Cada caja incluye dos parrillas nuevas", true),
            ("Dry it with a cloth before use", "Séquelo mediante un paño antes del uso", true),
        ] {
            let (mut engine, confirmed) = (engine.clone(), pair(999, theirs, translation, true));
            engine.add(std::slice::from_ref(&confirmed)).unwrap();
            assert_eq!(engine.bears_on(&confirmed, source, Some(&before)), bears, "{theirs}");
            assert!(bears || engine.propose(source, None, Method::Best)[0].text == before.text);
        }
    }
}

//! Whether target words say no where their input words do. The search is held to this, phrase by phrase.

use reibun_language::syntax::negation::Polarity;
use reibun_language::syntax::word::Word;
use reibun_text::spelling::Case;

use crate::translate::query::{Cover, Query, cover, members};

/// A word has a negation in it if so many examples have the word, and this share of its links go to one.
const LEAST_NEGATED_EXAMPLES: usize = 3;
const OFTEN_NEGATED: f32 = 0.25;

/// Of the translation of the words `input`. `theirs` is the polarity of `target`.
pub(super) fn is_kept(query: &Query, input: Cover, target: &[Word], mut theirs: Polarity) -> bool {
    if [query.source_profile, query.target_profile].iter().any(|profile| profile.negation.words.is_empty()) {
        return true;
    }
    // A word in capitals on both sides is a name, such as that of the function NOT.
    let is_foreign = !query.source_profile.spaced;
    let names = |words: &[Word], negations: Cover, others: &[Word]| {
        let is_name = |word: &Word| {
            (word.case == Case::Upper || is_foreign) && others.iter().any(|other| other.form == word.form)
        };
        cover(members(negations).filter(|&at| is_name(&words[at])))
    };
    let mut ours = query.polarity.within(input);
    ours.negations &= !names(&query.words, ours.negations, target);
    theirs.negations &= !names(target, theirs.negations, &query.words);
    let is_explained = |negation: usize| {
        members(input).map_while(|at| query.words.get(at)).any(|word| is_often_negated(query, word, &target[negation]))
    };
    !ours.is_lost_in(&query.words, theirs) && (ours.allows_negation() || members(theirs.negations).all(is_explained))
}

/// Whether the memory shows that a word has a negation in it.
fn is_often_negated(query: &Query, word: &Word, negation: &Word) -> bool {
    !word.function
        && query.examples.with_key(word.key).len() >= LEAST_NEGATED_EXAMPLES
        && query.models.links.translation_probabilities(word, negation)[1] >= OFTEN_NEGATED
}

//! What is wrong with a whole translation. It decides before any score does.

use reibun_language::syntax::negation::Polarity;
use reibun_language::syntax::tags::{Relation, Upos};
use reibun_language::syntax::word::Word;
use reibun_text::vocabulary::Vocabulary;

use crate::translate::best::gather::keeps_values;
use crate::translate::best::polarity;
use crate::translate::part::Part;
use crate::translate::proposal::Origin;
use crate::translate::query::{Cover, Query, cover, has, members};
use crate::translate::roles;
use crate::translate::warning::Warning;

/// How many hard constraints a translation breaks. Free options keep most by themselves, but a repair keeps its example.
pub(super) fn count(query: &Query, parts: &[&Part], target: &[Word], vocabulary: &Vocabulary) -> usize {
    let profile = query.target_profile;
    let may_differ = query.polarity.negations != 0 || target.iter().any(|word| word.negates(profile, vocabulary));
    let changes_polarity =
        may_differ && !polarity::is_kept(query, Cover::MAX, target, Polarity::of(target, profile, vocabulary));
    let is_repaired = parts.iter().any(|part| part.origin == Origin::Kept);
    usize::from(changes_polarity)
        + stray_negations(query, parts).count_ones() as usize
        + usize::from(crossed_values(query, parts).is_some())
        + usize::from(unfollowed_roles(query, target, vocabulary).is_some())
        + usize::from(has_half_negation(query, target, vocabulary))
        + usize::from(is_repaired && !keeps_values(query, &joined(parts), vocabulary))
}

/// Two numbers or codes of which each stands nearer to the word that the other belongs to.
pub(super) fn crossed_values(query: &Query, parts: &[&Part]) -> Option<[usize; 2]> {
    let values = cover((0..query.words.len()).filter(|&at| query.words[at].key.is_class()));
    let written = || parts.iter().flat_map(|part| &part.words);
    let place = |input: usize| written().position(|placed| placed.source == Some(input as u8));
    let with_owner = |at: usize| {
        let owner = query.words[at].head().filter(|&head| head.abs_diff(at) <= 2 && !has(values, head));
        Some((at, place(at)?, place(owner?)?))
    };
    let owned: Vec<_> = members(values).filter(|_| values.count_ones() > 1).filter_map(with_owner).collect();
    let mut pairs =
        owned.iter().enumerate().flat_map(|(at, one)| owned[at + 1..].iter().map(move |other| (one, other)));
    let is_crossed = |&(one, other): &(&(usize, usize, usize), &(usize, usize, usize))| {
        one.1.abs_diff(other.2) < one.1.abs_diff(one.2)
            && other.1.abs_diff(one.2) < other.1.abs_diff(other.2)
            && query.words[one.0].form != query.words[other.0].form
    };
    pairs.find(is_crossed).map(|(one, other)| [one.0, other.0])
}

/// What to say where two nouns have changed places since the closest example, and the translation may not follow.
pub(super) fn unfollowed_roles(query: &Query, target: &[Word], vocabulary: &Vocabulary) -> Option<Warning> {
    let (id, nouns) = query.turned?;
    let example = &query.examples[id];
    (!roles::follows(target, example, nouns, query.target_profile, vocabulary))
        .then(|| roles::warning(&example.source, nouns, vocabulary))
}

/// The "ne" that is left of "ne … pas".
pub(super) fn has_half_negation(query: &Query, target: &[Word], vocabulary: &Vocabulary) -> bool {
    let is_half = |word: &Word| query.target_profile.negation.halves.contains(&&vocabulary[word.key]);
    !query.polarity.allows_negation() && query.limits | query.connectives == 0 && target.iter().any(is_half)
}

fn joined(parts: &[&Part]) -> Part {
    let mut whole = Part::literal(parts.iter().fold(0, |all, part| all | part.cover), &[], Origin::Kept);
    whole.words.extend(parts.iter().flat_map(|part| &part.words));
    whole
}

/// The input's negations whose translation is parted from that of their predicate by words of another clause.
/// In a head-final language, a negation follows its predicate at once.
pub(super) fn stray_negations(query: &Query, parts: &[&Part]) -> Cover {
    let step_of = |word: usize| parts.iter().position(|part| has(part.cover, word) && !part.words.is_empty());
    let follows_predicate = query.target_profile.head_final;
    let is_stray = |&negation: &usize| {
        let Some(predicate) = predicate_of(&query.words, negation, follows_predicate) else { return false };
        let (Some(own), Some(theirs)) = (step_of(negation), step_of(predicate)) else { return false };
        let between = parts.get(own.min(theirs) + 1..own.max(theirs)).unwrap_or_default();
        let written = between.iter().filter(|part| !part.words.is_empty()).fold(0, |all, part| all | part.cover);
        let allowed = if follows_predicate { 0 } else { clause_of(query, predicate) };
        (follows_predicate && own < theirs) || members(written & !allowed).any(|at| query.words[at].is_content())
    };
    cover(members(query.polarity.negations).filter(is_stray))
}

/// What a negation denies. Where the target can only negate a verb, "no file" denies the verb above it.
fn predicate_of(words: &[Word], negation: usize, must_be_verbal: bool) -> Option<usize> {
    let word = &words[negation];
    if matches!(word.upos, Upos::Adj | Upos::Verb | Upos::Noun) {
        return None;
    }
    let mut above = std::iter::successors(word.head(), |&at| words[at].head());
    if must_be_verbal && !matches!(word.relation, Relation::Case | Relation::Mark) {
        return above.find(|&at| matches!(words[at].upos, Upos::Verb | Upos::Adj) || words[at].head().is_none());
    }
    above.next()
}

/// A predicate with all that depends on it, but for the clauses that stand beside it.
fn clause_of(query: &Query, predicate: usize) -> Cover {
    let stands_beside = |&at: &usize| {
        let word = &query.words[at];
        word.head() == Some(predicate)
            && word.upos == Upos::Verb
            && matches!(word.relation, Relation::Advcl | Relation::Conj | Relation::Parataxis)
    };
    (0..query.words.len()).filter(stands_beside).fold(query.subtrees[predicate], |own, at| own & !query.subtrees[at])
}

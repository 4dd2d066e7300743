//! What is wrong with a whole translation: it decides before any score does, and the translator is told of it.

use std::ops::Range;

use crate::syntax::negation::Polarity;
use crate::syntax::tags::{Relation, Upos};
use crate::syntax::word::{Word, spell};
use crate::text::vocabulary::Vocabulary;
use crate::text::words::WordKind;
use crate::translate::best::gather::keeps_values;
use crate::translate::part::Part;
use crate::translate::proposal::{Concern, Flag, Origin};
use crate::translate::query::{Cover, Query, cover, extent, has, members};
use crate::translate::warnings::Translation;

/// A content word is missed if no more than this share of its occurrences in the memory go without a translation.
const SELDOM_UNLINKED: f32 = 0.35;

/// How many hard constraints a translation breaks. Free options keep most by themselves, but a repair keeps its example.
pub(super) fn count(query: &Query, parts: &[&Part], target: &[Word], vocabulary: &Vocabulary) -> usize {
    let profile = query.engine.profiles()[1];
    let may_differ = query.polarity.negations != 0 || target.iter().any(|word| word.negates(profile, vocabulary));
    let changes_polarity = may_differ
        && query.meaning().negation_fault(Cover::MAX, target, Polarity::of(target, profile, vocabulary)).is_some();
    let is_repaired = parts.iter().any(|part| part.origin == Origin::Kept);
    usize::from(changes_polarity)
        + stray_negations(query, parts).count_ones() as usize
        + usize::from(is_repaired && !keeps_values(query, &joined(parts), vocabulary))
}

fn joined(parts: &[&Part]) -> Part {
    let mut whole = Part::literal(parts.iter().fold(0, |all, part| all | part.cover), &[], Origin::Kept);
    whole.words.extend(parts.iter().flat_map(|part| &part.words));
    whole
}

/// The input's negations whose translation is parted from that of their predicate by words of another clause.
/// In a head-final language, a negation follows its predicate at once.
fn stray_negations(query: &Query, parts: &[&Part]) -> Cover {
    let step_of = |word: usize| parts.iter().position(|part| has(part.cover, word) && !part.words.is_empty());
    let follows_predicate = query.engine.profiles()[1].head_final;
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

/// All that a translator should check. `places` tells where the words of the parts stand in the text.
pub(in crate::translate::best) fn flags(
    query: &Query,
    parts: &[&Part],
    (text, places): (&str, &[Range<usize>]),
    vocabulary: &Vocabulary,
) -> Vec<Flag> {
    let whole = joined(parts);
    let words: Vec<Word> = whole.target().copied().collect();
    let mut flags =
        query.meaning().warnings(&Translation { name: "proposal", words: &words, places, text }, vocabulary);
    let flag = |concern, input: Range<usize>, target, message: &dyn Fn(String) -> String| Flag {
        concern,
        message: message(spell(&query.words[input.clone()], vocabulary)),
        source: vec![query.bytes(input, vocabulary)],
        target,
    };
    for at in members(stray_negations(query, parts)) {
        flags.push(flag(Concern::Negation, at..at + 1, Vec::new(), &|_| {
            "A negation may stand in the wrong clause.".into()
        }));
    }
    for part in parts.iter().filter(|part| part.origin == Origin::Induced && part.cover & query.polarity.negations != 0)
    {
        let message = |text| format!("No example shows how to translate “{text}”, so check the negation.");
        flags.push(flag(Concern::Negation, extent(part.cover), Vec::new(), &message));
    }
    for at in members(omitted(query, parts)) {
        flags
            .push(flag(Concern::Omitted, at..at + 1, Vec::new(), &|text| format!("The proposal leaves out “{text}”.")));
    }
    let mut written = 0;
    for part in parts {
        let own = &places[written..written + part.words.len()];
        written += own.len();
        if let (Origin::Untranslated, Some(bytes)) =
            (part.origin, own.first().zip(own.last()).map(|(first, last)| first.start..last.end))
        {
            let message = |text| format!("Nothing in the project translates “{text}”.");
            flags.push(flag(Concern::Unknown, extent(part.cover), vec![bytes], &message));
        }
    }
    flags
}

/// The share of the input's content words that are neither left out nor left untranslated. The model of confidence has
/// learned from memories that know their subject, and so has seen few of those.
pub(in crate::translate::best) fn translated_share(query: &Query, parts: &[&Part]) -> f32 {
    let content = cover((0..query.words.len()).filter(|&at| query.words[at].is_content()));
    let untranslated =
        parts.iter().filter(|part| part.origin == Origin::Untranslated).fold(0, |all, part| all | part.cover);
    1.0 - (content & (untranslated | omitted(query, parts))).count_ones() as f32 / content.count_ones().max(1) as f32
}

/// The input words that need a translation, and have been left out.
fn omitted(query: &Query, parts: &[&Part]) -> Cover {
    let needs_one = |&at: &usize| {
        let word = &query.words[at];
        word.is_content()
            && matches!(word.upos, Upos::Noun | Upos::Propn | Upos::Verb | Upos::Adj | Upos::Adv)
            && query.engine.models.links.unlinked_share(word, 0) <= SELDOM_UNLINKED
    };
    let silent = |is_nothing: fn(&Word) -> bool| {
        parts.iter().filter(|part| part.target().all(is_nothing)).fold(0, |all, part| all | part.cover)
    };
    // An article alone translates no noun or verb, but "other" and "several" are determiners in many languages.
    let adjectives = cover((0..query.words.len()).filter(|&at| query.words[at].upos == Upos::Adj));
    let unsaid = silent(|word| word.kind == WordKind::Mark)
        | (silent(|word| word.kind == WordKind::Mark || word.upos == Upos::Det) & !adjectives);
    let is_linked = |at: &usize| {
        parts
            .iter()
            .flat_map(|part| &part.words)
            .any(|placed| placed.source == Some(*at as u8) && placed.word.kind != WordKind::Mark)
    };
    cover(members(unsaid).filter(needs_one).chain(members(query.limits).filter(|at| !is_linked(at))))
}

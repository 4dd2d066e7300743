//! What is wrong with a whole translation: it decides before any score does, and the translator is told of it.

use std::ops::Range;

use crate::syntax::negation::Polarity;
use crate::syntax::tags::{Relation, Upos};
use crate::syntax::word::{Word, spell};
use crate::text::vocabulary::Vocabulary;
use crate::text::words::WordKind;
use crate::translate::best::gather::keeps_values;
use crate::translate::best::polarity;
use crate::translate::part::Part;
use crate::translate::proposal::{Concern, Flag, Origin};
use crate::translate::query::{Cover, Query, cover, extent, has, members};

/// A content word is missed if no more than this share of its occurrences in the memory go without a translation.
const SELDOM_UNLINKED: f32 = 0.35;

/// So few examples do not show that a word goes without one.
const RARE: usize = 3;

/// How many hard constraints a translation breaks. Free options keep most by themselves, but a repair keeps its example.
pub(super) fn count(query: &Query, parts: &[&Part], target: &[Word], vocabulary: &Vocabulary) -> usize {
    let profile = query.engine.profiles()[1];
    let may_differ = query.polarity.negations != 0 || target.iter().any(|word| word.negates(profile, vocabulary));
    let changes_polarity =
        may_differ && !polarity::is_kept(query, Cover::MAX, target, Polarity::of(target, profile, vocabulary));
    let is_repaired = parts.iter().any(|part| part.origin == Origin::Kept);
    usize::from(changes_polarity)
        + stray_negations(query, parts).count_ones() as usize
        + usize::from(crossed_values(query, parts).is_some())
        + usize::from(is_repaired && !keeps_values(query, &joined(parts), vocabulary))
}

/// Two numbers or codes of which each stands nearer to the word that the other belongs to.
fn crossed_values(query: &Query, parts: &[&Part]) -> Option<[usize; 2]> {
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

/// The words of a repaired example that this source lacks, and for which nothing was taken out of its translation.
fn unaccounted<'a>(query: &'a Query, parts: &[&Part]) -> Vec<&'a Word> {
    let kept = || parts.iter().filter(|part| part.origin == Origin::Kept);
    let Some((id, _)) = kept().find_map(|part| part.example.as_ref()) else { return Vec::new() };
    let example = &query.engine.examples[*id];
    // What has come back as the translation of a new word is there by right.
    let is_for_new_word = |part: &&&Part| {
        part.origin != Origin::Kept
            && members(part.cover).any(|at| {
                query.words[at].is_content() && example.source.iter().all(|own| own.lemma != query.words[at].lemma)
            })
    };
    let stays = |at: &usize| {
        let mut written = parts.iter().filter(|part| !is_for_new_word(part)).flat_map(|part| part.target());
        written.any(|own| own.lemma == example.target[*at].lemma)
    };
    let gone = cover((0..example.target.len()).filter(|at| example.target[*at].kind != WordKind::Mark && !stays(at)));
    let is_lost = |&at: &usize| {
        let word = &example.source[at];
        let is_rare = query.engine.examples.with_key(word.key).len() <= RARE;
        (needs_translation(query, word) || (is_rare && is_lexical(word)))
            && word.kind == WordKind::Word
            && cover(example.targets_of(at)) & gone == 0
            && query.words.iter().all(|own| own.lemma != word.lemma)
    };
    let lost: Vec<_> = (0..example.source.len()).filter(is_lost).map(|at| &example.source[at]).collect();
    let spare = members(gone).filter(|&at| example.target[at].is_content() && example.sources_of(at).next().is_none());
    if spare.count() < lost.len() { lost } else { Vec::new() }
}

fn is_lexical(word: &Word) -> bool {
    word.is_content() && matches!(word.upos, Upos::Noun | Upos::Propn | Upos::Verb | Upos::Adj | Upos::Adv)
}

fn needs_translation(query: &Query, word: &Word) -> bool {
    is_lexical(word) && query.engine.models.links.unlinked_share(word, 0) <= SELDOM_UNLINKED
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

/// What a translator should check, as far as only the parts can tell. `places` tells where the words of the parts stand in the text.
pub(in crate::translate::best) fn flags(
    query: &Query,
    parts: &[&Part],
    places: &[Range<usize>],
    vocabulary: &Vocabulary,
) -> Vec<Flag> {
    let mut flags = Vec::new();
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
    if let Some([one, other]) = crossed_values(query, parts) {
        let other = &vocabulary[query.words[other].form];
        flags.push(flag(Concern::Number, one..one + 1, Vec::new(), &|text| {
            format!("{text} and {other} may have changed places.")
        }));
    }
    for word in unaccounted(query, parts) {
        let message = format!(
            "The example has “{}”, which this source lacks. Its translation may still be here.",
            &vocabulary[word.form]
        );
        flags.push(Flag { concern: Concern::Unaccounted, source: Vec::new(), target: Vec::new(), message });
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
    let needs_one = |&at: &usize| needs_translation(query, &query.words[at]);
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

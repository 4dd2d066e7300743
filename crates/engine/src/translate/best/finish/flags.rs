//! What the translator is told of a whole translation, as far as only its parts can tell.

use std::ops::Range;

use reibun_language::syntax::tags::Upos;
use reibun_language::syntax::word::{Word, spell};
use reibun_text::vocabulary::{Vocabulary, WordId};
use reibun_text::words::WordKind;

use super::faults::{crossed_values, has_half_negation, stray_negations, unfollowed_roles};
use crate::learn::surface::Placed;
use crate::translate::part::Part;
use crate::translate::proposal::{Flag, Origin};
use crate::translate::query::{Cover, Query, cover, extent, members};
use crate::translate::warning::Warning;

/// A content word is missed if no more than this share of its occurrences in the memory go without a translation.
const SELDOM_UNLINKED: f32 = 0.35;

/// So few examples do not show that a word goes without one.
const RARE: usize = 3;

/// `places` tells where the words of the parts stand in the text.
pub(in crate::translate::best) fn flags(
    query: &Query,
    parts: &[&Part],
    places: &[Range<usize>],
    vocabulary: &Vocabulary,
) -> Vec<Flag> {
    let mut flags = Vec::new();
    let flag = |input: Range<usize>, warning: &dyn Fn(String) -> Warning| Flag {
        warning: warning(spell(&query.words[input.clone()], vocabulary)),
        source: vec![query.bytes(input, vocabulary)],
        target: Vec::new(),
    };
    let stray = stray_negations(query, parts);
    flags.extend(members(stray).map(|at| flag(at..at + 1, &|_| Warning::StrayNegation)));
    flags.extend(members(lone_negations(query, parts) & !stray).map(|at| flag(at..at + 1, &Warning::LoneNegation)));
    let target: Vec<Word> = parts.iter().flat_map(|part| part.target()).copied().collect();
    // An exchange of letters is one part, and has put each in its place.
    let is_exchange =
        matches!(parts, [whole] if whole.origin == Origin::Kept && whole.words.iter().any(Placed::is_verbatim));
    flags.extend(unfollowed_roles(query, &target, vocabulary).filter(|_| !is_exchange).map(Flag::from));
    flags.extend(has_half_negation(query, &target, vocabulary).then(|| Warning::HalfNegation.into()));
    for part in parts.iter().filter(|part| part.origin == Origin::Induced && part.cover & query.polarity.negations != 0)
    {
        flags.push(flag(extent(part.cover), &Warning::UnattestedNegation));
    }
    flags.extend(members(omitted(query, parts)).map(|at| flag(at..at + 1, &Warning::LeftOut)));
    if let Some([one, other]) = crossed_values(query, parts) {
        let other = &vocabulary[query.words[other].form];
        flags.push(flag(one..one + 1, &|text| Warning::CrossedValues(text, other.to_owned())));
    }
    for word in unaccounted(query, parts) {
        flags.push(Warning::Unaccounted(vocabulary[word.form].to_owned()).into());
    }
    let mut written = 0;
    for part in parts {
        let own = &places[written..written + part.words.len()];
        written += own.len();
        if let (Origin::Untranslated, Some(bytes)) =
            (part.origin, own.first().zip(own.last()).map(|(first, last)| first.start..last.end))
        {
            flags.push(Flag { target: vec![bytes], ..flag(extent(part.cover), &Warning::Untranslated) });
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

/// The negations that came by themselves, to a place between words that they have beside them in no example.
fn lone_negations(query: &Query, parts: &[&Part]) -> Cover {
    let is_seen = |words: [Option<&Word>; 2]| match words {
        [Some(first), Some(second)] => query.models.words.occurrences(&[first.key.0, second.key.0]) > 0.0,
        [None, Some(first)] => query.models.words.occurrences(&[WordId::START.0, first.key.0]) > 0.0,
        _ => false,
    };
    let is_lone = |step: &usize| {
        let before = parts[..*step].iter().flat_map(|part| part.target()).last();
        let after = parts[step + 1..].iter().flat_map(|part| part.target()).next();
        let own = || parts[*step].target();
        own().all(|word| !word.is_content() || word.upos == Upos::Adv)
            && !is_seen([before, own().next()])
            && !is_seen([own().last(), after])
    };
    (0..parts.len())
        .filter(|&step| parts[step].cover & query.polarity.negations != 0 && parts[step].origin != Origin::Induced)
        .filter(is_lone)
        .fold(0, |all, step| all | parts[step].cover)
        & query.polarity.negations
}

/// The words of a repaired example that this source lacks, and for which nothing was taken out of its translation.
fn unaccounted<'a>(query: &'a Query, parts: &[&Part]) -> Vec<&'a Word> {
    let kept = || parts.iter().filter(|part| part.origin == Origin::Kept);
    let Some((id, _)) = kept().find_map(|part| part.example.as_ref()) else { return Vec::new() };
    let example = &query.examples[*id];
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
        let is_rare = query.examples.with_key(word.key).len() <= RARE;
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
    is_lexical(word) && query.models.links.unlinked_share(word, 0) <= SELDOM_UNLINKED
}

//! The engines that use the induced dictionary and rules alone: `words`, `shallow` and `tree`.

#[cfg(test)]
mod tests;
pub(super) mod tree;

use std::ops::Range;

use reibun_language::syntax::morphology::Agreement;
use reibun_language::syntax::tags::Upos;
use reibun_language::syntax::word::Word;
use reibun_text::vocabulary::Vocabulary;

use super::best::as_it_stands;
use super::inflection::Wanted;
use super::part::Part;
use super::proposal::Origin;
use super::query::{Query, cover};
use crate::learn::rules::dictionary::head_of;
use crate::learn::rules::shallow::{self, Item, Wish};
use crate::learn::surface::{Capital, Placed};

/// Induced words take their capitals from the source.
fn induced(source: Range<usize>, words: &[Word]) -> Part {
    let place = |(at, &word): (usize, &Word)| Placed {
        word,
        source: Some(source.start as u8),
        follows: at > 0,
        capital: Capital::UNKNOWN,
    };
    Part {
        words: words.iter().enumerate().map(place).collect(),
        ..Part::literal(cover(source.clone()), &[], Origin::Induced)
    }
}

/// The sentence in units: terms, and the dictionary's units of several words if those are wanted.
fn units(query: &Query, has_multiwords: bool, vocabulary: &Vocabulary) -> Vec<Range<usize>> {
    let (mut units, mut start) = (Vec::new(), 0);
    for term in query.terms.iter().map(|term| Some(term.words.clone())).chain([None]) {
        let end = term.as_ref().map_or(query.words.len(), |term| term.start);
        match has_multiwords {
            true => units.extend(
                query
                    .rules
                    .dictionary
                    .cut(&query.words[start..end], |unit| query.rules.is_on(unit, query.lexicon, vocabulary))
                    .into_iter()
                    .map(|own| start + own.start..start + own.end),
            ),
            false => units.extend((start..end).map(|at| at..at + 1)),
        }
        start = term.as_ref().map_or(end, |term| term.end);
        units.extend(term);
    }
    units
}

/// A unit's translations with their shares, the likeliest first. There is always one.
fn translations(query: &Query, unit: Range<usize>, vocabulary: &mut Vocabulary) -> Vec<(Part, f32)> {
    let words = &query.words[unit.clone()];
    let listed = |text: &str, origin, vocabulary: &mut Vocabulary| {
        vec![(Part::literal(cover(unit.clone()), &query.target_words(text, vocabulary), origin), 1.0)]
    };
    if let Some(term) = query.terms.iter().find(|term| term.words == unit).and_then(|term| term.translations.last()) {
        return listed(term, Origin::Term, vocabulary);
    }
    let found: Vec<_> = query
        .rules
        .dictionary
        .translations(words)
        .filter(|own| query.rules.is_on([words, &own.words], query.lexicon, vocabulary))
        .map(|own| (induced(unit.clone(), &own.words), own.share))
        .collect();
    match query.lexicon.dictionary.translations(&vocabulary[words[0].lemma]).first() {
        _ if !found.is_empty() => found,
        Some(sense) if !words[0].key.is_class() => listed(sense, Origin::Dictionary, vocabulary),
        _ => vec![(as_it_stands(query, unit.start, vocabulary), 1.0)],
    }
}

/// Gives the noun of a translation the number of the source's noun. Returns whether that changed it.
pub(super) fn carry_number(query: &Query, source: &[Word], target: &mut [Placed], vocabulary: &mut Vocabulary) -> bool {
    let noun = head_of(source)
        .filter(|word| word.upos == Upos::Noun)
        .map(|word| Agreement::of(&vocabulary[word.feats]).number_alone());
    let words: Vec<Word> = target.iter().map(|placed| placed.word).collect();
    // In "data table" the head is the last noun, and in "tabla de datos" the first.
    let run = words
        .iter()
        .position(|word| word.upos == Upos::Noun)
        .map(|first| first + words[first..].iter().take_while(|word| word.upos == Upos::Noun).count() - 1);
    let (Some(wanted), Some(at)) = (noun, run) else { return false };
    let inflected = query.inflector.inflect(&words[at], Wanted::Agreeing(wanted), vocabulary);
    inflected.map(|word| target[at].word = word).is_some()
}

/// Each word's likeliest translation in its likeliest form, in the source's order.
pub(super) fn word_by_word(query: &Query, vocabulary: &mut Vocabulary) -> Vec<Part> {
    let mut parts: Vec<Part> = units(query, false, vocabulary)
        .into_iter()
        .map(|unit| translations(query, unit, vocabulary).swap_remove(0).0)
        .collect();
    // Neighbours that are one word in the target give it once.
    parts.dedup_by(|next, part| {
        let is_same = next.origin == Origin::Induced
            && next.words.iter().map(|own| own.word.key).eq(part.words.iter().map(|own| own.word.key));
        let is_shared = is_same && next.words.iter().any(|own| !own.word.function);
        part.cover |= if is_shared { next.cover } else { 0 };
        is_shared
    });
    parts
}

pub(super) fn shallow(query: &Query, vocabulary: &mut Vocabulary) -> Vec<Part> {
    let rules = &query.rules;
    let (mut items, mut defaults) = (Vec::new(), Vec::new());
    for unit in units(query, true, vocabulary) {
        let (mut part, source) =
            (translations(query, unit.clone(), vocabulary).swap_remove(0).0, &query.words[unit.clone()]);
        if matches!(part.origin, Origin::Induced | Origin::Term | Origin::Dictionary)
            && !(part.origin == Origin::Induced && rules.dictionary.knows_form(source))
        {
            carry_number(query, source, &mut part.words, vocabulary);
        }
        items.push(Item::new(
            &query.words,
            unit,
            part.words.iter().map(|placed| placed.word).collect(),
            &rules.paradigms,
            vocabulary,
        ));
        defaults.push(part);
    }
    let mut parts: Vec<Part> = Vec::new();
    for (run, rule) in rules.shallow.apply(&items, &query.lexicon.switched_off) {
        let (name, defaults, mut written) =
            (rule.map(|rule| rule.name(vocabulary).into()), &defaults[run.clone()], Vec::new());
        let inflect = |word: &Word, wish| match wish {
            Wish::Agreement(wanted) => query.inflector.inflect(word, Wanted::Agreeing(wanted), vocabulary),
            Wish::Feats(feats) => {
                let feats = vocabulary[feats].to_owned();
                query.inflector.inflect(word, Wanted::Features(&feats), vocabulary)
            }
        };
        shallow::write(rule.and_then(|rule| rule.slots.as_deref()), &items[run], inflect, |item, word| {
            written.push((item, word))
        });
        for words in written.chunk_by(|a, b| a.0 == b.0) {
            let mut part = words[0].0.map_or_else(|| induced(0..0, &[]), |item| defaults[item].clone());
            let blank = Placed {
                word: words[0].1,
                source: part.words.first().and_then(|own| own.source),
                follows: false,
                capital: Capital::UNKNOWN,
            };
            let is_as_long = part.words.len() == words.len();
            part.words = words
                .iter()
                .enumerate()
                .map(|(at, &(_, word))| Placed { word, ..if is_as_long { part.words[at] } else { blank } })
                .collect();
            parts.push(Part { rule: name.clone(), ..part });
        }
        let dropped = (0..defaults.len()).filter(|&item| written.iter().all(|(own, _)| *own != Some(item)));
        parts.extend(dropped.map(|item| Part { words: Vec::new(), rule: name.clone(), ..defaults[item].clone() }));
    }
    parts
}

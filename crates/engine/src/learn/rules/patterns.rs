//! The induction of shallow rules (ReTraTos, 3.1): patterns, constraints, filtering and ordering.
//!
//! PrefixSpan grows each frequent run of tags by one, over the places where it occurs. Shorter patterns come first,
//! and a rule is kept only if it gets more of its places right than the rules before it did.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use reibun_language::syntax::tags::Upos;
use reibun_language::syntax::word::Word;
use reibun_text::bits::{Cover, cover, extent, members};
use reibun_text::hashing::{hash_text, mix};
use reibun_text::vocabulary::Vocabulary;
use reibun_text::words::WordKind;
use reibun_text::{SOURCE, TARGET};

use super::dictionary::head_of;
use super::shallow::{Constraint, FILTERS, Item, ShallowRule, ShallowRules, Slot, condition, write};
use super::{Lesson, Rules, SwitchedOff, evenly, note_example, ranked};

/// A pattern needs so many places, and a rule must mend so many.
const LEAST_SUPPORT: usize = 3;
const LEAST_GAIN: usize = 2;
/// Of a pattern, and of one set of constraints.
const MOST_PLACES: usize = 12_000;
const MOST_TRIED: usize = 250;

struct LinkedSentence<'a> {
    lesson: &'a Lesson,
    items: Vec<Item>,
    /// For each item, the target words that it is linked to.
    targets: Vec<Cover>,
}

impl<'a> LinkedSentence<'a> {
    /// Rules are not about the choice of words, so a content word has the lemma that it was translated with here.
    fn new(lesson: &'a Lesson, rules: &Rules, vocabulary: &Vocabulary) -> Self {
        let [source, target] = &lesson.words;
        let item = |words: std::ops::Range<usize>| {
            let linked = words.clone().fold(0, |all, at| all | lesson.partners[SOURCE][at]);
            let actual: Vec<Word> = members(linked).map(|at| target[at]).collect();
            let usual = rules.dictionary.translations(&source[words.clone()]).next().map(|best| best.words.clone());
            let fits = |usual: &Vec<Word>| {
                source[words.clone()].iter().all(|word| word.function)
                    || usual.is_empty()
                    || usual.iter().map(|word| word.lemma).eq(actual.iter().map(|word| word.lemma))
            };
            (
                Item::new(source, words.clone(), usual.filter(fits).unwrap_or(actual), &rules.paradigms, vocabulary),
                linked,
            )
        };
        let (items, targets) = rules.dictionary.cut(source, |_| true).into_iter().map(item).unzip();
        Self { lesson, items, targets }
    }
}

/// A place of a pattern whose translation is a run of its own.
struct Occurrence<'a> {
    lesson: &'a Lesson,
    items: &'a [Item],
    targets: &'a [Cover],
    span: std::ops::Range<usize>,
    /// Whether the rules of shorter patterns give that translation, and whether all rules so far do.
    was_right: bool,
    is_right: bool,
}

struct Learner<'a> {
    rules: &'a Rules,
    shorter: &'a ShallowRules,
    vocabulary: &'a Vocabulary,
}

impl<'a> Occurrence<'a> {
    fn new(sentence: &'a LinkedSentence, start: usize, length: usize) -> Option<Self> {
        let (lesson, items, targets) =
            (sentence.lesson, &sentence.items[start..start + length], &sentence.targets[start..start + length]);
        let (own, words) = (targets.iter().fold(0, |all, own| all | own), &lesson.words[TARGET]);
        let is_loose = |at: &usize| lesson.partners[TARGET][*at] == 0 && words[*at].function;
        let mut span = if own == 0 { 0..0 } else { extent(own) };
        // A function word with no link belongs to what follows it.
        span.start -= (0..span.start).rev().take_while(|at| is_loose(at) && words[*at].kind == WordKind::Word).count();
        let inside = cover(items[0].words.start..items[length - 1].words.end);
        let is_whole = span.clone().all(|at| {
            is_loose(&at) || (lesson.partners[TARGET][at] != 0 && lesson.partners[TARGET][at] & !inside == 0)
        });
        let has_all = items.iter().zip(targets).all(|(item, own)| item.is_function || *own != 0);
        (is_whole && has_all).then_some(Self { lesson, items, targets, span, was_right: false, is_right: false })
    }

    fn owner(&self, word: usize) -> Option<usize> {
        self.targets.iter().position(|own| own >> word & 1 == 1)
    }

    /// The target side as it stands here.
    fn slots(&self, learner: &Learner) -> Vec<Slot> {
        let (words, paradigms, mut slots, mut written) =
            (&self.lesson.words[TARGET], &learner.rules.paradigms, Vec::new(), 0u32);
        for at in self.span.clone() {
            let Some(owner) = self.owner(at) else {
                slots.push(Slot::Word(words[at], None));
                continue;
            };
            let (item, actual) = (&self.items[owner], members(self.targets[owner]).map(|at| &words[at]));
            let is_modifier = |word: &&Word| {
                matches!(word.upos, Upos::Det | Upos::Adj | Upos::Verb)
                    && paradigms.agreement(word, learner.vocabulary).0[1].is_some()
            };
            let is_noun = |noun: &usize| *noun != owner && self.items[*noun].facts.agreement.0[1].is_some();
            let noun = actual.clone().filter(is_modifier).find_map(|word| self.owner(word.head()?).filter(is_noun));
            let is_usual = actual.clone().map(|word| word.key).eq(item.target.iter().map(|word| word.key));
            let is_form = actual.clone().map(|word| word.lemma).eq(item.target.iter().map(|word| word.lemma));
            let form = match noun {
                Some(noun) if is_form => Constraint::Agrees(noun as u8),
                _ if is_usual => Constraint::Usual,
                _ if item.is_function || item.target.is_empty() => {
                    slots.push(Slot::Word(words[at], Some(owner as u8)));
                    continue;
                }
                _ => head_of(&actual.copied().collect::<Vec<_>>())
                    .map_or(Constraint::Usual, |word| Constraint::Values(word.feats)),
            };
            slots.extend((written >> owner & 1 == 0).then_some(Slot::Item(owner as u8, form)));
            written |= 1 << owner;
        }
        slots
    }
}

fn identity(slots: &[Slot]) -> u64 {
    slots.iter().fold(1, |hash, slot| match *slot {
        Slot::Item(at, Constraint::Usual) => mix(hash, at.into()),
        Slot::Item(at, Constraint::Agrees(noun)) => mix(mix(hash, 100 + u64::from(at)), noun.into()),
        Slot::Item(at, Constraint::Values(feats)) => mix(mix(hash, 200 + u64::from(at)), feats.0.into()),
        Slot::Word(word, _) => mix(mix(hash, 300), word.key.0.into()),
    })
}

impl Learner<'_> {
    /// With no slots, by the rules of shorter patterns.
    fn is_right(&self, place: &Occurrence, slots: Option<&[Slot]>) -> bool {
        let mut expected = place.lesson.words[TARGET][place.span.clone()].iter().map(|word| word.key);
        let mut is_right = true;
        let mut check = |slots: Option<&[Slot]>, items: &[Item]| {
            write(
                slots,
                items,
                |word, wish| self.rules.grant(word, wish, self.vocabulary),
                |_, word| is_right &= expected.next() == Some(word.key),
            );
        };
        match slots {
            Some(_) => check(slots, place.items),
            None => self
                .shorter
                .apply(place.items, &SwitchedOff::default())
                .into_iter()
                .for_each(|(run, rule)| check(rule.and_then(|rule| rule.slots.as_deref()), &place.items[run])),
        }
        is_right && expected.next().is_none()
    }

    fn rules_of(&self, mut places: Vec<Occurrence>) -> Vec<ShallowRule> {
        for place in &mut places {
            place.was_right = self.is_right(place, None);
            place.is_right = place.was_right;
        }
        let (mut rules, mut seen) = (Vec::new(), rustc_hash::FxHashSet::<u64>::default());
        for filter in FILTERS {
            let mut groups = FxHashMap::<u64, Vec<usize>>::default();
            places
                .iter()
                .enumerate()
                .for_each(|(at, place)| groups.entry(condition(place.items, filter)).or_default().push(at));
            for (_, group) in
                groups.iter().filter(|(condition, group)| group.len() >= LEAST_SUPPORT && seen.insert(**condition))
            {
                rules.extend(self.best_rule(&mut places, group, filter));
            }
        }
        rules
    }

    fn best_rule(&self, places: &mut [Occurrence], group: &[usize], filter: [bool; 2]) -> Option<ShallowRule> {
        let tried: Vec<&Occurrence> = evenly(group.iter(), MOST_TRIED).map(|&at| &places[at]).collect();
        let right = tried.iter().filter(|place| place.is_right).count();
        let (mut counts, mut sides) = (FxHashMap::<u64, u32>::default(), FxHashMap::default());
        for slots in tried.iter().filter(|place| !place.is_right).map(|place| place.slots(self)) {
            // A word may take the place of an item only where the item's own word is tested.
            let items = tried[0].items;
            let is_written =
                |at: usize| slots.iter().any(|slot| matches!(slot, Slot::Item(own, _) if usize::from(*own) == at));
            if (0..items.len()).all(|at| is_written(at) || (filter[1] && items[at].is_function)) {
                *counts.entry(identity(&slots)).or_default() += 1;
                sides.entry(identity(&slots)).or_insert(slots);
            }
        }
        let frequent = ranked(counts).into_iter().take(3).filter(|(_, count)| *count as usize >= LEAST_GAIN);
        let rate = |slots: Option<Vec<Slot>>| {
            (
                tried
                    .iter()
                    .filter(|place| slots.as_ref().map_or(place.was_right, |slots| self.is_right(place, Some(slots))))
                    .count(),
                slots,
            )
        };
        let (own, slots) =
            frequent.map(|(side, _)| sides.remove(&side)).rev().chain([None]).map(rate).max_by_key(|(own, _)| *own)?;
        if own < right + LEAST_GAIN.max(tried.len() / 12) || 3 * own < tried.len() {
            return None;
        }
        let tests = tried[0].items.iter().map(|item| item.facts.filtered(filter)).collect();
        let mut rule = ShallowRule { tests, slots, counts: [group.len() as u32, 0], examples: Vec::new(), id: 0 };
        for &at in group {
            let place = &mut places[at];
            place.is_right = rule.slots.as_ref().map_or(place.was_right, |slots| self.is_right(place, Some(slots)));
            if place.is_right {
                rule.counts[1] += 1;
                note_example(&mut rule.examples, place.lesson.pair);
            }
        }
        Some(ShallowRule { id: hash_text(&rule.name(self.vocabulary)), ..rule })
    }
}

/// The words of each side at a place that a rule fits, if possible one that it gets right.
pub(super) fn locate(
    rule: &ShallowRule,
    lesson: &Lesson,
    rules: &Rules,
    vocabulary: &Vocabulary,
) -> Option<[Cover; 2]> {
    let (sentence, length) = (LinkedSentence::new(lesson, rules, vocabulary), rule.tests.len());
    let learner = Learner { rules, shorter: &rules.shallow, vocabulary };
    let fits = |place: &Occurrence| {
        let tests = |filter: [bool; 2]| place.items.iter().map(move |item| item.facts.filtered(filter));
        FILTERS.into_iter().any(|filter| tests(filter).eq(rule.tests.iter().copied()))
    };
    let starts = 0..(sentence.items.len() + 1).saturating_sub(length);
    let places = starts.filter_map(|start| Occurrence::new(&sentence, start, length)).filter(fits);
    let place = places.min_by_key(|place| !learner.is_right(place, rule.slots.as_deref()))?;
    Some([cover(place.items.iter().flat_map(|item| item.words.clone())), cover(place.span)])
}

pub(super) fn learn(
    lessons: &[&Lesson],
    rules: &Rules,
    max_length: usize,
    is_head_final: bool,
    vocabulary: &Vocabulary,
) -> ShallowRules {
    let sentences: Vec<LinkedSentence> =
        lessons.par_iter().map(|lesson| LinkedSentence::new(lesson, rules, vocabulary)).collect();
    // For each pattern, its sentences with the item at which it starts.
    let mut projections: Vec<Vec<(u32, u8)>> = vec![
        (0..).zip(&sentences).flat_map(|(at, own)| (0..own.items.len() as u8).map(move |start| (at, start))).collect(),
    ];
    let mut learned = ShallowRules::default();
    for length in 1..=max_length {
        let last =
            |&(sentence, start): &(u32, u8)| sentences[sentence as usize].items.get(usize::from(start) + length - 1);
        let grow = |starts: Vec<(u32, u8)>| {
            let mut by_tag = vec![Vec::new(); Upos::ALL.len()];
            starts.iter().for_each(|start| {
                last(start).into_iter().for_each(|item| by_tag[item.facts.tag as usize].push(*start))
            });
            by_tag.into_iter().filter(|starts| starts.len() >= LEAST_SUPPORT)
        };
        projections = projections.into_iter().flat_map(grow).collect();
        let learner = Learner { rules, shorter: &learned, vocabulary };
        // A rule that ended in an article would part it from its noun.
        let is_closed = |start: &&(u32, u8)| {
            is_head_final
                || length == 1
                || last(start).is_some_and(|item| !item.is_function || item.facts.tag == Upos::Punct)
        };
        let rules_of = |starts: &Vec<(u32, u8)>| {
            let starts = evenly(starts.iter(), MOST_PLACES).filter(is_closed);
            learner.rules_of(
                starts
                    .filter_map(|&(sentence, start)| {
                        Occurrence::new(&sentences[sentence as usize], start.into(), length)
                    })
                    .collect(),
            )
        };
        let mut found: Vec<ShallowRule> = projections.par_iter().flat_map_iter(rules_of).collect();
        found.sort_by_key(|rule| (std::cmp::Reverse(rule.counts), rule.id));
        found.into_iter().for_each(|rule| learned.add(rule));
        learned.max_length = length;
    }
    learned
}

//! Repair of a near match: its translation is kept, and only what is linked to the differences is
//! translated anew.

use similar::{Algorithm, DiffOp, capture_diff_slices};

use super::choice::Choice;
use super::search::Slot;
use crate::memory::examples::{Example, ExampleId};
use crate::syntax::tags::Upos;
use crate::syntax::word::Word;
use crate::text::vocabulary::Vocabulary;
use crate::text::words::WordKind;
use crate::translate::draft::{Mapping, Part, adapt};
use crate::translate::proposal::Origin;
use crate::translate::query::{Cover, Query, cover, members};
use crate::translate::weights::Feature;

/// How sure a kept word is of its case, as a logit.
const KEPT_CAPITAL: f32 = 6.0;
/// How much disorder it is worth to put a word where the word that it replaces stood.
const HOLE_BONUS: f32 = 2.5;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Margin {
    /// Only the differences and their determiners.
    Tight,
    /// Their function words and adjectives too, so that these can agree with the new words.
    Loose,
}

struct Repair<'a> {
    query: &'a Query<'a>,
    example: &'a Example,
    /// The input word that each word of the example's source still matches.
    matched: Vec<Option<usize>>,
    /// For each input word, the example's source words that stand in its place.
    replaces: Vec<Cover>,
    /// The target words that go.
    removed: Cover,
}

/// The slots of a repair. What is kept is added to `choices`.
pub(super) fn plan(
    query: &Query,
    (id, similarity): (ExampleId, f32),
    margin: Margin,
    choices: &mut Vec<Choice>,
    vocabulary: &mut Vocabulary,
) -> Option<Vec<Slot>> {
    let example = &query.engine.examples[id];
    let mut repair = Repair::new(query, example);
    repair.release_what_cannot_stay(margin, vocabulary);
    repair.remove_translations(margin, vocabulary);
    let fills = repair.place_new_words();
    let (mut slots, mut start, mut unused) = (Vec::new(), 0, repair.kept_input());
    for (gap, fill) in fills.into_iter().enumerate() {
        let is_hole = gap == example.target.len() || repair.removed >> gap & 1 == 1;
        if start < gap && (is_hole || !fill.is_empty()) {
            let mapping = repair.mapping(start..gap, &mut unused);
            let mut words = adapt(query, example, &mapping, start..gap, vocabulary)?;
            words.iter_mut().for_each(|placed| placed.capital *= KEPT_CAPITAL * similarity);
            let own = cover(mapping.iter().map(|&(input, _)| input.into()));
            let mut choice = Choice::new(
                query,
                Part { cover: own, words, origin: Origin::Kept, example: Some((id, mapping)), rule: None },
                vocabulary,
            );
            let unlinked =
                (start..gap).filter(|&at| !example.target[at].function && example.sources_of(at).next().is_none());
            choice.features[Feature::Kept] = (gap - start) as f32;
            choice.features[Feature::KeptSimilarity] = (gap - start) as f32 * similarity;
            choice.features[Feature::KeptUnlinked] = unlinked.count() as f32;
            choice.features[Feature::Recency] = own.count_ones() as f32 * query.recency(id);
            slots.push(Slot::Keep(choices.len()));
            choices.push(choice);
            start = gap;
        }
        slots.extend((!fill.is_empty()).then_some(Slot::Fill(fill)));
        start += usize::from(is_hole);
    }
    (unused == 0 && slots.iter().any(|slot| matches!(slot, Slot::Keep(_)))).then_some(slots)
}

impl<'a> Repair<'a> {
    fn new(query: &'a Query<'a>, example: &'a Example) -> Self {
        let keys = |words: &[Word]| words.iter().map(|word| word.key).collect::<Vec<_>>();
        let (mut matched, mut replaces) = (vec![None; example.source.len()], vec![0; query.words.len()]);
        for change in capture_diff_slices(Algorithm::Myers, &keys(&example.source), &keys(&query.words)) {
            let (old, new) = (change.old_range(), change.new_range());
            for (offset, input) in new.clone().enumerate() {
                let is_equal = matches!(change, DiffOp::Equal { .. });
                replaces[input] =
                    if is_equal || old.len() == new.len() { 1 << (old.start + offset) } else { cover(old.clone()) };
                if is_equal {
                    matched[old.start + offset] = Some(input);
                }
            }
        }
        Self { query, example, matched, replaces, removed: 0 }
    }

    fn kept_input(&self) -> Cover {
        cover(self.matched.iter().flatten().copied())
    }

    /// Unmatches words that are the same but whose translation is not: numbers that the example does not
    /// show how to write, terms, and a predicate whose tense or negation differs.
    fn release_what_cannot_stay(&mut self, margin: Margin, vocabulary: &mut Vocabulary) {
        let (query, example, profile) = (self.query, self.example, self.query.engine.profiles()[0]);
        let gone = cover((0..self.matched.len()).filter(|&source| self.matched[source].is_none()));
        let mut released = [gone, cover(0..query.words.len()) & !self.kept_input()];
        for (words, released) in [&example.source, &query.words].into_iter().zip(&mut released) {
            let changed = *released;
            for (at, word) in words.iter().enumerate().filter(|(_, word)| word.kind == WordKind::Word) {
                let Some(head) = word.head() else { continue };
                let inflects = word.upos == Upos::Aux || word.negates(profile, vocabulary);
                if changed >> at & 1 == 1 && (inflects || (margin == Margin::Loose && word.function)) {
                    *released |= 1 << head;
                }
                let agrees =
                    word.upos == Upos::Det || (margin == Margin::Loose && (word.function || word.upos == Upos::Adj));
                if changed >> head & 1 == 1 && agrees {
                    *released |= 1 << at;
                }
            }
            let inflections = (0..words.len()).filter(|&at| words[at].upos == Upos::Aux);
            *released |= cover(
                inflections.filter(|&at| words[at].head().is_some_and(|head| (*released & !changed) >> head & 1 == 1)),
            );
        }
        for term in &query.terms {
            let own = (0..self.matched.len())
                .filter(|&source| self.matched[source].is_some_and(|input| term.words.contains(&input)));
            let targets = cover(own.clone().flat_map(|source| example.targets_of(source)));
            let translation: Vec<Word> =
                crate::translate::query::extent(targets).map(|at| example.target[at]).collect();
            if own.count() < term.words.len() || !super::guesses::holds_term(term, &translation, vocabulary) {
                released[1] |= cover(term.words.clone());
            }
        }
        for (source, matched) in self.matched.iter_mut().enumerate() {
            *matched = matched.filter(|&input| {
                let is_written = !query.words[input].key.is_class()
                    || adapt(query, example, &[(input as u8, source as u8)], 0..example.target.len(), vocabulary)
                        .is_some();
                is_written && released[0] >> source & 1 == 0 && released[1] >> input & 1 == 0
            });
        }
    }

    fn remove_translations(&mut self, margin: Margin, vocabulary: &Vocabulary) {
        let (example, [source_profile, target_profile]) = (self.example, self.query.engine.profiles());
        // The auxiliary that carries a negation goes with it, as in "do not".
        let is_gone = |source: usize| {
            self.matched[source].is_none() && example.source[source].negates(source_profile, vocabulary)
        };
        let carries = |at: &usize| {
            example.target[*at].upos == Upos::Aux
                && example.target.get(at + 1).is_some_and(|next| next.negates(target_profile, vocabulary))
        };
        let carriers =
            cover((0..example.target.len()).filter(carries).filter(|_| (0..self.matched.len()).any(is_gone)));
        loop {
            self.removed = carriers
                | cover(
                    example.links.iter().filter(|link| self.matched[link.source()].is_none()).map(|link| link.target()),
                );
            let lost = example
                .links
                .iter()
                .find(|link| self.matched[link.source()].is_some() && self.removed >> link.target() & 1 == 1);
            match lost {
                Some(link) => self.matched[link.source()] = None,
                None => break,
            }
        }
        let linked = cover(example.links.iter().map(|link| link.target()));
        let gone = || {
            (0..self.matched.len())
                .filter(|&source| self.matched[source].is_none())
                .map(|source| &example.source[source])
        };
        let negation_gone = gone().any(|word| word.negates(source_profile, vocabulary));
        let unlinked_gone = (0..self.matched.len()).any(|source| {
            self.matched[source].is_none()
                && !example.source[source].function
                && example.targets_of(source).next().is_none()
        });
        let removed = self.removed;
        for (at, word) in example.target.iter().enumerate().filter(|(at, _)| linked >> at & 1 == 0) {
            let neighbours = [
                (0..at).rev().find(|at| linked >> at & 1 == 1),
                (at..example.target.len()).find(|at| linked >> at & 1 == 1),
            ];
            let [left, right] = neighbours.map(|neighbour| neighbour.map(|at| removed >> at & 1 == 1));
            let is_enclosed =
                left != Some(false) && right != Some(false) && (word.kind != WordKind::Mark || right.is_some());
            let is_orphan = word.head().is_some_and(|head| removed >> head & 1 == 1) && word.kind != WordKind::Mark;
            let is_stale =
                (unlinked_gone && !word.function) || (negation_gone && word.negates(target_profile, vocabulary));
            if is_stale
                || (is_enclosed && removed != 0 && left.is_some())
                || (is_orphan && (margin == Margin::Loose || !word.function))
            {
                self.removed |= 1 << at;
            }
        }
    }

    /// For each gap between target words, the input words to translate there: where the words that they
    /// replace stood, or else where the order model wants them.
    fn place_new_words(&self) -> Vec<Vec<usize>> {
        let (query, example, length) = (self.query, self.example, self.example.target.len());
        let kept: Vec<(usize, usize)> =
            example.links.iter().filter_map(|link| Some((link.target(), self.matched[link.source()]?))).collect();
        let is_hole = |at: usize| at < length && self.removed >> at & 1 == 1;
        // A hole of several words is one gap, at its start.
        let gap_of = |at: usize| at - (0..at).rev().take_while(|&at| is_hole(at)).count();
        let (mut fills, kept_input) = (vec![Vec::new(); length + 1], self.kept_input());
        for &word in query.order.iter().filter(|&&word| kept_input >> word & 1 == 0) {
            let holes = cover(members(self.replaces[word]).flat_map(|source| example.targets_of(source)).map(gap_of));
            let cost = |gap: usize| {
                let regret = |&(target, other): &(usize, usize)| match target < gap {
                    true => query.precedence.regret(other, word),
                    false => query.precedence.regret(word, other),
                };
                let bonus = if holes >> gap & 1 == 1 {
                    HOLE_BONUS
                } else {
                    0.5 * f32::from(is_hole(gap) || !fills[gap].is_empty())
                };
                // An article stays with its noun.
                let splits = gap > 0
                    && example.target[gap - 1].function
                    && example.target[gap - 1].head().is_some_and(|head| head >= gap);
                kept.iter().map(regret).sum::<f32>() - bonus + 0.1 * f32::from(splits == query.words[word].function)
            };
            let gaps = (0..=length).filter(|&gap| gap_of(gap) == gap).map(|gap| (cost(gap), gap));
            let gap = gaps.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(0, |(_, gap)| gap);
            fills[gap].push(word);
        }
        fills
    }

    /// The matched words that a kept run translates. One with no link goes with the nearest that has one.
    fn mapping(&self, run: std::ops::Range<usize>, unused: &mut Cover) -> Mapping {
        let example = self.example;
        let place = |source: usize| {
            let kept = example.links.iter().filter(|link| self.matched[link.source()].is_some());
            kept.min_by_key(|link| link.source().abs_diff(source)).map(|link| link.target())
        };
        let pairs = self.matched.iter().enumerate().filter_map(|(source, input)| Some((source, (*input)?)));
        let own = pairs.filter(|&(source, input)| {
            *unused >> input & 1 == 1 && place(source).is_none_or(|target| run.contains(&target))
        });
        let mapping: Mapping = own.map(|(source, input)| (input as u8, source as u8)).collect();
        *unused &= !cover(mapping.iter().map(|&(input, _)| input.into()));
        mapping
    }
}

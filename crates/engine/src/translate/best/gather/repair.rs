//! Fuzzy-match repair: the translation of a near match is kept, and only what is linked to the
//! differences is translated anew.

use std::ops::Range;

use similar::{Algorithm, DiffOp, capture_diff_slices};

use reibun_language::align::Link;
use reibun_language::syntax::tags::Upos;
use reibun_language::syntax::word::Word;
use reibun_memory::examples::{Example, ExampleId};
use reibun_text::language::Profile;
use reibun_text::spelling::Case;
use reibun_text::vocabulary::Vocabulary;
use reibun_text::words::WordKind;

use super::Slot;
use super::fidelity::{keeps_values, respell};
use super::terms::holds_term;
use crate::learn::surface::{Capital, Placed};
use crate::translate::best::option::TranslationOption;
use crate::translate::part::{Mapping, Part, adapt};
use crate::translate::proposal::Origin;
use crate::translate::query::{Cover, Query, cover, extent, has, members};
use crate::translate::weights::Feature;

/// How sure a kept word is of its case, as a logit.
const KEPT_CAPITAL: f32 = 6.0;
/// How much disorder it is worth to put a word where the word that it replaces stood.
const OWN_HOLE_BONUS: f32 = 6.0;
/// A frame is there to tell the order, so its gaps always win.
const FRAME_GAP_BONUS: f32 = 100.0;
/// The same for any other place where the translation is open already.
const OPEN_GAP_BONUS: f32 = 1.25;
/// Keeps an article with its noun, by letting a content word in between and no function word.
const ARTICLE_PENALTY: f32 = 0.1;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Margin {
    /// Only the differences and their determiners.
    Tight,
    /// Their function words and adjectives too, so that these can agree with the new words.
    Loose,
}

/// How the source of an example corresponds to the input.
pub(super) struct Correspondence {
    /// The input word that each word of the example's source matches.
    pub(super) matched: Vec<Option<usize>>,
    /// For each input word, the example's source words that stand in its place.
    pub(super) replaces: Vec<Cover>,
}

struct Repair<'a> {
    query: &'a Query<'a>,
    id: ExampleId,
    example: &'a Example,
    similarity: f32,
    margin: Margin,
    /// Whether only the frame of a predicate is kept, and not a near match.
    is_frame: bool,
    /// As in [`Correspondence`]. Words that cannot stay are unmatched.
    matched: Vec<Option<usize>>,
    replaces: Vec<Cover>,
    /// The target words that go.
    removed: Cover,
}

/// The slots of a repair, if anything of the example can stay. What is kept is added to `options`.
pub(super) fn slots(
    query: &Query,
    example: ExampleId,
    similarity: f32,
    margin: Margin,
    options: &mut Vec<TranslationOption>,
    vocabulary: &mut Vocabulary,
) -> Option<Vec<Slot>> {
    let mut repair = Repair::new(query, example, similarity, margin);
    repair.release_what_cannot_stay(vocabulary);
    repair.remove_linked_words(vocabulary);
    repair.remove_unlinked_words(vocabulary);
    repair.slots(options, vocabulary)
}

/// An example's whole translation, with the input's numbers, codes and letters for its own. Nothing unless the two
/// sources differ in those alone.
pub(super) fn exchange(query: &Query, id: ExampleId, vocabulary: &mut Vocabulary) -> Option<TranslationOption> {
    let (example, length) = (&query.examples[id], query.words.len());
    let is_letter = |word: &Word| word.case == Case::Upper && vocabulary[word.form].len() == 1 && word.byte_start > 0;
    let both = || example.source.iter().zip(&query.words).enumerate().filter(|(_, (old, new))| old.form != new.form);
    let letters: Vec<_> = both()
        .filter(|(_, (old, new))| is_letter(old) && is_letter(new))
        .map(|(at, (old, new))| (at, old.form, *new))
        .collect();
    let is_value = |at: usize, word: &Word| word.key.is_class() || letters.iter().any(|own| own.0 == at);
    if example.source.len() != length
        || !both().all(|(at, (old, new))| old.key == new.key || is_value(at, new) && !new.key.is_class())
        || !both().any(|(at, (_, new))| is_value(at, new))
    {
        return None;
    }
    let (matched, replaces) = ((0..length).map(Some).collect(), vec![0; length]);
    let repair = Repair {
        query,
        id,
        example,
        similarity: 1.0,
        margin: Margin::Tight,
        is_frame: false,
        matched,
        replaces,
        removed: 0,
    };
    let is_ruled_out =
        repair.broken_terms(vocabulary) | super::switched_off::used_in(query, example, Some, vocabulary) != 0;
    let mut option = repair.keep(0..example.target.len(), cover(0..length), vocabulary).filter(|_| !is_ruled_out)?;
    let place = |form| {
        option.part.target().enumerate().filter(|(_, word)| word.form == form).map(|(at, _)| at).collect::<Vec<_>>()
    };
    for (places, (input, _, new)) in letters.iter().map(|own| place(own.1)).collect::<Vec<_>>().into_iter().zip(letters)
    {
        let [at] = places[..] else { return None };
        let word = Word { space_before: option.part.words[at].word.space_before, ..new };
        option.part.words[at] = Placed::verbatim(word, Some(input), at > 0);
    }
    keeps_values(query, &option.part, vocabulary).then_some(option)
}

/// The slots for the frame of an example. Nothing if its predicate cannot stay, or is for the terms to decide.
pub(super) fn frame_slots(
    query: &Query,
    id: ExampleId,
    Correspondence { matched, replaces }: Correspondence,
    options: &mut Vec<TranslationOption>,
    vocabulary: &mut Vocabulary,
) -> Option<Vec<Slot>> {
    let (example, similarity) = (&query.examples[id], query.overlap(id));
    let mut frame =
        Repair { query, id, example, similarity, margin: Margin::Tight, is_frame: true, matched, replaces, removed: 0 };
    frame.remove_linked_words(vocabulary);
    frame.remove_unlinked_words(vocabulary);
    let is_root = |at: usize| query.words[at].head().is_none();
    let keeps_predicate = example.links.iter().any(|link| frame.matched[link.source()].is_some_and(is_root));
    let is_constrained = query.terms.iter().any(|term| cover(term.words.clone()) & frame.matched_input() != 0)
        || query
            .lexicon
            .forbidden
            .find(&query.words, vocabulary)
            .iter()
            .any(|hit| cover(hit.words.clone()) & frame.matched_input() != 0)
        || super::switched_off::used_in(query, example, |source| frame.matched[source], vocabulary) != 0;
    let linked = cover(example.links.iter().map(|link| link.target()));
    let has_spare_word = (0..example.target.len()).any(|at| {
        let word = &example.target[at];
        !has(linked | frame.removed, at) && !word.function && word.upos != Upos::Pron
    });
    (keeps_predicate && !is_constrained && !has_spare_word).then(|| frame.slots(options, vocabulary))?
}

impl<'a> Repair<'a> {
    /// Matches the words that a diff of the two sources finds equal.
    fn new(query: &'a Query<'a>, id: ExampleId, similarity: f32, margin: Margin) -> Self {
        let example = &query.examples[id];
        let keys = |words: &[Word]| words.iter().map(|word| word.key).collect::<Vec<_>>();
        let (mut matched, mut replaces) = (vec![None; example.source.len()], vec![0; query.words.len()]);
        for change in capture_diff_slices(Algorithm::Myers, &keys(&example.source), &keys(&query.words)) {
            let (old, new) = (change.old_range(), change.new_range());
            for (offset, input) in new.clone().enumerate() {
                replaces[input] = if old.len() == new.len() { 1 << (old.start + offset) } else { cover(old.clone()) };
                if matches!(change, DiffOp::Equal { .. }) {
                    matched[old.start + offset] = Some(input);
                }
            }
        }
        Self { query, id, example, similarity, margin, is_frame: false, matched, replaces, removed: 0 }
    }

    fn matched_input(&self) -> Cover {
        cover(self.matched.iter().flatten().copied())
    }

    fn unmatched_source(&self) -> Cover {
        cover((0..self.matched.len()).filter(|&source| self.matched[source].is_none()))
    }

    fn loses_negation(&self, vocabulary: &Vocabulary) -> bool {
        let profile = self.query.source_profile;
        members(self.unmatched_source()).any(|source| self.example.source[source].negates(profile, vocabulary))
    }

    /// Unmatches words that are the same but whose translation is not: those that depend on a difference,
    /// terms, and numbers that the example does not show how to write.
    fn release_what_cannot_stay(&mut self, vocabulary: &mut Vocabulary) {
        let (query, example, profile) = (self.query, self.example, self.query.source_profile);
        let new_input = cover(0..query.words.len()) & !self.matched_input();
        let released_source = with_margin(&example.source, self.unmatched_source(), self.margin, profile, vocabulary);
        let released_input = with_margin(&query.words, new_input, self.margin, profile, vocabulary)
            | self.broken_terms(vocabulary)
            | self.overruled()
            | super::switched_off::used_in(query, example, |source| self.matched[source], vocabulary);
        for (source, matched) in self.matched.iter_mut().enumerate() {
            let Some(input) = *matched else { continue };
            let can_be_written = !query.words[input].key.is_class()
                || adapt(query, example, &[(input as u8, source as u8)], 0..example.target.len(), vocabulary).is_some();
            if !can_be_written || has(released_source, source) || has(released_input, input) {
                *matched = None;
            }
        }
    }

    /// The input words that the example translates in a way that an earlier memory avoids.
    fn overruled(&self) -> Cover {
        let input_of = |link: &Link| {
            let (input, target) = (self.matched[link.source()]?, &self.example.target[link.target()]);
            let wording = self.query.house_wordings[input].as_ref()?;
            wording.rules_out(Some(self.example), std::iter::once(target)).then_some(input)
        };
        cover(self.example.links.iter().filter_map(input_of))
    }

    /// The input words of the terms that the example lacks, or translates otherwise.
    fn broken_terms(&self, vocabulary: &Vocabulary) -> Cover {
        let mut broken = 0;
        for term in &self.query.terms {
            let is_in_term = |&source: &usize| self.matched[source].is_some_and(|input| term.words.contains(&input));
            let sources = (0..self.matched.len()).filter(is_in_term);
            let targets = cover(sources.clone().flat_map(|source| self.example.targets_of(source)));
            let translation = self.example.target.get(extent(targets)).unwrap_or_default();
            if sources.count() < term.words.len() || !holds_term(term, translation, vocabulary) {
                broken |= cover(term.words.clone());
            }
        }
        broken
    }

    /// Removes the translations of unmatched words. A matched word that shares one is unmatched in turn.
    fn remove_linked_words(&mut self, vocabulary: &Vocabulary) {
        let links = &self.example.links;
        if self.loses_negation(vocabulary) {
            self.removed = negation_carriers(&self.example.target, self.query.target_profile, vocabulary);
        }
        loop {
            let unmatched = links.iter().filter(|link| self.matched[link.source()].is_none());
            self.removed |= cover(unmatched.map(|link| link.target()));
            match links.iter().find(|link| self.matched[link.source()].is_some() && has(self.removed, link.target())) {
                Some(shared) => self.matched[shared.source()] = None,
                None => break,
            }
        }
    }

    /// Removes target words with no link that belong to what has gone.
    fn remove_unlinked_words(&mut self, vocabulary: &Vocabulary) {
        let (example, removed, profile) = (self.example, self.removed, self.query.target_profile);
        let linked = cover(example.links.iter().map(|link| link.target()));
        let loses_negation = self.loses_negation(vocabulary);
        let loses_unlinked_content = members(self.unmatched_source())
            .any(|source| !example.source[source].function && example.targets_of(source).next().is_none());
        for (at, word) in example.target.iter().enumerate() {
            if has(linked, at) {
                continue;
            }
            let is_mark = word.kind == WordKind::Mark;
            let left = (0..at).rev().find(|&other| has(linked, other));
            let right = (at..example.target.len()).find(|&other| has(linked, other));
            // The mark that ends the sentence stays.
            let is_enclosed =
                left.is_some_and(|left| has(removed, left)) && right.map_or(!is_mark, |right| has(removed, right));
            let is_orphan = !is_mark && word.head().is_some_and(|head| has(removed, head));
            let is_stale =
                (loses_unlinked_content && !word.function) || (loses_negation && word.negates(profile, vocabulary));
            if is_stale || is_enclosed || (is_orphan && (self.margin == Margin::Loose || !word.function)) {
                self.removed |= 1 << at;
            }
        }
    }

    fn slots(&self, options: &mut Vec<TranslationOption>, vocabulary: &mut Vocabulary) -> Option<Vec<Slot>> {
        let (mut slots, mut start, mut unused) = (Vec::new(), 0, self.matched_input());
        for (gap, new_words) in self.place_new_words().into_iter().enumerate() {
            let ends_run = gap == self.example.target.len() || self.is_hole(gap);
            if start < gap && (ends_run || !new_words.is_empty()) {
                let kept = self.keep(start..gap, unused, vocabulary)?;
                unused &= !kept.part.cover;
                slots.push(Slot::Keep(options.len()));
                options.push(kept);
                start = gap;
            }
            if !new_words.is_empty() {
                slots.push(Slot::Fill(new_words));
            }
            start += usize::from(ends_run);
        }
        let keeps_something = slots.iter().any(|slot| matches!(slot, Slot::Keep(_)));
        (unused == 0 && keeps_something).then_some(slots)
    }

    fn is_hole(&self, target: usize) -> bool {
        target < self.example.target.len() && has(self.removed, target)
    }

    /// The gap before a target word. A hole of several words is one gap, at its start.
    fn gap_at(&self, target: usize) -> usize {
        target - (0..target).rev().take_while(|&before| self.is_hole(before)).count()
    }

    /// For each gap between target words, the input words to translate there: where the words that they
    /// replace stood, or else where the order model wants them.
    fn place_new_words(&self) -> Vec<Vec<usize>> {
        let (example, length, matched) = (self.example, self.example.target.len(), self.matched_input());
        let kept: Vec<(usize, usize)> =
            example.links.iter().filter_map(|link| Some((link.target(), self.matched[link.source()]?))).collect();
        let mut placed = vec![Vec::new(); length + 1];
        for &word in self.query.order.iter().filter(|&&word| !has(matched, word)) {
            let replaced = members(self.replaces[word]).flat_map(|source| example.targets_of(source));
            let own_holes = cover(replaced.map(|target| self.gap_at(target)));
            let cost = |gap: usize| {
                let bonus = if has(own_holes, gap) {
                    if self.is_frame { FRAME_GAP_BONUS } else { OWN_HOLE_BONUS }
                } else if self.is_hole(gap) || !placed[gap].is_empty() {
                    OPEN_GAP_BONUS
                } else {
                    0.0
                };
                let is_misplaced = self.follows_article(gap) == self.query.words[word].function;
                self.disorder(word, gap, &kept) - bonus + ARTICLE_PENALTY * f32::from(is_misplaced)
            };
            let gaps = (0..=length).filter(|&gap| self.gap_at(gap) == gap).map(|gap| (cost(gap), gap));
            let cheapest = gaps.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(0, |(_, gap)| gap);
            placed[cheapest].push(word);
        }
        placed
    }

    /// How far it goes against the order model to put a word in a gap. `kept` has target words with their input words.
    fn disorder(&self, word: usize, gap: usize, kept: &[(usize, usize)]) -> f32 {
        let precedence = &self.query.precedence;
        let regret = |&(target, other): &(usize, usize)| {
            if target < gap { precedence.regret(other, word) } else { precedence.regret(word, other) }
        };
        kept.iter().map(regret).sum()
    }

    /// Whether a gap lies between a function word and its head.
    fn follows_article(&self, gap: usize) -> bool {
        self.example.target[..gap]
            .last()
            .is_some_and(|word| word.function && word.head().is_some_and(|head| head >= gap))
    }

    /// A run of the example's target as an option, for those of the `unused` input words that it translates.
    fn keep(&self, run: Range<usize>, unused: Cover, vocabulary: &mut Vocabulary) -> Option<TranslationOption> {
        let (query, example) = (self.query, self.example);
        let mapping = self.mapping(&run, unused);
        let mut words = adapt(query, example, &mapping, run.clone(), vocabulary)?;
        for placed in &mut words {
            if let Capital::Evidence(evidence) = &mut placed.capital {
                *evidence *= KEPT_CAPITAL * self.similarity;
            }
        }
        let input = cover(mapping.iter().map(|&(input, _)| input.into()));
        let mut part = Part::from_example(input, words, Origin::Kept, self.id, mapping);
        respell(query, &mut part, vocabulary);
        let mut option = TranslationOption::new(query, part, vocabulary);
        option.features[Feature::Recency] = input.count_ones() as f32 * query.recency(self.id);
        if self.is_frame {
            option.features[Feature::FrameWords] = run.len() as f32;
            return Some(option);
        }
        let unlinked =
            run.clone().filter(|&at| !example.target[at].function && example.sources_of(at).next().is_none());
        option.features[Feature::Kept] = run.len() as f32;
        option.features[Feature::KeptSimilarity] = run.len() as f32 * self.similarity;
        option.features[Feature::KeptUnlinked] = unlinked.count() as f32;
        Some(option)
    }

    /// The matched words that a kept run translates. One with no link goes with the nearest that has one.
    fn mapping(&self, run: &Range<usize>, unused: Cover) -> Mapping {
        let mut mapping = Mapping::new();
        for (source, &matched) in self.matched.iter().enumerate() {
            if let Some(input) = matched
                && has(unused, input)
            {
                let kept_links = self.example.links.iter().filter(|link| self.matched[link.source()].is_some());
                let nearest = kept_links.min_by_key(|link| link.source().abs_diff(source));
                if nearest.is_none_or(|link| run.contains(&link.target())) {
                    mapping.push((input as u8, source as u8));
                }
            }
        }
        mapping
    }
}

/// The changed words of a sentence, with those whose translation depends on them: a predicate whose tense
/// or negation differs, its auxiliaries, and the words that agree with a changed one.
fn with_margin(words: &[Word], changed: Cover, margin: Margin, profile: &Profile, vocabulary: &Vocabulary) -> Cover {
    let (is_loose, mut dependent): (_, Cover) = (margin == Margin::Loose, 0);
    for (at, word) in words.iter().enumerate().filter(|(_, word)| word.kind == WordKind::Word) {
        let Some(head) = word.head() else { continue };
        let inflects_head = word.upos == Upos::Aux || word.negates(profile, vocabulary) || (is_loose && word.function);
        if has(changed, at) && inflects_head {
            dependent |= 1 << head;
        }
        let agrees_with_head = word.upos == Upos::Det || (is_loose && (word.function || word.upos == Upos::Adj));
        if has(changed, head) && agrees_with_head {
            dependent |= 1 << at;
        }
    }
    let is_its_auxiliary = |&at: &usize| {
        words[at].upos == Upos::Aux && words[at].head().is_some_and(|head| has(dependent & !changed, head))
    };
    changed | dependent | cover((0..words.len()).filter(is_its_auxiliary))
}

/// The words that carry a negation and go with it, as in "do not" and "ne … pas".
fn negation_carriers(words: &[Word], profile: &Profile, vocabulary: &Vocabulary) -> Cover {
    let carries = |&at: &usize| {
        profile.negation.halves.contains(&&vocabulary[words[at].key])
            || (words[at].upos == Upos::Aux && words.get(at + 1).is_some_and(|next| next.negates(profile, vocabulary)))
    };
    cover((0..words.len()).filter(carries))
}

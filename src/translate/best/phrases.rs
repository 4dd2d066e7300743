//! Choices cut from the examples that hold a run of the input's words. Every occurrence votes for its
//! translation, the more the closer its sentence and its neighbours are to the input's.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::choice::{Choice, OFTEN_UNLINKED, Turn};
use crate::align::Reason;
use crate::hashing::mix;
use crate::memory::examples::{Example, Occurrence, Posting, Reading};
use crate::syntax::word::Word;
use crate::text::vocabulary::{Vocabulary, WordId};
use crate::translate::draft::{Mapping, Part, adapt, capital_evidence, has_same_case};
use crate::translate::proposal::Origin;
use crate::translate::query::{Cover, Query, cover, extent};
use crate::translate::similarity::outside_similarity;
use crate::translate::weights::Feature;

const MOST_WORDS: usize = 10;
pub(super) const SAMPLE: usize = 100;
const CHOICES_PER_RUN: usize = 14;
/// How many words with no link a translation may take in at each end.
const LOOSE_WORDS: usize = 2;
/// A weaker link to another source word does not keep a run from being cut out.
const SURE_PERCENT: u8 = 62;
/// How far the examples' own capitals count against the memory's style.
const CAPITAL_WEIGHT: f32 = 2.5;

pub(super) fn gather(query: &Query, vocabulary: &mut Vocabulary) -> Vec<Choice> {
    let (examples, mut choices, mut done) = (&query.engine.examples, Vec::new(), FxHashSet::default());
    let written: Vec<usize> = (0..query.words.len()).collect();
    for (reading, order) in [(Reading::AsWritten, &written), (Reading::Reordered, &query.order)] {
        for start in 0..order.len() {
            let postings = examples.with_key(query.words[order[start]].key);
            if reading == Reading::AsWritten {
                let sample = query.sample(postings.iter().map(|posting| posting.at), SAMPLE);
                let run =
                    Run { words: &order[start..=start], reading, occurrences: postings.len(), origin: Origin::Example };
                choices.extend(run.choices(query, &sample, vocabulary));
            }
            let Some(&second) = order.get(start + 1) else { continue };
            let continued =
                postings.iter().filter(|posting| posting.next[reading as usize][0] == query.words[second].key);
            let mut found: Vec<&Posting> = continued.collect();
            for end in start + 2..=order.len().min(start + MOST_WORDS) {
                if end == start + 3 {
                    found.retain(|posting| posting.next[reading as usize][1] == query.words[order[end - 1]].key);
                } else if end > start + 3 {
                    found.retain(|Posting { at, .. }| {
                        let example = &examples[at.example];
                        let last = walk(example, at.word, reading).nth(end - 1 - start);
                        last.is_some_and(|last| example.source[last].key == query.words[order[end - 1]].key)
                    });
                }
                if found.is_empty() {
                    break;
                }
                if done.insert(cover(order[start..end].iter().copied())) {
                    let run =
                        Run { words: &order[start..end], reading, occurrences: found.len(), origin: Origin::Example };
                    choices.extend(run.choices(
                        query,
                        &query.sample(found.iter().map(|posting| posting.at), SAMPLE),
                        vocabulary,
                    ));
                }
            }
        }
    }
    choices
}

fn walk(example: &Example, first: u8, reading: Reading) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(usize::from(first)), move |&word| example.next(word, reading))
}

/// Input words that follow one another in some reading.
pub(super) struct Run<'a> {
    pub(super) words: &'a [usize],
    pub(super) reading: Reading,
    /// How often the memory has them.
    pub(super) occurrences: usize,
    pub(super) origin: Origin,
}

/// The votes for one translation.
struct Tally {
    count: f32,
    weight: f32,
    /// The occurrence with the most weight, and its translation's place.
    best: (f32, Occurrence, Range<usize>),
    similarity: f32,
    neighbours: f32,
    recency: f32,
    turns: [[f32; 4]; 2],
    capitals: SmallVec<[f32; 6]>,
}

impl Run<'_> {
    fn mapping(&self, example: &Example, at: Occurrence) -> Mapping {
        self.words
            .iter()
            .zip(walk(example, at.word, self.reading))
            .map(|(&input, own)| (input as u8, own as u8))
            .collect()
    }

    pub(super) fn choices(&self, query: &Query, sample: &[Occurrence], vocabulary: &mut Vocabulary) -> Vec<Choice> {
        let input = cover(self.words.iter().copied());
        let (mut tallies, mut total_weight) = (FxHashMap::<u64, Tally>::default(), 0.0);
        for &at in sample {
            let example = &query.engine.examples[at.example];
            let mapping = self.mapping(example, at);
            let own = cover(mapping.iter().map(|&(_, own)| own.into()));
            let neighbours = shared_neighbours([(&query.words, input), (&example.source, own)]);
            let same_forms = mapping
                .iter()
                .all(|&(input, own)| query.words[usize::from(input)].form == example.source[usize::from(own)].form);
            let (similarity, recency) = (query.overlap(at.example), query.recency(at.example));
            let weight = (4.5 * similarity
                + 5.0 * query.topic(at.example)
                + neighbours
                + 0.7 * shared_grammar(query, example, &mapping)
                + f32::from(same_forms)
                + 3.0 * recency)
                .exp();
            total_weight += weight;
            let same_case = has_same_case(query, example, &mapping);
            let has_new_values = !same_forms && self.words.iter().any(|&word| query.words[word].key.is_class());
            for span in translations(example, own) {
                let hash = |hash: u64, word: &Word| {
                    mix(hash, if has_new_values || word.key.is_class() { word.lemma } else { word.key }.0.into())
                };
                let key = match has_new_values {
                    false => example.target[span.clone()].iter().fold(0, hash),
                    true => match adapt(query, example, &mapping, span.clone(), vocabulary) {
                        Some(words) => words.iter().map(|placed| &placed.word).fold(0, hash),
                        None => continue,
                    },
                };
                let tally = tallies.entry(key).or_insert_with(|| Tally {
                    count: 0.0,
                    weight: 0.0,
                    best: (0.0, at, span.clone()),
                    similarity: 0.0,
                    neighbours: 0.0,
                    recency: 0.0,
                    turns: [[0.0; 4]; 2],
                    capitals: SmallVec::from_elem(0.0, span.len()),
                });
                tally.count += 1.0;
                tally.weight += weight;
                tally.similarity = tally.similarity.max(similarity);
                tally.neighbours = tally.neighbours.max(neighbours);
                tally.recency = tally.recency.max(recency);
                for (side, turn) in turns(example, own, &span).into_iter().enumerate() {
                    tally.turns[side][turn as usize] += 1.0;
                }
                tally
                    .capitals
                    .iter_mut()
                    .zip(span.clone())
                    .filter(|_| same_case)
                    .for_each(|(sum, at)| *sum += weight * capital_evidence(&example.target, at));
                if weight >= tally.best.0 {
                    tally.best = (weight, at, span);
                }
            }
        }
        let sampled = sample.len() as f32;
        // A content word is left out only where the memory often leaves it out.
        let may_drop = |tally: &Tally| {
            self.words.iter().all(|&word| query.words[word].function)
                || (tally.count >= 4.0 && tally.count >= OFTEN_UNLINKED * sampled)
        };
        let mut tallies: Vec<Tally> =
            tallies.into_values().filter(|tally| !tally.best.2.is_empty() || may_drop(tally)).collect();
        let rating = |tally: &Tally| {
            tally.weight / total_weight + tally.count / sampled + tally.recency - 0.001 * tally.best.2.len() as f32
        };
        tallies.sort_by(|a, b| rating(b).total_cmp(&rating(a)));
        let choice = |tally: &Tally| {
            let (_, at, span) = &tally.best;
            let example = &query.engine.examples[at.example];
            let mapping = self.mapping(example, *at);
            let mut words = adapt(query, example, &mapping, span.clone(), vocabulary)?;
            for (placed, sum) in words.iter_mut().zip(&tally.capitals).filter(|(placed, _)| placed.capital.is_finite())
            {
                placed.capital = CAPITAL_WEIGHT * sum / tally.weight
                    * (0.2 * self.words.len().min(3) as f32 + tally.similarity.powi(2));
            }
            let outside = outside_similarity(query, example, &mapping, None);
            let mut choice = Choice::new(
                query,
                Part { cover: input, words, origin: self.origin, example: Some((at.example, mapping)), rule: None },
                vocabulary,
            );
            let keys: SmallVec<[u32; 8]> = choice.symbols.iter().map(|symbols| symbols[0]).collect();
            let (together, size) = (tally.count * self.occurrences as f32 / sampled, self.words.len() as f32);
            let features = &mut choice.features;
            features[Feature::Forward] = (tally.count / (sampled + 0.5)).ln();
            features[Feature::ForwardInContext] = (tally.weight / total_weight).ln();
            features[Feature::Backward] = match keys.is_empty() {
                true => -3.0,
                false => (together / (query.engine.models.words.occurrences(&keys).max(together) + 0.5)).ln(),
            };
            features[Feature::Rarity] = 1.0 / tally.count;
            features[Feature::Similarity] = size * tally.similarity;
            features[Feature::Neighbours] = tally.neighbours;
            features[Feature::Outside] = outside;
            features[Feature::Recency] = size * tally.recency;
            choice.turns = tally.turns.map(|counts| {
                std::array::from_fn(|turn| ((counts[turn] + Turn::EVEN[turn].exp()) / (tally.count + 1.0)).ln())
            });
            Some(choice)
        };
        let is_faithful = |choice: &Choice| choice.features[Feature::Lost] == 0.0;
        tallies.iter().take(CHOICES_PER_RUN).filter_map(choice).filter(is_faithful).collect()
    }
}

/// How far a run plays the same part in both sentences: the tags and case of its neighbours, and the
/// relation and head of its top.
fn shared_grammar(query: &Query, example: &Example, mapping: &Mapping) -> f32 {
    let top = mapping.iter().find(|&&(input, _)| {
        query.words[usize::from(input)]
            .head()
            .is_none_or(|head| mapping.iter().all(|&(other, _)| usize::from(other) != head))
    });
    let [first, last, top] = [mapping.first(), mapping.last(), top]
        .map(|ends| ends.map_or([0; 2], |&(input, own)| [input.into(), own.into()]));
    let [ours, theirs] = [(0, &query.words), (1, &example.source)].map(|(side, words): (usize, &Vec<Word>)| {
        let shape = |at: usize| words.get(at).map_or(0, |word| 1 + word.upos as u32 * 8 + word.case as u32);
        let top = &words[top[side]];
        [
            shape(first[side].wrapping_sub(1)),
            shape(last[side] + 1),
            top.relation as u32,
            top.head().map_or(0, |head| words[head].concept().0),
        ]
    });
    ours.iter().zip(theirs).filter(|(a, b)| *a == b).count() as f32
}

/// How many of the words before and after two sets of words are the same.
fn shared_neighbours(sides: [(&[Word], Cover); 2]) -> f32 {
    let [ours, theirs] = sides.map(|(words, cover)| {
        let span = extent(cover);
        [span.start.wrapping_sub(1), span.end].map(|at| words.get(at).map_or(WordId::END, |word| word.key))
    });
    f32::from(ours[0] == theirs[0]) + f32::from(ours[1] == theirs[1])
}

/// The runs of target words that translate the source words `own` and no others.
fn translations(example: &Example, own: Cover) -> SmallVec<[Range<usize>; 4]> {
    let (mut ours, mut others, mut surely_others): (Cover, Cover, Cover) = (0, 0, 0);
    for link in &example.links {
        let is_own = own >> link.source() & 1 == 1;
        *if is_own { &mut ours } else { &mut others } |= 1 << link.target();
        surely_others |= Cover::from(
            !is_own
                && (link.percent >= SURE_PERCENT
                    || link.reason != Reason::Statistics
                    || example.source[link.source()].key.is_class()),
        ) << link.target();
    }
    if ours == 0 {
        return std::iter::once(0..0).collect();
    }
    let span = extent(ours);
    if surely_others & cover(span.clone()) != 0 {
        return SmallVec::new();
    }
    let is_loose = |at: &usize| others >> at & 1 == 0;
    let before = (0..span.start).rev().take(LOOSE_WORDS).take_while(is_loose).count();
    let after = (span.end..example.target.len()).take(LOOSE_WORDS).take_while(is_loose).count();
    (0..=before).flat_map(|before| (0..=after).map(move |after| span.start - before..span.end + after)).collect()
}

/// Where the translations before and after `span` came from. Words with no link do not count as a gap.
fn turns(example: &Example, own: Cover, span: &Range<usize>) -> [Turn; 2] {
    if span.is_empty() {
        return [Turn::Straight; 2];
    }
    let (mut before, mut after, mut linked): (_, _, Cover) = (None, None, 0);
    for link in &example.links {
        let ends = (link.target(), link.source());
        linked |= 1 << link.source();
        if ends.0 < span.start {
            before = before.max(Some(ends));
        } else if ends.0 >= span.end && after.is_none_or(|first| ends < first) {
            after = Some(ends);
        }
    }
    let (mut own, length): (_, usize) = (extent(own), example.source.len());
    let is_loose = |at: &usize| linked >> at & 1 == 0;
    own = own.start - (0..own.start).rev().take_while(is_loose).count()
        ..own.end + (own.end..length).take_while(is_loose).count();
    let before = before.map_or(0..0, |(_, source)| source..source + 1);
    let after = after.map_or(length..length + 1, |(_, source)| source..source + 1);
    [Turn::between(&before, &own), Turn::between(&own, &after)]
}

//! The aligned sentence pairs of a memory, indexed by their source words.
//!
//! The paper registers every combination of correspondences, which is exponential. Here a query finds
//! the places where its words occur, and cuts out what it needs.

use std::ops::{Deref, Index, Range};
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use reibun_language::align::SentencePair;
use reibun_language::align::correspondences::NodeAlignment;
use reibun_language::syntax::word::Word;
use reibun_text::language::Profile;
use reibun_text::vocabulary::{Vocabulary, WordId};

use super::pairs::{Pair, PairId};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub struct ExampleId(u32);

impl ExampleId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The two orders in which runs of source words are matched.
#[derive(Clone, Copy, PartialEq)]
pub enum WordOrder {
    AsWritten,
    /// In the order expected of the target, where a verb meets its object again.
    Reordered,
}

#[derive(Clone)]
pub struct Example {
    pub pair: Arc<Pair>,
    sentences: SentencePair,
    /// The place of each source word in the expected order.
    pub ranks: Box<[u8]>,
    nodes: OnceLock<Box<NodeAlignment>>,
}

impl Deref for Example {
    type Target = SentencePair;

    fn deref(&self) -> &SentencePair {
        &self.sentences
    }
}

impl Example {
    /// The source word after this one.
    pub fn next(&self, word: usize, reading: WordOrder) -> Option<usize> {
        match reading {
            WordOrder::AsWritten => Some(word + 1).filter(|&next| next < self.source.len()),
            WordOrder::Reordered => self.order.get(usize::from(self.ranks[word]) + 1).map(|&next| next.into()),
        }
    }

    /// Worked out on first use.
    pub fn nodes(&self, profiles: [&Profile; 2], vocabulary: &Vocabulary) -> &NodeAlignment {
        self.nodes.get_or_init(|| Box::new(NodeAlignment::new(self, profiles, vocabulary)))
    }
}

#[derive(Clone, Copy)]
pub struct Occurrence {
    pub example: ExampleId,
    pub word: u8,
}

#[derive(Clone, Copy)]
pub struct Posting {
    pub at: Occurrence,
    /// The keys of the next two words in each [`WordOrder`], which spares a visit to most examples.
    pub next: [[WordId; 2]; 2],
}

/// Oldest first.
#[derive(Clone, Default)]
pub struct Examples {
    all: Vec<Example>,
    lengths: Vec<u8>,
    of_pair: FxHashMap<PairId, Range<usize>>,
    by_key: FxHashMap<WordId, Vec<Posting>>,
    by_concept: FxHashMap<WordId, Vec<Occurrence>>,
    concepts_by_stem: FxHashMap<u32, Vec<WordId>>,
    /// The examples that a translator confirmed.
    confirmed: Vec<ExampleId>,
}

impl Examples {
    pub fn add(&mut self, pair: &Arc<Pair>, sentences: Vec<SentencePair>) {
        self.of_pair.insert(pair.id, self.all.len()..self.all.len() + sentences.len());
        for sentences in sentences {
            let mut ranks: Box<[u8]> = vec![0; sentences.order.len()].into();
            sentences.order.iter().enumerate().for_each(|(rank, &word)| ranks[usize::from(word)] = rank as u8);
            let (id, example) = (
                ExampleId(self.all.len() as u32),
                Example { pair: pair.clone(), sentences, ranks, nodes: OnceLock::new() },
            );
            for (position, word) in example.source.iter().enumerate() {
                let at = Occurrence { example: id, word: position as u8 };
                let next = [WordOrder::AsWritten, WordOrder::Reordered].map(|reading| {
                    let second = example.next(position, reading);
                    [second, second.and_then(|second| example.next(second, reading))]
                        .map(|at| at.map_or(WordId::END, |at| example.source[at].key))
                });
                self.by_key.entry(word.key).or_default().push(Posting { at, next });
                let occurrences = self.by_concept.entry(word.concept()).or_insert_with(|| {
                    self.concepts_by_stem.entry(word.stem).or_default().push(word.concept());
                    Vec::new()
                });
                occurrences.push(at);
            }
            self.confirmed.extend(pair.is_confirmed_here().then_some(id));
            self.lengths.push(example.source.len() as u8);
            self.all.push(example);
        }
    }

    /// Takes the examples of a pair out of every index, and returns them.
    pub fn remove(&mut self, pair: PairId) -> &[Example] {
        let range = self.of_pair.remove(&pair).unwrap_or_default();
        let stays = |id: ExampleId| !range.contains(&id.index());
        for word in self.all[range.clone()].iter().flat_map(|example| &example.source) {
            self.by_key.entry(word.key).or_default().retain(|posting| stays(posting.at.example));
            self.by_concept.entry(word.concept()).or_default().retain(|at| stays(at.example));
        }
        self.confirmed.retain(|&id| stays(id));
        &self.all[range]
    }

    /// How many pairs have been analysed.
    pub fn pairs(&self) -> usize {
        self.of_pair.len()
    }

    /// Quicker than [`Self::remove`], for examples that will be asked for by pair alone.
    pub fn forget(&mut self, pair: PairId) {
        self.of_pair.remove(&pair);
    }

    pub fn has(&self, pair: PairId) -> bool {
        self.of_pair.contains_key(&pair)
    }

    /// Each analysed pair with its examples, the oldest first.
    pub fn by_pair(&self) -> Vec<(PairId, &[Example])> {
        let mut pairs: Vec<_> = self.of_pair.iter().collect();
        pairs.sort_by_key(|(id, range)| (range.start, range.end, **id));
        pairs.into_iter().map(|(id, range)| (*id, &self.all[range.clone()])).collect()
    }

    pub fn iter(&self) -> impl Iterator<Item = &Example> {
        self.by_pair().into_iter().flat_map(|(_, own)| own)
    }

    pub fn of_pair(&self, pair: PairId) -> &[Example] {
        &self.all[self.of_pair.get(&pair).cloned().unwrap_or_default()]
    }

    pub fn with_key(&self, key: WordId) -> &[Posting] {
        self.by_key.get(&key).map_or(&[], Vec::as_slice)
    }

    pub fn with_concept(&self, concept: WordId) -> &[Occurrence] {
        self.by_concept.get(&concept).map_or(&[], Vec::as_slice)
    }

    pub fn concepts_with_stem(&self, stem: u32) -> &[WordId] {
        self.concepts_by_stem.get(&stem).map_or(&[], Vec::as_slice)
    }

    /// The examples that a translator confirmed, the latest first.
    pub fn confirmed(&self) -> impl Iterator<Item = ExampleId> {
        self.confirmed.iter().rev().copied()
    }

    /// For each example by its index, the share of the information in `words` that its source has too.
    pub fn overlaps(&self, words: &[Word]) -> Vec<f32> {
        let mut concepts: Vec<WordId> = words.iter().map(Word::concept).collect();
        concepts.sort_unstable();
        concepts.dedup();
        let (mut overlaps, mut total) = (vec![0.0; self.all.len()], 0.0);
        for occurrences in concepts.into_iter().map(|concept| self.with_concept(concept)) {
            let information = (2.0 + self.all.len() as f32 / (occurrences.len() + 1) as f32).ln();
            total += information;
            for run in occurrences.chunk_by(|a, b| a.example == b.example) {
                overlaps[run[0].example.index()] += information;
            }
        }
        for (overlap, &length) in overlaps.iter_mut().zip(&self.lengths) {
            *overlap *= (words.len() as f32 / f32::from(length)).min(1.0).sqrt() / f32::max(total, 1e-6);
        }
        overlaps
    }

    /// The `count` examples with the highest of such scores above zero, in no order.
    pub fn highest(scores: &[f32], count: usize) -> Vec<ExampleId> {
        let floor = 0.3 * scores.iter().fold(0.0, |best, score| score.max(best));
        let mut ids: Vec<ExampleId> =
            (0..scores.len() as u32).map(ExampleId).filter(|id| scores[id.index()] > floor).collect();
        if ids.len() > count {
            ids.select_nth_unstable_by(count, |a, b| scores[b.index()].total_cmp(&scores[a.index()]).then(b.cmp(a)));
            ids.truncate(count);
        }
        ids
    }
}

impl Index<ExampleId> for Examples {
    type Output = Example;

    fn index(&self, id: ExampleId) -> &Example {
        &self.all[id.index()]
    }
}

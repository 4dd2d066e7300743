//! Word translations as counted from the links of a memory. Pairs can be added and taken back.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use reibun_text::vocabulary::WordId;
use reibun_text::{SOURCE, TARGET};

use super::hmm::Jumps;
use super::{Link, Reason, SentencePair};
use crate::syntax::tags::Upos;
use crate::syntax::word::Word;

/// Words are counted by lemma and by stem for aligning, and by key for scoring translations.
pub(super) const LEVELS: usize = 2;
const KEY_LEVEL: usize = LEVELS;

pub(super) fn unit(word: &Word, level: usize) -> u32 {
    [word.lemma.0, word.stem, word.key.0][level]
}

/// How one word of one side has fared.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub(super) struct WordCounts {
    pub(super) seen: f32,
    pub(super) linked: f32,
    pub(super) unlinked: f32,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct Table {
    pub(super) pairs: FxHashMap<(u32, u32), f32>,
    /// For the source, then the target.
    pub(super) words: [FxHashMap<u32, WordCounts>; 2],
    pub(super) totals: [WordCounts; 2],
}

/// What holds for all words: which tags are linked, and how far links jump in each direction.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct Habits {
    pub(super) tags: [[f32; Upos::ALL.len()]; Upos::ALL.len()],
    pub(super) jumps: [Jumps; 2],
}

impl Habits {
    pub(super) fn count(&mut self, pair: &SentencePair, weight: f32) {
        let mut surest = [vec![(0, 0); pair.source.len()], vec![(0, 0); pair.target.len()]];
        let mut rank = vec![0; pair.source.len()];
        pair.order.iter().enumerate().for_each(|(at, &word)| rank[usize::from(word)] = at);
        for link in &pair.links {
            let (source, target) = (link.source(), link.target());
            self.tags[pair.source[source].upos as usize][pair.target[target].upos as usize] += weight;
            surest[0][rank[source]] = surest[0][rank[source]].max((link.percent, target));
            surest[1][target] = surest[1][target].max((link.percent, rank[source]));
        }
        for (jumps, links) in self.jumps.iter_mut().zip(surest) {
            jumps.count(links.into_iter().filter(|&(percent, _)| percent > 0).map(|(_, at)| at), weight);
        }
    }
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct LinkCounts {
    pub(super) tables: [Table; LEVELS + 1],
    pub(super) habits: Habits,
}

impl LinkCounts {
    /// A weight of 1 adds a pair, and -1 takes it back.
    pub fn count(&mut self, pair: &SentencePair, weight: f32) {
        self.habits.count(pair, weight);
        let mut degrees = [vec![0.0; pair.source.len()], vec![0.0; pair.target.len()]];
        for link in &pair.links {
            degrees[0][link.source()] += 1.0;
            degrees[1][link.target()] += 1.0;
        }
        for (level, table) in self.tables.iter_mut().enumerate() {
            for link in &pair.links {
                let units = (unit(&pair.source[link.source()], level), unit(&pair.target[link.target()], level));
                *table.pairs.entry(units).or_default() += weight;
            }
            for (side, words) in [&pair.source, &pair.target].into_iter().enumerate() {
                for (word, &degree) in words.iter().zip(&degrees[side]) {
                    for tally in [table.words[side].entry(unit(word, level)).or_default(), &mut table.totals[side]] {
                        tally.seen += weight;
                        tally.linked += weight * degree;
                        tally.unlinked += if degree == 0.0 { weight } else { 0.0 };
                    }
                }
            }
        }
    }

    /// The probability of the source word given the target word, and of the target given the source.
    /// Rare forms lean on their lemmas.
    pub fn translation_probabilities(&self, source: &Word, target: &Word) -> [f32; 2] {
        let estimate = |level: usize, prior: [f32; 2], strength: f32| {
            let (table, units) = (&self.tables[level], [unit(source, level), unit(target, level)]);
            let together = table.pairs.get(&(units[0], units[1])).copied().unwrap_or(0.0);
            [0, 1].map(|side| {
                let given = table.words[1 - side].get(&units[1 - side]).copied().unwrap_or_default();
                (together + strength * prior[side]) / (given.linked + given.unlinked + strength)
            })
        };
        estimate(KEY_LEVEL, estimate(1, [0.001; 2], 0.5), 1.0)
    }

    /// How many links join two keys, and their share of what has become of the source's.
    pub fn of_keys(&self, source: WordId, target: WordId) -> [f32; 2] {
        let table = &self.tables[KEY_LEVEL];
        let together = table.pairs.get(&(source.0, target.0)).copied().unwrap_or(0.0);
        [together, table.words[SOURCE].get(&source.0).map_or(0.0, |tally| together / tally.seen.max(1.0))]
    }

    /// How far the rest of the memory, or a clue, bears out a link of a counted pair: from 0 to 1.
    pub fn support(&self, pair: &SentencePair, link: Link) -> f32 {
        let (table, stems) = (&self.tables[1], [pair.source[link.source()].stem, pair.target[link.target()].stem]);
        let own = pair
            .links
            .iter()
            .filter(|other| [pair.source[other.source()].stem, pair.target[other.target()].stem] == stems)
            .count() as f32;
        let together = (table.pairs.get(&stems.into()).copied().unwrap_or(0.0) - own).max(0.0);
        let rarer = [0, 1]
            .map(|side| table.words[side].get(&stems[side]).map_or(0.0, |tally| tally.seen))
            .into_iter()
            .fold(f32::MAX, f32::min);
        let statistics = (4.0 * together / (rarer - own).max(1.0)).min(1.0);
        if link.reason == Reason::Statistics { statistics } else { statistics.max(f32::from(link.percent) / 100.0) }
    }

    /// How much a counted word's lack of a link says, from 0 for one that is new or seldom linked to 1.
    pub fn familiarity(&self, word: &Word, side: usize) -> f32 {
        let tally = self.tables[1].words[side].get(&word.stem).copied().unwrap_or_default();
        0.2 + 0.8 * ((tally.seen - tally.unlinked - 1.0).max(0.0) / tally.seen.max(1.0))
    }

    /// Target words for each source word.
    pub fn length_ratio(&self) -> f32 {
        let [source, target] = self.tables[KEY_LEVEL].totals;
        (target.seen + 1.0) / (source.seen + 1.0)
    }

    /// The keys of all target words, with how often each occurs.
    pub fn target_words(&self) -> impl Iterator<Item = (WordId, f32)> {
        self.tables[KEY_LEVEL].words[TARGET].iter().map(|(&key, tally)| (WordId(key), tally.seen))
    }

    /// The share of a word's occurrences that have no link; `side` is 0 for the source.
    pub fn unlinked_share(&self, word: &Word, side: usize) -> f32 {
        let tally = self.tables[KEY_LEVEL].words[side].get(&word.key.0).copied().unwrap_or_default();
        (tally.unlinked + if word.function { 0.4 } else { 0.05 }) / (tally.seen + 1.0)
    }
}

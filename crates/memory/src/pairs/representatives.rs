//! Which pairs of a large memory are analysed ahead.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::{Pair, PairId, Pairs};
use crate::index::Index;
use crate::shelf::Shelf;
use crate::similarity::symbols;

const TABLE_BITS: u32 = 22;
/// A round takes the pairs with so many runs that too few of the chosen ones have.
#[derive(Clone, Copy)]
struct Round {
    least_runs: usize,
    enough: u8,
}

const fn round(least_runs: usize, enough: u8) -> Round {
    Round { least_runs, enough }
}

/// The pairs that bring the most come first, since those that bring anything are far more than there is room for.
const ROUNDS_FOR_DOCUMENTS: [Round; 7] =
    [round(12, 1), round(5, 1), round(2, 1), round(8, 3), round(1, 1), round(3, 3), round(1, 12)];
const ROUNDS_FOR_WORDS: [Round; 3] = [round(1, 1), round(1, 3), round(1, 8)];
/// Stands for a run that is not looked for.
const ENOUGH: u8 = u8::MAX;

/// How often the chosen pairs have each run of symbols, by its hash.
struct RunCounts {
    counts: Vec<u8>,
    lengths: &'static [usize],
}

impl RunCounts {
    fn new(lengths: &'static [usize], count: u8) -> Self {
        Self { counts: vec![count; 1 << TABLE_BITS], lengths }
    }

    fn runs(lengths: &[usize], symbols: &[u16]) -> impl Iterator<Item = usize> {
        let hash = |run: &[u16]| {
            let hash = run.iter().fold(0, |hash: usize, &symbol| hash.wrapping_mul(1021).wrapping_add(symbol.into()));
            hash & ((1 << TABLE_BITS) - 1)
        };
        lengths.iter().flat_map(|&length| symbols.windows(length)).map(hash)
    }

    fn wants(&self, symbols: &[u16], Round { least_runs, enough }: Round) -> bool {
        Self::runs(self.lengths, symbols).filter(|&run| self.counts[run] < enough).nth(least_runs - 1).is_some()
    }

    fn count(&mut self, symbols: &[u16]) {
        Self::runs(self.lengths, symbols).for_each(|run| self.counts[run] = self.counts[run].saturating_add(1));
    }
}

impl Pairs {
    /// About `most` pairs that show the most of the memory, the oldest first: a person's own work and the small
    /// memories, then pairs with the words and phrases of `documents`, then those with a word that the chosen ones lack
    /// or have seldom, then the newest.
    pub fn representatives(&self, most: usize, documents: &[String]) -> Vec<Arc<Pair>> {
        let rows = || self.newest_first().filter(|(shelf, _)| self.is_analysed_ahead(shelf.memory()));
        if self.len_ahead() <= most {
            return self.chosen(|shelf, _| self.is_analysed_ahead(shelf.memory())).chain(self.added()).collect();
        }
        let is_own = |(shelf, row): &(&Shelf, usize)| {
            shelf.facts(*row).confirmed || !shelf.texts(*row)[3].is_empty() || shelf.memory() != self.primary()
        };
        let id = |(shelf, row): (&Shelf, usize)| shelf.facts(row).id;
        let mut chosen: FxHashSet<PairId> = rows().filter(is_own).take(most / 2).map(id).collect();
        if !documents.is_empty() {
            self.choose(self.tally_of(documents), &ROUNDS_FOR_DOCUMENTS, most * 3 / 4, &mut chosen);
        }
        // Without spaces, two characters stand for a word.
        let words = RunCounts::new(if self.spaced { &[1] } else { &[2] }, 0);
        let until = chosen.len() + most.saturating_sub(chosen.len()) * 4 / 5;
        self.choose(words, &ROUNDS_FOR_WORDS, until, &mut chosen);
        let mut newest = rows().map(id);
        while let Some(id) = newest.next().filter(|_| chosen.len() < most) {
            chosen.insert(id);
        }
        self.chosen(|shelf, row| chosen.contains(&shelf.facts(row).id)).chain(self.added()).collect()
    }

    /// One that looks for nothing but the runs of these sources.
    fn tally_of(&self, sources: &[String]) -> RunCounts {
        let mut tally = RunCounts::new(if self.spaced { &[1, 2, 3] } else { &[2, 4, 6] }, ENOUGH);
        for sources in sources.chunks(u16::MAX as usize / 2) {
            let index = Index::new(&sources.iter().map(|source| symbols(source, self.spaced)).collect::<Vec<_>>());
            for (_, symbols) in index.sources() {
                RunCounts::runs(tally.lengths, symbols).for_each(|run| tally.counts[run] = 0);
            }
        }
        tally
    }

    fn choose(&self, mut tally: RunCounts, rounds: &[Round], until: usize, chosen: &mut FxHashSet<PairId>) {
        for &round in rounds {
            for shelf in self.shelves.iter().rev().filter(|shelf| shelf.memory() == self.primary()) {
                for (row, symbols) in shelf.index.sources() {
                    if chosen.len() < until && tally.wants(symbols, round) && chosen.insert(shelf.facts(row).id) {
                        tally.count(symbols);
                    }
                }
            }
        }
    }
}

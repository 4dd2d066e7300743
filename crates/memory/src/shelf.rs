//! The pairs with a range of ids, packed into one text, and their index.

use std::sync::Arc;

use rayon::prelude::*;
use regex::Regex;

use reibun_text::hashing::mix;

use super::index::Index;
use super::pairs::{MemoryId, Pair, PairId};
use super::similarity::symbols;

/// A shelf has the ids that differ in these low bits alone.
const ID_BITS: u32 = 15;
/// Raised whenever the symbols or the layout of an index change.
const INDEX_VERSION: u64 = u64::from_ne_bytes([2, 0, 0, 0, 0, 0, 0, 0]);

pub(crate) fn number_of(id: PairId) -> i64 {
    id.0 >> ID_BITS
}

/// A pair without its texts.
#[derive(Clone, Copy, Default)]
pub struct Facts {
    pub id: PairId,
    pub revision: i64,
    pub context: Option<i64>,
    pub usage: Option<i64>,
    pub changed: Option<i64>,
    pub confirmed: bool,
    pub penalty: u8,
}

struct ShelvedPair {
    facts: Facts,
    start: usize,
    /// Of the source, the target, and the JSON of the tagged texts and of the sheets. A line break follows each.
    lengths: [u32; 4],
}

#[derive(Default)]
pub struct Shelf {
    /// By id.
    rows: Vec<ShelvedPair>,
    text: String,
    pub index: Index,
}

impl Facts {
    pub fn pair(self, [source, target, tagged, sheets]: [&str; 4]) -> Arc<Pair> {
        let Self { id, revision, context, usage, changed, confirmed, penalty } = self;
        let tagged = (!tagged.is_empty()).then(|| serde_json::from_str(tagged).ok()).flatten();
        let sheets = (!sheets.is_empty()).then(|| serde_json::from_str(sheets).ok()).flatten();
        Arc::new(Pair {
            id,
            revision,
            source: source.to_owned(),
            target: target.to_owned(),
            context,
            usage,
            changed,
            confirmed,
            penalty,
            tagged,
            sheets,
        })
    }
}

impl Shelf {
    /// Adds a pair to the last of the shelves, or to a new one. Ids must rise.
    pub fn push(shelves: &mut Vec<Self>, facts: Facts, texts: [&str; 4]) {
        if shelves.last().is_none_or(|last| last.number() != number_of(facts.id)) {
            let (rows, text) = shelves.last().map_or((0, 0), |last| (last.rows.len(), last.text.len() * 9 / 8));
            shelves.push(Self { rows: Vec::with_capacity(rows), text: String::with_capacity(text), ..Self::default() });
        }
        if let Some(shelf) = shelves.last_mut() {
            shelf.rows.push(ShelvedPair {
                facts,
                start: shelf.text.len(),
                lengths: texts.map(|text| text.len() as u32),
            });
            texts.into_iter().for_each(|text| shelf.text.extend([text, "\n"]));
        }
    }

    pub fn number(&self) -> i64 {
        self.rows.first().map_or(0, |row| number_of(row.facts.id))
    }

    pub fn memory(&self) -> MemoryId {
        self.rows.first().map_or(MemoryId::OWN, |row| row.facts.id.memory())
    }

    pub fn penalty(&self) -> u8 {
        self.rows.first().map_or(0, |row| row.facts.penalty)
    }

    /// Makes its pairs those of an attached memory.
    pub fn attach(&mut self, memory: MemoryId, penalty: u8) {
        for ShelvedPair { facts, .. } in &mut self.rows {
            (facts.id, facts.penalty) = (facts.id.within(memory), penalty);
        }
    }

    /// Tells an index of these very pairs from any other. The text of a pair never changes.
    pub fn stamp(&self) -> i64 {
        self.rows.iter().fold(INDEX_VERSION, |stamp, row| mix(mix(stamp, row.facts.id.0 as u64), row.lengths[0].into()))
            as i64
    }

    pub(crate) fn build_index(&mut self, spaced: bool) {
        self.index = Index::new(
            &(0..self.len()).into_par_iter().map(|row| symbols(self.texts(row)[0], spaced)).collect::<Vec<_>>(),
        );
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    pub fn facts(&self, row: usize) -> Facts {
        self.rows[row].facts
    }

    pub fn texts(&self, row: usize) -> [&str; 4] {
        let mut start = self.rows[row].start;
        self.rows[row].lengths.map(|length| {
            let text = &self.text[start..][..length as usize];
            start += text.len() + 1;
            text
        })
    }

    pub fn pair(&self, row: usize) -> Arc<Pair> {
        self.facts(row).pair(self.texts(row))
    }

    pub(crate) fn row_of(&self, id: PairId) -> Option<usize> {
        self.rows.binary_search_by_key(&id, |row| row.facts.id).ok()
    }

    /// The rows whose source or target has a match.
    pub fn search(&self, finder: &Regex) -> Vec<usize> {
        let (mut rows, mut start) = (Vec::new(), 0);
        while let Some(found) = finder.find_at(&self.text, start).filter(|_| start < self.text.len()) {
            let row = self.rows.partition_point(|row| row.start <= found.start()) - 1;
            rows.extend(self.texts(row)[..2].iter().any(|text| finder.is_match(text)).then_some(row));
            start = self.rows.get(row + 1).map_or(self.text.len(), |next| next.start);
        }
        rows
    }
}

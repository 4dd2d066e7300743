//! Which memory a pair belongs to, and which of several memories are analysed ahead.

use serde::{Deserialize, Serialize};

use super::PairId;
use crate::shelf::Shelf;

/// The low bits of a pair's id are its row in its store.
const ROW_BITS: u32 = 40;
/// A memory of so many pairs knows the common words and the order of its languages by itself.
const LARGE: usize = 10_000;

/// The attached memories count from 1, in their order.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Debug, Serialize, Deserialize)]
pub struct MemoryId(pub u16);

impl MemoryId {
    pub const OWN: Self = Self(0);
}

impl PairId {
    /// A pair that is in no store is the project's own.
    pub fn memory(self) -> MemoryId {
        MemoryId(u16::try_from(self.0 >> ROW_BITS).unwrap_or_default())
    }

    /// The same row of another memory.
    pub fn within(self, memory: MemoryId) -> Self {
        Self(self.0 & ((1 << ROW_BITS) - 1) | i64::from(memory.0) << ROW_BITS)
    }
}

/// The pairs of an attached memory, with their indexes.
pub struct Shelves(pub(crate) Vec<Shelf>);

#[derive(Clone, Copy)]
pub struct Size {
    pub memory: MemoryId,
    pub penalty: u8,
    pub len: usize,
}

/// One memory's analysis is the primary, and those of the small memories are added to it. Of the others, only the
/// pairs that a segment needs are analysed. A project whose own memory is large adds none ahead.
#[derive(Clone, Default)]
pub struct Plan {
    pub primary: MemoryId,
    added: Vec<MemoryId>,
}

impl Plan {
    pub fn new(own_len: usize, attached: Vec<Size>) -> Self {
        if own_len >= LARGE {
            return Self::default();
        }
        let mut all = attached;
        all.retain(|size| size.len > 0);
        let added = all.iter().filter(|size| size.len < LARGE).map(|size| size.memory).collect();
        let first_large = all.iter().filter(|size| size.len >= LARGE).min_by_key(|size| (size.penalty, size.memory));
        let largest = all.iter().filter(|size| size.len > own_len).max_by_key(|size| size.len);
        Self { primary: first_large.or(largest).map_or(MemoryId::OWN, |size| size.memory), added }
    }

    pub fn is_analysed_ahead(&self, memory: MemoryId) -> bool {
        memory == MemoryId::OWN || memory == self.primary || self.added.contains(&memory)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_large_memory_with_the_least_penalty_is_the_mainstay_unless_the_project_has_its_own() {
        let sizes = [(1, 10, 1_000_000), (2, 0, 30_000), (3, 0, 500)];
        let plan =
            |own| Plan::new(own, sizes.map(|(id, penalty, len)| Size { memory: MemoryId(id), penalty, len }).into());
        let ahead = |plan: Plan| (0..=3).filter(|&id| plan.is_analysed_ahead(MemoryId(id))).collect::<Vec<_>>();
        assert_eq!((plan(200).primary, ahead(plan(200))), (MemoryId(2), vec![0, 2, 3]));
        assert_eq!(ahead(plan(20_000)), [0]);
    }
}

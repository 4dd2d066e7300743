//! Lexicalised reordering: each translation option knows from its examples where the source of the
//! piece before it lies, and that of the piece after it.

use std::ops::Range;

use reibun_memory::examples::Example;

use crate::translate::query::{Cover, extent, has};

/// Where the source of the next piece lies, seen from the source of one piece.
#[derive(Clone, Copy)]
pub(super) enum Orientation {
    Monotone,
    Swap,
    DiscontinuousRight,
    DiscontinuousLeft,
}

/// The log probability of each [`Orientation`] where no example says more.
const PRIOR: [f32; 4] = [-0.7, -2.3, -1.6, -1.6];

impl Orientation {
    pub(super) fn between(first: &Range<usize>, next: &Range<usize>) -> Self {
        if next.start == first.end {
            Self::Monotone
        } else if next.end == first.start {
            Self::Swap
        } else if next.start >= first.start {
            Self::DiscontinuousRight
        } else {
            Self::DiscontinuousLeft
        }
    }
}

/// The log probability of each [`Orientation`] into a piece, and out of it.
#[derive(Clone, Copy)]
pub(super) struct Reordering {
    pub(super) before: [f32; 4],
    pub(super) after: [f32; 4],
}

impl Reordering {
    pub(super) const UNKNOWN: Self = Self { before: PRIOR, after: PRIOR };
}

#[derive(Default)]
pub(super) struct OrientationCounts {
    before: [f32; 4],
    after: [f32; 4],
}

impl OrientationCounts {
    pub(super) fn add(&mut self, [before, after]: [Orientation; 2]) {
        self.before[before as usize] += 1.0;
        self.after[after as usize] += 1.0;
    }

    /// Smoothed with the prior, which counts as one more example.
    pub(super) fn estimate(&self, examples: f32) -> Reordering {
        let smoothed =
            |counts: [f32; 4]| std::array::from_fn(|at| ((counts[at] + PRIOR[at].exp()) / (examples + 1.0)).ln());
        Reordering { before: smoothed(self.before), after: smoothed(self.after) }
    }
}

/// Where the translations before and after `target` came from. Words with no link do not count as a gap.
pub(super) fn orientations(example: &Example, source: Cover, target: &Range<usize>) -> [Orientation; 2] {
    if target.is_empty() {
        return [Orientation::Monotone; 2];
    }
    let (mut before, mut after, mut linked): (_, _, Cover) = (None, None, 0);
    for link in &example.links {
        let ends = (link.target(), link.source());
        linked |= 1 << link.source();
        if link.target() < target.start {
            before = before.max(Some(ends));
        } else if link.target() >= target.end && after.is_none_or(|first| ends < first) {
            after = Some(ends);
        }
    }
    let (mut own, length) = (extent(source), example.source.len());
    while own.start > 0 && !has(linked, own.start - 1) {
        own.start -= 1;
    }
    while own.end < length && !has(linked, own.end) {
        own.end += 1;
    }
    let before = before.map_or(0..0, |(_, word)| word..word + 1);
    let after = after.map_or(length..length + 1, |(_, word)| word..word + 1);
    [Orientation::between(&before, &own), Orientation::between(&own, &after)]
}

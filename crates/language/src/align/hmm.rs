//! One direction of an HMM word aligner: each observed word comes from a word of the other side, which
//! tends to lie near the one before, or from none.

use serde::{Deserialize, Serialize};

const REACH: usize = 12;
/// The chance that a word has no link. A higher one gives cleaner links and worse translations.
const NO_WORD: f32 = 0.1;

/// How often the link of the next word lies so many words further on.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct Jumps([f32; 2 * REACH + 1]);

impl Jumps {
    fn bucket(from: isize, to: isize) -> usize {
        ((to - from).clamp(-(REACH as isize), REACH as isize) + REACH as isize) as usize
    }

    /// Counts the jumps along the linked positions of a sentence.
    pub(super) fn count(&mut self, positions: impl Iterator<Item = usize>, weight: f32) {
        let mut from = -1;
        for to in positions {
            self.0[Self::bucket(from, to as isize)] += weight;
            from = to as isize;
        }
    }

    /// The weight of each jump from `-length` to `length`, with a weak belief in short steps forward.
    fn weights(&self, length: usize) -> Vec<f32> {
        let weight = |jump: isize| {
            let spread = if jump.unsigned_abs() >= REACH { 8.0 } else { 1.0 };
            self.0[Self::bucket(0, jump)].max(0.0) / spread + 40.0 / (1.5 + (jump - 1).abs() as f32)
        };
        (-(length as isize)..=length as isize).map(weight).collect()
    }
}

/// Turns the rows of `emissions` (an observed word each, `length` hidden words wide) into posteriors,
/// with no regard to position.
pub(super) fn positionless(emissions: &mut [f32], unlinked: &[f32], length: usize) {
    for (row, unlinked) in emissions.chunks_exact_mut(length).zip(unlinked) {
        let total = row.iter().sum::<f32>() + unlinked * length as f32 * NO_WORD / (1.0 - NO_WORD);
        row.iter_mut().for_each(|cell| *cell /= total.max(f32::MIN_POSITIVE));
    }
}

/// As [`positionless`], by the forward-backward algorithm.
pub(super) fn posteriors(emissions: &mut [f32], unlinked: &[f32], length: usize, jumps: &Jumps) {
    let weights = jumps.weights(length);
    let reversed: Vec<f32> = weights.iter().rev().copied().collect();
    // State `from` means that the last link was to word `from - 1`; 0 is the start.
    let onward = |from: usize| &weights[length + 1 - from..][..length];
    let norms: Vec<f32> = (0..=length).map(|from| (1.0 - NO_WORD) / onward(from).iter().sum::<f32>()).collect();
    let mut forward = vec![0.0; emissions.len()];
    let mut scales = Vec::with_capacity(unlinked.len());
    let mut state = vec![0.0; length + 1];
    state[0] = 1.0;
    for ((linked, row), unlinked) in forward.chunks_exact_mut(length).zip(emissions.chunks_exact(length)).zip(unlinked)
    {
        for from in (0..=length).filter(|&from| state[from] > 1e-7) {
            let mass = state[from] * norms[from];
            linked.iter_mut().zip(onward(from)).for_each(|(cell, weight)| *cell += mass * weight);
        }
        linked.iter_mut().zip(row).for_each(|(cell, emission)| *cell *= emission);
        let scale = 1.0 / (linked.iter().sum::<f32>() + NO_WORD * unlinked).max(1e-30);
        linked.iter_mut().for_each(|cell| *cell *= scale);
        state.iter_mut().for_each(|mass| *mass *= NO_WORD * unlinked * scale);
        state[1..].iter_mut().zip(&*linked).for_each(|(mass, cell)| *mass += cell);
        scales.push(scale);
    }
    // A sentence tends to end where the other side does.
    let mut backward: Vec<f32> = (0..=length).map(|from| weights[(2 * length + 1 - from).min(2 * length)]).collect();
    let ending: f32 = backward.iter().zip(&state).map(|(weight, mass)| weight * mass).sum();
    backward.iter_mut().for_each(|weight| *weight /= ending.max(1e-30));
    let mut arriving = vec![0.0; length + 1];
    for (step, row) in emissions.chunks_exact_mut(length).enumerate().rev() {
        arriving.fill(0.0);
        for (to, cell) in row.iter_mut().enumerate() {
            let mass = *cell * backward[to + 1];
            arriving.iter_mut().zip(&reversed[length - 1 - to..]).for_each(|(sum, weight)| *sum += mass * weight);
            *cell = (forward[step * length + to] * backward[to + 1]).min(1.0);
        }
        for from in 0..=length {
            let mass = (arriving[from] * norms[from] + NO_WORD * unlinked[step] * backward[from]) * scales[step];
            backward[from] = mass.min(1e20);
        }
    }
}

//! Linear classifiers over hashed features: an averaged perceptron, and the small model that it leaves.

use serde::{Deserialize, Serialize};

/// The weights of a feature's classes lie side by side, so the table has this many spare cells.
pub(super) const MOST_CLASSES: usize = 256;

pub(super) trait Scorer {
    /// Sets the score of each class.
    fn score(&self, features: &[u64], scores: &mut [i32]);

    /// The best of the first `classes`.
    fn best(&self, features: &[u64], classes: usize) -> usize {
        let mut scores = [0; MOST_CLASSES];
        self.score(features, &mut scores[..classes]);
        (0..classes).rev().max_by_key(|&class| scores[class]).unwrap_or(0)
    }
}

fn cell(feature: u64, table_length: usize) -> usize {
    (((feature >> 32) * (table_length - MOST_CLASSES) as u64) >> 32) as usize
}

#[inline(always)]
fn sum<W: Copy + Into<i32>>(weights: &[W], features: &[u64], scores: &mut [i32]) {
    scores.fill(0);
    for &feature in features {
        let row = &weights[cell(feature, weights.len())..][..scores.len()];
        scores.iter_mut().zip(row).for_each(|(score, &weight)| *score += weight.into());
    }
}

/// Trained weights, a byte each.
#[derive(Serialize, Deserialize)]
pub(super) struct Linear(Vec<i8>);

impl Linear {
    pub(super) fn is_whole(&self) -> bool {
        self.0.len() > MOST_CLASSES
    }
}

impl Scorer for Linear {
    #[inline(always)]
    fn score(&self, features: &[u64], scores: &mut [i32]) {
        sum(&self.0, features, scores);
    }
}

pub(super) struct Perceptron {
    weights: Vec<i32>,
    /// Each update times the step that made it, from which the average follows.
    timed: Vec<i64>,
    step: i64,
}

impl Perceptron {
    pub(super) fn new(cells: usize) -> Self {
        let length = cells.clamp(1 << 14, 1 << 22) + MOST_CLASSES;
        Self { weights: vec![0; length], timed: vec![0; length], step: 1 }
    }

    pub(super) fn update(&mut self, features: &[u64], class: usize, change: i32) {
        for &feature in features {
            let at = cell(feature, self.weights.len()) + class;
            self.weights[at] += change;
            self.timed[at] += i64::from(change) * self.step;
        }
    }

    pub(super) fn tick(&mut self) {
        self.step += 1;
    }

    /// Learns from one case, and returns what it would have answered. It updates until the right
    /// class leads by a margin, which generalises better than updating on errors alone.
    pub(super) fn learn(&mut self, features: &[u64], classes: usize, right: usize) -> usize {
        let mut scores = [0; MOST_CLASSES];
        self.score(features, &mut scores[..classes]);
        self.tick();
        let Some(rival) = (0..classes).filter(|&class| class != right).max_by_key(|&class| scores[class]) else {
            return right;
        };
        if scores[right] <= scores[rival] + 2 * features.len() as i32 {
            self.update(features, right, 1);
            self.update(features, rival, -1);
        }
        if scores[right] > scores[rival] { right } else { rival }
    }

    pub(super) fn finish(self) -> Linear {
        Self::mean(&[self])
    }

    /// Averages runs of the same size over their steps and over each other, and quantises. The few largest weights are
    /// clipped so that the rest keep their detail.
    pub(super) fn mean(runs: &[Self]) -> Linear {
        let average = |run: &Self, at: usize| run.weights[at] as f32 - run.timed[at] as f32 / run.step as f32;
        let mean = |at: usize| runs.iter().map(|run| average(run, at)).sum::<f32>() / runs.len() as f32;
        let averages: Vec<f32> = (0..runs.first().map_or(0, |run| run.weights.len())).map(mean).collect();
        let largest = averages.iter().fold(1f32, |most, weight| most.max(weight.abs()));
        let scale = (127.0 / largest).clamp(1.0, 1.5);
        Linear(averages.iter().map(|weight| (weight * scale).round() as i8).collect())
    }
}

impl Scorer for Perceptron {
    #[inline(always)]
    fn score(&self, features: &[u64], scores: &mut [i32]) {
        sum(&self.weights, features, scores);
    }
}

//! Sums over all alignments of two words without crossing links.

/// How many segments of each word a link may take.
pub(super) const SHAPES: [[usize; 2]; 3] = [[1, 1], [2, 1], [1, 2]];

/// What multiplies into the weight of an alignment.
pub(super) trait Weights {
    /// For a link of a shape that starts at these segments.
    fn link(&self, start: [usize; 2], shape: usize) -> f64;
    /// For an unlinked segment.
    fn gap(&self, side: usize, at: usize) -> f64;
    /// For one after the last link.
    fn tail(&self, side: usize, at: usize) -> f64;
}

pub(super) struct Paths {
    lengths: [usize; 2],
    links: Vec<[f64; SHAPES.len()]>,
    /// The weight of all ways to reach a place, ready for a link.
    ready: Vec<f64>,
    /// What the ends of the words weigh from each place on.
    tails: [Vec<f64>; 2],
    pub(super) total: f64,
}

impl Paths {
    pub(super) fn new(lengths: [usize; 2], weights: &impl Weights) -> Self {
        let ([height, width], stride) = (lengths, lengths[1] + 1);
        let tails = [0, 1].map(|side| {
            let mut tails = vec![1.0; lengths[side] + 1];
            (0..lengths[side]).rev().for_each(|at| tails[at] = tails[at + 1] * weights.tail(side, at));
            tails
        });
        let size = (height + 1) * stride;
        let (mut links, mut ready, mut linked, mut total) =
            (vec![[0.0; SHAPES.len()]; size], vec![0.0; size], vec![0.0; size], 0.0);
        linked[0] = 1.0;
        for i in 0..=height {
            // Gaps in the second word come first, so that each alignment is counted once.
            let mut in_row = 0.0;
            for j in 0..=width {
                let at = i * stride + j;
                total += linked[at] * tails[0][i] * tails[1][j];
                in_row = linked[at] + if j > 0 { in_row * weights.gap(1, j - 1) } else { 0.0 };
                ready[at] = in_row + if i > 0 { ready[at - stride] * weights.gap(0, i - 1) } else { 0.0 };
                for (shape, [down, across]) in SHAPES
                    .into_iter()
                    .enumerate()
                    .filter(|(_, [down, across])| i + down <= height && j + across <= width)
                {
                    links[at][shape] = weights.link([i, j], shape);
                    linked[at + down * stride + across] += ready[at] * links[at][shape];
                }
            }
        }
        Self { lengths, links, ready, tails, total }
    }

    /// Each link's start, shape and probability, where that is at least `least`.
    pub(super) fn links(&self, weights: &impl Weights, least: f64) -> Vec<([usize; 2], usize, f64)> {
        let ([height, width], stride) = (self.lengths, self.lengths[1] + 1);
        // The weight of all ways on from after a link, and from being ready for one.
        let (mut after, mut onward, mut found) = (vec![0.0; self.ready.len()], vec![0.0; self.ready.len()], Vec::new());
        for i in (0..=height).rev() {
            let mut in_row = 0.0;
            for j in (0..=width).rev() {
                let at = i * stride + j;
                onward[at] = if i < height { onward[at + stride] * weights.gap(0, i) } else { 0.0 };
                for (shape, [down, across]) in
                    SHAPES.into_iter().enumerate().filter(|(shape, _)| self.links[at][*shape] > 0.0)
                {
                    let rest = self.links[at][shape] * after[at + down * stride + across];
                    onward[at] += rest;
                    found.extend(
                        Some(([i, j], shape, self.ready[at] * rest / self.total)).filter(|(.., share)| *share >= least),
                    );
                }
                in_row = onward[at] + if j < width { in_row * weights.gap(1, j) } else { 0.0 };
                after[at] = in_row + self.tails[0][i] * self.tails[1][j];
            }
        }
        found.reverse();
        found
    }
}

/// The same alignments for words that have nothing to do with each other.
pub(super) struct Chance<'a, W>(pub(super) &'a W);

impl<W: Weights> Weights for Chance<'_, W> {
    fn link(&self, _: [usize; 2], shape: usize) -> f64 {
        f64::from(shape == 0)
    }

    fn gap(&self, side: usize, at: usize) -> f64 {
        self.0.gap(side, at)
    }

    fn tail(&self, side: usize, at: usize) -> f64 {
        self.0.tail(side, at)
    }
}

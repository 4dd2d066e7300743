//! Spelling correspondences such as -ção and -ción, or katakana and English, learned from words that are linked.

use serde::{Deserialize, Serialize};

use super::paths::{Chance, Paths, SHAPES, Weights};

/// A letter is known by its code modulo this, which keeps the letters of one alphabet apart.
const LETTERS: usize = 32;
const ROUNDS: usize = 4;
const GAP: f64 = 0.08;
/// Fewer pairs show no correspondences.
const LEAST_PAIRS: usize = 100;

#[derive(Clone, Default, Serialize, Deserialize)]
pub(crate) struct Spelling {
    /// For each shape of link, the odds of each run of letters with each other, against chance.
    odds: Vec<f32>,
}

struct SpeltPair<'a> {
    odds: &'a [f32],
    words: [Vec<usize>; 2],
}

const SIZE: usize = SHAPES.len() * LETTERS * LETTERS * LETTERS;

impl<'a> SpeltPair<'a> {
    fn new(odds: &'a [f32], words: [&str; 2]) -> Self {
        Self {
            odds,
            words: words.map(|word| word.chars().take(super::MOST_SEGMENTS).map(|c| c as usize % LETTERS).collect()),
        }
    }

    fn run(&self, side: usize, start: usize, length: usize) -> usize {
        self.words[side][start..start + length].iter().fold(0, |run, letter| run * LETTERS + letter)
    }

    fn slot(&self, start: [usize; 2], shape: usize) -> usize {
        let [a, b] = [0, 1].map(|side| self.run(side, start[side], SHAPES[shape][side]));
        shape * LETTERS.pow(3) + a * LETTERS.pow(SHAPES[shape][1] as u32) + b
    }

    fn paths(&self) -> (Paths, f64) {
        let lengths = self.words.each_ref().map(Vec::len);
        let paths = Paths::new(lengths, self);
        let evidence = (paths.total / Paths::new(lengths, &Chance(self)).total).ln();
        (paths, evidence)
    }
}

impl Weights for SpeltPair<'_> {
    fn link(&self, start: [usize; 2], shape: usize) -> f64 {
        self.odds[self.slot(start, shape)].into()
    }

    fn gap(&self, _: usize, _: usize) -> f64 {
        GAP
    }

    fn tail(&self, _: usize, _: usize) -> f64 {
        2.0 * GAP
    }
}

impl Spelling {
    /// From translations, of which only some are spelt alike.
    pub(crate) fn learn(pairs: &[[&str; 2]]) -> Self {
        if pairs.len() < LEAST_PAIRS {
            return Self::default();
        }
        let start = |slot: usize| match slot {
            _ if slot >= LETTERS * LETTERS => 0.02,
            _ if slot / LETTERS == slot % LETTERS => 8.0,
            _ => 0.3,
        };
        let mut odds: Vec<f32> = (0..SIZE).map(start).collect();
        // How often each run of one letter, and of two, occurs in each language.
        let (mut seen, mut letters) = ([[[0.5f32; LETTERS * LETTERS]; 2]; 2], [0.0; 2]);
        for pair in pairs.iter().map(|words| SpeltPair::new(&odds, *words)) {
            for (side, length) in [(0, 1), (0, 2), (1, 1), (1, 2)] {
                (0..(pair.words[side].len() + 1).saturating_sub(length))
                    .for_each(|at| seen[side][length - 1][pair.run(side, at, length)] += 1.0);
                letters[side] += pair.words[side].len() as f32 / 2.0;
            }
        }
        for _ in 0..ROUNDS {
            let mut counts = vec![0f32; SIZE];
            for pair in pairs.iter().map(|words| SpeltPair::new(&odds, *words)) {
                let (paths, evidence) = pair.paths();
                let probability = 1.0 / (1.0 + (2.0 - evidence).exp());
                paths
                    .links(&pair, 0.02)
                    .into_iter()
                    .for_each(|(start, shape, share)| counts[pair.slot(start, shape)] += (probability * share) as f32);
            }
            let links: f32 = counts.iter().sum();
            for (slot, (odds, count)) in odds.iter_mut().zip(counts).enumerate() {
                let ([down, across], runs) = (SHAPES[slot / LETTERS.pow(3)], slot % LETTERS.pow(3));
                let (a, b) = (runs / LETTERS.pow(across as u32), runs % LETTERS.pow(across as u32));
                let expected = links * seen[0][down - 1][a] / letters[0] * seen[1][across - 1][b] / letters[1];
                // One occurrence is no correspondence.
                *odds = ((count - 1.0).max(0.0) + 0.1 * start(slot)) / (expected + 0.3);
            }
        }
        Self { odds }
    }

    /// The logarithm of how much likelier two words are as versions of one word than by chance.
    pub(crate) fn evidence(&self, words: [&str; 2]) -> Option<f32> {
        (self.odds.len() == SIZE).then(|| SpeltPair::new(&self.odds, words).paths().1 as f32)
    }
}

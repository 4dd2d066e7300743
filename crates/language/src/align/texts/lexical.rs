//! How well the words of one sentence explain those of another (IBM model 1), learned from the two texts themselves.
//!
//! A sentence is scored without what its own earlier pairing taught, so a wrong pair cannot vouch for itself.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use reibun_text::words::WordKind;
use reibun_text::{SOURCE, TARGET};

use super::Sentence;

/// Translations known beforehand: for a source word's stem, target stems with what they count for.
pub type Seeds = FxHashMap<u32, Vec<(u32, f32)>>;

/// The share of a translation's words that the source explains.
const EXPLAINED: f32 = 0.8;
/// Words are not independent, so their evidence counts for less.
const DAMPING: f32 = 0.7;
const MOST_ODDS: f32 = 300.0;
const TRANSLATIONS_KEPT: usize = 40;
const MOST_LESSONS: usize = 12_000;

type Translations = Vec<(u32, f32)>;

pub struct Lexical {
    /// The sentences of both texts as numbers, and the stem of each number.
    tokens: [Vec<Vec<u32>>; 2],
    stems: Vec<u32>,
    /// For each number, its share of the target text and the target sentences that have it.
    shares: Vec<f32>,
    postings: Vec<Vec<u32>>,
    seeds: Vec<Translations>,
    /// For each source word, its counts with target words, seeds included, and their sum.
    counts: Vec<(Translations, f32)>,
    /// The target that each source sentence was learned with.
    lessons: Vec<Option<usize>>,
}

/// What one source sentence predicts.
pub(super) struct Prediction {
    /// For each target word, the sum of its probabilities over the source's words.
    mass: Vec<f32>,
    touched: Vec<u32>,
    /// How many words the source has, and how much of them is known.
    sums: [f32; 2],
}

impl Lexical {
    pub fn new(texts: [&[Sentence]; 2], seeds: &Seeds) -> Self {
        let (mut numbers, mut stems, mut is_telling) = (FxHashMap::default(), Vec::new(), Vec::new());
        let tokens = texts.map(|text| {
            let mut number = |word: &crate::syntax::word::Word| {
                *numbers.entry(word.stem).or_insert_with(|| {
                    // Short words of two languages are the same by chance.
                    is_telling.push(word.kind != WordKind::Word || !word.function);
                    stems.push(word.stem);
                    stems.len() as u32 - 1
                })
            };
            text.iter().map(|sentence| sentence.words.iter().map(&mut number).collect::<Vec<u32>>()).collect::<Vec<_>>()
        });
        let (mut postings, total) =
            (vec![Vec::new(); stems.len()], tokens[TARGET].iter().map(Vec::len).sum::<usize>() as f32);
        (0..)
            .zip(&tokens[TARGET])
            .for_each(|(at, words)| words.iter().for_each(|&word| postings[word as usize].push(at)));
        let shares = postings.iter().map(|own| (own.len() as f32 + 0.1) / (total + 1.0)).collect();
        postings.iter_mut().for_each(Vec::dedup);
        let row = |(word, stem): (u32, &u32)| {
            let known =
                seeds.get(stem).into_iter().flatten().filter_map(|(other, count)| Some((*numbers.get(other)?, *count)));
            known
                .chain(is_telling[word as usize].then_some((word, 2.0)))
                .filter(|(other, _)| !postings[*other as usize].is_empty())
                .collect()
        };
        let seeds = (0..).zip(&stems).map(row).collect();
        let mut lexical = Self { lessons: Vec::new(), counts: Vec::new(), tokens, stems, shares, postings, seeds };
        lexical.learn(&[]);
        lexical
    }

    /// From these pairs of sentences and the seeds, forgetting earlier pairs.
    pub fn learn(&mut self, pairs: &[[usize; 2]]) {
        let pairs: Vec<[usize; 2]> = pairs.iter().copied().step_by(pairs.len().div_ceil(MOST_LESSONS).max(1)).collect();
        let (mut slots, mut cells, mut keys) = (FxHashMap::default(), Vec::new(), Vec::new());
        let mut slot = |key: (u32, u32)| *slots.entry(key).or_insert_with(|| (keys.push(key), keys.len() as u32 - 1).1);
        let seeded: Vec<(u32, f32)> = (0..)
            .zip(&self.seeds)
            .flat_map(|(word, row)| row.iter().map(move |&(other, count)| ((word, other), count)))
            .map(|(key, count)| (slot(key), count))
            .collect();
        self.lessons = vec![None; self.tokens[SOURCE].len()];
        for &[source, target] in &pairs {
            self.lessons[source] = Some(target);
            self.tokens[TARGET][target]
                .iter()
                .for_each(|&other| cells.extend(self.tokens[SOURCE][source].iter().map(|&word| slot((word, other)))));
        }
        let (mut counts, mut totals) = (vec![0.0; keys.len()], vec![0.0; self.stems.len()]);
        for round in 0..6 {
            let smoothing = if round <= 1 { 0.02 } else { 0.0 };
            let probabilities: Vec<f32> = keys
                .iter()
                .zip(&counts)
                .map(|(&(word, _), count)| (count + smoothing) / (totals[word as usize] + 1.0))
                .collect();
            counts.fill(0.0);
            seeded.iter().for_each(|&(slot, count)| counts[slot as usize] += count);
            let mut rest = &cells[..];
            for (source, &other) in pairs
                .iter()
                .filter(|_| round > 0)
                .flat_map(|&[source, target]| self.tokens[TARGET][target].iter().map(move |other| (source, other)))
            {
                let own = rest.split_off(..self.tokens[SOURCE][source].len()).unwrap_or_default();
                let sum =
                    own.iter().map(|&slot| probabilities[slot as usize]).sum::<f32>() + self.chance(other, own.len());
                own.iter().for_each(|&slot| counts[slot as usize] += probabilities[slot as usize] / sum);
            }
            totals.fill(0.0);
            keys.iter().zip(&counts).for_each(|(&(word, _), count)| totals[word as usize] += count);
        }
        self.counts = totals.into_iter().map(|total| (Vec::new(), total)).collect();
        keys.into_iter()
            .zip(counts)
            .filter(|(_, count)| *count > 0.03)
            .for_each(|((word, other), count)| self.counts[word as usize].0.push((other, count)));
        for (row, _) in &mut self.counts {
            row.sort_by(|a, b| b.1.total_cmp(&a.1));
            row.truncate(TRANSLATIONS_KEPT);
        }
    }

    /// The weight of a target word's coming from none of so many source words.
    fn chance(&self, word: u32, length: usize) -> f32 {
        (1.0 - EXPLAINED) * length as f32 * self.shares[word as usize]
    }

    /// The translations that were seen more than once, or seeded.
    pub fn translations(&self) -> impl Iterator<Item = [u32; 2]> {
        self.counts.iter().zip(&self.stems).flat_map(move |((row, total), &stem)| {
            row.iter()
                .filter(move |(_, count)| *count >= (0.12 * total).max(1.1))
                .map(move |(other, _)| [stem, self.stems[*other as usize]])
        })
    }

    pub(super) fn blank(&self) -> Prediction {
        Prediction { mass: vec![0.0; self.stems.len()], touched: Vec::new(), sums: [0.0; 2] }
    }

    pub(super) fn predict(&self, source: usize, prediction: &mut Prediction) {
        let (Prediction { mass, touched, sums }, words) = (prediction, &self.tokens[SOURCE][source]);
        touched.drain(..).for_each(|word| mass[word as usize] = 0.0);
        let rows = || words.iter().map(|&word| &self.counts[word as usize]);
        // For each word of its own lesson, what a count of it is worth to each source word, by that word's probability.
        let mut taught = FxHashMap::<u32, [f32; 2]>::default();
        for &other in self.lessons[source].iter().flat_map(|&target| &self.tokens[TARGET][target]) {
            taught.entry(other).or_insert([0.0, self.chance(other, words.len())])[0] += 1.0;
        }
        rows().for_each(|(row, total)| {
            row.iter().for_each(|(other, count)| {
                taught.get_mut(other).into_iter().for_each(|own| own[1] += count / (total + 1.0))
            })
        });
        *sums = [words.len() as f32, 0.0];
        for (word, (row, total)) in words.iter().zip(rows()) {
            let repeats = words.iter().filter(|other| *other == word).count() as f32;
            let own = |&(other, count): &(u32, f32)| {
                taught
                    .get(&other)
                    .map_or(0.0, |[times, sum]| (1.15 * repeats * times * count / (total + 1.0) / sum).min(count))
            };
            let rest = (total - row.iter().map(own).sum::<f32>()).max(0.0) + 1.0;
            for cell in row {
                let probability = (cell.1 - own(cell)) / rest;
                touched.extend((mass[cell.0 as usize] == 0.0 && probability > 0.0).then_some(cell.0));
                mass[cell.0 as usize] += probability;
                sums[1] += probability;
            }
        }
    }

    /// The logarithm of the odds that a target sentence translates these sources, against chance.
    pub(super) fn score(&self, sources: &[&Prediction], target: usize) -> f32 {
        let [length, known] = [0, 1].map(|at| sources.iter().map(|own| own.sums[at]).sum::<f32>());
        let (weight, mut odds) = (EXPLAINED / length.max(1.0), 1f64);
        for word in self.tokens[TARGET][target].iter().map(|&word| word as usize) {
            let mass: f32 = sources.iter().map(|own| own.mass[word]).sum();
            odds *= f64::from((1.0 - weight * known + weight * mass / self.shares[word]).min(MOST_ODDS));
        }
        DAMPING * odds.min(f64::MAX).ln() as f32
    }

    /// For each source sentence, the few targets that score best, found through the index of their rarer words.
    pub(super) fn closest(&self) -> Vec<Vec<(f32, usize)>> {
        let closest = |(prediction, gains): &mut (Prediction, FxHashMap<u32, f32>), source: usize| {
            self.predict(source, prediction);
            for word in
                prediction.touched.iter().map(|&word| word as usize).filter(|&word| self.postings[word].len() <= 250)
            {
                let odds = prediction.mass[word] / prediction.sums[0] / self.shares[word];
                self.postings[word]
                    .iter()
                    .filter(|_| odds > 2.0)
                    .for_each(|&target| *gains.entry(target).or_default() += odds.min(MOST_ODDS).ln());
            }
            let mut found: Vec<(f32, usize)> = gains.drain().map(|(target, gain)| (gain, target as usize)).collect();
            let keep_best = |found: &mut Vec<(f32, usize)>, most: usize| {
                found.sort_unstable_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
                found.truncate(most);
            };
            keep_best(&mut found, 40);
            for (score, target) in &mut found {
                let lengths =
                    [prediction.sums[0], self.tokens[TARGET][*target].len() as f32].map(|length| (length + 2.0).ln());
                *score = self.score(&[prediction], *target) - 5.0 * (lengths[SOURCE] - lengths[TARGET]).abs();
            }
            keep_best(&mut found, 4);
            found.shrink_to_fit();
            found
        };
        (0..self.tokens[SOURCE].len())
            .into_par_iter()
            .map_init(|| (self.blank(), FxHashMap::default()), closest)
            .collect()
    }
}

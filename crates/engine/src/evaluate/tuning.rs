//! Finds the weights of `best` on held-out parts of memories, by minimising the expected loss over the
//! candidates of all rounds so far.

use std::collections::HashSet;
use std::sync::Arc;

use rayon::prelude::*;

use reibun_language::syntax::Analyser;
use reibun_memory::pairs::{Pair, PairId, Pairs};
use reibun_text::SOURCE;
use reibun_text::error::{Error, Result};
use reibun_text::hashing::hash_text;
use reibun_text::progress::Progress;
use reibun_text::records::Unit;

use super::metrics::chrf;
use crate::error::EngineError;
use crate::translate::edits::{edits, kept_share};
use crate::translate::n_best::NBest;
use crate::translate::stretches::stretches;
use crate::translate::weights::{ConfidenceFeatures, Feature, Features, Weights};
use crate::translate::{Engine, confidence};

/// Rows are held out in runs, as a new page of a manual would be missing from its memory.
const RUN_ROWS: usize = 30;
/// Keeps the scores' scale such that they can be read as log probabilities.
const DECAY: f32 = 5e-4;
const STEPS: usize = 120;
const LEAST_ROWS: usize = 100;

/// A memory without its held-out rows.
pub struct Trial {
    engine: Engine,
    held_out: Vec<Unit>,
    pools: Vec<Pool>,
}

/// The candidates seen for one row, with their losses.
#[derive(Default)]
struct Pool {
    seen: HashSet<u64>,
    candidates: Vec<(Features, f32)>,
    /// The last round's first candidate: its confidence_features of confidence, and the share that could be kept.
    chosen: Option<(ConfidenceFeatures, f32)>,
}

impl Trial {
    /// Holds out about `rows` rows, and learns from every `thinning`-th of the others.
    pub fn new(
        analysers: [Analyser; 2],
        units: &[Unit],
        rows: usize,
        thinning: usize,
        progress: &Progress,
    ) -> Result<Self> {
        let period = (units.len() / rows.max(1)).max(5);
        let is_held_out = |row: usize| (row / RUN_ROWS + thinning).is_multiple_of(period);
        let kept =
            || units.iter().enumerate().filter(|(row, _)| !is_held_out(*row)).step_by(thinning).map(|(_, unit)| unit);
        let pairs =
            Pairs::of(kept().map(|unit| [unit.source.as_str(), &unit.target]), analysers[SOURCE].profile().spaced);
        let mut engine = Engine::plain(analysers, Arc::default(), pairs);
        engine.learn(progress)?;
        let mut sources: HashSet<&str> = kept().map(|unit| unit.source.as_str()).collect();
        let held_out = units.iter().enumerate().filter(|(row, unit)| is_held_out(*row) && sources.insert(&unit.source));
        let held_out: Vec<Unit> = held_out
            .map(|(_, unit)| unit.clone())
            .filter(|unit| stretches(&engine.analysers[SOURCE], &unit.source).len() == 1)
            .collect();
        Ok(Self { engine, pools: held_out.iter().map(|_| Pool::default()).collect(), held_out })
    }

    /// Translates the held-out rows. Those of the second half are then confirmed one by one, which
    /// shows what recency is worth.
    fn translate(&mut self, weights: &Weights, chrf_weight: f32, progress: &Progress) -> Result<()> {
        let mut engine = self.engine.clone();
        engine.weights = weights.clone();
        for (row, (unit, pool)) in self.held_out.iter().zip(&mut self.pools).enumerate() {
            for tokens in engine.source_stretches(&unit.source) {
                pool.add(NBest::of(&engine, &tokens), &unit.target, chrf_weight);
            }
            if 2 * row >= self.held_out.len() {
                let (source, target) = (unit.source.clone(), unit.target.clone());
                engine.add(&[Arc::new(Pair {
                    id: PairId(-1 - row as i64),
                    source,
                    target,
                    confirmed: true,
                    ..Pair::default()
                })])?;
            }
            progress.advance(1)?;
        }
        Ok(())
    }
}

/// One set of weights for all trials, starting from the built-in weights of the first. `chrf_weight` is what a point of
/// chrF counts against an edit, since edits alone would reward leaving words out.
pub fn tune(trials: &mut [Trial], rounds: usize, chrf_weight: f32, progress: &Progress) -> Result<Weights> {
    let rows: usize = trials.iter().map(|trial| trial.held_out.len()).sum();
    if rows < LEAST_ROWS {
        return Err(Error::other(EngineError::TooFewRows { rows, least: LEAST_ROWS }));
    }
    let mut weights = trials[0].engine.weights.clone();
    progress.begin("Tuning", rows * rounds)?;
    for _ in 0..rounds {
        trials.par_iter_mut().try_for_each(|trial| trial.translate(&weights, chrf_weight, progress))?;
        weights.score = descend(trials, weights.score);
    }
    let chosen: Vec<_> = trials.iter().flat_map(|trial| &trial.pools).filter_map(|pool| pool.chosen).collect();
    weights.confidence = confidence::fit(&chosen);
    for weight in weights.score.0.iter_mut().chain(&mut weights.confidence.0) {
        *weight = (*weight * 1000.0).round() / 1000.0;
    }
    Ok(weights)
}

/// Adam, in small steps, since the pools say little about weights far from those that filled them.
fn descend(trials: &[Trial], start: Features) -> Features {
    let (mut weights, mut mean, mut variance) = (start, Features::default(), Features::default());
    for step in 1..=STEPS as i32 {
        let mut gradient = Features::default();
        for trial in trials {
            let characters: usize = trial.held_out.iter().map(|unit| unit.target.chars().count()).sum();
            let each: Vec<Features> = trial.pools.par_iter().map(|pool| pool.gradient(&weights)).collect();
            for own in each {
                gradient
                    .0
                    .iter_mut()
                    .zip(own.0)
                    .for_each(|(sum, value)| *sum += value / (characters * trials.len()) as f32);
            }
        }
        for &feature in Feature::ALL {
            let slope = gradient[feature] + DECAY * (weights[feature] - feature.resting_weight());
            mean[feature] += 0.1 * (slope - mean[feature]);
            variance[feature] += 0.01 * (slope * slope - variance[feature]);
            let spread = (variance[feature] / (1.0 - 0.99f32.powi(step))).sqrt() + 2e-5;
            weights[feature] -= 0.01 * mean[feature] / (1.0 - 0.9f32.powi(step)) / spread;
        }
    }
    weights
}

impl Pool {
    fn add(&mut self, n_best: Option<NBest>, reference: &str, chrf_weight: f32) {
        self.chosen = n_best.as_ref().map(|own| (own.confidence_features, kept_share(&own.candidates[0].0, reference)));
        for (text, features) in n_best.into_iter().flat_map(|own| own.candidates) {
            if self.seen.insert(hash_text(&text) ^ u64::from(features[Feature::Pieces] as u32)) {
                let missed = 1.0 - chrf(&[[&text, reference]]) as f32 / 100.0;
                let loss = edits(&text, reference) as f32 + chrf_weight * missed * reference.chars().count() as f32;
                self.candidates.push((features, loss));
            }
        }
    }

    /// Of the expected loss, where each candidate is as likely as its score says.
    fn gradient(&self, weights: &Features) -> Features {
        let scores: Vec<f32> = self.candidates.iter().map(|(features, _)| features.dot(weights)).collect();
        let best = scores.iter().copied().fold(f32::MIN, f32::max);
        let likely = || {
            self.candidates
                .iter()
                .zip(&scores)
                .filter(|(_, score)| **score > best - 9.0)
                .map(|(case, score)| (case, (score - best).exp()))
        };
        let (total, loss) =
            likely().fold((0.0, 0.0), |(total, sum), ((_, loss), odds)| (total + odds, sum + odds * loss));
        let mut gradient = Features::default();
        for ((features, own_loss), odds) in likely() {
            let pull = odds / total * (own_loss - loss / total);
            gradient.0.iter_mut().zip(&features.0).for_each(|(sum, value)| *sum += pull * value);
        }
        gradient
    }
}

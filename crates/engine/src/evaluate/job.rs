//! Translating a job whose right translations are known.

use std::sync::Arc;
use std::time::{Duration, Instant};

use rayon::prelude::*;

use reibun_memory::pairs::{Pair, PairId, context_of};
use reibun_text::error::Result;
use reibun_text::progress::Progress;
use reibun_text::records::Unit;

use super::metrics::{Scores, rank_correlation};
use crate::translate::completion::{Completer, Outlook, first_word};
use crate::translate::edits::kept_share;
use crate::translate::proposal::Proposal;
use crate::translate::{Engine, Method};

/// By the percentage of the closest match.
const BANDS: [(&str, std::ops::RangeInclusive<u8>); 4] =
    [("all", 0..=100), ("75-100", 75..=100), ("50-74", 50..=74), ("0-49", 0..=49)];

pub struct Attempt {
    pub text: String,
    confidence: f32,
    match_percent: u8,
    time: Duration,
}

/// The best proposal for each row. With `learn`, a row's target then joins the engine, but not the store.
pub fn attempt(
    engine: &mut Engine,
    job: &[Unit],
    method: Method,
    learn: bool,
    progress: &Progress,
) -> Result<Vec<Attempt>> {
    attempt_and_watch(engine, job, (method, learn), &mut |_, _, _| {}, progress)
}

/// The same, and shows `watch` each row's source and proposals before its target is learned.
pub fn attempt_and_watch(
    engine: &mut Engine,
    job: &[Unit],
    (method, learn): (Method, bool),
    watch: &mut dyn FnMut(&Engine, &str, &mut [Proposal]),
    progress: &Progress,
) -> Result<Vec<Attempt>> {
    progress.begin("Translating", job.len())?;
    let (mut attempts, mut context) = (Vec::new(), None);
    for (row, unit @ Unit { source, .. }) in job.iter().enumerate() {
        let start = Instant::now();
        engine.prepare(source)?;
        let mut proposals = engine.propose(source, context, method);
        let (time, closest) = (start.elapsed(), engine.pairs.matches(source, None, 1, 50).pop());
        watch(engine, source, &mut proposals);
        let (text, confidence) =
            proposals.into_iter().next().map_or((source.clone(), 0.0), |best| (best.text, best.confidence));
        attempts.push(Attempt { text, confidence, match_percent: closest.map_or(0, |hit| hit.percent), time });
        if learn {
            confirm(engine, row, unit, context)?;
        }
        context = Some(context_of(source));
        progress.advance(1)?;
    }
    Ok(attempts)
}

/// Adds a row of a job to the engine, as if a translator had confirmed it.
fn confirm(engine: &mut Engine, row: usize, Unit { source, target }: &Unit, context: Option<i64>) -> Result<()> {
    if source.is_empty() || target.is_empty() {
        return Ok(());
    }
    let (id, source, target) = (PairId(-1 - row as i64), source.clone(), target.clone());
    engine.add(&[Arc::new(Pair { id, source, target, context, confirmed: true, ..Pair::default() })])
}

pub struct Evaluation {
    pub bands: Vec<(&'static str, Scores)>,
    /// Between the confidence and the share that could really be kept.
    pub confidence_correlation: f64,
    /// The mean and the 95th percentile of the time for a segment.
    pub milliseconds: [f64; 2],
}

impl Evaluation {
    pub fn new(attempts: &[Attempt], job: &[Unit], target_is_spaced: bool) -> Self {
        let rows = || attempts.iter().zip(job);
        let band = |(name, percents): (&'static str, std::ops::RangeInclusive<u8>)| {
            let own = rows().filter(|(attempt, _)| percents.contains(&attempt.match_percent));
            let pairs: Vec<[&str; 2]> = own.map(|(attempt, unit)| [attempt.text.as_str(), &unit.target]).collect();
            (!pairs.is_empty()).then(|| (name, Scores::of(&pairs, target_is_spaced)))
        };
        let confidences: Vec<_> =
            rows().map(|(attempt, unit)| [attempt.confidence, kept_share(&attempt.text, &unit.target)]).collect();
        Self {
            bands: BANDS.into_iter().filter_map(band).collect(),
            confidence_correlation: rank_correlation(&confidences),
            milliseconds: summary(attempts.iter().map(|attempt| attempt.time).collect()),
        }
    }
}

/// The keystrokes of a typist who presses Tab whenever the next grey word is right, as a share of
/// typing everything.
pub fn keystroke_share(engine: &Engine, job: &[Unit], progress: &Progress) -> Result<f64> {
    progress.begin("Typing", job.len())?;
    let keystrokes = |Unit { source, target }: &Unit| {
        let shown: Vec<String> = engine
            .propose(source, None, Method::Best)
            .into_iter()
            .filter(|own| own.may_be_grey_text())
            .map(|own| own.text)
            .collect();
        let (outlook, mut typed, mut keystrokes) = (Outlook::new(engine, source, &shown), 0, 0);
        while let Some(next) = target[typed..].chars().next() {
            let continuation = Completer::new(engine).complete(&outlook, &target[..typed]);
            let word = first_word(&continuation);
            typed += if !word.is_empty() && target[typed..].starts_with(word) { word.len() } else { next.len_utf8() };
            keystrokes += 1;
        }
        progress.advance(1).map(|()| keystrokes)
    };
    let keystrokes: usize = job.par_iter().map(keystrokes).sum::<Result<usize>>()?;
    Ok(keystrokes as f64 / job.iter().map(|unit| unit.target.chars().count()).sum::<usize>().max(1) as f64)
}

/// The mean and the 95th percentile, in milliseconds.
pub fn summary(mut times: Vec<Duration>) -> [f64; 2] {
    times.sort();
    let slow = times.get(times.len() * 95 / 100).copied().unwrap_or_default();
    [times.iter().sum::<Duration>() / times.len().max(1) as u32, slow].map(|time| time.as_secs_f64() * 1000.0)
}

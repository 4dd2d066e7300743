//! `replay`, `eval` and `tune`.

use std::path::{Path, PathBuf};

use clap::Args;
use serde_json::json;

use reibun_engine::evaluate::job::{Evaluation, attempt, attempt_and_watch, keystroke_share};
use reibun_engine::evaluate::tuning::{Trial, tune};
use reibun_engine::learn::rules::RuleSettings;
use reibun_engine::translate::proposal::Proposal;
use reibun_engine::translate::weights::Feature;
use reibun_engine::translate::{Engine, Method};
use reibun_formats::encoding::Text;
use reibun_project::Project;
use reibun_text::error::{Error, Result};
use reibun_text::records::Unit;
use reibun_text::{TARGET, files};

use super::console::{Outcome, print, print_on_one_line, tell, with_progress};
use super::rules::relearn;
use super::services::Supply;
use super::translate::{describe_all, load};
use crate::console::open;
use crate::error::CommandError;

/// Every row, a blank one too, so that the output has a line for each.
pub(crate) fn read_rows(path: &Path) -> Result<Vec<Unit>> {
    let row = |line: &str| {
        let mut cells = line.split('\t').map(|cell| cell.trim().to_owned());
        Unit { source: cells.next().unwrap_or_default(), target: cells.next().unwrap_or_default() }
    };
    Ok(files::lines(&Text::read(path)?.content).map(row).collect())
}

/// The engine, with a draft for each row if a service is connected.
fn load_with_drafts(project: &mut Project, method: Method, job: &[Unit]) -> Result<Engine> {
    let mut engine = load(project, method)?;
    let sources: Vec<&str> = job.iter().map(|unit| unit.source.as_str()).collect();
    Supply::new(project, method).fetch_lines(&mut engine, &sources)?;
    Ok(engine)
}

#[derive(Args)]
pub(crate) struct Replay {
    project: PathBuf,
    /// TSV of sources and their right translations
    job: PathBuf,
    #[arg(long, value_enum, default_value_t)]
    engine: Method,
    /// Print lines of JSON: all proposals as `translate` does, or the scores of `eval`
    #[arg(long)]
    json: bool,
}

impl Replay {
    pub(crate) fn run(self) -> Outcome {
        let (mut project, job) = (open(&self.project)?, read_rows(&self.job)?);
        let mut engine = load_with_drafts(&mut project, self.engine, &job)?;
        let mut lines = Vec::new();
        let mut watch = |engine: &Engine, source: &str, proposals: &mut [Proposal]| {
            lines.extend(self.json.then(|| describe_all(source, proposals, engine, self.engine)));
        };
        let attempts =
            with_progress(|progress| attempt_and_watch(&mut engine, &job, (self.engine, true), &mut watch, progress))?;
        if self.json {
            return lines.into_iter().try_for_each(print);
        }
        attempts.iter().try_for_each(|attempt| print_on_one_line(&attempt.text))
    }
}

#[derive(Args)]
pub(crate) struct Eval {
    #[command(flatten)]
    job: Replay,
    /// Learn each row's target after it is scored, as `replay` does
    #[arg(long)]
    learn: bool,
    /// Measure completion in place of proposals: the keystrokes of a simulated typist
    #[arg(long, conflicts_with_all = ["learn", "engine"])]
    typing: bool,
    /// Switch a part of the engine `best` off, to see what it is worth
    #[arg(long, value_enum, value_name = "PART")]
    without: Vec<Component>,
    #[command(flatten)]
    rules: RuleSettings,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Component {
    /// Repair of near matches
    Repair,
    /// Word order learned from the trees
    Order,
    /// The language models
    LanguageModel,
    /// Similar sentences, neighbours and outside nodes
    Context,
    /// The preference for what was confirmed lately
    Recency,
    /// The induced rules: order, inflection and agreement
    Rules,
    /// The word forms that the memory has
    Paradigms,
    /// The tables of conjugation and declension
    Grammar,
    /// The word forms that the language's model guesses
    Inflector,
    /// The pass that makes words from different places agree
    Agreement,
    /// The choice by least expected edits
    Consensus,
}

impl Eval {
    pub(crate) fn run(self) -> Outcome {
        let Replay { project, job: path, engine: method, json } = self.job;
        let (mut project, mut job) = (open(&project)?, read_rows(&path)?);
        job.retain(|unit| !unit.source.is_empty() && !unit.target.is_empty());
        if job.is_empty() {
            return Err(Error::file(&path, CommandError::NoRows).into());
        }
        let mut engine = load_with_drafts(&mut project, method, &job)?;
        relearn(&mut engine, self.rules)?;
        for part in self.without {
            let weights = &mut engine.weights;
            match part {
                Component::LanguageModel => weights.silence(&[Feature::WordModel, Feature::ClassModel]),
                Component::Context => weights.leave_out_context(),
                Component::Recency => weights.leave_out_recency(),
                Component::Repair => weights.score[Feature::Repaired] = -1e4,
                Component::Consensus => weights.score.0.iter_mut().for_each(|weight| *weight *= 1e3),
                Component::Rules => engine.rules = Default::default(),
                Component::Paradigms => weights.without.paradigms = true,
                Component::Grammar => weights.without.grammar = true,
                Component::Inflector => weights.without.inflector = true,
                Component::Agreement => weights.without.agreement = true,
                Component::Order => engine.forget_order(),
            }
        }
        if self.typing {
            let share = with_progress(|progress| keystroke_share(&engine, &job, progress))?;
            return if json {
                print(json!({"keystroke_share": share}))
            } else {
                print(format_args!("keystrokes: {:.1}% of typing everything", 100.0 * share))
            };
        }
        let attempts = with_progress(|progress| attempt(&mut engine, &job, method, self.learn, progress))?;
        let evaluation = Evaluation::new(&attempts, &job, engine.profiles()[TARGET].spaced);
        let [mean, slow] = evaluation.milliseconds;
        let correlation = evaluation.confidence_correlation;
        if json {
            let bands: serde_json::Map<_, _> =
                evaluation.bands.iter().map(|(band, scores)| ((*band).to_owned(), json!(scores))).collect();
            return print(
                json!({"bands": bands, "confidence_correlation": correlation, "mean_ms": mean, "p95_ms": slow}),
            );
        }
        print("band    segments  edits   chrF   BLEU   NIST")?;
        for (band, scores) in &evaluation.bands {
            print(format_args!(
                "{band:7} {:8} {:6.1} {:6.1} {:6.1} {:6.2}",
                scores.segments, scores.edits, scores.chrf, scores.bleu, scores.nist
            ))?;
        }
        print(format_args!("confidence: rank correlation {correlation:.2} with the share kept"))?;
        print(format_args!("time for a segment: {mean:.1} ms on average, {slow:.1} ms at the 95th percentile"))
    }
}

#[derive(Args)]
pub(crate) struct Tune {
    /// The projects whose memories to tune on; one set of weights is found for all
    #[arg(required = true)]
    projects: Vec<PathBuf>,
    /// About how many rows to hold out of each memory
    #[arg(long, default_value_t = 1500)]
    rows: usize,
    #[arg(long, default_value_t = 4, value_parser = clap::value_parser!(u8).range(1..))]
    rounds: u8,
    /// Also tune on every tenth row of each memory, so that the weights suit small memories too
    #[arg(long)]
    small_too: bool,
    /// What a point of chrF counts against an edit; more gives longer and more complete proposals
    #[arg(long, default_value_t = 1.25, value_parser = chrf_weight)]
    chrf_weight: f32,
}

fn chrf_weight(text: &str) -> std::result::Result<f32, CommandError> {
    text.parse().ok().filter(|weight| (0.0..=10.0).contains(weight)).ok_or(CommandError::WeightOutOfRange)
}

impl Tune {
    pub(crate) fn run(self) -> Outcome {
        let mut trials = Vec::new();
        for path in &self.projects {
            let project = open(path)?;
            let units: Vec<Unit> = project.memory().records()?.into_iter().map(|record| record.unit).collect();
            for (thinning, rows) in
                [(1, self.rows), (10, self.rows / 3)].into_iter().take(1 + usize::from(self.small_too))
            {
                let analysers = project.analysers()?;
                trials.push(with_progress(|progress| Trial::new(analysers, &units, rows, thinning, progress))?);
            }
        }
        let weights = with_progress(|progress| tune(&mut trials, self.rounds.into(), self.chrf_weight, progress))?;
        let text = ron::ser::to_string_pretty(&weights, ron::ser::PrettyConfig::default().compact_arrays(true));
        tell("To use these weights, put them in a project file as `weights: Some(…)`.");
        print(text.map_err(Error::other)?)
    }
}

#[derive(Args)]
pub(crate) struct Measure {
    project: PathBuf,
    job: PathBuf,
}

impl Measure {
    pub(crate) fn run(self) -> Outcome {
        let (mut project, job) = (open(&self.project)?, read_rows(&self.job)?);
        let times = with_progress(|progress| project.analysis_mut().measure(&job, progress))?;
        print(json!(
            times
                .into_iter()
                .map(|(name, [mean, slow])| (name.to_owned(), json!({"mean_ms": mean, "p95_ms": slow})))
                .collect::<serde_json::Map<_, _>>()
        ))
    }
}

//! `search`, `review` and `figure`.

use std::path::PathBuf;

use clap::Args;
use serde_json::json;

use reibun_engine::linguistics::drawing::{Form, Stage};
use reibun_engine::linguistics::explanation::Explanation;
use reibun_engine::linguistics::review::{accuracy, doubts};
use reibun_engine::linguistics::search::{Pattern, search};
use reibun_engine::linguistics::sheets::sheets_of;
use reibun_engine::translate::Method;
use reibun_engine::translate::proposal::excerpt;
use reibun_memory::pairs::Pair;
use reibun_text::error::Error;

use crate::console::{Outcome, open, print, print_row, tell};
use crate::error::CommandError;
use crate::translate::load;

#[derive(Args)]
pub(crate) struct Search {
    project: PathBuf,
    /// Words such as [rel=obj tag=NOUN], tied by ~ (linked to), > (head of), < (depends on) or . (before)
    #[arg(value_parser = |text: &str| text.parse::<Pattern>().map(std::sync::Arc::new))]
    pattern: std::sync::Arc<Pattern>,
    /// How many hits to print at most; all are counted
    #[arg(long, default_value_t = 100)]
    top: usize,
    /// Print the counts of the matching lemmas, and not the hits
    #[arg(long, conflicts_with = "json")]
    counts: bool,
    #[arg(long)]
    json: bool,
}

impl Search {
    pub(crate) fn run(self) -> Outcome {
        let engine = load(&mut open(&self.project)?, Method::Best)?;
        let found = search(engine.corpus(), &self.pattern, self.top);
        let hits = found.hits.iter().map(|hit| {
            [
                excerpt(&hit.pair.source, &hit.marked[0]),
                excerpt(&hit.pair.target, &hit.marked[1]),
                hit.pair.source.clone(),
                hit.pair.target.clone(),
            ]
        });
        if self.json {
            let hits: Vec<_> = hits.map(|[a, b, source, target]| json!({"source": source, "target": target, "source_words": a, "target_words": b})).collect();
            let counts: Vec<_> =
                found.counts.iter().map(|(lemmas, count)| json!({"lemmas": lemmas, "count": count})).collect();
            return print(json!({"total": found.total, "pairs": found.pairs, "counts": counts, "hits": hits}));
        }
        tell(format_args!("{} hits in {} pairs", found.total, found.pairs));
        match self.counts {
            true => found.counts.iter().try_for_each(|(lemmas, count)| print_row(&[count, lemmas])),
            false => hits.into_iter().try_for_each(|[a, b, source, target]| print_row(&[&a, &b, &source, &target])),
        }
    }
}

#[derive(Args)]
pub(crate) struct Review {
    project: PathBuf,
    #[arg(long, default_value_t = 100)]
    top: usize,
    /// Print the aligner's precision, recall and AER against the corrected links, as JSON
    #[arg(long)]
    accuracy: bool,
}

impl Review {
    pub(crate) fn run(self) -> Outcome {
        let engine = load(&mut open(&self.project)?, Method::Best)?;
        if self.accuracy {
            let accuracy = accuracy(engine.corpus(), engine.linker());
            let accuracy = accuracy.ok_or_else(|| Error::file(&self.project, CommandError::NoCorrectedLinks))?;
            return print(json!(accuracy));
        }
        doubts(engine.corpus(), engine.linker(), self.top).iter().try_for_each(|own| {
            let verdict = if own.is_no_translation { "no translation" } else { "doubtful" };
            print_row(&[&format!("{:.2}", own.doubt), &verdict, &own.pair.source, &own.pair.target])
        })
    }
}

#[derive(Args)]
pub(crate) struct Figure {
    project: PathBuf,
    /// A source of the memory, or any sentence if its translation follows
    source: String,
    target: Option<String>,
    /// NAME.svg, NAME.png, or NAME.tex for TikZ
    #[arg(short, long)]
    output: PathBuf,
    #[arg(long, value_enum, default_value_t)]
    form: Form,
    /// Which sentence of the pair, from 1
    #[arg(long, default_value_t = 1)]
    sentence: usize,
}

impl Figure {
    pub(crate) fn run(self) -> Outcome {
        let mut project = open(&self.project)?;
        project.check_output(&self.output, None)?;
        let engine = load(&mut project, Method::Best)?;
        let pair = engine
            .pairs
            .find(&self.source, self.target.as_deref())
            .or(self.target.map(|target| Pair::loose(&self.source, &target)));
        let pair = pair.ok_or_else(|| Error::file(&self.project, CommandError::SourceNotInMemory))?;
        let (sheets, sentence) = (sheets_of(engine.corpus(), engine.linker(), &pair), self.sentence.wrapping_sub(1));
        let explanation = Explanation::of(engine.linker(), &sheets, [&pair.source, &pair.target], sentence);
        let explanation = explanation
            .ok_or_else(|| Error::other(CommandError::NoSuchSentence { number: self.sentence.to_string() }))?;
        let drawing = self.form.draw(&sheets[sentence], &explanation, Stage::Parents, None);
        Ok(reibun_formats::figures::write(&drawing.figure, &self.output)?)
    }
}

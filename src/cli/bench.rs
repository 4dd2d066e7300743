//! The linguist's commands: `search`, `review`, `figure`, `import-trees`, `export-trees` and `cognates`.

use std::path::PathBuf;

use clap::Args;
use serde_json::json;

use super::console::{Outcome, print, print_row, tell, with_progress};
use super::translate::load;
use crate::cognates::{self, Settings};
use crate::error::Error;
use crate::formats::{cognate_lists, files};
use crate::memory::pairs::Pair;
use crate::project::Project;
use crate::project::trees::TreeFiles;
use crate::translate::Method;
use crate::translate::bench::drawing::{Form, Stage};
use crate::translate::bench::search::Pattern;
use crate::translate::proposal::excerpt;

#[derive(Args)]
pub(super) struct Search {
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
    pub(super) fn run(self) -> Outcome {
        let found = load(&mut Project::open(&self.project)?, Method::Best)?.search(&self.pattern, self.top);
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
pub(super) struct Review {
    project: PathBuf,
    #[arg(long, default_value_t = 100)]
    top: usize,
    /// Print the aligner's precision, recall and AER against the corrected links, as JSON
    #[arg(long)]
    accuracy: bool,
}

impl Review {
    pub(super) fn run(self) -> Outcome {
        let engine = load(&mut Project::open(&self.project)?, Method::Best)?;
        if self.accuracy {
            return print(json!(
                engine
                    .accuracy()
                    .ok_or_else(|| Error::file(&self.project, "no pair has corrected or imported links"))?
            ));
        }
        engine.doubts(self.top).iter().try_for_each(|own| {
            let verdict = if own.is_no_translation { "no translation" } else { "doubtful" };
            print_row(&[&format!("{:.2}", own.doubt), &verdict, &own.pair.source, &own.pair.target])
        })
    }
}

#[derive(Args)]
pub(super) struct Figure {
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
    pub(super) fn run(self) -> Outcome {
        let mut project = Project::open(&self.project)?;
        project.check_output(&self.output, None)?;
        let engine = load(&mut project, Method::Best)?;
        let pair = engine
            .pairs
            .find(&self.source, self.target.as_deref())
            .or(self.target.map(|target| Pair::loose(&self.source, &target)));
        let pair =
            pair.ok_or_else(|| Error::file(&self.project, "the memory lacks this source; give its translation too"))?;
        let (sheets, sentence) = (engine.sheets(&pair), self.sentence.wrapping_sub(1));
        let explanation = engine.explain(&sheets, [&pair.source, &pair.target], sentence);
        let explanation = explanation.ok_or_else(|| {
            Error::Other(format!("the pair has no sentence {} of 1 to 120 words a side", self.sentence))
        })?;
        let drawing = self.form.draw(&sheets[sentence], &explanation, Stage::Parents);
        Ok(drawing.figure.write(&self.output)?)
    }
}

#[derive(Args)]
pub(super) struct ImportTrees {
    project: PathBuf,
    #[command(flatten)]
    files: TreeFiles,
}

impl ImportTrees {
    pub(super) fn run(self) -> Outcome {
        let mut project = Project::open(&self.project)?;
        print(with_progress(|progress| project.import_trees(&self.files, progress))?.0.summary())
    }
}

#[derive(Args)]
pub(super) struct ExportTrees {
    project: PathBuf,
    #[command(flatten)]
    files: TreeFiles,
    /// Only the pairs whose trees or links were corrected or imported
    #[arg(long)]
    corrected: bool,
}

impl ExportTrees {
    pub(super) fn run(self) -> Outcome {
        let mut project = Project::open(&self.project)?;
        let engine = load(&mut project, Method::Best)?;
        let count = with_progress(|progress| project.export_trees(&engine, &self.files, self.corrected, progress))?;
        tell(format_args!("{count} sentence pairs written"));
        Ok(())
    }
}

#[derive(Args)]
pub(super) struct Cognates {
    /// Rows of a meaning and two words, a LingPy or CLDF list, or a project for its own dictionary
    list: PathBuf,
    #[command(flatten)]
    settings: Settings,
    /// Print a score for each row, in the list's order, and not the correspondences
    #[arg(long, conflicts_with = "ranked")]
    scores: bool,
    /// Print the word pairs, the likeliest cognates first
    #[arg(long)]
    ranked: bool,
    /// Which two languages of a LingPy or CLDF list; the first two by default
    #[arg(long, num_args = 2, value_name = "NAME")]
    languages: Option<Vec<String>>,
}

impl Cognates {
    pub(super) fn run(self) -> Outcome {
        let list = match files::extension(&self.list) == "reibun" {
            true => load(&mut Project::open(&self.list)?, Method::Best)?.word_list(),
            false => cognate_lists::read(&self.list, self.languages.and_then(|names| names.try_into().ok()).as_ref())?,
        };
        if let Some((all, [first, second])) = list.languages.as_ref().filter(|(all, _)| all.len() > 2) {
            tell(format_args!(
                "{first} and {second} are compared, of {} languages; --languages chooses others",
                all.len()
            ));
        }
        let comparison = cognates::compare_list(&list, &self.settings);
        if self.scores {
            return comparison.pairs.iter().try_for_each(|pair| print(pair.score));
        } else if self.ranked {
            return comparison.ranking().into_iter().try_for_each(|at| {
                let (pair, score) = (&list.pairs[at], format!("{:.3}", comparison.pairs[at].score));
                print_row(&[&pair.meaning, &pair.words[0], &pair.words[1], &score])
            });
        }
        print("correspondence\tcooccurrences\tlinks\tscore")?;
        comparison.correspondences.iter().try_for_each(|own| {
            print(format_args!("{}\t{}\t{:.1}\t{:.1}", own.segments.join(":"), own.cooccurrences, own.links, own.score))
        })
    }
}

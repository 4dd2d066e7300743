//! `cognates`.

use std::path::PathBuf;

use clap::Args;

use reibun_engine::linguistics::word_list::word_list;
use reibun_engine::translate::Method;
use reibun_formats::cognate_lists;
use reibun_language::cognates::{self, Settings};
use reibun_text::files;

use crate::console::{Outcome, open, print, print_row, tell};
use crate::translate::load;

#[derive(Args)]
pub(crate) struct Cognates {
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
    pub(crate) fn run(self) -> Outcome {
        let list = match files::extension(&self.list) == "reibun" {
            true => {
                let engine = load(&mut open(&self.list)?, Method::Best)?;
                word_list(engine.shared_translations(), engine.corpus().vocabulary)
            }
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

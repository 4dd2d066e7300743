//! `pairs`, `replace` and `delete`, and the filters that they share with `export`.

use std::path::PathBuf;

use clap::{ArgGroup, Args};
use serde_json::json;

use reibun_memory::pairs::PairId;
use reibun_memory::upkeep::{Filter, Grouping, Origin, Period, Preview, Rewrite, Sample, Selection};
use reibun_project::Project;
use reibun_project::upkeep::Listed;
use reibun_text::error::{Error, Result};
use reibun_text::progress::Progress;
use reibun_text::search::{Options, Search};

use super::console::{Outcome, print, print_row, tell};
use crate::console::open;
use crate::error::CommandError;

/// The group of the flags that choose pairs.
pub(crate) const FILTERS: &str = "filters";
/// So many pairs are read at a time.
const BATCH: usize = 4096;

#[derive(Args)]
#[group(skip)]
#[command(next_help_heading = "Choosing pairs", group = ArgGroup::new(FILTERS).multiple(true))]
pub(crate) struct Filters {
    /// Those that a file of this name brought, unless confirmed since; may be repeated
    #[arg(long = "import", value_name = "NAME", group = FILTERS)]
    imports: Vec<String>,
    /// Those that were confirmed in the project
    #[arg(long, group = FILTERS, conflicts_with = "imports")]
    own: bool,
    /// Those that this person last changed
    #[arg(long, value_name = "NAME", group = FILTERS)]
    author: Option<String>,
    /// Those of this year, month or day or later, such as 2024, 2024-03 or 2024-03-31
    #[arg(long, value_name = "DATE", group = FILTERS)]
    since: Option<Period>,
    /// Those of this year, month or day or earlier
    #[arg(long, value_name = "DATE", group = FILTERS)]
    until: Option<Period>,
    /// Those with this text in their source or their target
    #[arg(long, group = FILTERS, value_parser = clap::builder::NonEmptyStringValueParser::new())]
    text: Option<String>,
    /// Groups that are the same but for case, spacing or tags
    #[arg(long, group = FILTERS)]
    duplicates: bool,
    /// Groups with one source and several targets
    #[arg(long, group = FILTERS, conflicts_with = "duplicates")]
    rivals: bool,
    /// Tell capitals from small letters in the text to find
    #[arg(long)]
    match_case: bool,
    /// Find whole words only
    #[arg(long)]
    whole_words: bool,
    /// The text to find is a regular expression
    #[arg(long)]
    regex: bool,
}

impl Filters {
    pub(crate) fn is_given(&self) -> bool {
        let has_value = self.author.is_some() || self.since.is_some() || self.until.is_some() || self.text.is_some();
        has_value || self.own || !self.imports.is_empty() || self.grouping().is_some()
    }

    fn grouping(&self) -> Option<Grouping> {
        self.duplicates.then_some(Grouping::Duplicates).or(self.rivals.then_some(Grouping::Rivals))
    }

    fn search(&self, text: &str) -> Result<Option<Search>> {
        let options = Options { match_case: self.match_case, whole_words: self.whole_words, is_pattern: self.regex };
        Search::new(text, options).map_err(Error::other)
    }

    pub(crate) fn select(&self, project: &Project) -> Result<Selection> {
        let origin = match &self.imports[..] {
            [] if self.own => Origin::Own,
            [] => Origin::Any,
            files => project.memory().origin_named(files)?,
        };
        let text = self.search(self.text.as_deref().unwrap_or_default())?;
        let filter =
            Filter { origin, author: self.author.clone(), since: self.since.clone(), until: self.until.clone(), text };
        project.memory().select(&filter, self.grouping(), &Progress::default())
    }
}

#[derive(Args)]
pub(crate) struct Pairs {
    project: PathBuf,
    /// Print an object for each pair
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    filters: Filters,
}

impl Pairs {
    pub(crate) fn run(self) -> Outcome {
        let project = open(&self.project)?;
        let selection = self.filters.select(&project)?;
        for (batch, pairs) in selection.pairs().chunks(BATCH).enumerate() {
            for (at, listed) in (batch * BATCH..).zip(project.memory().list(pairs)?) {
                let group = selection.group_at(at).map(|(group, _)| group + 1);
                listed.iter().try_for_each(|listed| self.print(listed, group))?;
            }
        }
        Ok(())
    }

    fn print(&self, listed: &Listed, group: Option<usize>) -> Outcome {
        let (Listed { pair, provenance }, [source, target]) = (listed, listed.texts());
        let (memory, author) = (&provenance.memory, provenance.author.as_deref());
        let date = provenance.changed.as_deref().or(provenance.added.as_deref());
        if self.json {
            return print(json!({
                "pair": pair.id, "group": group, "source": source, "target": target, "memory": memory,
                "author": author, "date": date, "confirmed": pair.confirmed,
            }));
        }
        let group = group.map(|group| group.to_string()).unwrap_or_default();
        print_row(&[
            &pair.id.0,
            &group,
            &source,
            &target,
            memory,
            &author.unwrap_or_default(),
            &date.unwrap_or_default(),
        ])
    }
}

#[derive(Args)]
pub(crate) struct Replace {
    project: PathBuf,
    /// The text to find in the targets
    old: String,
    /// What takes its place; with --regex, $1 is the first group
    new: String,
    /// Change the sources, and not the targets
    #[arg(long)]
    in_source: bool,
    /// Change nothing, and print each pair's number with its text before and after
    #[arg(long)]
    dry_run: bool,
    #[command(flatten)]
    filters: Filters,
}

impl Replace {
    pub(crate) fn run(self) -> Outcome {
        let search = self.filters.search(&self.old)?.ok_or_else(|| Error::other(CommandError::NothingToFind))?;
        let rewrite = Rewrite::new(search, [&self.old, &self.new], self.in_source).map_err(Error::other)?;
        let mut project = open(&self.project)?;
        let (selection, most_samples) = (self.filters.select(&project)?, if self.dry_run { usize::MAX } else { 0 });
        let Preview { pairs, hits, protected, emptied, samples } =
            project.memory().preview_rewrite(selection.pairs(), &rewrite, most_samples, &Progress::default())?;
        for Sample { pair, old, new } in &samples {
            print_row(&[&pair.0, old, &new.text])?;
        }
        if protected > 0 {
            tell(format_args!("{protected} hits stay, since they are in text that a tag stands for"));
        }
        if emptied > 0 {
            tell(format_args!("{emptied} pairs stay, since nothing would be left of their text"));
        }
        if self.dry_run {
            tell(format_args!("hits that would be replaced: {hits}; pairs: {}", pairs.len()));
            return Ok(());
        }
        print(format_args!("hits replaced: {hits}; pairs: {}", project.memory_mut().rewrite_pairs(&pairs, &rewrite)?))
    }
}

#[derive(Args)]
#[command(group = ArgGroup::new("grouping").args(["duplicates", "rivals"]))]
pub(crate) struct Delete {
    project: PathBuf,
    /// The numbers of the pairs, as `reibun pairs` prints them, in place of a filter
    #[arg(required_unless_present = FILTERS, conflicts_with = FILTERS)]
    pairs: Vec<i64>,
    /// Keep the pair of this number, and delete only the rest of its group; by default each group keeps its first
    #[arg(long, value_name = "PAIR", requires = "grouping", conflicts_with = "pairs")]
    keep: Option<i64>,
    /// Delete nothing, and print how many would go
    #[arg(long)]
    dry_run: bool,
    #[command(flatten)]
    filters: Filters,
}

impl Delete {
    pub(crate) fn run(self) -> Outcome {
        let mut project = open(&self.project)?;
        let selection = self.select(&project)?;
        match self.dry_run {
            true => print(format_args!("pairs that would be deleted: {}", selection.surplus())),
            false => print(format_args!("pairs deleted: {}", project.memory_mut().delete_selection(&selection)?)),
        }
    }

    fn select(&self, project: &Project) -> Result<Selection> {
        if !self.filters.is_given() {
            let mut pairs: Vec<_> = self.pairs.iter().copied().map(PairId).collect();
            pairs.sort();
            pairs.dedup();
            return match project.memory().list(&pairs)?.iter().position(Option::is_none) {
                Some(at) => Err(Error::file(&self.project, CommandError::NoSuchPair { number: pairs[at].0 })),
                None => Ok(Selection::of(pairs)),
            };
        }
        let selection = self.filters.select(project)?;
        let Some(kept) = self.keep.map(PairId) else { return Ok(selection) };
        let group = selection.groups().find(|group| group.contains(&kept));
        let lacking = || Error::file(&self.project, CommandError::PairInNoGroup { number: kept.0 });
        group.map(|group| Selection::led_by(kept, group)).ok_or_else(lacking)
    }
}

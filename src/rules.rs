//! `rules` and `tree-rules`.

use std::path::{Path, PathBuf};

use clap::Args;
use rayon::prelude::*;
use serde_json::json;

use reibun_engine::learn::rules::RuleSettings;
use reibun_engine::learn::rules::tree::{TreePair, TreeRules};
use reibun_engine::linguistics::rule_book::{Knowledge, Listed, RuleBook};
use reibun_engine::translate::{Engine, Method};
use reibun_formats::encoding::Text;
use reibun_formats::options::{Choices, Options};
use reibun_formats::word_lists;
use reibun_language::lexicon::Glossary;
use reibun_language::syntax::phrases::PhraseTree;
use reibun_text::error::{Error, InFile, Result};
use reibun_text::files;
use reibun_text::language::Language;

use super::console::{Outcome, print, print_row, tell, with_progress};
use super::translate::load;
use crate::console::open;
use crate::error::CommandError;

/// Learns the rules again for this call, if it asks for other settings.
pub(crate) fn relearn(engine: &mut Engine, settings: RuleSettings) -> Result<()> {
    if settings == RuleSettings::USUAL {
        return Ok(());
    }
    engine.rule_settings =
        RuleSettings { max_length: settings.max_length.or(engine.rule_settings.max_length), ..settings };
    with_progress(|progress| engine.learn_rules(progress))
}

fn print_listed(listed: &Listed) -> Outcome {
    print_row(&[&listed.name, &listed.detail, &listed.counts_text(), &if listed.is_off { "off" } else { "on" }])
}

fn print_recall(rules: &TreeRules) -> Outcome {
    let [head, regular, lexical] = rules.recall().map(|recall| (f64::from(recall) * 100.0).round() / 100.0);
    print(json!({"head": head, "regular": regular, "lexical": lexical}))
}

#[derive(Args)]
pub(crate) struct Rules {
    project: PathBuf,
    #[arg(value_enum, default_value_t)]
    kind: Knowledge,
    /// Write the dictionary as NAME.dix, or the shallow rules as NAME.t1x, for Apertium
    #[arg(short, long)]
    output: Option<PathBuf>,
    /// Switch the entry or rule of this name off
    #[arg(long, value_name = "NAME", group = "action")]
    off: Option<String>,
    /// Switch it on again
    #[arg(long, value_name = "NAME", group = "action")]
    on: Option<String>,
    /// Print the weighted recall of the tree rules by their type, as JSON
    #[arg(long, group = "action")]
    recall: bool,
    /// Learn from the target language to the source language
    #[arg(long)]
    reverse: bool,
    #[command(flatten)]
    settings: RuleSettings,
    /// A line of JSON for each, with the pairs behind it
    #[arg(long)]
    json: bool,
}

impl Rules {
    pub(crate) fn run(self) -> Outcome {
        let mut project = open(&self.project)?;
        let mut engine = load(&mut project, Method::Best)?;
        relearn(&mut engine, self.settings)?;
        if self.reverse {
            engine.rules = engine.induce(true).into();
        }
        let book = RuleBook::new(&engine);
        book.lack_of_pairs().into_iter().for_each(tell);
        if let Some(name) = &self.on {
            let mut names = book.find(name).map(|listed| listed.switches).unwrap_or_default();
            names.insert(0, name.clone());
            return Ok(project.terms_mut().switch_on(&names)?);
        } else if let Some(name) = &self.off {
            let unknown = || Error::file(&self.project, CommandError::NoSuchRule { name: name.to_string() });
            return Ok(project.terms_mut().switch_off(&book.find(name).ok_or_else(unknown)?.name)?);
        } else if let Some(output) = &self.output {
            return Ok(project
                .check_output(output, None)
                .and_then(|()| reibun_project::trees::export_rules(&book, output))?);
        } else if self.recall {
            return print_recall(&engine.rules.tree);
        }
        book.list(self.kind).iter().try_for_each(|listed| {
            if !self.json {
                return print_listed(listed);
            }
            let pairs = listed.examples.iter().filter_map(|&id| engine.example_of_rule(id));
            let mut described = json!(listed);
            described["examples"] = pairs.map(|pair| json!({"source": pair.source, "target": pair.target})).collect();
            print(described)
        })
    }
}

#[derive(Args)]
pub(crate) struct FromBrackets {
    #[arg(long)]
    from: Language,
    #[arg(long)]
    to: Language,
    /// A tree a line, such as (S (PP (N 夜) (Part は)) (V<2p> 行った<行く>))
    source: PathBuf,
    /// The trees of their translations
    target: PathBuf,
    /// Translations of the stems
    #[arg(long, value_name = "FILE")]
    dictionary: PathBuf,
    /// Print the weighted recall by rule type, as JSON
    #[arg(long)]
    recall: bool,
}

fn read_trees(path: &Path) -> Result<Vec<PhraseTree>> {
    let text = Text::read(path)?.content;
    let lines = (1..).zip(files::lines(&text)).filter(|(_, line)| !line.trim().is_empty());
    lines
        .map(|(number, line)| {
            PhraseTree::read(line).map_err(|cause| CommandError::BadTree { line: number, cause }).in_file(path)
        })
        .collect()
}

impl FromBrackets {
    pub(crate) fn run(self) -> Outcome {
        let (sources, targets, mut dictionary) =
            (read_trees(&self.source)?, read_trees(&self.target)?, Glossary::default());
        if sources.len() != targets.len() {
            return Err(Error::file(
                &self.target,
                CommandError::TreeCounts {
                    own: targets.len(),
                    other_file: files::name(&self.source).to_string(),
                    other: sources.len(),
                },
            )
            .into());
        }
        let entries =
            word_lists::read_dictionary(&self.dictionary, &Options::new([&self.from, &self.to], &Choices::default()))?
                .kept;
        entries.iter().for_each(|entry| dictionary.add(&entry.headword, &entry.value));
        let rules = TreeRules::learn(
            TreePair::by_dictionary(sources.into_iter().zip(targets).map(Into::into).collect(), &dictionary)
                .into_par_iter(),
        );
        if self.recall {
            print_recall(&rules)
        } else {
            Listed::of_tree_rules(&rules, &Default::default()).iter().try_for_each(print_listed)
        }
    }
}

//! `parse`, `align` and `train`.

use std::path::{Path, PathBuf};

use clap::Args;
use rayon::prelude::*;

use reibun_formats::encoding::Text;
use reibun_formats::options::{Choices, Options};
use reibun_formats::{pharaoh, word_lists};
use reibun_language::align::{Aligner, SentencePair};
use reibun_language::lexicon::Lexicon;
use reibun_language::syntax::{Analyser, train, tree};
use reibun_memory::analysis;
use reibun_text::conllu::{self, Block};
use reibun_text::error::{Error, InFile, Result};
use reibun_text::language::Language;
use reibun_text::records::Unit;
use reibun_text::vocabulary::Vocabulary;
use reibun_text::{SOURCE, TARGET, files};

use crate::console::{Outcome, for_each_line, print, tell, with_progress};
use crate::error::CommandError;
use crate::quality::read_rows;

/// Aligning takes time with the cube of a sentence's length.
const MOST_ALIGNED_WORDS: usize = 400;

#[derive(Args)]
pub(crate) struct Parse {
    /// The language, such as ja or en
    #[arg(long)]
    lang: Language,
    /// A model from `reibun train`, in place of the built-in one
    #[arg(long, value_name = "FILE")]
    model: Option<PathBuf>,
}

impl Parse {
    pub(crate) fn run(self) -> Outcome {
        let analyser =
            self.model.map_or(Ok(Analyser::new(&self.lang)), |model| Analyser::with_model(&self.lang, &model))?;
        if !analyser.has_parser() {
            tell(format_args!("{} has no parser: its trees are plain chains.", self.lang.name()));
        }
        let mut number = 0;
        for_each_line(|line| {
            number += 1;
            // CoNLL-U has no form for a sentence without words.
            if line.trim().is_empty() {
                Ok(())
            } else {
                print(
                    Block::new(&tree::to_conllu(line, &analyser.analyse(line)))
                        .numbered(number)
                        .to_string()
                        .trim_end_matches('\n')
                        .to_owned()
                        + "\n",
                )
            }
        })
    }
}

#[derive(Args)]
pub(crate) struct Align {
    #[arg(long)]
    from: Language,
    #[arg(long)]
    to: Language,
    /// Spaces part the tokens; without this, links count the words that `parse` prints
    #[arg(long)]
    tokenized: bool,
    /// A dictionary to use as evidence
    #[arg(long, value_name = "FILE")]
    dictionary: Option<PathBuf>,
    /// TSV of source and target
    pairs: PathBuf,
}

pub(crate) fn read_lexicon(dictionary: Option<&Path>, languages: [&Language; 2]) -> Result<Lexicon> {
    let mut lexicon = Lexicon::default();
    if let Some(path) = dictionary {
        word_lists::read_dictionary(path, &Options::new(languages, &Choices::default()))?
            .kept
            .iter()
            .for_each(|entry| lexicon.add(entry));
    }
    Ok(lexicon)
}

/// Nothing for a row that cannot be aligned.
pub(crate) fn analyse_rows(
    rows: &[Unit],
    analysers: &[Analyser; 2],
    is_tokenized: bool,
    vocabulary: &mut Vocabulary,
) -> Vec<Option<SentencePair>> {
    let analyse = |unit: &Unit| {
        let trees = [(&analysers[SOURCE], &unit.source), (&analysers[TARGET], &unit.target)]
            .map(|(analyser, text)| if is_tokenized { analyser.analyse_cut(text) } else { analyser.analyse(text) });
        trees.iter().all(|tokens| (1..=MOST_ALIGNED_WORDS).contains(&tokens.len())).then_some(trees)
    };
    rows.par_iter()
        .map(analyse)
        .collect::<Vec<_>>()
        .into_iter()
        .map(|trees| Some(analysis::intern(&trees?, vocabulary)))
        .collect()
}

/// For each side of a row that came cut into tokens, the word of its analysis that each token is part of.
pub(crate) fn words_of_tokens(pair: &SentencePair, row: &Unit, analysers: &[Analyser; 2]) -> [Vec<usize>; 2] {
    [(&pair.source, &row.source, &analysers[SOURCE]), (&pair.target, &row.target, &analysers[TARGET])].map(
        |(words, text, analyser)| {
            let word_at =
                |byte: usize| words.partition_point(|word| word.byte_start as usize <= byte).saturating_sub(1);
            analyser.given_words(text).1.iter().map(|token| word_at(token.start)).collect()
        },
    )
}

/// Each of the row's own tokens has the links of its word.
fn links_of_tokens(pair: &SentencePair, row: &Unit, analysers: &[Analyser; 2]) -> Vec<[usize; 2]> {
    let ([sources, targets], mut links) = (words_of_tokens(pair, row, analysers), Vec::new());
    for (token, &word) in sources.iter().enumerate() {
        let linked = (0..targets.len()).filter(|&other| pair.targets_of(word).any(|own| own == targets[other]));
        links.extend(linked.map(|other| [token, other]));
    }
    links
}

impl Align {
    pub(crate) fn run(self) -> Outcome {
        let (rows, languages, mut vocabulary) =
            (read_rows(&self.pairs)?, [&self.from, &self.to], Vocabulary::default());
        let lexicon = read_lexicon(self.dictionary.as_deref(), languages)?;
        let analysers = languages.map(Analyser::new);
        let trees = analyse_rows(&rows, &analysers, self.tokenized, &mut vocabulary);
        let mut pairs: Vec<SentencePair> = trees.iter().flatten().cloned().collect();
        let aligner = Aligner {
            source: self.from.profile(),
            target: self.to.profile(),
            vocabulary: &vocabulary,
            lexicon: &lexicon,
        };
        with_progress(|progress| aligner.learn(&mut pairs, progress))?;
        let mut pairs = pairs.iter();
        for (row, (trees, unit)) in trees.iter().zip(&rows).enumerate() {
            if trees.is_none() && (!unit.source.is_empty() || !unit.target.is_empty()) {
                tell(format_args!(
                    "{}: line {}: no links: each side needs 1 to {MOST_ALIGNED_WORDS} words",
                    self.pairs.display(),
                    row + 1
                ));
            }
            let links = match trees.as_ref().and_then(|_| pairs.next()) {
                Some(pair) if self.tokenized => links_of_tokens(pair, unit, &analysers),
                Some(pair) => pair.links.iter().map(|link| link.words()).collect(),
                None => Vec::new(),
            };
            print(pharaoh::write(links.into_iter().map(|words| (words, true))))?;
        }
        Ok(())
    }
}

#[derive(Args)]
pub(crate) struct Train {
    /// The language of the treebanks
    #[arg(long)]
    lang: Language,
    /// CoNLL-U files, which may be gzipped
    #[arg(required = true)]
    treebanks: Vec<PathBuf>,
    /// Where to write the model
    #[arg(short, long)]
    output: PathBuf,
    /// Train the parser so many times and take the mean, which helps a small treebank
    #[arg(long, default_value_t = 1, value_parser = clap::value_parser!(u8).range(1..=16))]
    runs: u8,
}

impl Train {
    pub(crate) fn run(self) -> Outcome {
        let mut treebank = Vec::new();
        for path in &self.treebanks {
            if path.canonicalize().is_ok_and(|path| self.output.canonicalize().is_ok_and(|output| output == path)) {
                return Err(Error::file(path, CommandError::WouldReplaceTreebank).into());
            }
            treebank.extend(
                conllu::read(&Text::read(path)?.content)
                    .in_file(path)?
                    .iter()
                    .filter_map(|block| block.over(&block.spelt(), 0)),
            );
        }
        let model = with_progress(|progress| train::train(&self.lang, &treebank, self.runs.into(), progress))?;
        files::write_atomically(&self.output, &model)?;
        tell(format_args!("{} sentences learned; model written to {}", treebank.len(), self.output.display()));
        Ok(())
    }
}

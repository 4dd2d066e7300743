//! `pair`, `mine` and `eval-mining`.

use std::path::PathBuf;

use clap::Args;
use encoding_rs::Encoding;

use reibun_engine::learn::mining::experiment::{self, Samples};
use reibun_engine::pairing::seeds::{listed, stem_pairs};
use reibun_engine::translate::Method;
use reibun_formats::encoding::Text;
use reibun_formats::options::{Choices, encoding_named};
use reibun_formats::pharaoh;
use reibun_language::align::{Aligner, Link, SentencePair};
use reibun_language::syntax::Analyser;
use reibun_text::error::{Error, InFile};
use reibun_text::language::Language;
use reibun_text::vocabulary::Vocabulary;
use reibun_text::{TARGET, files};

use super::console::{Outcome, print, print_row, tell, with_progress};
use super::linguistics::parsing::{analyse_rows, read_lexicon, words_of_tokens};
use super::quality::read_rows;
use super::translate::load;
use crate::console::open;
use crate::error::CommandError;

#[derive(Args)]
pub(crate) struct Pair {
    project: PathBuf,
    source: PathBuf,
    /// Its translation
    target: PathBuf,
    /// Also add the pairs to the memory, as one import
    #[arg(long)]
    import: bool,
    /// Use the lengths of the sentences and nothing else
    #[arg(long)]
    length_only: bool,
    /// The documents' encoding, such as Shift_JIS or windows-1252, where it cannot be told
    #[arg(long, value_parser = encoding_named)]
    encoding: Option<&'static Encoding>,
}

impl Pair {
    pub(crate) fn run(self) -> Outcome {
        let (mut project, choices) = (open(&self.project)?, Choices { encoding: self.encoding, ..Choices::default() });
        let (engine, paths) = (load(&mut project, Method::Best)?, [self.source, self.target]);
        let pairing = with_progress(|progress| {
            project.pairings().pair(&engine, &paths, [&choices; 2], self.length_only, progress)
        })?;
        if self.import {
            tell(with_progress(|progress| project.pairings_mut().accept(&pairing, progress))?.0.summary());
        }
        let (pairs, doubtful) = (pairing.pairs().count(), pairing.rows.iter().filter(|row| row.is_doubtful).count());
        tell(format_args!(
            "{pairs} pairs, {doubtful} of them doubtful; {} sentences have no partner",
            pairing.rows.len() - pairs
        ));
        pairing.pairs().try_for_each(|[source, target]| print_row(&[&source, &target]))
    }
}

#[derive(Args)]
pub(crate) struct Mine {
    project: PathBuf,
    /// With no documents, terms are sought in the memory
    #[arg(requires = "target")]
    source: Option<PathBuf>,
    /// Its translation, whose sentences may stand in any order
    target: Option<PathBuf>,
    /// The documents' encoding, such as Shift_JIS or windows-1252, where it cannot be told
    #[arg(long, value_parser = encoding_named)]
    encoding: Option<&'static Encoding>,
}

impl Mine {
    pub(crate) fn run(self) -> Outcome {
        let (mut project, choices) = (open(&self.project)?, Choices { encoding: self.encoding, ..Choices::default() });
        let (engine, paths) = (load(&mut project, Method::Best)?, self.source.zip(self.target).map(<[_; 2]>::from));
        let mining =
            with_progress(|progress| project.pairings().mine(&engine, paths.as_ref(), [&choices; 2], progress))?;
        mining
            .pairs()
            .iter()
            .try_for_each(|own| print_row(&[&own.texts()[0], &own.texts()[1], &format!("{:.3}", own.score)]))
    }
}

#[derive(Args)]
pub(crate) struct EvalMining {
    #[arg(long)]
    from: Language,
    #[arg(long)]
    to: Language,
    /// TSV of tokenised pairs, which are aligned to give the training samples
    training: PathBuf,
    /// TSV of tokenised pairs and their Pharaoh links. Where they give too few samples, the last training rows help out
    test: PathBuf,
    #[arg(long, value_name = "FILE")]
    dictionary: PathBuf,
}

impl EvalMining {
    pub(crate) fn run(self) -> Outcome {
        let (languages, mut vocabulary) = ([&self.from, &self.to], Vocabulary::default());
        let (lexicon, analysers) = (read_lexicon(Some(&self.dictionary), languages)?, languages.map(Analyser::new));
        let mut training: Vec<SentencePair> =
            analyse_rows(&read_rows(&self.training)?, &analysers, true, &mut vocabulary)
                .into_iter()
                .flatten()
                .collect();
        let text = Text::read(&self.test)?.content;
        let links: Vec<&str> = files::lines(&text).map(|row| row.split('\t').nth(2).unwrap_or_default()).collect();
        let links = pharaoh::read(&links.join("\n")).in_file(&self.test)?;
        let pin = |((pair, row), links): ((Option<SentencePair>, _), pharaoh::Links)| {
            let mut pair = pair?;
            let [sources, targets] = words_of_tokens(&pair, row, &analysers);
            let link = |([source, target], is_sure): ([usize; 2], bool)| {
                Some(Link::corrected([*sources.get(source)?, *targets.get(target)?], is_sure))
            };
            let mut links: Vec<Link> = links.into_iter().filter_map(link).collect();
            links.sort_by_key(|link| link.words());
            links.dedup_by_key(|link| link.words());
            pair.pin(&links);
            Some(pair)
        };
        let rows = read_rows(&self.test)?;
        let pairs = analyse_rows(&rows, &analysers, true, &mut vocabulary);
        let test: Vec<SentencePair> = pairs.into_iter().zip(&rows).zip(links).filter_map(pin).collect();
        let aligner = Aligner {
            source: self.from.profile(),
            target: self.to.profile(),
            vocabulary: &vocabulary,
            lexicon: &lexicon,
        };
        with_progress(|progress| aligner.learn(&mut training, progress))?;
        let lessons = Samples::new(training.iter());
        let cases = Samples::new(test.iter().chain(training[lessons.sentences..].iter().rev()));
        if lessons.translations().min(cases.translations()) == 0 {
            return Err(Error::file(&self.training, CommandError::NoPhrasePairs).into());
        }
        for (name, own) in [("training", &lessons), ("test", &cases)] {
            tell(format_args!(
                "{name}: {} translations from {} sentences, {} of them by given links; as many other pairs",
                own.translations(),
                own.sentences,
                own.checked
            ));
        }
        let dictionary = stem_pairs(&listed(
            training.iter().chain(&test).map(|pair| &pair.source[..]),
            &lexicon,
            &analysers[TARGET],
            &vocabulary,
        ));
        print("trial\tprecision\trecall")?;
        experiment::run(&lessons, &cases, &dictionary)
            .iter()
            .try_for_each(|(name, [precision, recall])| print(format_args!("{name}\t{precision:.1}\t{recall:.1}")))
    }
}

//! Trees and links in and out, as parallel CoNLL-U and Pharaoh files.

use std::ops::Deref;
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use reibun_engine::linguistics::rule_book::RuleBook;
use reibun_engine::linguistics::sheets::sheets_of;
use reibun_engine::translate::Engine;
use reibun_formats::encoding::Text;
use reibun_formats::pharaoh;
use reibun_language::align::Link;
use reibun_language::align::sheet::Sheet;
use reibun_text::error::{Error, InFile, Result};
use reibun_text::language::Language;
use reibun_text::progress::Progress;
use reibun_text::{conllu, files};

use super::import::ImportReport;
use super::{Project, Snapshot};
use crate::error::ProjectError;
use crate::handles::Memory;

/// Two CoNLL-U files with a sentence for a sentence, and perhaps their links.
#[derive(Clone, Debug, clap::Args)]
pub struct TreeFiles {
    /// CoNLL-U of the source
    pub source: PathBuf,
    /// CoNLL-U of the target
    pub target: PathBuf,
    /// Pharaoh links over their words, a line for each sentence
    #[arg(long, value_name = "FILE")]
    pub links: Option<PathBuf>,
}

impl TreeFiles {
    /// For NAME.conllu, NAME.ja.conllu or NAME.en.conllu: NAME.ja.conllu, NAME.en.conllu and NAME.links.
    pub fn beside(path: &Path, languages: [&Language; 2]) -> Self {
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let stem = languages.iter().find_map(|language| stem.strip_suffix(&format!(".{language}"))).unwrap_or(&stem);
        let [source, target] = languages.map(|language| path.with_file_name(format!("{stem}.{language}.conllu")));
        Self { source, target, links: Some(path.with_file_name(format!("{stem}.links"))) }
    }

    fn read(&self) -> Result<Vec<Sheet>> {
        let trees = |path: &Path| conllu::read(&Text::read(path)?.content).in_file(path);
        let (sources, targets) = (trees(&self.source)?, trees(&self.target)?);
        let count = sources.len();
        let mismatch = |path: &Path, own: usize| {
            Error::file(
                path,
                ProjectError::SentenceCounts { own, other_file: files::name(&self.source).to_string(), other: count },
            )
        };
        if targets.len() != count {
            return Err(mismatch(&self.target, targets.len()));
        }
        let sheet =
            |trees: (_, _)| Sheet { trees: trees.into(), links: Vec::new(), has_own_links: self.links.is_some() };
        let mut sheets: Vec<Sheet> = sources.into_iter().zip(targets).map(sheet).collect();
        let Some(path) = &self.links else { return Ok(sheets) };
        let lines = pharaoh::read(&Text::read(path)?.content).in_file(path)?;
        if lines.len() < count || lines[count..].iter().any(|links| !links.is_empty()) {
            return Err(mismatch(path, lines.len()));
        }
        for (index, (sheet, links)) in sheets.iter_mut().zip(lines).enumerate() {
            let [height, width] = sheet.trees.each_ref().map(|tree| tree.words().len());
            if let Some(([source, target], _)) =
                links.iter().find(|([source, target], _)| *source >= height || *target >= width)
            {
                return Err(Error::file(
                    path,
                    ProjectError::LinkOutside {
                        line: index + 1,
                        from: source.to_string(),
                        to: target.to_string(),
                        height,
                        width,
                    },
                ));
            }
            sheet.links = links.into_iter().map(|(words, is_sure)| Link::corrected(words, is_sure)).collect();
        }
        Ok(sheets)
    }
}

impl<P: Deref<Target = Project>> Memory<P> {
    /// Returns how many sentences were written.
    pub fn export_trees(
        &self,
        engine: &Engine,
        paths: &TreeFiles,
        only_corrected: bool,
        progress: &Progress,
    ) -> Result<usize> {
        let outputs: Vec<&PathBuf> = [&paths.source, &paths.target].into_iter().chain(&paths.links).collect();
        outputs.iter().try_for_each(|path| self.project.check_output(path, None))?;
        if let Some(at) = (1..outputs.len()).find(|&at| outputs[..at].contains(&outputs[at])) {
            return Err(Error::file(outputs[at], ProjectError::SameOutputs));
        }
        let pairs: Vec<_> =
            engine.pairs.own().into_iter().filter(|pair| !only_corrected || pair.sheets.is_some()).collect();
        progress.begin("Writing trees", pairs.len())?;
        let sheets = pairs
            .par_iter()
            .map(|pair| progress.advance(1).map(|()| sheets_of(engine.corpus(), engine.linker(), pair)))
            .collect::<Result<Vec<_>>>()?;
        let (mut texts, mut count) = ([const { String::new() }; 3], 0);
        for (pair, sheet) in
            pairs.iter().zip(sheets).flat_map(|(pair, sheets)| sheets.into_iter().map(move |sheet| (pair, sheet)))
        {
            count += 1;
            for (text, tree) in texts.iter_mut().zip(sheet.trees) {
                *text += &if pair.sheets.is_some() { tree } else { tree.numbered(count) }.to_string();
            }
            texts[2] += &(pharaoh::write(sheet.links.iter().map(|link| (link.words(), link.is_sure()))) + "\n");
        }
        outputs.into_iter().zip(&texts).try_for_each(|(path, text)| files::write_text(path, text)).map(|()| count)
    }
}

impl Memory<&mut Project> {
    /// Each two sentences join the memory as a pair, or give the pair that is there their trees.
    pub fn import_trees(&mut self, paths: &TreeFiles, progress: &Progress) -> Result<(ImportReport, Snapshot)> {
        progress.begin("Reading", 1)?;
        let gained = self.project.store.import_sheets(&files::name(&paths.source), &paths.read()?)?;
        Ok((ImportReport::of(&gained), self.project.analysis_mut().snapshot(progress)?))
    }
}

/// In the form that the name asks for.
pub fn export_rules(book: &RuleBook, path: &Path) -> Result<()> {
    match files::extension(path).as_str() {
        "dix" => files::write_text(path, &book.to_dix()),
        "t1x" => files::write_text(path, &book.to_t1x()),
        _ => Err(Error::file(path, ProjectError::RulesEnding)),
    }
}

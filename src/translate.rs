//! `translate` and `match`.

use std::path::{Path, PathBuf};

use clap::Args;
use encoding_rs::Encoding;
use serde_json::{Value, json};

use reibun_engine::translate::proposal::{Flag, Piece, Proposal, excerpt};
use reibun_engine::translate::suggestion::Suggestion;
use reibun_engine::translate::{Engine, Method};
use reibun_formats::options::{Choices, encoding_named};
use reibun_memory::pairs::{Pair, context_of};
use reibun_project::Project;
use reibun_project::attached::Standing;
use reibun_project::document::{Document, Remark};
use reibun_project::drafts::{Passage, uses_drafts};
use reibun_text::error::{Error, Result};
use reibun_text::progress::Progress;

use super::console::{Outcome, for_each_line, print, print_on_one_line, tell, with_progress};
use super::services::Supply;
use crate::console::open;
use crate::error::CommandError;

/// The project's memory, analysed only if the method needs that.
pub(crate) fn load(project: &mut Project, method: Method) -> Result<Engine> {
    let snapshot = if method.needs_analysis() {
        with_progress(|progress| project.analysis_mut().snapshot(progress))
    } else {
        project.analysis_mut().plain_snapshot()
    }?;
    snapshot.attached.iter().filter_map(Standing::warning).for_each(tell);
    Ok(snapshot.engine)
}

#[derive(Args)]
pub(crate) struct Translate {
    project: PathBuf,
    /// A document, a package or a folder; without one, segments are read from standard input
    #[arg(requires = "output")]
    document: Option<PathBuf>,
    /// Where to write the translated document or folder
    #[arg(short, long, requires = "document")]
    output: Option<PathBuf>,
    #[arg(long, value_enum, default_value_t)]
    engine: Method,
    /// The document's encoding, such as Shift_JIS or windows-1252, where it cannot be told
    #[arg(long, value_parser = encoding_named, requires = "document")]
    encoding: Option<&'static Encoding>,
    /// Write each best proposal that is so sure, in place of those that the window would offer
    #[arg(long, value_name = "PERCENT", requires = "document", value_parser = clap::value_parser!(u8).range(0..=100))]
    least_confidence: Option<u8>,
    /// Print all proposals with their explanations, as a line of JSON for each segment
    #[arg(long, conflicts_with = "document")]
    json: bool,
}

impl Translate {
    fn choices(&self) -> Choices {
        Choices { encoding: self.encoding, ..Choices::default() }
    }

    /// A trial run takes a bilingual file of any languages.
    fn checks_languages(&self) -> bool {
        !matches!(self.engine, Method::None | Method::Pseudo)
    }

    /// The engine, with drafts for the open segments of the documents.
    fn engine_for(&self, project: &mut Project, documents: &[&mut Document]) -> Result<Engine> {
        let is_bilingual = |document: &&mut Document| document.segments.iter().any(|segment| segment.slot.is_some());
        if self.engine == Method::Pseudo && documents.iter().any(is_bilingual) {
            tell("reibun: the capitals are marked as confirmed translations, so do not deliver this output");
        }
        if uses_drafts(self.engine) {
            documents.iter().try_for_each(|document| project.drafts_mut().keep_those_of(document))?;
        }
        let mut engine = load(project, self.engine)?;
        let passages = documents.iter().flat_map(|document| {
            let open = (0..document.segments.len()).filter(move |&at| document.segments[at].is_open());
            open.map(move |at| Passage::of(document, at))
        });
        Supply::new(project, self.engine).fetch_all(&mut engine, passages)?;
        Ok(engine)
    }

    fn translate_document(&self, project: &mut Project, path: &Path, output: &Path) -> Outcome {
        project.check_output(output, Some(path))?;
        let mut document = project.documents_mut().read_with(path, &self.choices(), self.checks_languages())?;
        let mut engine = self.engine_for(project, &[&mut document])?;
        let mut remarks =
            with_progress(|progress| document.fill(&mut engine, self.engine, self.least_confidence, progress))?;
        remarks.extend(document.export_to(output)?);
        remarks.sort_by_key(|remark| remark.segment);
        remarks.iter().for_each(|remark| tell(format_args!("{}: {remark}", document.path.display())));
        Ok(())
    }

    /// Fails at the end if any file did.
    fn translate_folder(&self, project: &mut Project, path: &Path, output: &Path) -> Outcome {
        let mut delivery = with_progress(|progress| {
            project.documents_mut().read_folder(path, &self.choices(), self.checks_languages(), progress)
        })?;
        delivery.check_output(output)?;
        let documents: Vec<_> = delivery.documents_mut().collect();
        let (mut engine, mut remarks) = (self.engine_for(project, &documents)?, Vec::<(PathBuf, Remark)>::new());
        with_progress(|progress| -> Result<()> {
            progress.begin("Translating", documents.len())?;
            for document in documents {
                let own = document.fill(&mut engine, self.engine, self.least_confidence, &Progress::default())?;
                remarks.extend(own.into_iter().map(|remark| (document.path.clone(), remark)));
                progress.advance(1)?;
            }
            Ok(())
        })?;
        let delivered = with_progress(|progress| project.documents().deliver(delivery, output, progress))?;
        remarks.extend(delivered.remarks);
        remarks.sort_by(|a, b| (&a.0, a.1.segment).cmp(&(&b.0, b.1.segment)));
        remarks.iter().for_each(|(path, remark)| tell(format_args!("{}: {remark}", path.display())));
        delivered.problems.iter().for_each(|problem| tell(format_args!("reibun: {problem}")));
        let written =
            format!("documents written: {}; files copied as they are: {}", delivered.documents, delivered.copies);
        if !delivered.problems.is_empty() {
            return Err(Error::file(
                output,
                CommandError::FolderProblems { written: written.to_string(), problems: delivered.problems.len() },
            )
            .into());
        }
        tell(format_args!("{}: {written}", output.display()));
        Ok(())
    }

    pub(crate) fn run(self) -> Outcome {
        let mut project = open(&self.project)?;
        match (&self.document, &self.output) {
            (Some(path), Some(output)) if path.is_dir() => return self.translate_folder(&mut project, path, output),
            (Some(path), Some(output)) => return self.translate_document(&mut project, path, output),
            _ => {}
        }
        let (mut engine, mut context) = (load(&mut project, self.engine)?, None);
        let (mut supply, mut lines) = (Supply::new(&mut project, self.engine), Vec::new());
        for_each_line(|source| {
            if supply.is_connected() {
                lines.push(source.to_owned());
                supply.fetch_one(&mut engine, &Passage::among(&lines, lines.len() - 1))?;
            }
            engine.prepare(source)?;
            let mut proposals = engine.propose(source, context.replace(context_of(source.trim())), self.engine);
            if !self.json {
                return print_on_one_line(proposals.first().map_or(source.trim(), |best| &best.text));
            }
            print(describe_all(source, &mut proposals, &engine, self.engine))
        })
    }
}

/// A segment's line of JSON.
pub(crate) fn describe_all(source: &str, proposals: &mut [Proposal], engine: &Engine, method: Method) -> Value {
    engine.add_suggestions(source, proposals);
    let proposals: Vec<_> = proposals.iter().map(|one| describe(source, one, engine)).collect();
    let known = if method == Method::Best { engine.known_phrases(source) } else { Vec::new() };
    json!({"source": source, "proposals": proposals, "known": known})
}

fn describe(source: &str, proposal: &Proposal, engine: &Engine) -> Value {
    let rounded = |value: f32| (f64::from(value) * 1000.0).round() / 1000.0;
    let example = |pair: &Pair| json!({"source": pair.source, "target": pair.target});
    let piece = |piece: &Piece| {
        json!({
            "source": excerpt(source, &piece.source),
            "target": excerpt(&proposal.text, &piece.target),
            "origin": piece.origin,
            "rule": piece.rule.as_deref(),
            "example": piece.example.as_deref().map(example),
            "size": piece.size,
            "outside_similarity": rounded(piece.outside_similarity),
            "score": rounded(piece.score()),
        })
    };
    let flag = |flag: &Flag| {
        json!({
            "concern": flag.concern(),
            "message": flag.warning.to_string(),
            "source": excerpt(source, &flag.source),
            "target": excerpt(&proposal.text, &flag.target),
        })
    };
    let suggestion = |own: &Suggestion| {
        json!({
            "source": excerpt(source, &own.source),
            "target": proposal.text[own.extent(&proposal.text)],
            "replacement": own.replacement(&proposal.text),
            "origin": own.origin,
            "text": own.taken_in(&proposal.text),
            "times": own.times.map(|[times, _]| times),
            "out_of": own.times.map(|[_, all]| all),
            "example": own.example.as_deref().map(example),
        })
    };
    let mut description = json!({
        "text": proposal.text,
        "kind": proposal.kind,
        "confidence": rounded(proposal.confidence),
        "offered": proposal.is_offered(),
        "score": rounded(proposal.score()),
        "match": proposal.main_example.as_ref().map(|(_, percent)| percent),
        "example": proposal.main_example.as_ref().map(|(pair, _)| example(pair)),
        "pieces": proposal.pieces.iter().map(piece).collect::<Vec<_>>(),
        "flags": proposal.flags.iter().map(flag).collect::<Vec<_>>(),
        "suggestions": proposal.suggestions.iter().map(suggestion).collect::<Vec<_>>(),
    });
    if proposal.is_drafted() {
        description["provider"] = json!(engine.drafts.get(source).map(|draft| &*draft.provider));
    }
    description
}

#[derive(Args)]
pub(crate) struct Match {
    project: PathBuf,
    /// How many matches at most
    #[arg(long, default_value_t = 5)]
    top: usize,
    /// The lowest percentage to print
    #[arg(long, default_value_t = 50, value_parser = clap::value_parser!(u8).range(0..=100))]
    min: u8,
}

impl Match {
    pub(crate) fn run(self) -> Outcome {
        let engine = load(&mut open(&self.project)?, Method::Match)?;
        for_each_line(|source| {
            let matches = engine.pairs.matches(source.trim(), None, self.top, self.min).into_iter();
            let matches =
                matches.map(|hit| json!({"source": hit.pair.source, "target": hit.pair.target, "score": hit.percent}));
            print(json!({"matches": matches.collect::<Vec<_>>()}))
        })
    }
}

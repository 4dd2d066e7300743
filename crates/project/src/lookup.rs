//! What the editor asks about one segment, besides its proposals.

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::Arc;

use reibun_engine::translate::completion::{Completer, Outlook};
use reibun_engine::translate::drafts::Draft;
use reibun_engine::translate::known::KnownPhrase;
use reibun_engine::translate::suggestion::Suggestion;
use reibun_engine::translate::terms::FoundTerm;
use reibun_text::checks::Check;
use reibun_text::language::Language;

use super::attached::Standing;
use super::{Revisions, Snapshot};

/// What the window shows of the project as a whole.
pub struct Overview {
    pub languages: [Language; 2],
    pub has_parser: [bool; 2],
    /// The project's own, and those of the attached memories.
    pub pairs: usize,
    pub attached_pairs: usize,
    pub attached: Arc<[Standing]>,
    pub analysed: bool,
    pub checks_off: BTreeSet<Check>,
    pub revisions: Revisions,
}

/// What may follow in the segment with this source and these proposals.
#[derive(Default)]
pub struct CompletionCache(Option<((String, Vec<String>), Outlook)>);

impl CompletionCache {
    /// The likeliest rest of a translation. `shown` are the texts of the segment's proposals.
    pub fn complete(&mut self, snapshot: &Snapshot, source: String, shown: Vec<String>, typed: &str) -> String {
        // With no analysed examples the engine could only copy the source, so the proposals alone are continued.
        let (engine, subject) =
            (&snapshot.engine, (if snapshot.has_examples() { source } else { String::new() }, shown));
        self.0.take_if(|(own, _)| *own != subject);
        let (_, outlook) =
            self.0.get_or_insert_with(|| (subject.clone(), Outlook::new(engine, &subject.0, &subject.1)));
        Completer::new(engine).complete(outlook, typed)
    }
}

impl Snapshot {
    pub fn overview(&self) -> Overview {
        let engine = &self.engine;
        Overview {
            languages: engine.analysers.each_ref().map(|analyser| analyser.language().clone()),
            has_parser: engine.analysers.each_ref().map(|analyser| analyser.has_parser()),
            pairs: engine.pairs.len() - engine.pairs.attached_len(),
            attached_pairs: engine.pairs.attached_len(),
            attached: self.attached.clone(),
            analysed: self.analysed,
            checks_off: engine.verdicts.checks_off.clone(),
            revisions: self.revisions,
        }
    }

    pub(crate) fn has_examples(&self) -> bool {
        self.analysed && !self.engine.pairs.is_empty()
    }

    pub fn draft(&self, source: &str) -> Option<&Draft> {
        self.engine.drafts.get(source)
    }

    /// The bytes of a translation that Reibun changed in its draft.
    pub fn changes_to_draft(&self, source: &str, translation: &str) -> Vec<Range<usize>> {
        self.engine.changes_to_draft(source, translation)
    }

    pub fn suggestions(&self, source: &str, translation: &str) -> Vec<Suggestion> {
        self.engine.suggest(source, translation)
    }

    pub fn terms(&self, source: &str, translation: &str) -> Vec<FoundTerm> {
        self.engine.term_finder().find(source, translation)
    }

    pub fn known_phrases(&self, source: &str) -> Vec<KnownPhrase> {
        self.engine.known_phrases(source)
    }
}

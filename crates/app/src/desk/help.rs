//! All that the panels show about the current segment, and the lookups that find it.

use std::ops::Range;
use std::sync::Arc;

use reibun_project::document::Segment;
use reibun_project::speller::Misspelling;
use reibun_project::types::inspection::Trees;
use reibun_project::types::translating::{FoundTerm, Kind, KnownPhrase, Origin, Proposal, Suggestion};
use reibun_text::records::EntryKind;

use super::documents::OpenDocument;
use super::suggestions::Suggested;
use crate::backend::{Core, Pending, Queues, guarded};
use crate::sources::ProposalList;

/// A text, and the same with its likeliest continuation.
#[derive(Default)]
struct Completion {
    typed: String,
    whole: String,
}

/// What the engine makes of a segment's translation.
struct Review {
    terms: Vec<FoundTerm>,
    misspellings: Vec<Misspelling>,
    trees: (String, Trees),
    provider: Option<Arc<str>>,
}

/// The bytes of a misspelt word, and what could stand there.
type Spellings = (Range<usize>, Vec<String>);

#[derive(Default)]
pub(crate) struct Help {
    pub proposals: ProposalList,
    /// The proposal that is explained.
    pub(crate) chosen: usize,
    /// The best proposal as it was offered, against which saved typing is counted.
    pub(super) first_offer: String,
    completion: Completion,
    /// With the translation that they show.
    pub trees: Option<(String, Trees)>,
    pub terms: Vec<FoundTerm>,
    /// Looked up only where no whole translation is offered. It has no terms, which are listed anyway.
    pub(crate) known: Vec<KnownPhrase>,
    pub(crate) misspellings: Vec<Misspelling>,
    /// For the misspelt word that was clicked.
    pub(crate) spellings: Option<Spellings>,
    pub(super) suggested: Suggested,
    /// The editor's text when a key asked for the draft that is still on its way.
    pub(super) wants_draft: Option<String>,
    /// Where the segment's draft came from.
    pub provider: Option<Arc<str>>,
    completing: Pending<Completion>,
    finding_known: Pending<Vec<KnownPhrase>>,
    reviewing: Pending<Review>,
    suggesting: Pending<Option<Spellings>>,
    rewording: Pending<(String, Vec<Suggestion>)>,
}

impl Help {
    pub(crate) fn chosen_proposal(&self) -> Option<&Proposal> {
        self.proposals.get(self.chosen)
    }

    /// The terms and then the other known phrases, each with its translation, in the order of their keys.
    pub(crate) fn phrases(&self) -> impl Iterator<Item = ([&str; 2], Origin)> {
        let terms = self.terms.iter().map(|term| &term.entry).filter(|entry| entry.kind != EntryKind::Forbidden);
        let known = self.known.iter().map(|own| ([own.source.as_str(), &own.target], own.origin));
        terms.map(|entry| ([entry.headword.as_str(), &entry.value], Origin::Term)).chain(known)
    }

    pub(crate) fn is_finding_known(&self) -> bool {
        self.finding_known.is_waiting()
    }

    /// Asks for the words that the project knows, if the list has nothing but other sentences' translations.
    pub(super) fn find_known(&mut self, open: &OpenDocument, queues: &Queues) {
        self.finding_known = Pending::default();
        let is_needed = self.proposals.iter().all(|proposal| proposal.kind == Kind::Fuzzy);
        match open.segment().filter(|_| is_needed).map(|segment| segment.source().to_owned()) {
            Some(source) => self.finding_known = queues.ask(move |core| Ok(core.snapshot.known_phrases(&source))),
            None => self.known.clear(),
        }
    }

    /// The grey text after `typed`.
    pub(crate) fn completion_of(&self, typed: &str) -> &str {
        if self.completion.typed == typed { self.completion.whole.strip_prefix(typed).unwrap_or_default() } else { "" }
    }

    /// While the user types what was suggested, the suggestion stands without waiting for the engine.
    pub(super) fn keep_completion(&mut self, typed: &str) {
        if self.completion.whole.starts_with(typed) {
            typed.clone_into(&mut self.completion.typed);
        }
    }

    pub(super) fn is_completing(&self) -> bool {
        self.completing.is_waiting()
    }

    pub(super) fn stop_completing(&mut self) {
        self.completing = Pending::default();
    }

    /// Starts from the best of a new list of proposals.
    pub(super) fn offer_best(&mut self) {
        self.chosen = usize::from(self.proposals.is_held());
        self.first_offer = self.chosen_proposal().map(|best| best.text.clone()).unwrap_or_default();
        let whole = self.likeliest_texts("").into_iter().next().unwrap_or_default();
        self.completion = Completion { typed: String::new(), whole };
    }

    /// The proposals that may be grey text, by how likely the user follows them. An empty editor waits for the draft.
    fn likeliest_texts(&self, typed: &str) -> Vec<String> {
        let may_follow =
            |(_, own): &(usize, &Proposal)| own.may_be_grey_text() && !(typed.is_empty() && self.proposals.is_held());
        let mut ranked: Vec<_> = self.proposals.ranked().filter(may_follow).collect();
        ranked.sort_by_key(|(rank, own)| !(*rank == self.chosen && own.is_drafted()));
        ranked.into_iter().map(|(_, own)| own.text.clone()).collect()
    }

    /// Asks how the typed text goes on.
    pub(super) fn complete(&mut self, open: &OpenDocument, queues: &Queues) {
        let Some(segment) = open.segment() else { return };
        let (source, typed) = (segment.source().to_owned(), segment.work.target.clone());
        let shown = self.likeliest_texts(&typed);
        // A proposal with a warning that the user has inserted is whole, and no other goes on from it.
        let is_inserted = self.proposals.with_text(&typed).is_some_and(|own| !own.may_be_grey_text());
        if self.proposals.is_empty() || is_inserted || (shown.is_empty() && typed.is_empty()) {
            (self.completion, self.completing) = Default::default();
            return;
        }
        // A fault here would be told at every keystroke, so it only costs the grey text.
        self.completing =
            queues.ask(move |core| Ok(guarded(|| Ok(continuation(core, source, typed, shown))).unwrap_or_default()));
    }

    /// Asks for the trees, terms and spelling of the typed text.
    pub(super) fn review(&mut self, open: &OpenDocument, trees_show_proposal: bool, queues: &Queues) {
        let Some(segment) = open.segment() else { return };
        let [source, typed] = [segment.source(), &segment.work.target].map(String::from);
        let in_trees = match self.chosen_proposal() {
            Some(proposal) if trees_show_proposal || typed.trim().is_empty() => proposal.text.clone(),
            _ => typed.clone(),
        };
        self.reviewing = queues.ask(move |core| {
            let trees = core.snapshot.inspector().trees([&source, &in_trees]);
            Ok(Review {
                terms: core.snapshot.terms(&source, &typed),
                misspellings: core.speller.get().map(|speller| speller.check(&typed, &source)).unwrap_or_default(),
                trees: (in_trees, trees),
                provider: core.snapshot.draft(&source).map(|draft| draft.provider.clone()),
            })
        });
    }

    /// Asks where the project would word the typed text otherwise, once nobody is typing it.
    pub(super) fn reword(&mut self, open: &OpenDocument, queues: &Queues) {
        self.rewording = Pending::default();
        let is_ready =
            |own: &&Segment| !own.work.target.trim().is_empty() && !own.work.locked && !open.checks.is_hushed();
        let Some(segment) = open.segment().filter(is_ready) else { return };
        let [source, typed] = [segment.source(), &segment.work.target].map(String::from);
        self.rewording = queues.ask(move |core| {
            let suggestions = core.snapshot.suggestions(&source, &typed);
            Ok((typed, suggestions))
        });
    }

    pub(crate) fn suggest_spelling(&mut self, byte: usize, queues: &Queues) {
        (self.spellings, self.suggesting) = (None, Pending::default());
        let is_at_byte = |wrong: &&Misspelling| (wrong.bytes.start..=wrong.bytes.end).contains(&byte);
        let Some(wrong) = self.misspellings.iter().find(is_at_byte) else { return };
        let (word, bytes) = (wrong.word.clone(), wrong.bytes.clone());
        self.suggesting = queues.ask(move |core| Ok(core.speller.get().map(|speller| (bytes, speller.suggest(&word)))));
    }

    pub(super) fn receive(&mut self) {
        if let Some(completion) = self.completing.take() {
            self.completion = completion;
        }
        if let Some(known) = self.finding_known.take() {
            self.known = known.into_iter().filter(|phrase| phrase.origin != Origin::Term).collect();
        }
        if let Some(spellings) = self.suggesting.take() {
            self.spellings = spellings;
        }
        if let Some((text, suggestions)) = self.rewording.take() {
            self.suggested.receive(text, suggestions);
        }
        self.suggested.begin_frame();
        if let Some(review) = self.reviewing.take() {
            (self.terms, self.misspellings, self.trees) = (review.terms, review.misspellings, Some(review.trees));
            self.provider = review.provider;
        }
    }
}

fn continuation(core: &mut Core, source: String, typed: String, shown: Vec<String>) -> Completion {
    if let Some(best) = shown.first().filter(|best| best.starts_with(&typed)) {
        return Completion { typed, whole: best.clone() };
    }
    let whole = typed.clone() + &core.completions.complete(&core.snapshot, source, shown, &typed);
    Completion { typed, whole }
}

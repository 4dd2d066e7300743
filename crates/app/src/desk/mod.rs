//! Translating, without the drawing: editing, confirming, undoing and moving from segment to segment.

pub(crate) mod actions;
pub(crate) mod bookmark;
mod checks;
pub(crate) mod documents;
pub(crate) mod help;
pub(crate) mod memory;
pub(crate) mod moving;
mod overwriting;
pub(crate) mod replacing;
pub(crate) mod saving;
pub(crate) mod selection;
pub(crate) mod suggestions;
pub(crate) mod twins;
mod typing;
mod verdicts;

use std::ops::Range;

use reibun_project::checks::Subject;
use reibun_project::document::Document;
use reibun_project::editing::Edit;
use reibun_project::error::ProjectError;
use reibun_project::types::translating::kept_share;
use reibun_project::{Action, Changes};
use reibun_text::files;

use super::backend::{Event, Queues};
use super::messages::Messages;
use super::sources::{Absence, Arrival, Question, Sources};
use super::widgets::counted;
use crate::backend::outcomes::Pretranslation;
use crate::backend::outcomes::{Occasion, ReadDocuments};
use crate::notice::Notice;
use actions::Actions;
use bookmark::Bookmark;
use documents::Documents;
use help::Help;
use memory::Memory;
use saving::Saving;
use selection::Selection;
use twins::TwinOffer;

/// The sources hear of so many segments ahead, of which some may be exact matches that need no draft.
const SEGMENTS_FORESEEN: usize = 12;

/// Where the user is in the current segment.
#[derive(Default)]
pub(crate) struct Caret {
    /// The selected bytes of the translation.
    pub(crate) in_target: Range<usize>,
    pub in_source: usize,
    /// The selected text of the source and of the translation.
    pub(crate) selected: [String; 2],
    /// Asks the editor to take the focus, with its cursor at this byte.
    pub(crate) wanted: Option<usize>,
    /// The same for the source.
    pub(crate) wanted_in_source: Option<usize>,
    /// Whether the editor has the keyboard with its cursor in its first line, and whether in its last.
    pub(crate) at_edges: [bool; 2],
    /// When the editor last got a keystroke, in egui's seconds.
    pub(crate) typed_at: f64,
    /// Whether the next keystroke is undone together with the last.
    is_in_word: bool,
}

/// What the grid must do when it is next drawn.
#[derive(Default)]
pub(crate) struct Cues {
    pub(crate) filter_again: bool,
    pub(crate) findings_changed: bool,
    pub(crate) reveal_current: bool,
}

/// How an edit is undone.
enum Undone {
    Alone,
    WithTheLast,
    /// Alone, and also from the list of recent changes, where it has this title.
    Listed(String),
}

pub(crate) struct Desk {
    pub actions: Actions,
    pub documents: Documents,
    pub(crate) help: Help,
    pub(crate) caret: Caret,
    pub memory: Memory,
    pub(crate) saving: Saving,
    pub(crate) sources: Sources,
    pub(crate) cues: Cues,
    pub(crate) selection: Selection,
    twin_offer: Option<TwinOffer>,
    bookmark: Bookmark,
    /// Whether the trees show the chosen proposal although a translation is typed.
    pub(crate) trees_show_proposal: bool,
    queues: Queues,
}

impl Desk {
    pub(crate) fn new(queues: &Queues, sources: Sources, bookmark: Bookmark) -> Self {
        Self {
            actions: Actions::default(),
            documents: Documents::default(),
            help: Help::default(),
            caret: Caret::default(),
            memory: Memory::default(),
            saving: Saving::default(),
            sources,
            cues: Cues::default(),
            selection: Selection::default(),
            twin_offer: None,
            bookmark,
            trees_show_proposal: false,
            queues: queues.clone(),
        }
    }

    /// Whether the first proposals, or the grey text, are still on their way.
    pub(crate) fn is_waiting(&self) -> bool {
        self.sources.is_waiting() || self.help.is_completing()
    }

    fn question(&self) -> Option<Question> {
        Question::about(self.documents.document()?, self.documents.current())
    }

    /// Why the service has given no draft for the current segment, if it was asked.
    pub(crate) fn absent_draft(&self) -> Option<Absence> {
        self.sources.absence(self.documents.segment()?.source())
    }

    /// Asks the service for the missing drafts, even after a failure. With `anew`, also for one that is kept.
    pub(crate) fn ask_service(&mut self, anew: bool) {
        let Some(mut question) = self.question() else { return };
        question.wants_new_draft = anew;
        self.sources.service.forgive(&question.text);
        // A new list holds the first place for the draft.
        if !anew && self.help.proposals.best_draft().is_none() {
            return self.look_up();
        }
        self.sources.ask_late(&question);
        self.look_ahead();
    }

    /// Brings the engine up to date with the store, and asks for the current segment's proposals.
    pub(crate) fn look_up(&mut self) {
        let question = self.question();
        self.help.stop_completing();
        self.memory.catch_up(&self.queues);
        self.sources.ask(question.as_ref());
    }

    /// Asks for all that depends on the typed text.
    pub(crate) fn review(&mut self) {
        let Some(open) = self.documents.shown_mut() else { return };
        if !self.sources.is_waiting() {
            self.help.complete(open, &self.queues);
        }
        self.help.review(open, self.trees_show_proposal, &self.queues);
        open.checks.renew(&open.history.document, &self.queues);
        self.help.reword(open, &self.queues);
    }

    /// Checks the shown document anew, and each other one when it is next shown.
    pub(crate) fn check_again(&mut self) {
        for open in &mut self.documents.open {
            open.checks.outdate();
        }
        self.review();
    }

    /// Hands the speller the words that the project adds to its dictionary.
    pub(crate) fn follow_spelling(&mut self) {
        self.queues.run(|core| {
            if let Some(speller) = core.speller.get() {
                speller.set_words(core.project.checks().spelling_words()?);
            }
            Ok(Event::Done)
        });
        self.check_again();
    }

    /// Undoes one of the recent changes, or redoes it.
    pub(crate) fn reverse(&mut self, action: &Action) {
        let (id, is_undone) = (action.id, action.is_undone);
        self.queues.change(move |project| {
            let reversed = if is_undone { project.history_mut().redo(id) } else { project.history_mut().undo(id) };
            Ok(Event::ProjectChanged(reversed.map(|()| None)))
        });
        self.actions.offer(Some(id));
        self.documents.read_all_again(&self.queues);
    }

    /// Takes in the answers about the current segment.
    pub(crate) fn receive(&mut self) {
        self.help.receive();
        // The store lacks text that could not be saved.
        if self.actions.receive() && !self.saving.has_failed() {
            self.documents.read_all_again(&self.queues);
        }
        if let Some(open) = self.documents.shown_mut() {
            self.cues.findings_changed |= open.checks.receive();
        }
        let had_proposals = !self.help.proposals.is_empty();
        let Some(arrival) = self.sources.receive(&mut self.help.proposals) else { return };
        // A late answer leaves the chosen proposal and the grey text as they are, once the user has begun.
        let typed = self.documents.typed();
        if arrival == Arrival::Draft && self.help.wants_draft.take().is_some_and(|then| then == typed) {
            self.help.offer_best();
            self.insert_proposal(0);
        } else if arrival == Arrival::First || !had_proposals || (arrival == Arrival::Draft && typed.is_empty()) {
            self.help.offer_best();
            self.review();
        } else if let Some(open) = self.documents.shown() {
            self.help.review(open, self.trees_show_proposal, &self.queues);
        }
        if arrival == Arrival::First {
            if let Some(open) = self.documents.shown() {
                self.help.find_known(open, &self.queues);
            }
            self.look_ahead();
        }
    }

    fn look_ahead(&self) {
        let Some(document) = self.documents.document() else { return };
        let following = self.documents.current() + 1..document.segments.len();
        let open = following.filter(|&at| document.segments[at].needs_work()).take(SEGMENTS_FORESEEN);
        self.sources.prepare(open.filter_map(|at| Question::about(document, at)).collect());
    }

    /// Edits the shown document. `make` also gets the number of the current segment.
    pub(crate) fn edit(&mut self, make: impl FnOnce(&Document, usize) -> Edit) {
        if let Some(open) = self.documents.shown() {
            self.apply(self.documents.shown_at, make(open.document(), open.current), Undone::Alone);
        }
    }

    /// For an edit that writes over text in many segments. `what` begins its title among the recent changes.
    pub(crate) fn edit_many(&mut self, place: usize, edit: Edit, what: &str) {
        let Some(open) = self.documents.open.get(place) else { return };
        if edit.segments() > 0 {
            let (segments, name) = (counted(edit.segments(), "segment"), files::name(&open.document().path));
            self.apply(place, edit, Undone::Listed(format!("{what} {segments} of “{name}”")));
        }
    }

    fn apply(&mut self, place: usize, edit: Edit, undone: Undone) {
        let changes = self.documents.open[place].history.apply(edit, matches!(undone, Undone::WithTheLast));
        self.caret.is_in_word = false;
        let title = if let Undone::Listed(title) = undone { Some(title) } else { None };
        self.save(place, changes, title);
        self.review();
    }

    fn save(&mut self, place: usize, changes: Changes, title: Option<String>) {
        self.actions.offer(None);
        let open = &mut self.documents.open[place];
        open.checks.follow(&changes, &open.history.document);
        self.cues.filter_again |= changes.cuts.is_some();
        self.twin_offer.take_if(|_| changes.cuts.is_some());
        self.saving.begin(changes, title, open.current, &self.queues);
    }

    /// Goes on to the next of `rows`, or to the next that needs work.
    pub(crate) fn confirm(&mut self, rows: &[usize], skips_confirmed: bool, messages: &mut Messages) {
        let Some(open) = self.documents.shown() else { return };
        let target = self.documents.typed().trim();
        if target.is_empty() {
            messages.status = "There is nothing to confirm. Type a translation, or insert a proposal.".into();
            return;
        }
        let kept_characters = kept_share(&self.help.first_offer, target) * target.chars().count() as f32;
        let edit = open.document().confirm(open.current, kept_characters.round() as u32);
        messages.status = match edit.segments() - 1 {
            0 => String::new(),
            repetitions => format!("{} filled in.", counted(repetitions, "repetition")),
        };
        messages.notice.take_if(|notice| !notice.is_error);
        self.set_typing(false);
        self.apply(self.documents.shown_at, edit, Undone::Alone);
        self.check_confirmation();
        self.offer_to_twins(self.documents.current());
        if skips_confirmed {
            self.go_to_unconfirmed(rows, messages);
        } else {
            self.step(rows, 1);
        }
    }

    /// The segment is about to be left, so what is wrong with it is told in the status bar.
    fn check_confirmation(&self) {
        let (Some(document), at) = (self.documents.document(), self.documents.current()) else { return };
        let subject = Subject::of(document, at);
        self.queues.run(move |core| {
            Ok(match checks::findings_of(&subject, core).first() {
                Some(first) => Event::Status(format!("Segment {} is confirmed, but check it: {}", at + 1, first.fault)),
                None => Event::Done,
            })
        });
    }

    pub(crate) fn fill_in(&mut self, done: &Pretranslation, messages: &mut Messages) {
        let Some(place) = self.documents.position(&done.document) else { return };
        let edit = self.documents.open[place].document().pretranslate(&done.proposals);
        messages.status = format!("{} pre-translated, and not confirmed.", counted(edit.segments(), "segment"));
        if done.unsure > 0 {
            messages.status += &format!(" Not sure enough: {}.", done.unsure);
        }
        let lines: Vec<String> = done.failure.iter().cloned().chain(done.warning()).collect();
        if !lines.is_empty() {
            messages.notice = Some(Notice { text: lines.join("\n"), is_error: done.failure.is_some() });
        }
        self.edit_many(place, edit, "Pre-translate");
        if done.failure.is_none() {
            self.ask_service(false);
        }
    }

    /// Splits or joins at the current segment, or says why not.
    pub(crate) fn recut(
        &mut self,
        verb: &str,
        make: impl FnOnce(&Document, usize) -> Result<Edit, ProjectError>,
        messages: &mut Messages,
    ) {
        let Some(open) = self.documents.shown() else { return };
        match make(open.document(), open.current) {
            Ok(edit) => {
                let title = format!("{verb} segment {} of “{}”", open.current + 1, files::name(&open.document().path));
                self.apply(self.documents.shown_at, edit, Undone::Listed(title));
                self.go_to(self.documents.current());
            }
            Err(refusal) => messages.status = refusal.to_string(),
        }
    }

    /// Undoes a step, or redoes one.
    pub(crate) fn travel(&mut self, back: bool, messages: &mut Messages) {
        match self.documents.shown_mut().and_then(|open| open.history.travel(back)) {
            Some((at, changes)) => {
                messages.status.clear();
                self.documents.open[self.documents.shown_at].current = at;
                self.save(self.documents.shown_at, changes, None);
                self.go_to(at);
            }
            None => messages.status = format!("There is nothing to {}.", if back { "undo" } else { "redo" }),
        }
    }

    pub(crate) fn take_documents(&mut self, occasion: Occasion, reading: ReadDocuments, messages: &mut Messages) {
        let is_opening = matches!(occasion, Occasion::Opened);
        let mut place = self.documents.take_in(occasion, reading, messages);
        if is_opening {
            place = self.bookmark.restore(&mut self.documents).unwrap_or(place);
        }
        for open in &mut self.documents.open {
            open.checks.outdate();
        }
        self.show_document(place);
    }

    pub(crate) fn show_document(&mut self, place: usize) {
        (self.documents.shown_at, self.twin_offer) = (place, None);
        self.cues.filter_again = true;
        self.go_to(self.documents.current());
    }

    pub(crate) fn show_next_document(&mut self) {
        self.show_document((self.documents.shown_at + 1) % self.documents.open.len().max(1));
    }
}

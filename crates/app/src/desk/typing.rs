//! Changing the current segment's translation: by keys, and with proposals, terms, tags and grey text.

use std::ops::Range;

use reibun_project::types::translating::first_word;
use reibun_project::{Basis, BasisKind, Rival};
use reibun_text::{TARGET, tags};

use super::selection::Selection;
use super::{Desk, Undone, overwriting};
use crate::messages::Messages;

/// A change of more characters than this is a paste or a cut, and is undone by itself.
const LONGEST_KEYSTROKE: usize = 2;

impl Desk {
    /// Gives the current segment a new translation. With `continues`, it is undone together with the edit before.
    /// With no `basis`, the text keeps the one that it had, as edited.
    fn put(&mut self, text: String, basis: Option<Basis>, continues: bool) {
        let Some(open) = self.documents.shown() else { return };
        let undone = match overwriting::title(open, &self.help, &text) {
            Some(title) => Undone::Listed(title),
            None if continues => Undone::WithTheLast,
            None => Undone::Alone,
        };
        self.help.keep_completion(&text);
        let edit = open.document().write(open.current, text).based_on(basis);
        self.selection = Selection::default();
        self.apply(self.documents.shown_at, edit, undone);
    }

    /// That of the proposal which has this text, or of a copy of the source.
    fn basis_of(&self, text: &str) -> Option<Basis> {
        let proposal =
            self.help.chosen_proposal().into_iter().chain(self.help.proposals.iter()).find(|own| own.text == text);
        let is_source = self.documents.segment().is_some_and(|segment| segment.source() == text);
        proposal.map(|proposal| proposal.basis()).or(is_source.then(|| BasisKind::Source.into()))
    }

    /// That which the text has, unless it is typed.
    fn borrowed_basis(&self) -> Option<Basis> {
        self.documents.segment()?.work.basis.filter(|basis| !basis.is_typed())
    }

    /// The editor's text after a keystroke. Undo takes typing back a word at a time.
    pub(crate) fn type_text(&mut self, text: String) {
        let is_keystroke = text.chars().count().abs_diff(self.documents.typed().chars().count()) <= LONGEST_KEYSTROKE;
        let before_caret = text.get(..self.caret.in_target.start).unwrap_or_default();
        let ends_word = before_caret.ends_with([' ', '、', '。']);
        // Typing may complete a proposal that grey text began, or take a change to it back.
        let basis = self.borrowed_basis().and_then(|_| self.basis_of(&text));
        self.set_typing(true);
        self.put(text, basis, self.caret.is_in_word && is_keystroke);
        self.caret.is_in_word = is_keystroke && !ends_word;
        self.cues.reveal_current = true;
    }

    /// Nothing is reported of a segment while it is being typed.
    pub(super) fn set_typing(&mut self, is_typing: bool) {
        for (place, open) in self.documents.open.iter_mut().enumerate() {
            open.checks.hush((is_typing && place == self.documents.shown_at).then_some(open.current));
        }
    }

    pub(crate) fn stop_typing(&mut self) {
        self.set_typing(false);
        self.review();
    }

    pub(super) fn write(&mut self, text: String, basis: Option<Basis>, cursor: usize) {
        (self.caret.wanted, self.caret.in_target) = (Some(cursor), cursor..cursor);
        self.put(text, basis, false);
    }

    pub(crate) fn take_rival(&mut self, rival: &Rival) {
        let end = rival.text.len();
        (self.caret.wanted, self.caret.in_target) = (Some(end), end..end);
        self.edit(|document, at| document.take_rival(at, rival));
    }

    pub(crate) fn replace_text(&mut self, text: String) {
        let (basis, end) = (self.basis_of(&text), text.len());
        self.set_typing(false);
        self.write(text, basis, end);
    }

    pub(crate) fn replace_bytes(&mut self, bytes: Range<usize>, new: &str) {
        let old = self.documents.typed();
        if let (Some(before), Some(after)) = (old.get(..bytes.start), old.get(bytes.end..)) {
            self.write([before, new, after].concat(), None, before.len() + new.len());
        }
    }

    pub(crate) fn insert_at_caret(&mut self, text: &str) {
        let before = self.documents.typed().get(..self.caret.in_target.start).unwrap_or_default();
        let is_spaced = self.documents.document().is_some_and(|document| document.profiles[TARGET].spaced);
        let space = if is_spaced && before.ends_with(char::is_alphanumeric) { " " } else { "" };
        if self.documents.segment().is_some() {
            self.replace_bytes(self.caret.in_target.clone(), &[space, text].concat());
        }
    }

    pub(crate) fn copy_source(&mut self) {
        if let Some(segment) = self.documents.segment() {
            self.replace_text(segment.source().to_owned());
        }
    }

    pub(crate) fn insert_term(&mut self, rank: usize) {
        let translation = self.help.phrases().nth(rank).map(|([_, target], _)| target.to_owned());
        if let Some(translation) = translation {
            self.insert_at_caret(&translation);
        }
    }

    /// Places the first tag that the translation lacks. A pair goes around the selection, if there is one.
    pub(crate) fn insert_tag(&mut self, messages: &mut Messages) {
        let Some(segment) = self.documents.segment() else { return };
        let missing = tags::missing(segment.source(), &segment.work.target);
        let Some((first, others)) = missing.split_first() else {
            messages.status = "All tags are placed.".into();
            return;
        };
        let bytes = self.caret.in_target.clone();
        let mut new = format!("{first}{}", segment.work.target.get(bytes.clone()).unwrap_or_default());
        if !bytes.is_empty()
            && let Some(end) = others.iter().find(|tag| tag.number == first.number)
        {
            new += &end.to_string();
        }
        self.replace_bytes(bytes, &new);
    }

    pub(crate) fn take_completion(&mut self, whole: bool) {
        let typed = self.documents.typed();
        let grey = self.help.completion_of(typed);
        if !grey.is_empty() {
            let text = [typed, if whole { grey } else { first_word(grey) }].concat();
            let begun = self.basis_of(&[typed, grey].concat()).or(self.borrowed_basis()).map(Basis::edited);
            let (basis, end) = (self.basis_of(&text).or(begun).unwrap_or(BasisKind::Completed.into()), text.len());
            self.set_typing(!whole);
            self.write(text, Some(basis), end);
        }
    }

    pub(crate) fn choose_proposal(&mut self, rank: usize) {
        self.help.chosen = rank;
        self.review();
    }

    pub(crate) fn insert_proposal(&mut self, rank: usize) {
        if rank == 0 && self.help.proposals.is_held() {
            self.help.wants_draft = Some(self.documents.typed().to_owned());
        } else if let Some(text) = self.help.proposals.get(rank).map(|proposal| proposal.text.clone()) {
            self.help.chosen = rank;
            self.replace_text(text);
        }
    }

    pub(crate) fn insert_draft(&mut self) {
        if let Some(rank) = self.help.proposals.best_draft().or(self.help.proposals.is_held().then_some(0)) {
            self.insert_proposal(rank);
        }
    }

    pub(crate) fn insert_untouched_draft(&mut self) {
        if let Some(text) = self.help.proposals.untouched_draft().map(String::from) {
            self.help.chosen = self.help.proposals.rank_of(&text).unwrap_or(self.help.chosen);
            self.replace_text(text);
        }
    }

    /// The editor follows if it holds the proposal, or nothing yet.
    pub(crate) fn swap_piece(&mut self, rank: usize, piece: usize, alternative: usize) {
        let Some(proposal) = self.help.proposals.get_mut(rank) else { return };
        let typed = self.documents.typed();
        let follows = typed.is_empty() || typed == proposal.text;
        proposal.swap(piece, alternative);
        if follows { self.insert_proposal(rank) } else { self.review() }
    }
}

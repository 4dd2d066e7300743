//! Moving from segment to segment. `rows` are always those that the filter shows.

use reibun_project::document::Segment;

use super::help::Help;
use super::selection::Selection;
use super::{Caret, Desk};
use crate::messages::Messages;

/// A byte of a segment's source or translation.
#[derive(Clone, Copy)]
pub(crate) enum Spot {
    Source(usize),
    Target(usize),
}

impl Desk {
    pub(crate) fn go_to(&mut self, at: usize) {
        self.set_typing(false);
        if let Some(open) = self.documents.shown_mut() {
            open.current = at.min(open.document().segments.len().saturating_sub(1));
        }
        let end = self.documents.typed().len();
        self.caret = Caret { wanted: Some(end), in_target: end..end, ..Caret::default() };
        self.cues.reveal_current = true;
        (self.help, self.selection) = (Help::default(), Selection::default());
        self.look_up();
        self.bookmark.follow(&self.documents, &self.queues);
    }

    pub(crate) fn go_to_spot(&mut self, at: usize, spot: Spot) {
        self.go_to(at);
        match spot {
            Spot::Source(byte) => (self.caret.wanted, self.caret.wanted_in_source) = (None, Some(byte)),
            Spot::Target(byte) => (self.caret.wanted, self.caret.in_target) = (Some(byte), byte..byte),
        }
        // The row is in sight, and must stay under the pointer for a second click.
        self.cues.reveal_current = false;
    }

    /// The row so far below the current segment, or above it, as far as there are rows.
    pub(super) fn row_at(&self, rows: &[usize], distance: isize) -> Option<usize> {
        let (current, steps) = (self.documents.current(), distance.unsigned_abs());
        if distance > 0 {
            rows[rows.partition_point(|&row| row <= current)..].iter().take(steps).next_back().copied()
        } else {
            rows[..rows.partition_point(|&row| row < current)].iter().rev().take(steps).next_back().copied()
        }
    }

    pub(crate) fn step(&mut self, rows: &[usize], distance: isize) {
        if let Some(next) = self.row_at(rows, distance) {
            self.go_to(next);
        }
    }

    pub(crate) fn go_to_unconfirmed(&mut self, rows: &[usize], messages: &mut Messages) {
        let Some(document) = self.documents.document() else { return };
        let current = self.documents.current();
        let (before, after) = rows.split_at(rows.partition_point(|&row| row <= current));
        let needs_work = |row: &usize| document.segments.get(*row).is_some_and(Segment::needs_work);
        let next = after.iter().chain(before).copied().find(needs_work);
        if next.is_none() {
            messages.status = if document.segments.iter().any(Segment::needs_work) {
                "All segments that the filter shows are confirmed.".into()
            } else {
                "All segments are confirmed. File > Export translation writes the document.".into()
            };
        }
        self.go_to(next.unwrap_or(current));
    }
}

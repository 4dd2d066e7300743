//! The selected rows, and what is done to all of them at once.

use std::collections::{BTreeMap, BTreeSet};

use reibun_project::bulk::{Bulk, Skip};

use super::Desk;
use crate::messages::Messages;
use crate::widgets::{counted, grouped};

#[derive(Clone, Copy)]
pub(crate) enum Pick {
    /// All rows from where the selection began to this segment.
    UpTo(usize),
    Toggle(usize),
    All,
    Nothing,
}

#[derive(Default)]
pub(crate) struct Selection {
    segments: BTreeSet<usize>,
    anchor: Option<usize>,
}

impl Selection {
    pub(crate) fn count(&self) -> usize {
        self.segments.len()
    }

    pub(crate) fn has(&self, segment: usize) -> bool {
        self.segments.contains(&segment)
    }
}

fn report(bulk: Bulk, changed: usize, skipped: &[Skip]) -> String {
    let done = match bulk {
        Bulk::Confirm => "confirmed",
        Bulk::Lock => "locked",
        Bulk::Unlock => "unlocked",
        Bulk::Clear => "cleared",
    };
    let mut counts = BTreeMap::<Skip, usize>::new();
    skipped.iter().for_each(|skip| *counts.entry(*skip).or_default() += 1);
    let describe = |(skip, count)| match skip {
        Skip::Empty => format!("{} empty", grouped(count)),
        Skip::Locked => format!("{} locked", grouped(count)),
        Skip::LockedByFile => format!("{} locked by the file", grouped(count)),
        Skip::Already => format!("{} {done} already", grouped(count)),
    };
    let reasons = counts.into_iter().map(describe).collect::<Vec<_>>().join(", ");
    let skipped = if reasons.is_empty() { reasons } else { format!(" Skipped: {reasons}.") };
    format!("{} {done}.{skipped}", counted(changed, "segment"))
}

impl Desk {
    /// `rows` are those that the filter shows.
    pub(crate) fn select(&mut self, pick: Pick, rows: &[usize]) {
        let current = self.documents.current();
        let anchor = self.selection.anchor.unwrap_or(current);
        match pick {
            Pick::UpTo(at) => {
                self.go_to(at);
                let from = &rows[rows.partition_point(|&row| row < anchor.min(at))..];
                let segments = from.iter().copied().take_while(|&row| row <= anchor.max(at)).collect();
                self.selection = Selection { segments, anchor: Some(anchor) };
            }
            Pick::Toggle(at) => {
                let segments = &mut self.selection.segments;
                if segments.is_empty() && at != current && rows.binary_search(&current).is_ok() {
                    segments.insert(current);
                }
                if !segments.remove(&at) {
                    segments.insert(at);
                }
                self.selection.anchor = Some(at);
            }
            Pick::All => self.selection = Selection { segments: rows.iter().copied().collect(), anchor: None },
            Pick::Nothing => self.selection = Selection::default(),
        }
    }

    pub(crate) fn extend_selection(&mut self, rows: &[usize], distance: isize) {
        let at = self.row_at(rows, distance).unwrap_or(self.documents.current());
        self.select(Pick::UpTo(at), rows);
    }

    /// Locks the selection, unless all of it is locked.
    pub(crate) fn toggle_selected_locks(&mut self, messages: &mut Messages) {
        let Some(document) = self.documents.document() else { return };
        let is_locked = |&at: &usize| document.segments.get(at).is_some_and(|segment| segment.work.locked);
        let bulk = if self.selection.segments.iter().all(is_locked) { Bulk::Unlock } else { Bulk::Lock };
        self.edit_selection(bulk, messages);
    }

    /// As one step to undo.
    pub(crate) fn edit_selection(&mut self, bulk: Bulk, messages: &mut Messages) {
        let Some(document) = self.documents.document() else { return };
        let (edit, skipped) = document.bulk(bulk, self.selection.segments.iter().copied());
        messages.status = report(bulk, edit.segments(), &skipped);
        self.edit_many(self.documents.shown_at, edit, bulk.name());
        if bulk == Bulk::Confirm {
            self.look_up();
        }
    }
}

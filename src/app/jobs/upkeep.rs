//! Changing many pairs of the memory at once. Each is one action that can be undone.

use std::sync::Arc;

use crate::app::backend::{Event, Queues};
use crate::app::widgets::counted;
use crate::error::Result;
use crate::memory::pairs::PairId;
use crate::memory::upkeep::{Rewrite, Selection};
use crate::project::Project;

pub(in crate::app) fn delete(selection: Arc<Selection>, queues: &Queues) {
    change(["Deleting…", "deleted"], queues, move |project| project.delete_selection(&selection));
}

pub(in crate::app) fn rewrite(pairs: Vec<PairId>, rewrite: Rewrite, queues: &Queues) {
    change(["Replacing…", "changed"], queues, move |project| project.rewrite_pairs(&pairs, &rewrite));
}

/// `work` returns how many pairs it concerned.
fn change(
    [doing, done]: [&'static str; 2],
    queues: &Queues,
    work: impl FnOnce(&mut Project) -> Result<usize> + Send + 'static,
) {
    queues.tell(Event::Status(doing.into()));
    let own = queues.clone();
    queues.change(move |project| {
        let result = work(project);
        let report = result.as_ref().map(|&count| format!("{} {done}.", counted(count, "pair")));
        own.tell(Event::Status(report.unwrap_or_default()));
        result.map(|_| Event::MemoryChanged)
    });
}

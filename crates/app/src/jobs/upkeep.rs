//! Changing many pairs of the memory at once. Each is one action that can be undone.

use std::sync::Arc;

use reibun_project::Project;
use reibun_project::types::memory::{PairId, Rewrite, Selection};
use reibun_text::error::Result;

use crate::backend::{Event, Queues};
use crate::widgets::counted;

pub(crate) fn delete(selection: Arc<Selection>, queues: &Queues) {
    change(["Deleting…", "deleted"], queues, move |project| project.memory_mut().delete_selection(&selection));
}

pub(crate) fn rewrite(pairs: Vec<PairId>, rewrite: Rewrite, queues: &Queues) {
    change(["Replacing…", "changed"], queues, move |project| project.memory_mut().rewrite_pairs(&pairs, &rewrite));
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

//! How far the edits are on their way to the disk.

use reibun_project::{Changes, Effect};
use reibun_text::error::Result;

use crate::backend::{Queues, Unsaved};
use crate::messages::Messages;
use crate::notice::Notice;

#[derive(Default)]
pub(crate) struct Saving {
    /// Confirmed segments that are not on disk yet, by document and number.
    confirmations: Vec<(String, usize)>,
    under_way: usize,
    has_failed: bool,
}

impl Saving {
    /// What fails to be saved stays in the window, and is tried again with the next change.
    pub(super) fn begin(&mut self, changes: Changes, title: Option<String>, segment: usize, queues: &Queues) {
        if changes.segments.iter().any(|(.., effect)| matches!(effect, Effect::Learn { .. })) {
            self.confirmations.push((changes.document.clone(), segment));
        }
        self.under_way += 1;
        queues.save(match title {
            Some(title) => Unsaved::ListedEdit(changes, title),
            None => Unsaved::Edit(changes),
        });
    }

    pub(crate) fn end(&mut self, result: Result<()>, messages: &mut Messages) {
        self.under_way -= 1;
        self.note(result, messages);
    }

    /// Takes in whether the store holds all that has reached the saving thread.
    pub(crate) fn note(&mut self, result: Result<()>, messages: &mut Messages) {
        let had_failed = std::mem::replace(&mut self.has_failed, result.is_err());
        if let Err(error) = result {
            messages.notice = Some(Notice::error(format!(
                "{error}. Your text is kept in this window, and saving is tried again with each change."
            )));
            return;
        }
        if had_failed {
            messages.notice = None;
        }
        if self.under_way == 0 {
            self.confirmations.clear();
        }
    }

    pub(crate) fn has_failed(&self) -> bool {
        self.has_failed
    }

    pub(crate) fn is_unsaved(&self, document: &str, segment: usize) -> bool {
        self.confirmations.iter().any(|(id, at)| id == document && *at == segment)
    }

    pub(crate) fn describe(&self, queues: &Queues) -> &'static str {
        if self.has_failed {
            "Not saved"
        } else if self.under_way > 0 || queues.is_changing() {
            "Saving…"
        } else {
            "Saved"
        }
    }
}

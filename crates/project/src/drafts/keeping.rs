//! Drafts on their way into the store, and from there into an engine.

use std::ops::Deref;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashSet;

use reibun_engine::translate::drafts::{Draft, Drafts, key};
use reibun_memory::store::{Gained, StoredDraft};
use reibun_text::error::Result;
use reibun_text::records::FileDraft;
use reibun_text::{files, tags};

use crate::document::Document;
use crate::{Project, Revisions};

fn stored(source: &str, text: &str, provider: &str) -> StoredDraft {
    StoredDraft {
        source: tags::escape(&key(source)).into_owned(),
        text: text.to_owned(),
        provider: provider.to_owned(),
    }
}

/// The last draft of each source. One whose origin is not named goes by its file's name.
fn distinct(drafts: &[(&Path, &FileDraft)]) -> Vec<StoredDraft> {
    let (mut seen, mut kept) = (FxHashSet::default(), Vec::new());
    for (path, FileDraft { source, text, origin, .. }) in drafts.iter().rev() {
        let draft = stored(source, text, &origin.clone().unwrap_or_else(|| files::name(path)));
        if seen.insert(draft.source.clone()) {
            kept.push(draft);
        }
    }
    kept.reverse();
    kept
}

impl<P: Deref<Target = Project>> crate::handles::Drafts<P> {
    /// Brings drafts that show one state of the store to a later one.
    pub(crate) fn update_drafts(&self, drafts: &mut Drafts, from: Revisions, to: Revisions) -> Result<()> {
        let mut since = from.drafts;
        if from.draft_reversals != to.draft_reversals {
            (*drafts, since) = (Drafts::default(), 0);
        }
        let mut provider: Arc<str> = Arc::default();
        for draft in self.project.store.drafts_since(since)? {
            if *provider != draft.provider {
                provider = draft.provider.into();
            }
            drafts.insert(&draft.source, Draft { text: draft.text, provider: provider.clone() });
        }
        Ok(())
    }
}

impl crate::handles::Drafts<&mut Project> {
    /// In the place of any earlier draft of this source.
    pub fn keep(&mut self, source: &str, draft: &Draft) -> Result<()> {
        self.project.store.keep_drafts(&[stored(source, &draft.text, &draft.provider)])
    }

    /// Keeps the machine translations that a bilingual file brings along.
    pub fn keep_those_of(&mut self, document: &Document) -> Result<()> {
        let brought = document.segments.iter().filter_map(|segment| segment.slot.as_ref()?.draft.as_ref());
        let brought: Vec<_> = brought.map(|draft| (document.path.as_path(), draft)).collect();
        self.project.store.keep_drafts(&distinct(&brought))
    }

    /// The drafts of all files, as one action.
    pub(crate) fn import_drafts(&mut self, read: &[(PathBuf, Vec<FileDraft>)]) -> Result<Gained> {
        let names: Vec<_> = read.iter().map(|(path, _)| format!("“{}”", files::name(path))).collect();
        let all: Vec<_> =
            read.iter().flat_map(|(path, own)| own.iter().map(move |draft| (path.as_path(), draft))).collect();
        let gained =
            self.project.store.import_drafts(&format!("Import the drafts of {}", names.join(", ")), &distinct(&all))?;
        Ok(Gained { duplicates: all.len() - gained.imported, ..gained })
    }
}
